"""Totals, groups, periods outside the table, prices, and the questions about columns."""

from datetime import date

import pytest

from forecasting.errors import InputError
from forecasting.tills import Question, ReadOptions, TillFile, preview_file, read_file, settle_weeks
from tests.tills.files import about, covered, in_stock, left_out, periods, prices, printed, sold, workbook

WEEK = "sales 2025-03-03 - 2025-03-09.csv"
TOTALS = "Item,Qty sold\nTea,5\n"
GROUPED = [["Drinks", 9, 21], ["Tea", 6, 12], ["Cola", 3, 9], ["Bakes", 6, 10], ["Bun", 2, 2], ["Pie", 4, 8]]
ITEMS = {"Tea": 6, "Cola": 3, "Bun": 2, "Pie": 4}


def as_csv(header, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])


@pytest.mark.parametrize(
    "content",
    [
        workbook([["Item", "Sold"], *(row[:2] for row in GROUPED)], levels=[0, 0, 1, 1, 0, 1, 1]),
        as_csv(["Item", "Sold"], [[("  " if n in ITEMS else "") + n, q] for n, q, _ in GROUPED]),
        as_csv(["Item", "Unit", "Sold"], [[n, "ea" if n in ITEMS else "", q] for n, q, _ in GROUPED]),
        as_csv(["Item", "Sold"], [*(row[:2] for row in GROUPED), ["Total", 15]]),
        as_csv(["Item", "Sold", "Revenue"], GROUPED),
    ],
    ids=["outline", "indent", "empty cells", "grand total", "money"],
)
def test_group_rows_become_categories(read, content):
    reading = read(content, WEEK)
    assert sold(reading) == ITEMS
    assert about(reading, "category") == {"Tea": "Drinks", "Cola": "Drinks", "Bun": "Bakes", "Pie": "Bakes"}


def test_rows_that_add_up_by_chance_are_items(read):
    rows = [["Item", "Sold"], ["Tea", 5], ["Bun", 2], ["Pie", 3], ["Jam", 7], ["Oil", 1]]
    assert sum(sold(read(workbook(rows[:4]), WEEK)).values()) == 10
    assert sum(sold(read(workbook(rows, levels=[0, 0, 0, 0, 0, 1]), WEEK)).values()) == 18


def test_subtotals_below_their_groups_go_but_toothpaste_stays(read):
    content = (
        "Item,Sold\nTea,6\nCola,3\nDrinks Total,9\nSoap,1\nColgate Total,4\nTotal Care,5\nGrand total:,14\n"
    )
    assert sold(read(content, WEEK)) == {"Tea": 6, "Cola": 3, "Soap": 1, "Colgate Total": 4}


def test_a_total_that_disagrees_is_pointed_out(read):
    assert (
        "add up to 8, but its last row gives a total of 20"
        in read(TOTALS + "Bun,3\nTotal,20\n", WEEK).notes[0]
    )
    with pytest.raises(InputError, match="seem to be subtotals"):
        read("Item,Sold\nAll,9\nHot,6\nTea,6\nCola,3\nTotal,9\n", WEEK)


def test_a_last_row_with_no_name_need_not_be_a_total(read):
    reading = read("Item,Sold\nTea,6\nCola,3\n,1\n", WEEK)
    assert (sold(reading), left_out(reading), reading.notes) == (
        {"Tea": 6, "Cola": 3},
        {"No item named": 1},
        (),
    )


def test_a_last_week_is_cut_short_by_exact_dates_but_not_by_a_month_name(read):
    content = "date,sku,units\n2025-03-24,A,70\n2025-03-31,A,70\n"
    assert periods(read(content, "2025-03-24 to 2025-03-31.csv"))[-1] == ("2025-03-31", 1)
    assert periods(read(content, "March 2025.csv"))[-1] == ("2025-03-31", 7)


def test_days_as_group_rows(read):
    rows = [["Item", "Sold"], ["03.03.2025", 3], ["Tea", 1], ["Bun", 2], ["04.03.2025", 4], ["Tea", 4]]
    reading = read(workbook(rows, levels=[0, 0, 1, 1, 0, 1]))
    assert (sold(reading), periods(reading)) == ({"Tea": 5, "Bun": 2}, [("2025-03-03", 1), ("2025-03-04", 1)])


def test_variants_under_their_item(read):
    rows = [["Номенклатура", "Остаток"], ["Характеристика"], ["Кепка", 5], ["S", 2], ["L", 3]]
    assert in_stock(read(workbook(rows, levels=[0, 0, 0, 1, 1]))) == {"Кепка - S": 2, "Кепка - L": 3}


def test_an_item_written_once_above_its_days(read):
    content = """
        Item,Date,Qty
        Tea,2025-03-03,1
        ,2025-03-04,2
        ,2025-03-05,3
        Bun,2025-03-03,4
        ,2025-03-04,5
        ,,15
    """
    assert sold(read(content)) == {"Tea": 6, "Bun": 9}


