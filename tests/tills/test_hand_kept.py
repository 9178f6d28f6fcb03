"""Layouts that repeat across columns or sheets, rows that are not goods, and workbooks as they come."""

from datetime import date

import openpyxl
import pytest

from forecasting.errors import InputError
from forecasting.tills import Question, limits, read_file
from tests.tills.files import about, in_stock, left_out, periods, sold, workbook

DAYS = [("2025-03-13", 1), ("2025-03-14", 1)]


@pytest.mark.parametrize(
    "content",
    [
        "Date,Tea,Jam,Pie,Total\n2025-03-13,1,2,,3\n2025-03-14,4,,1,5\nTotal,5,2,1,8\n",
        "Date,Weather,Tea,Jam,Pie,Cash,Notes\n2025-03-13,Rain,1,2,,30.5,\n2025-03-14,Sun,4,,1,50.2,late\n",
        "Year,Month,Day,Tea,Jam,Pie\n2025,3,13,1,2,0\n2025,3,14,4,0,1\n",
        "Date,Item,Qty,,Date,Item,Qty\n2025-03-13,Tea,1,,2025-03-14,Tea,4\n"
        "2025-03-13,Jam,2,,2025-03-14,Pie,1\n",
        "2025-03-13,,2025-03-14,\nItem,Qty,Item,Qty\nTea,1,Tea,4\nJam,2,Pie,1\n",
        "Date,Item,Qty,Item,Qty\n2025-03-13,Tea,1,Jam,2\n2025-03-14,Tea,4,Pie,1\n",
        "Item,Sold\n2025-03-13,3\n  Tea,1\n  Jam,2\n2025-03-14,5\n  Tea,4\n  Pie,1\n",
        "Item,Sold\nTea,5\n  2025-03-13,1\n  2025-03-14,4\nJam,2\n  2025-03-13,2\nPie,1\n  2025-03-14,1\n",
        "Item,Sold\n2025-03-13,\nTea,1\nJam,2\n2025-03-14,\nTea,4\nPie,1\n",
        "Sum of Qty,Column Labels,,,\nRow Labels,Tea,Jam,Pie,Grand Total\n"
        "2025-03-13,1,2,,3\n2025-03-14,4,,1,5\n"
        "Grand Total,5,2,1,8\n",
        ",Tea,,Jam,,Pie,\nDate,Qty,Amount,Qty,Amount,Qty,Amount\n2025-03-13,1,2.5,2,6,,\n"
        "2025-03-14,4,10,,,1,3\n",
        "Date,Tea,Jam,Pie\nPrice,2.5,3,3\n2025-03-13,1,2,\n2025-03-14,4,,1\n",
        "March 2025\nDay,Tea,Jam,Pie\n13,1,2,\n14,4,closed,1\n",
        "Date,Temp,Tea,Jam,Pie,Takings\n2025-03-13,12,1,2,,8.5\n2025-03-14,14,4,,1,13\n",
        "Date,Item 1,Qty 1,Item 2,Qty 2\n2025-03-13,Tea,1,Jam,2\n2025-03-14,Tea,4,Pie,1\n",
        "Date,Particulars,Quantity\n2025-03-13,Cash,3\n,Tea,1\n,Jam,2\n2025-03-14,Ravi,5\n"
        ",Tea,4\n,Pie,1\n,Total,8\n",
        "Store,High Street\nDate,Item,Qty\n"
        "2025-03-13,Tea,1\n2025-03-13,Jam,2\n2025-03-14,Tea,4\n2025-03-14,Pie,1\n",
    ],
)
def test_every_arrangement_reads_the_same(read, content):
    reading = read(content)
    assert (sold(reading), periods(reading)) == ({"Tea": 5, "Jam": 2, "Pie": 1}, DAYS)


def test_item_codes_in_the_header_are_not_amounts_of_money(read):
    assert sold(read("datum,Fish pieces,R03,R06,Hour\n2025-03-13,1,2,3,248\n")) == {
        "Fish pieces": 1,
        "R03": 2,
        "R06": 3,
    }


def test_a_weeks_form_folded_to_fill_the_page(read):
    reading = read("Item,Mon,Tue,Wed,,Item,Mon,Tue,Wed\nTea,1,2,3,,Pie,4,5,6\n", "2025-03-03 2025-03-09.csv")
    assert (sold(reading), len(periods(reading))) == ({"Tea": 6, "Pie": 15}, 3)


