"""Each till's export, with made-up contents and that till's traps."""
# ruff: noqa: E501

import re
from datetime import date, datetime

import pytest

from forecasting.errors import InputError
from forecasting.tills import Question
from tests.tills.files import about, in_stock, left_out, periods, prices, rezipped, sold, text, workbook

MARCH = (date(2025, 3, 1), date(2025, 3, 31))


def test_square_detail_drops_voids_nets_refunds_and_counts_identical_rows(read):
    reading = read("""
        Date,Time,Category,Item,Qty,Price Point Name,SKU,Gross Sales,Discounts,Net Sales,Transaction ID,Event Type,Location,Customer Name,Count
        2025-03-04,10:00:00,Hot,Tea (Voided),1.0,Regular,,$0.00,$0.00,$0.00,a,Payment,Quay,Ann Smith,1
        2025-03-04,10:01:00,Hot,Tea,1.0,Regular,,$2.00,$0.00,$2.00,b,Payment,Quay,Ann Smith,1
        2025-03-04,10:01:00,Hot,Tea,1.0,Regular,,$2.00,$0.00,$2.00,b,Payment,Quay,Ann Smith,1
        2025-03-04,10:02:00,Hot,Tea,2.0,Large,,$6.00,$0.00,$6.00,c,Payment,Quay,,2
        2025-03-04,10:03:00,Hot,Tea,-1.0,Large,,-US$3.00,$0.00,-US$3.00,d,Refund,Quay,,-1
        2025-03-04,10:04:00,None,Custom Amount,1.0,,,$9.00,$0.00,$9.00,e,Payment,Quay,,1
        2025-03-04,10:05:00,None,Olives,0.25,,,$5.00,$0.00,$5.00,f,Payment,Quay,,1
    """)
    assert sold(reading) == {"Tea": 2, "Tea - Large": 1, "Olives": 0.25}
    assert prices(reading) == [20, 2, 3]
    assert left_out(reading) == {"Voided or cancelled": 1, "Open-price lines": 1}
    assert reading.store_days["receipts"].tolist() == [3]
    assert "Smith" not in repr(reading) + reading.products.to_csv()


@pytest.mark.parametrize("refunds", ["-2", "2"])
def test_square_summary_takes_its_week_from_the_name(read, refunds):
    reading = read(
        f"""
        Item Name,Item Variation,SKU,Category,Items Sold,Gross Sales,Items Refunded,Net Sales,Unit,Units Sold,Units Refunded
        Bun,Regular,"",Bakes,12,$24.00,{refunds},$20.00,ea,12,{refunds}
        App Service Charge,Regular,"",Uncategorized,5,$1.25,0,$1.25,ea,5,0
        """,
        "item-sales-summary-2025-03-03-2025-03-10.csv",
    )
    assert (sold(reading), periods(reading), prices(reading)) == ({"Bun": 10}, [("2025-03-03", 7)], [2])


def test_square_category_report_is_money_only(read):
    with pytest.raises(InputError, match="money, but no quantities"):
        read("Category,04/01/2025-04/30/2025,05/01/2025-05/18/2025\nBakes,US$28.00,US$73.00\n")


def test_square_library_reads_current_quantity_for_each_location(read):
    reading = read("""
        Token,Item Name,Variation Name,SKU,Description,Reporting Category,Price,Default Unit Cost,Default Vendor Name,Current Quantity Quay,New Quantity Quay,Current Quantity Hill,New Quantity Hill,Price Hill
        T1,Tea,Regular,01,Leaves,Hot,2.00,0.5,Leaf Co,4,,7,99,
        T2,Tea,Large,,Leaves,Hot,variable,,,,,1,,
    """)
    assert in_stock(reading) == {("Quay", "01"): 4, ("Hill", "01"): 7, ("Hill", "Tea - Large"): 1}
    assert about(reading, "supplier")["01"] == "Leaf Co"