def test_gaps_are_reported_and_not_filled(read):
    reading = read("date,sku,units\n2025-03-03,A,1\n2025-03-03,B,0\n,C,3\n2025-03-04,,4\n2025-03-04,D,\n")
    assert sold(reading) == {"A": 1, "B": 0}
    assert left_out(reading) == {"No item named": 1, "No quantity": 1, "No date": 1}


def test_dates_across_with_a_total_column(read):
    reading = read("store,sku,2025-03-03,2025-03-04,Total\n0,007,1,0,1\n0,8,,2,2\n")
    assert reading.sales[["store", "sku", "units"]].to_numpy().tolist() == [
        ["0", "007", 1],
        ["0", "007", 0],
        ["0", "8", 2],
    ]


@pytest.mark.parametrize(
    ("title", "name", "expected"),
    [
        ("", "items_20250303-20250309.csv", ("2025-03-03", 7)),
        ("", "продажи 03.03.2025-09.03.2025.csv", ("2025-03-03", 7)),
        ("", "sales 2025-W10.csv", ("2025-03-03", 7)),
        ("", "week ending 2025-03-09.csv", ("2025-03-03", 7)),
        ("", "daily_2025-03-09.csv", ("2025-03-09", 1)),
        ("", "vendas_abril_2025 (1).csv", ("2025-04-01", 30)),
        ("From:,2025-03-03\nTo:,2025-03-09\n", "a.csv", ("2025-03-03", 7)),
        ("Printed 2025-04-01\nSales 3-9 March 2025\n", "2024-01-01 2024-01-31.csv", ("2025-03-03", 7)),
    ],
)
def test_the_period_comes_from_a_title_or_the_name(read, title, name, expected):
    assert periods(read(title + TOTALS, name)) == [expected]


def test_a_lone_date_in_the_name_is_asked_about_unless_the_folder_shows_weeks(read, write):
    with pytest.raises(Question, match="one date") as asked:
        read(TOTALS, "items-2025-03-10.csv")
    assert "--period" in asked.value.for_command_line()
    assert periods(read(TOTALS, "items-2025-03-10.csv", span="week-ending")) == [("2025-03-04", 7)]
    write(TOTALS, "items-2025-03-03.csv")
    assert periods(read(TOTALS, "items-2025-03-10.csv")) == [("2025-03-10", 7)]


def test_files_named_from_monday_to_monday_do_not_overlap(read, write):
    assert periods(read(TOTALS, "a 2025-03-03 2025-03-10.csv")) == [("2025-03-03", 8)]
    write(TOTALS, "a 2025-03-10 2025-03-17.csv")
    assert periods(read(TOTALS, "a 2025-03-03 2025-03-10.csv")) == [("2025-03-03", 7)]


def test_one_date_in_the_column_with_a_period_in_the_name_is_a_total(read):
    assert periods(read("date,sku,units\n2025-03-09,A,5\n", WEEK)) == [("2025-03-03", 7)]


def test_files_of_one_date_each_become_weeks_only_if_a_week_apart(read):
    monday, tuesday, next_monday = (
        read(f"date,sku,units\n2025-03-{day},A,5\n") for day in ("03", "04", "10")
    )
    weeks = settle_weeks([monday, next_monday])
    assert covered(weeks[1]) == [("", "2025-03-10", "2025-03-16")]
    assert periods(settle_weeks([next_monday], weeks[0].sales)[0]) == [("2025-03-10", 7)]
    assert periods(settle_weeks([monday, tuesday, next_monday])[0]) == [("2025-03-03", 1)]


def test_what_read_prints_reads_back(read):
    reading = read("Item,Qty sold,Revenue\nTea,5,10\n", WEEK)
    assert printed(read(printed(reading))) == printed(reading)


def receipts(*net_prices):
    lines = "".join(f"2025-03-03,{n},Tea,1,2.00,{net}\n" for n, net in enumerate(net_prices))
    return "Date,Receipt,Item,Qty,Gross sales,Net sales\n" + lines


@pytest.mark.parametrize(
    ("paid", "expected"), [((2, 2, 1), 2), ((1,), 2), ((0, 2), 2), ((1.5, 1.5, 1.5, 2), 1.5)]
)
def test_price_is_what_most_customers_paid(read, paid, expected):
    assert prices(read(receipts(*paid))) == [expected]


def test_a_price_column_that_holds_line_totals(read):
    lines = "".join(f"2025-03-0{n},Tea,{n},{2 * n}\n" for n in range(1, 6))
    assert prices(read("date,name,qty,price\n" + lines)) == [2] * 5


def test_receipt_lines_with_no_quantity_count_one_each(read):
    reading = read(
        "Date,Time,Transaction,Item\n2025-03-03,9:00,1,Tea\n2025-03-03,9:00,1,Tea\n2025-03-03,9:05,2,Bun\n"
    )
    assert (sold(reading), reading.store_days["receipts"].tolist()) == ({"Tea": 2, "Bun": 1}, [2])


def test_a_table_with_no_quantities_is_not_counted_unasked(read):
    with pytest.raises(InputError, match="money, but no quantities"):
        read("date,item,revenue\n2025-03-03,Tea,9.50\n")
    with pytest.raises(Question) as asked:
        read("date,item\n2025-03-03,Tea\n2025-03-03,Tea\n")
    assert sold(
        read("date,item\n2025-03-03,Tea\n2025-03-03,Tea\n", columns=asked.value.choices[0].value)
    ) == {"Tea": 2}