def test_another_table_beside_the_sales_is_not_read_whichever_side_it_is_on(read):
    content = "Item,Total,,Date,Item,Qty,Total\nRent,90,,2025-03-13,Tea,2,4\n"
    assert sold(read(content)) == {"Tea": 2}


def test_two_columns_may_be_items_but_that_is_asked(read):
    content = "Date,Tea,Jam\n2025-03-13,1,2\n2025-03-14,4,\n"
    with pytest.raises(Question) as asked:
        read(content)
    assert sold(read(content, columns=asked.value.choices[0].value)) == {"Tea": 5, "Jam": 2}


def test_daily_takings_by_department_are_not_items(read):
    with pytest.raises(InputError, match="no column that names the items"):
        read("Date,Food,Drinks,Papers\n2025-03-13,410.55,120.20,33.10\n2025-03-14,380.15,99.95,31.40\n")


def test_a_bad_cell_in_a_later_block_is_named_by_its_own_row(read):
    with pytest.raises(InputError, match="Row 3 has 'lots'"):
        read("Item,Stock,Item,Stock\nTea,1,Jam,2\nOil,1,Pie,lots\n")


def test_stores_across_are_taken_with_a_total_and_asked_about_without(read):
    content = "Date,Item,Quay,Hill\n,,Qty,Qty\n2025-03-13,Tea,1,2\n"
    with pytest.raises(Question) as asked:
        read(content)
    with_total = read("Date,Item,Quay,Hill,Total\n,,Qty,Qty,Qty\n2025-03-13,Tea,1,2,3\n")
    for reading in (with_total, read(content, columns=asked.value.choices[-1].value)):
        assert reading.sales[["store", "units"]].to_numpy().tolist() == [["Quay", 1], ["Hill", 2]]


def table(units):
    return [["Item", "Qty"], ["Tea", units]]


@pytest.mark.parametrize(
    ("names", "file", "expected"),
    [
        (("13.03.2025", "14.03.2025"), "book.xlsx", DAYS),
        (("13 Mar", "14 Mar"), "book 2025.xlsx", DAYS),
        (("13", "14"), "March 2025.xlsx", DAYS),
        (("Thu", "Fri"), "2025-03-10 to 2025-03-16.xlsx", DAYS),
        (("January", "February"), "2025.xlsx", [("2025-01-01", 31), ("2025-02-01", 28)]),
        (("Week 2025-03-03", "Week 2025-03-10"), "book.xlsx", [("2025-03-03", 7), ("2025-03-10", 7)]),
    ],
)
def test_a_sheet_for_each_period_beside_a_summary(read, names, file, expected):
    reading = read(workbook(**{names[0]: table(1), names[1]: table(4), "Summary": table(5)}), file)
    assert (sold(reading), periods(reading)) == ({"Tea": 5}, expected)


def test_sheets_dated_by_their_titles(read):
    book = workbook(*([["Sales of", date(2025, 3, day)], [], *table(day)] for day in (13, 14)))
    assert periods(read(book)) == DAYS


def test_sheets_with_no_year_are_asked_about(read):
    with pytest.raises(Question, match="have no year"):
        read(workbook(Jan=table(1), Feb=table(2)))


def test_only_goods_become_items(read):
    reading = read("""
        Date,Receipt,Item,Qty,Total
        2025-03-13,1,Tea,3,6
        2025-03-13,1,Happy hour,1,-1
        2025-03-13,2,Postage stamps,2,2
        2025-03-13,2,Postage,1,4
        2025-03-13,2,Tea,1,2
        2025-03-13,2,Discount biscuits,1,1
        2025-03-13,3,Tea,1,-2
        2025-03-13,4,Partial refund,-1,-1
    """)
    assert sold(reading) == {"Tea": 3, "Postage stamps": 2, "Discount biscuits": 1}


def test_names_with_commas_are_not_whole_receipts(read):
    rows = "".join(
        f'2025-03-13,{n},"{name}"\n' for n, name in enumerate(["Tea", "Tea, large", "Tea, iced", "Bun"])
    )
    assert len(sold(read("Date,Receipt,Item\n" + rows))) == 4


def test_headings_become_categories_and_uncounted_items_stay(read):
    reading = read("Code,Item,Stock\nHot drinks,,\nT1,Tea,4\nT2,Mate,\nBakes,,\nB1,Bun,2\n")
    assert about(reading, "category") == {"T1": "Hot drinks", "T2": "Hot drinks", "B1": "Bakes"}
    assert left_out(read("Item,Stock\nTea,\nJam,2\n")) == {"No stock figure, so stock stays unknown": 1}