def test_shopify_orders_carry_a_cancellation_to_every_line(read):
    reading = read("""
        Name,Financial Status,Paid at,Subtotal,Total,Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku,Cancelled at,Location,Lineitem discount
        #1,voided,,9,9,2025-03-04 09:00:00 +0200,1,Cot,5.00,C,2025-03-05 08:00:00 +0200,Quay,0
        #1,,,,,2025-03-04 09:00:00 +0200,1,Doll,4.00,D,,,0
        #2,paid,2025-03-06 10:00:00 +0200,9,9,2025-03-04 00:30:00 +0200,2,Cot,5.00,C,,Quay,0
        #2,,,,,2025-03-04 00:30:00 +0200,1,Doll,4.00,D,,,0
        #2,,,,,2025-03-04 00:30:00 +0200,1,Gift Card - $25,25.00,,,,0
    """)
    assert (sold(reading), periods(reading)) == ({"C": 2, "D": 1}, [("2025-03-04", 1)])
    assert set(reading.sales["store"]) == {"Quay"}
    assert prices(reading) == [5, 4]


def test_shopify_sales_by_product_ignores_the_comparison_period(read):
    reading = read(
        """
        Month,Product title,Product variant title,Product variant SKU,Quantity ordered,Reversed quantity,Month (20240101),Quantity ordered (20240101)
        2025-03-01,Cap,Red,CR,10,-1,2024-03-01,70
        """,
        "Sales by product - 2025-03-01 - 2025-03-18.csv",
    )
    assert (sold(reading), periods(reading)) == ({"CR": 9}, [("2025-03-01", 18)])


def test_shopify_net_items_are_not_netted_again(read):
    reading = read(
        "product_title,product_vendor,variant_sku,net_quantity,returned_quantity\nCap,Hats,C,7,-2\n",
        period=MARCH,
    )
    assert (sold(reading), about(reading, "supplier")) == ({"C": 7}, {"C": "Hats"})


def test_shopify_inventory_reads_on_hand(read):
    reading = read("""
        Handle,Title,Option1 Name,Option1 Value,SKU,HS Code,Location,Available (not editable),On hand (current),On hand (new)
        mug,Mug,Title,Default Title,M,,Quay,not stocked,not stocked,
        cap,Cap,Size,S,CS,,Quay,3,5,
        cap,Cap,Size,L,CL,,Quay,-2,-2,
    """)
    assert in_stock(reading) == {("Quay", "CS"): 5, ("Quay", "CL"): -2}
    assert about(reading, "name") == {"M": "Mug", "CS": "Cap - S", "CL": "Cap - L"}


LIGHTSPEED_SALES = """
    System ID,UPC,Custom SKU,Manufact. SKU,Description,Stock,Sold,Subtotal,Discounts,Subtotal w/ Discounts,Total,Cost
    210000000011,,A,X,Pen,3,4,$8.00,$0.00,$8.00,$8.80,$2.00
    210000000012,,B,X,Ink,0,-1,$-24.00,$0.00,$-24.00,$-26.40,$-9.00
    210000000013,,F,,FREIGHT CHARGES,0,90,$90.00,$0.00,$90.00,$90.00,$0.00
"""


def test_lightspeed_sales_need_a_period(read):
    with pytest.raises(Question) as asked:
        read(LIGHTSPEED_SALES)
    assert "--period" in asked.value.for_command_line()
    reading = read(LIGHTSPEED_SALES, period=MARCH)
    assert sold(reading) == {"210000000011": 4, "210000000012": -1}
    assert (about(reading, "cost")["210000000011"], reading.sales["stock"].tolist()) == (0.5, [3, 0])


def test_codes_that_excel_rounded_are_never_keys(read):
    reading = read("""
        System ID,UPC,Custom SKU,Item,Qty.,Price,Default Cost,Vendor
        2.1E+11,2.1E+11,PEN,Pen,1,$5.00 ,2,Nibs
        2.1E+11,6.93247E+12,6.93247E+12,Ink,7,$4.00 ,1,Nibs
    """)
    assert in_stock(reading) == {"PEN": 1, "Ink": 7}
    assert about(reading, "barcode") == {"PEN": "", "Ink": ""}


