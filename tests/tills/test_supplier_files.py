"""Price lists, delivery notes, recipes, and items with several suppliers."""

from datetime import date

import pytest

from forecasting.errors import InputError
from forecasting.tills import Question, ReadOptions, TillFile, match_items, read_table
from tests.tills.files import about, in_stock, left_out, workbook


def lines(reading, *columns):
    return reading.supplier_lines[list(columns)].fillna(-1).to_numpy().tolist()


def test_a_price_list_never_sets_the_shops_stock_or_prices(read):
    content = (
        "Code,EAN,Description,Case size,Trade price,RRP,In stock\n0071,2000000000015,Jam,6,1.20,2.49,900\n"
    )
    reading = read(content, kind="price_list", supplier="Mill")
    assert lines(reading, "supplier", "supplier_code", "barcode", "name", "cost", "pack") == [
        ["Mill", "0071", "2000000000015", "Jam", 1.2, 6]
    ]
    assert reading.products.empty and reading.stock.empty and reading.sales.empty
    assert list(read_table(reading))[-4:] == ["cost", "pack", "supplier_code", "delivered"]


@pytest.mark.parametrize(
    "content",
    [
        "Item,Pack,Case price\nJam,6x250 g,12.00\n",
        "Item,Pack,Case price\nJam,Case of 6,12.00\n",
        "Item,Size,Price per case\nJam,250g x 6,12.00\n",
        "Item,Case price\nJam 6x250g,12.00\n",
        "Item,Case price,Unit price\nJam,12.00,2.00\n",
        "Item,Pack size,Price,RRP\nJam,6 x 250g,12.00,2.99\n",
        "Item,Pack size,Price,RRP\nJam,6 x 250g,2.00,2.99\n",
        "Item,Unit,Units per case,Price\nJam,Case,6,12.00\n",
        "Item,Pack size,Case qty,Cost ex VAT,RSP\nJam,250g,6,12.00,2.99\n",
        "Item,Pack,List price,Net price\nJam,6,2.50,2.00\n",
        "Artikel;VPE;Preis netto;UVP\nJam;6 Stk;2,00;3,49\n",
        "Товар;В упаковке;Розничная цена;Оптовая цена\nJam;6;3;2\n",
    ],
)
def test_the_cost_is_that_of_one_unit(read, content):
    assert lines(read(content, kind="price_list"), "cost", "pack") == [[2, 6]]


@pytest.mark.parametrize(
    "content", ["Item,Pack,Price\nJam,6x250 g,12.00\n", "Item,Pack,Each,Price\nJam,6,9 oz,12.00\n"]
)
def test_a_bare_price_beside_a_pack_is_asked_about(read, content):
    with pytest.raises(Question, match="whole pack") as asked:
        read(content, kind="price_list")
    pack, unit = asked.value.choices
    assert pack.outcome.endswith(" for 2.00") and unit.outcome.endswith(" for 12.00")
    assert lines(read(content, kind="price_list", columns=pack.value), "cost") == [[2]]


def test_a_case_price_with_no_pack_size_is_no_cost(read):
    reading = read("Item,Pack,Case price\nJam,6,12\nTea,,9\n", kind="price_list")
    assert lines(reading, "cost") == [[2], [-1]]
    assert "no pack size" in reading.notes[0]


def test_selling_prices_alone_are_not_taken_for_costs(read):
    with pytest.raises(Question, match="selling prices"):
        read("Item,RRP\nJam,2.49\n", kind="price_list")


def test_a_price_list_over_several_sheets_with_headings_and_small_print(read):
    head = [["Supplier: Mill"], ["Code", "Item", "Price"]]
    book = workbook(
        [*head, ["Jams"], ["J1", "Plum", 2], ["J2", "Fig", "POA"]],
        [*head, ["T1", "Tea", 3], ["Prices exclude VAT"]],
    )
    assert lines(read(book, kind="price_list"), "supplier", "name", "cost") == [
        ["Mill", "Plum", 2],
        ["Mill", "Tea", 3],
    ]


@pytest.mark.parametrize(
    ("content", "name", "kind"),
    [
        ("Item,Price,Stock\nJam,2,900\n", "Price list March.csv", "price_list"),
        ("Item,Wholesale price,Stock\nJam,2,900\n", "a.csv", "price_list"),
        ("Item,Price,Stock,Your order\nJam,2,900,\n", "a.csv", "price_list"),
        ("Invoice 17 of 2025-03-12\nItem,Qty,Price,Total\nJam,6,2,12\n", "a.csv", "delivery"),
        ("Date,Item,Qty,Price\n2025-03-12,Jam,6,2\n", "purchases.csv", "delivery"),
        ("Date,Supplier,Item,Qty\n2025-03-12,Mill,Jam,6\n2025-03-19,Mill,Jam,6\n", "a.csv", "delivery"),
    ],
)
def test_any_sign_of_a_supplier_is_asked_about(read, content, name, kind):
    with pytest.raises(Question) as asked:
        read(content, name)
    assert asked.value.choices[0].value == kind


@pytest.mark.parametrize(
    "table",
    [
        "Item,Pack,Ordered,Delivered,Unit price\nJam,6,18,12,2",
        "Item,Pack,Qty (cases),Unit price\nJam,6,2,2",
        "Item,Pack,Qty,Case price\nJam,6 x 1,2,12",
        "Item,Pack,Ordered,Shipped,Case price,Ext price\nJam,6,3,2,12,24",
        "Item,Cases,Units per case,Price per case\nJam,2,6,12",
        "Item,Pack,Qty,Case price,Total\nJam,6,12,12,24",
        "Item,Pack,Qty,Unit price,Total\nJam,6,2,2,24",
        "Item,Qty,Total\nJam,12,24\nCarriage,1,5",
        "Item,Qty,Price\nJam,12,2\nReceived by,signature,",
        "No,Item,Unit,Qty,Price\n1,2,3,4,5\n1,Jam,pcs,12,2",
    ],
)
def test_a_delivery_is_in_single_units_on_the_day_of_its_note(read, table):
    reading = read(f"Delivery note 2025-03-12\n{table}\n", kind="delivery")
    assert lines(reading, "name", "delivered", "cost") == [["Jam", 12, 2]]
    assert (reading.summary.first, reading.summary.units, len(reading.sales)) == (date(2025, 3, 12), 12, 0)