@pytest.mark.parametrize("header", ["Päivä;Tuote;Määrä\n", ""])
def test_unknown_names_are_guessed_from_the_contents_and_asked_about(write, header):
    file = TillFile(write(header + "2025-03-03;Tee;3\n2025-03-04;Pulla;1\n"))
    with pytest.raises(Question) as asked:
        file.read()
    assert file.preview().roles == ("", "", "")
    options = ReadOptions().answer(asked.value.setting, asked.value.choices[0].value)
    assert file.preview(options).roles == ("date", "name", "units")
    assert sold(file.read(options)) == {"Tee": 3, "Pulla": 1}


def test_daily_sales_under_an_unknown_name_are_not_taken_for_a_stock_list(read):
    with pytest.raises(Question, match="quantity sold"):
        read("date,sku,moved,stock\n2025-03-03,A,1,9\n2025-03-04,A,2,7\n")


def test_two_columns_of_one_name_are_asked_about(read):
    content = "date,sku,units,units\n2025-03-03,A,1,9\n"
    with pytest.raises(Question, match="Several columns") as asked:
        read(content)
    assert sold(read(content, columns=asked.value.choices[1].value)) == {"A": 9}


def test_a_plain_quantity_is_stock_or_sales_by_the_captions(read):
    content = "Item,Qty\nTea,5\n"
    assert (read(content, "inventory.csv").kind, read(content, WEEK).kind) == ("stock", "sales")
    assert read(content, "2025-03-03 2025-03-09.csv").kind == "sales"
    with pytest.raises(Question, match="what kind of file"):
        read(content)
    assert in_stock(read(content, kind="stock")) == {"Tea": 5}


def test_weekdays_and_months_across_take_their_dates_from_the_name(read):
    days = read("Item,Mon,Tue,Wed\nTea,1,2,3\n", WEEK)
    assert periods(days) == [("2025-03-03", 1), ("2025-03-04", 1), ("2025-03-05", 1)]
    months = read("Item,Jan,Feb,Mar\nTea,1,2,3\n", "sales 2024.csv")
    assert periods(months) == [("2024-01-01", 31), ("2024-02-01", 29), ("2024-03-01", 31)]
    with pytest.raises(Question, match="do not fit"):
        read("Item,Mon,Tue,Wed\nTea,1,2,3\n", "March 2025.csv")


def test_year_and_week_in_columns_of_their_own(read):
    assert periods(read("Year,Week,Item,Qty\n2025,10,Tea,4\n")) == [("2025-03-03", 7)]


def test_money_in_a_cross_tab_is_never_counted_as_units(read):
    assert sold(read("Item,Measure,2025-03-03,2025-03-04\nTea,Qty,1,2\n,Revenue,10,20\n")) == {"Tea": 3}
    with pytest.raises(InputError, match="money"):
        read("Item,2025-03-03,2025-03-04,Revenue\nTea,10,20,30\n")


def test_stock_by_store_is_not_confused_with_its_value_or_total(read):
    by_store = "Item;Quay;Hill;Total\n;Qty;Qty;Qty\nTea;2;3;5\n"
    assert in_stock(read(by_store, "stock.csv")) == {("Quay", "Tea"): 2, ("Hill", "Tea"): 3}
    assert in_stock(read("Товар;Сумма;;Количество;\n;Приход;Остаток;Приход;Остаток\nЧай;30;40;3;4\n")) == {
        "Чай": 4
    }


def test_a_creation_date_dates_neither_sales_nor_stock(read):
    reading = read("Name,Supplier,Quantity,Created at\nTea,Leaf,4,2021-01-05\nBun,Mill,2,2022-06-01\n")
    assert (in_stock(reading), reading.summary.first) == ({"Tea": 4, "Bun": 2}, None)


def test_a_customer_is_not_taken_for_the_item_or_its_category(read):
    orders = read("Date,Name,Email,SKU,Qty\n2025-03-03,Ann Smith,ann@example.com,T,1\n")
    assert about(orders, "name") == {"T": ""}
    rows = [["Покупатель", "Продано"], ["Номенклатура"], ["Иванов", 2], ["Чай", 2]]
    assert about(read(workbook(rows, levels=[0, 0, 0, 1]), WEEK), "category") == {"Чай": ""}


def test_the_fingerprint_stays_when_the_dates_change(write):
    def fingerprint(content):
        return preview_file(write(content)).fingerprint

    week = fingerprint("Item,2025-03-03,2025-03-04\nTea,1,2\n")
    assert week == fingerprint("Sales\n\nItem,2025-03-10,2025-03-11,2025-03-12\nBun,1,2,3\n")
    assert week != fingerprint("SKU,2025-03-03,2025-03-04\nTea,1,2\n")
    path = write(TOTALS)
    assert (
        read_file(path, ReadOptions(period=(date(2025, 3, 3),) * 2)).fingerprint
        == preview_file(path).fingerprint
    )