VEND = """
    Product,SKU,Supplier Code,Brand,Supplier,Type,Tag,{dates},{totals},Cost of Goods,Gross Profit,Margin,Tax
    Oats / 454g,00002,,B,Mill,Grains,,3.000000,1.500000,4.500000,9.0,1,8,0.8,0
    Old oats,00002,,B,Mill,Grains,,1.000000,0.000000,1.000000,2.0,1,1,0.5,0
    Town delivery fee,Fee,,,,,,5.000000,5.000000,10.000000,9.0,1,8,0.8,0

    Item Count,,,,,,,9.000000,6.500000
    Revenue,,,,,,,11.000000,9.000000
    Margin,,,,,,,0.500000,0.500000
"""


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ("Sep 2015,Oct 2015", [("2015-09-01", 30), ("2015-10-01", 31)]),
        ("Sep-15,Oct-15", [("2015-09-01", 30), ("2015-10-01", 31)]),
        ("7th Sep 2015,14th Sep 2015", [("2015-09-07", 7), ("2015-09-14", 7)]),
        ("Thu 1st Oct 2015,Fri 2nd Oct 2015", [("2015-10-01", 1), ("2015-10-02", 1)]),
    ],
)
def test_vend_report_has_dates_across_and_unlabelled_footers(read, dates, expected):
    reading = read(VEND.format(dates=dates, totals="Item Count,Revenue"))
    assert (sold(reading), periods(reading)) == ({"00002": 5.5}, expected)


def test_vend_revenue_report_is_refused(read):
    with pytest.raises(InputError, match="money"):
        read(VEND.format(dates="Sep 2015,Oct 2015", totals="Revenue,Item Count"))


def test_vend_products(read):
    reading = read("""
        id,handle,sku,composite_sku,name,type,supply_price,retail_price,supplier_name,inventory_Main_Outlet,reorder_point_Main_Outlet
        x,oats,00002,,Oats,Grains,1.10,2.00000,Mill,22.00000,5
    """)
    assert in_stock(reading) == {("Main Outlet", "00002"): 22}
    assert reading.products.loc[0, ["supplier", "category", "cost", "price"]].tolist() == [
        "Mill",
        "Grains",
        1.1,
        2,
    ]


def test_vend_ledger_counts_sale_lines_only(read):
    reading = read("""
        Date,Receipt Number,Line Type,Quantity,Subtotal,Total,Details,Register,Status,Sku
        2025-03-04 09:00:00,1,Sale,2,4,4,2 X Oats,Main,CLOSED,
        2025-03-04 09:00:00,1,Sale Line,2,4,4,Oats,,,O
        2025-03-04 09:00:00,1,Payment,,,,Cash,,,
        2025-03-04 09:10:00,2,Sale,5,10,10,5 X Oats,Main,VOIDED,
        2025-03-04 09:10:00,2,Sale Line,5,10,10,Oats,,,O
    """)
    assert sold(reading) == {"O": 2}


def test_loyverse_receipts_in_spanish(read):
    reading = read(
        """
        Fecha,Número de recibo,Tipo de recibo,REF,Artículo,Variante,Modificadores aplicados,Cantidad,Ventas brutas,Ventas netas,Tienda,Estado
        8/5/2026 11:56 p. m.,1-3,Venta,10,Taco,Res,,3.000,90.00,90.00,Sur,Cerrado
        8/5/2026 11:50 p. m.,1-2,Reembolso,10,Taco,Res,,1.000,30.00,30.00,Sur,Cerrado
        8/5/2026 11:40 p. m.,1-1,Venta,10,Taco,Res,,1.000,30.00,30.00,Sur,Cancelado
        8/5/2026 11:40 p. m.,1-1,Venta,11,Envío local,,,1.000,10.00,10.00,Sur,Cerrado
        """,
        "receipts-by-item-2026-05-08-2026-05-08.csv",
    )
    assert (sold(reading), periods(reading), prices(reading)) == ({"10": 2}, [("2026-05-08", 1)], [30])