def test_waste_or_money_received_does_not_make_sales_a_delivery(read):
    assert read("Date,Item,Qty,Waste\n2025-03-12,Jam,6,1\n").kind == "sales"
    assert read("Date,Receipt,Item,Qty,Received\n2025-03-12,1,Jam,6,20\n").kind == "sales"


def test_a_purchase_history_keeps_its_suppliers_and_drops_cancelled_lines(read):
    content = """
        Date,Supplier,Item,Qty received,Status
        2025-03-12,Mill,Jam,6,Done
        2025-03-13,Leaf,Tea,4,Done
        2025-03-14,Leaf,Tea,9,Cancelled
    """
    reading = read(content)
    assert lines(reading, "supplier", "delivered") == [["Mill", 6], ["Leaf", 4]]
    assert left_out(reading) == {"Voided or cancelled": 1}


TWO_SUPPLIERS = """
    sku,supplier,supplier_code,price,cost,pack,min_order,stock,preferred
    OIL,Far,FI-93,3,1.6,48,480,5,
    OIL,Near,0071,,2,6,,5,{preferred}
"""


@pytest.mark.parametrize(
    ("preferred", "terms"), [(1, ["Near", "0071", 3, 2, 6, -1]), ("", ["Far", "FI-93", 3, 1.6, 48, 480])]
)
def test_the_terms_of_two_suppliers_never_mix(read, preferred, terms):
    reading = read(TWO_SUPPLIERS.format(preferred=preferred))
    columns = ["supplier", "supplier_code", "price", "cost", "pack", "min_order"]
    assert reading.products[columns].fillna(-1).to_numpy().tolist() == [terms]
    assert reading.offers[["supplier", "min_order"]].fillna(-1).to_numpy().tolist() == [
        ["Far", 480],
        ["Near", -1],
    ]
    assert in_stock(reading) == {"OIL": 5}


def test_shares_as_people_type_them(read):
    reading = read("sku,tax_rate,margin\nA,20,35\nB,20%,35%\nC,0.2,0.35\nD,0.5%,\n")
    assert about(reading, "tax_rate") == {"A": 0.2, "B": 0.2, "C": 0.2, "D": 0.005}
    assert reading.products["margin"].tolist()[:3] == [0.35] * 3
    assert read("SKU,Cost,Margin\nA,2,1.50\n").products["margin"].isna().all()


def test_delivery_days_stay_with_their_order_days(read):
    reading = read("sku,order_days,delivery_days\nA,Fri Mon,Mon Wed\nB,Mon Tue,Thu\n")
    assert reading.products[["order_days", "delivery_days"]].to_numpy().tolist() == [
        ["Mon Fri", "Wed Mon"],
        ["Mon Tue", "Thu Thu"],
    ]
    with pytest.raises(InputError, match="one delivery day for each order day"):
        read("sku,order_days,delivery_days\nA,Mon Wed Fri,Tue Thu\n")


def test_recipes_find_the_shops_items(read):
    reading = read("sku,ingredient,amount\nsixpack,can,6\nToastie,Bread,0.1\n,Cheese,0.05\n")
    matched = match_items(reading, read("sku,stock\nSIXPACK,1\nCAN,2\n").products)
    assert matched.recipes.to_numpy().tolist() == [
        ["SIXPACK", "CAN", 6],
        ["Toastie", "Bread", 0.1],
        ["Toastie", "Cheese", 0.05],
    ]
    with pytest.raises(InputError, match="Row 2 has '0' under 'amount'"):
        read("sku,ingredient,amount\nA,B,0\n")


@pytest.mark.parametrize(
    "content",
    [
        "Item,Pack,Case price\nGoji,12x100g,24\nGoji,4x1kg,60\n",
        "Item,Pack,Each,Case price\nGoji,12,100g,24\nGoji,4,1kg,60\n",
    ],
)
def test_a_size_in_another_column_tells_goods_apart(read, content):
    (small, each), (large, by_the_kilo) = lines(read(content, kind="price_list"), "name", "cost")
    assert (small[-4:], each, large[-3:], by_the_kilo) == ("100g", 2, "1kg", 15)


@pytest.mark.parametrize(
    "content",
    [
        "Order date,2025-03-10\nDelivery date,2025-03-12\nItem,Qty,Price\nJam,12,2\n",
        "Delivery note 55,Date: 12.03.2025,\nItem,Qty,Price\nJam,12,2\n",
        "Item,InvoiceDate,ReceivingDate,Qty\nJam,2025-03-20,2025-03-12,12\n",
    ],
)
def test_a_delivery_is_dated_by_its_arrival(write, content):
    file, options = TillFile(write(content)), ReadOptions(kind="delivery")
    assert (file.read(options).summary.first, file.read(options).summary.units) == (date(2025, 3, 12), 12)
    assert "Qty" in file.preview(options).headers


def test_a_titled_price_list_with_recommended_prices_needs_no_question(read):
    reading = read("Trade price list\nItem,Pack,Case price,RRP\nJam,6,12,2.99\n")
    assert (reading.kind, lines(reading, "cost")) == ("price_list", [[2]])