def test_indented_cells_show_the_groups_of_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for name, count in [("Item", "Stock"), ("Drinks", 9), ("Tea", 6), ("Cola", 3), ("Bakes", 2), ("Bun", 2)]:
        book.active.append([name, count])
    for row in (3, 4, 6):
        book.active.cell(row, 1).alignment = openpyxl.styles.Alignment(indent=2)
    book.save(tmp_path / "a.xlsx")
    assert in_stock(read_file(tmp_path / "a.xlsx")) == {"Tea": 6, "Cola": 3, "Bun": 2}


def test_goods_that_share_a_barcode_stay_apart_but_a_renamed_item_is_one(read):
    def sales(*names):
        rows = (f"2025-03-1{day},2000000000015,{name},1\n" for day, name in enumerate(names))
        return sold(read("Date,Barcode,Item,Qty\n" + "".join(rows)))

    assert sales("Ale", "Ale 6pk", "Ale", "Ale 6pk") == {"Ale": 2, "Ale 6pk": 2}
    assert sales("Ale", "Ale", "Fox bitter", "Fox bitter") == {"2000000000015": 4}


def test_one_name_at_two_prices_is_two_goods_but_batches_are_one(read):
    assert in_stock(read("Item,Price,Stock\nRed,9,1\nRed,25,2\n")) == {"Red @ 9": 1, "Red @ 25": 2}
    assert in_stock(read("Item,Price,Cost,Stock\nRed,9,5,1\nRed,9,6,2\n")) == {"Red": 3}


@pytest.mark.parametrize(
    "row",
    [
        ["#REF!", "Quay", "A", 1],
        ["2025-03-04", "#N/A", "A", 1],
        ["2025-03-04", "Quay", "#N/A", 1],
        ["2025-03-04", "Quay", "A", "#DIV/0!"],
    ],
)
def test_an_error_cell_is_not_an_empty_one(read, row):
    with pytest.raises(InputError, match="Row 3 has '#"):
        read(workbook([["date", "store", "sku", "units"], ["2025-03-03", "Quay", "A", 1], row]))


def test_a_sloppy_workbook_is_read_with_a_note(request):
    assert (
        "not well formed" in read_file(request.path.parent / "made_up" / "xls_loose_container.xls").notes[0]
    )


def test_a_stray_cell_is_refused_before_the_sheet_is_loaded(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["sku", "stock"])
    book.active["J1048576"] = "x"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="1,048,576 rows and 10 columns"):
        read_file(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("MOST_ITEMS", "3 different items"),
        ("MOST_STORES", "3 different stores"),
        ("MOST_SERIES", "sell 3 items"),
        ("MOST_FIGURES", "3 days or weeks"),
        ("MOST_COLUMNS", "4 columns"),
    ],
)
def test_each_limit_is_named(read, monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match=cause):
        read("date,store,sku,units\n" + "".join(f"2025-03-1{n},S{n},A{n},1\n" for n in range(3)))


@pytest.mark.parametrize(
    "content",
    [
        "Week of 3 March 2025\nItem,Mon,Tue,Wed\nTea,1,2,3\n\nWeek of 10 March 2025\n"
        "Item,Mon,Tue,Wed\nTea,4,5,6\n",
        "Item,2025-03-03,2025-03-04,2025-03-05\nTea,1,2,3\n\n"
        "Item,2025-03-10,2025-03-11,2025-03-12\nTea,4,5,6\n",
    ],
)
def test_cross_tabs_one_under_another_keep_their_own_dates(read, content):
    sales = read(content).sales
    assert dict(zip(sales["date"].dt.day, sales["units"], strict=True)) == {
        3: 1,
        4: 2,
        5: 3,
        10: 4,
        11: 5,
        12: 6,
    }
    with pytest.raises(InputError, match=f"Row {content.count(chr(10))} has 'lots'"):
        read(content.replace("4,5,6", "4,lots,6"))


@pytest.mark.parametrize(
    "rows",
    [
        "Code,Item,Sold,Total\nAll 3 lines,,25,30\nA,Tea,10,12\nB,Jam,3,6\nC,Pie,12,12\n",
        "Item,Sold,Total\nA,10,12\nB,3,6\nC,12,12\nNet takings,25,30\n",
    ],
)
def test_a_total_is_known_by_its_sums_whatever_it_is_called(read, rows):
    reading = read(rows, "2025-03-03 2025-03-09.csv")
    assert sold(reading) == {"A": 10, "B": 3, "C": 12}
    assert "adds up the other rows" in reading.notes[0]