def test_loyverse_summary_in_portuguese(read):
    reading = read(
        "Item,SKU,Itens vendidos,Vendas brutas,Itens reembolsados,Custo das mercadorias\nBoné,1,13.000,780.00,1.000,120.00\n",
        "item-sales-summary-2026-04-01-2026-04-02.csv",
    )
    assert (sold(reading), periods(reading), prices(reading)) == ({"1": 12}, [("2026-04-01", 2)], [60])


def test_loyverse_receipts_without_items_ask_for_the_other_report(read):
    with pytest.raises(InputError, match="Receipts by item"):
        read('Date,Receipt number,Receipt type,Net sales,Description\n2025-03-04,1,Sale,9,"1 x A, 2 x B"\n')


def test_loyverse_items_name_later_variants_and_keep_blank_stock_unknown(read):
    reading = read("""
        Handle,SKU,Name,Sold by weight,Option 1 value,Cost,SKU of included item,Price [Sur],In stock [Sur],Low stock [Sur]
        taco,1,Taco,N,Beef,1.00,,3.00,4.000,2.000
        taco,2,,,Fish,1.00,,3.50,,
    """)
    assert in_stock(reading) == {("Sur", "1"): 4}
    assert about(reading, "name") == {"1": "Taco - Beef", "2": "Taco - Fish"}


def test_toast_voids_keep_a_positive_quantity(read):
    reading = read("""
        Order Id,Order #,Sent Date,Order Date,Item Id,SKU,Menu Item,Menu Group,Gross Price,Net Price,Qty,Void?
        5E+17,1,1/2/21 11:37 AM,1/2/21 11:37 AM,5E+17,,Fries,Sides,6,6,2,FALSE
        5E+17,2,1/3/21 5:18 PM,1/3/21 5:18 PM,5E+17,,Fries,Sides,3,3,1,TRUE
        5E+17,2,1/3/21 5:18 PM,1/3/21 5:18 PM,5E+17,,Cola,Drinks,2,2,1,FALSE
    """)
    assert (sold(reading), periods(reading)) == (
        {"Fries": 2, "Cola": 1},
        [("2021-01-02", 1), ("2021-01-03", 1)],
    )


def test_toast_product_mix_reads_one_sheet_without_subtotals(read):
    levels = [
        ["Type", "Menu", "Menu group", "Item, open item", "Qty sold", "Net sales"],
        [None, "Food", None, None, 9, 30],
        [None, "Food", "Sides", "Fries", 8, 24],
        ["menuItem", "Food", "Sides", "Fries", 8, 24],
        ["modifier", "Food", "Sides", "Fries", 3, 0],
        ["openItem", "Food", "Sides", "Whatever", 1, 6],
    ]
    book = workbook(Items=[["Item", "Qty sold"], ["Fries", 8]], **{"All levels": levels})
    reading = read(book, "ProductMix_2025-03-01_2025-03-31.xlsx")
    assert (sold(reading), periods(reading)) == ({"Fries": 8}, [("2025-03-01", 31)])


def test_clover_counts_one_unit_a_row(read):
    reading = read("""
        Line Item Date,Item ID,Item SKU,Order ID,Item Name,Per Unit Quantity,Item Unit,Item Revenue,Item Total,Refunded,Exchanged
        18-Aug-2026 05:18 PM EDT,X1,,A,Bagel,,,2.00,2.00,false,false
        18-Aug-2026 05:18 PM EDT,X1,,A,Bagel,,,2.00,2.00,false,false
        18-Aug-2026 05:20 PM EDT,X1,,B,Bagel,,,2.00,2.00,true,false
        18-Aug-2026 05:21 PM EDT,X2,,C,Lox,1.250,lb,25.00,25.00,false,false
        18-Aug-2026 05:21 PM EDT,,,C,Gratuity,,,3.00,3.00,false,false
        18-Aug-2026 05:21 PM EDT,,,C,Custom Item,,,3.00,3.00,false,false
    """)
    assert (sold(reading), prices(reading)) == ({"Bagel": 2, "Lox": 1.25}, [2, 20])


def test_sumup_goes_by_type_and_reads_decimal_commas(read):
    reading = read("""
        Date,Type,Réf. transaction,Quantité,Unité,Description,SKU,Prix avant réduction,Réduction,Prix (TTC),Prix (HT)
        1 juin 2026 09:59,Vente,T1,"10,575",kg,Pommes,,"21,15","0,00","21,15","20,05"
        10 juil. 2026 10:15,Vente,T2,3,,Tarte,,"9,00","0,00","9,00","8,53"
        10 juil. 2026 10:30,Remboursement,T3,1,,Tarte,,"3,00","0,00","3,00","2,84"
        10 juil. 2026 10:40,Vente,T4,1,,Montant personnalisé,,"5,00","0,00","5,00","5,00"
    """)
    assert (sold(reading), prices(reading)) == ({"Pommes": 10.575, "Tarte": 2}, [2, 3])
    assert periods(reading) == [("2026-06-01", 1), ("2026-07-10", 1)]


def test_zettle_sheet_that_declares_its_size_as_a1(read):
    noon = datetime(2018, 8, 16, 12, 5)
    rows = [
        [],
        ["Detaljeret salgsrapport"],
        ["Periode", None, "2018-08-01 - 2018-08-31"],
        [],
        ["Dato", "Tid", "Kvitteringsnummer", "Navn", "Variant", "Antal", "Pris (DKK)", "Endelig pris (DKK)"],
        [noon, noon, 1, "Øl", "Lys", 2, 70, 70],
        [noon, noon, 2, "Øl", "Mørk", 1, 40, 40],
        [noon, noon, 3, "Øl", "Lys", -1, -35, -35],
    ]
    book = rezipped(
        workbook(rows), lambda name, xml: (name, re.sub(rb'dimension ref="[^"]+', b'dimension ref="A1', xml))
    )
    reading = read(book, "report.xlsx")
    assert (sold(reading), prices(reading)) == ({"Øl - Lys": 1, "Øl - Mørk": 1}, [35, 40])
    assert periods(reading) == [("2018-08-16", 1)]


def test_quickbooks_summary_has_a_title_period_and_an_unlabelled_total(read):
    rows = [
        [None] * 6 + ["Date: 8/1/2015 12:01:00 AM to 8/7/2015 10:59:00 PM"],
        [],
        [None, "Item Name", None, "Qty Sold", None, "Ext Price"],
        [None, "Rice", None, 64.5, None, 645],
        [None, "Soup", None, 10, None, 150],
        [None, None, None, 74.5, None, 795],
    ]
    reading = read(workbook(rows), "15-08.xlsx")
    assert (sold(reading), periods(reading)) == ({"Rice": 64.5, "Soup": 10}, [("2015-08-01", 7)])


def test_quickbooks_inventory_is_xlsx_under_the_name_xls(read):
    rows = [
        ["Item Number", "Item Name", "UPC", "Qty 1", "On Order Qty"],
        [11650, "Curls", "0748485700038", -31, 6],
    ]
    reading = read(workbook(rows), "Inventory.xls")
    assert (in_stock(reading), about(reading, "barcode")) == ({"11650": -31}, {"11650": "0748485700038"})