def test_a_best_seller_that_happens_to_equal_the_rest_stays(read):
    reading = read("Item,Sold,Total\nA,6,12\nB,3,6\nC,2,4\nD,1,2\n", "2025-03-03 2025-03-09.csv")
    assert sold(reading) == {"A": 6, "B": 3, "C": 2, "D": 1}


def test_two_brands_of_one_name_are_two_goods(read):
    reading = read("Brand,Item,Stock\nHill,Beans,10\nMill,Beans,5\nHill,Jam,out of stock\n")
    assert in_stock(reading) == {"Hill Beans": 10, "Mill Beans": 5, "Jam": 0}


def test_taxes_deposits_and_nameless_lines_are_no_goods_but_nan_is_bread(read):
    names = ["Sales tax", "Bottle deposit", "Shipping - 2nd class", "NONE", "Nan", "Tax guide"]
    reading = read("Date,Item,Qty\n" + "".join(f"2025-03-13,{name},1\n" for name in names))
    assert sold(reading) == {"Nan": 1, "Tax guide": 1}


def test_a_list_of_receipts_beside_their_lines_is_skipped(read):
    receipts = [
        ["Date", "Invoice No", "Total Amount", "Received/Paid Amount", "Description"],
        ["2025-03-13", 1, 6, 6, "thanks"],
    ]
    goods = [["Date", "Invoice No", "Item Name", "Quantity"], ["2025-03-13", 1, "Tea", 3]]
    assert sold(read(workbook(receipts, goods))) == {"Tea": 3}


@pytest.mark.parametrize(
    "content",
    [
        "Date,Receipt,Items,Total\n2025-03-13,1,2,2.40\n2025-03-13,2,3,13.60\n2025-03-14,3,2,7.60\n",
        "Date,Receipt,Description\n2025-03-13,1,Tea\n2025-03-13,2,2 x Tea\n2025-03-14,3,Jam\n",
    ],
)
def test_a_row_for_each_receipt_is_refused(read, content):
    with pytest.raises(InputError, match="Export") as refused:
        read(content)
    assert not isinstance(refused.value, Question)


def test_a_table_for_each_month_takes_its_year_from_the_file(read):
    days = ",".join(map(str, range(1, 32)))
    reading = read(f"January\nItem,{days}\nTea,1,2\nFebruary\nItem,{days}\nTea,4\n", "sales 2025.csv")
    assert periods(reading) == [("2025-01-01", 1), ("2025-01-02", 1), ("2025-02-01", 1)]
    assert sold(reading) == {"Tea": 7}


def test_the_weeks_of_a_month_are_not_taken_for_those_of_the_year(read):
    week = "Item,Mon,Tue,Wed\nTea,1,2,3\n"
    with pytest.raises(InputError, match="'Week 1' is not a week of the year"):
        read(f"Week 1\n{week}Week 2\n{week}", "sales March 2025.csv")


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [("Units", "Revenue", {"Tea": 3}), ("Week of 3 March 2025\nDrinks", "Jams", {"Tea": 3, "Jam": 6})],
)
def test_a_second_cross_tab_is_added_only_if_it_holds_other_goods(read, first, second, expected):
    days = "Item,2025-03-03,2025-03-04,2025-03-05" if first == "Units" else "Item,Mon,Tue,Wed"
    assert sold(read(f"{first}\n{days}\nTea,1,1,1\n{second}\n{days}\n{[*expected][-1]},2,2,2\n")) == expected


def test_a_sheet_of_goods_received_is_not_added_to_the_sales(read):
    sheets = {
        name: [["Date", "Item", "Qty"], [f"2025-03-{day}", "Tea", units], [f"2025-03-{day + 1}", "Tea", 1]]
        for name, day, units in [("Stock In", 10, 50), ("Stock Out", 13, 9)]
    }
    assert sold(read(workbook(**sheets))) == {"Tea": 10}
    assert read(workbook(**sheets), kind="delivery").summary.units == 51


def test_a_date_on_the_first_line_of_each_order_holds_for_its_other_lines(read):
    rows = "2025-03-13,Tea,2\n,Jam,1\n2025-03-13,Tea,1\n,Pie,4\n2025-03-14,Tea,1\n"
    assert sold(read("Date,Item,Qty\n" + rows)) == {"Tea": 4, "Jam": 1, "Pie": 4}