def test_1c_stock_with_two_header_rows_and_blank_zeros(read):
    rows = [
        ["Ведомость по товарам на складах"],
        ["Параметры:", "Период: 01.12.2025 - 31.12.2025"],
        [],
        ["Склад", None, "Количество"],
        ["Номенклатура", "Ед. изм.", "Начальный остаток", "Приход", "Расход", "Конечный остаток"],
        ["Магазин"],
        ["Солод ", "кг", 9, 1, 3, 7],
        ["Хмель", "шт.", 2, None, 2, None],
        ["Дрожжи", "шт", None, None, None, "> 5000"],
        ["Итого"],
    ]
    book = rezipped(workbook(rows), lambda name, xml: (name.replace("sharedS", "SharedS"), xml))
    reading = read(book, "Остатки на 08.01.2025.xlsx")
    assert in_stock(reading) == {
        ("Магазин", "Солод"): 7,
        ("Магазин", "Хмель"): 0,
        ("Магазин", "Дрожжи"): 5000,
    }
    assert reading.summary.first == date(2026, 1, 1)


def test_1c_months_across_with_group_subtotals(read):
    rows = [
        ["Склад", "Май 2025 г.", None, "Июнь 2025 г.", None, None, "Итого", None],
        [
            "Артикул",
            "Количество",
            "Выручка",
            "Количество",
            "Объем, л (дм3)",
            "Выручка",
            "Количество",
            "Выручка",
        ],
        ["Север", 5, 50, 3, 9, 30, 8, 80],
        ["30-01", 5, 50, 4, 12, 40, 9, 90],
        ["30-02", None, None, -1, -3, -10, -1, -10],
        ["Юг", "73,000", "153 570,00", None, None, None, 73, 153570],
        ["30-01", "73,000", "153 570,00", None, None, None, 73, 153570],
        ["Итого", 78, 153620, 3, 9, 30, 81, 153650],
    ]
    reading = read(workbook(rows, levels=[0, 0, 0, 1, 1, 0, 1, 0]), "Продажи.xlsx")
    assert reading.sales.groupby(["store", "sku"])["units"].sum().to_dict() == {
        ("Север", "30-01"): 9,
        ("Север", "30-02"): -1,
        ("Юг", "30-01"): 73,
    }
    assert periods(reading) == [("2025-05-01", 31), ("2025-06-01", 30)]


def test_1c_availability_reads_on_hand_and_not_the_expected_balance(read):
    rows = [
        ["Склад", None, None, "Сейчас", None, "Ожидается"],
        ["Склад", "Артикул", "Номенклатура", "В наличии", "Доступно", "Приход", "Расход", "Остаток"],
        ["Брак", None, None, 2, 1, 9, 4, 7],
        ["Брак", "А1", "Лак", 2, 1, 9, 4, 7],
    ]
    assert in_stock(read(workbook(rows), "a.xlsx")) == {("Брак", "А1"): 2}


def test_1c_turnover_reads_the_closing_quantity_of_four_levels(read):
    rows = [
        ["Дата начала:", "01.03.2025"],
        ["Дата окончания:", "31.03.2025"],
        [],
        ["Склад", "Нач. ост.", None, "Расход", None, "Кон. ост."],
        ["Номенклатура", "Количество", "Стоимость", "Количество", "Стоимость", "Количество", "Стоимость"],
        ["Документ оприходования"],
        ["Главный", 9, 90, 4, 40, 5, 50],
        ["Фильтры", 9, 90, 4, 40, 5, 50],
        ["Фильтр, 123, Марка", 9, 90, 4, 40, 5, 50],
        ["Поступление 1", 6, 60, 4, 40, 2, 20],
        ["Поступление 2", 3, 30, None, None, 3, 30],
    ]
    reading = read(workbook(rows, levels=[0] * 7 + [1, 2, 3, 3]), "a.xlsx")
    assert in_stock(reading) == {("Главный", "Фильтр, 123, Марка"): 5}
    assert (reading.summary.first, *reading.products["category"]) == (date(2025, 4, 1), "Фильтры")


def test_all_warehouses_column_is_not_counted_beside_the_single_ones(read):
    reading = read("""
        Залишки товарів на складах
        19.11.23
        Товар;Резерв;На всіх складах;Київ;Транзит
        ;;Залишок;Залишок;Залишок
        Витяжки; ; ; ;
        Витяжка 60;1;3;1;2
    """)
    assert in_stock(reading) == {("Київ", "Витяжка 60"): 1, ("Транзит", "Витяжка 60"): 2}


def test_moysklad_stock_skips_folders_and_goods_on_order(read):
    rows = [
        ["Остатки"],
        ["на момент:", "29.09.2025 07:44:00"],
        [],
        ["Код", "Артикул", "Наименование", "Доступно", "Резерв", "Ожидание", "Остаток", "Себестоимость"],
        ["Напитки/Чай"],
        ["00012", "T", "Чай", 14, 1, 10, 5, 80.5],
        ["Итого:", None, None, 14, 1, 10, 5],
    ]
    reading = read(workbook(rows), "report.xls")
    assert (in_stock(reading), about(reading, "cost")) == ({"00012": 5}, {"00012": 80.5})
    assert reading.summary.first == date(2025, 9, 29)


def test_sales_and_returns_side_by_side_are_netted(read):
    rows = [
        ["Прибыльность по товарам"],
        ["за период с 03.03.2025 00:00 по 09.03.2025 23:59"],
        [],
        ["Наименование", "Код", "Продажи", None, "Возвраты"],
        [None, None, "Количество", "Сумма", "Количество", "Сумма"],
        ["Чай", "1", 10, 1000, 2, 200],
    ]
    reading = read(workbook(rows), "report.xlsx")
    assert (sold(reading), periods(reading), prices(reading)) == ({"1": 8}, [("2025-03-03", 7)], [100])


def test_iiko_writes_the_day_once_for_each_block(read):
    reading = read("""
        OLAP-отчет по продажам
        Название ресторана: Утро

        Учетный день;Блюдо;Количество блюд;Сумма со скидкой, р.
        19.10.2025;Борщ;2;600
        ;Чай;3;300
        19.10.2025 всего;;5;900
        20.10.2025;Борщ;1;300
        20.10.2025 всего;;1;300
        Итого;;6;1200
    """)
    assert (sold(reading), prices(reading)) == ({"Борщ": 3, "Чай": 3}, [300, 100, 300])


@pytest.mark.parametrize("encoding", ["cp1251", "utf-16"])
def test_frontol_has_no_header_and_drops_cancelled_documents(read, encoding):
    journal = text("""
        #
        1
        466
        1;06.07.2026;8:56:44;42;1;7;1;;;;1,548;53,17;0;466
        2;06.07.2026;8:56:44;11;1;7;1;941;;66;0,548;36,17;0;466;;;
        3;06.07.2026;8:56:45;11;1;7;1;15;;17;2;34;0;466
        4;06.07.2026;8:56:46;12;1;7;1;15;;17;-1;-17;0;466
        5;06.07.2026;8:56:47;40;1;7;1;карта;1;0;99;53,17;0;466
        6;06.07.2026;8:56:48;55;1;7;1;;;;1,548;53,17;0;466
        7;06.07.2026;9:00:00;11;1;8;1;15;;17;5;85;0;466
        8;06.07.2026;9:00:09;56;1;8;1;;;;5;85;0;466
    """)
    reading = read(journal.encode(encoding), "report.txt")
    assert (sold(reading), prices(reading)) == ({"941": 0.548, "15": 1}, [17, 66])
    assert periods(reading) == [("2026-07-06", 1)]


def test_woocommerce(read):
    reading = read(
        "Product Title,SKU,Items Sold,N. Revenue,Orders,Category,Variations,Status,Stock\nCap,C,4,40,3,Hats,0,In stock,N/A\n",
        period=MARCH,
    )
    assert (sold(reading), prices(reading), reading.notes) == ({"C": 4}, [10], ())


def test_odoo_has_order_fields_on_the_first_line_only(read):
    reading = read("""
        Order Ref,Date,Customer/Name,Status,Total,Order Lines/Product,Order Lines/Quantity,Order Lines/Unit Price
        March 2025 (2),,,,17,,,
        S1,2025-03-04 09:00:00,Ann,Paid,8,[D1] Desk,1,5
        ,,,,,Lamp,3,1
        S2,2025-03-05 09:00:00,Bo,Cancelled,9,[D1] Desk,1,5
        ,,,,,Lamp,4,1
    """)
    assert (sold(reading), about(reading, "name")) == ({"D1": 1, "Lamp": 3}, {"D1": "Desk", "Lamp": "Lamp"})


def test_epos_now_products(read):
    reading = read("""
        Name;CategoryId;SalePriceExTax;CostPriceIncTax;SalePriceIncTax;Barcode;SupplierName;OrderCode;ArticleCode
        Cola;Drinks;1.25;0.60;1.50;None;Fizz Ltd;None;None
    """)
    assert reading.kind == "products"
    assert reading.products.loc[0, ["sku", "supplier", "price", "cost"]].tolist() == [
        "Cola",
        "Fizz Ltd",
        1.5,
        0.6,
    ]


def test_airregi_journal_in_cp932(read):
    journal = text("""
        取引No,取引日,取引時間,取引種別,商品名,商品単価,商品数
        1,2025/08/02,10:00:00,会計,お茶,150,3
        2,2025/08/02,10:05:00,返品,お茶,150,1
        3,2025/08/02,10:06:00,取消,お茶,150,4
    """)
    assert sold(read(journal.encode("cp932"))) == {"お茶": 2}


def test_airregi_product_sales(read):
    summary = (
        "商品名,カテゴリー,販売総売上,構成比%,販売商品数,構成比%,返品商品数\nお茶,飲物,1500,100,10,100,1\n"
    )
    reading = read(summary.encode("cp932"), "商品別売上_20250601-20250607.csv")
    assert (sold(reading), periods(reading)) == ({"お茶": 9}, [("2025-06-01", 7)])


def test_smaregi_has_its_legend_in_the_header(read):
    reading = read("""
        取引ID,取引日時,取消区分 (0:通常、1:取消),取引明細区分 （1：通常、2：返品、3：部門売り）,商品コード,商品名,数量
        1,2025/08/02 10:00,0,1,007,パン,5
        2,2025/08/02 10:10,0,2,007,パン,1
        3,2025/08/02 10:20,1,1,007,パン,9
        4,2025/08/02 10:30,0,3,,食品,1
    """)
    assert sold(reading) == {"007": 4}


def test_german_till_with_a_reversing_storno(read):
    journal = text("""
        Belegdatum;Bon-Nr.;Vorgang;Art.-Nr.;Bezeichnung;Menge;Einzelpreis;Gesamtpreis
        03.03.2025;1;Verkauf;0815;Brötchen;1.200;0,40 €;480,00 €
        03.03.2025;2;Verkauf;0815;Brötchen;5;0,40 €;2,00 €
        03.03.2025;3;Storno;0815;Brötchen;5-;0,40 €;-2,00 €
    """)
    reading = read(journal.encode("cp1252"))
    assert (sold(reading), about(reading, "name")) == ({"0815": 1200}, {"0815": "Brötchen"})


@pytest.mark.parametrize(
    "header",
    [
        "SALE DATE;Product Name;Qty Sold",
        "Дата;Наименование товара;Кол-во, шт",
        "ДАТА;Назва;Кількість",
        "Fecha;Articulo;Unidades vendidas",
        "Data;Produto;Qtde",
        "Jour;Désignation;Qté",
        "Datum;Artikel;Stück",
        "Dato;Varenavn;Antal",
    ],
)
def test_everyday_words(read, header):
    assert sold(read(f"{header}\n2025-03-04;Tea;3\n")) == {"Tea": 3}
