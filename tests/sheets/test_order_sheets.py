import csv
import io
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting.errors import InputError
from forecasting.ordering import CSV_COLUMNS
from forecasting.sheets import order_sheets, placed_sheet, summary_sheet, write_orders
from forecasting.sheets.supplier_sheet import sort_by
from forecasting.sheets.tab_names import tab_names
from forecasting.shop.records import Settings
from tests.ordering.shops import Shop


@pytest.fixture(scope="module")
def shop():
    return (
        Shop.selling({"007": 10, "B": 6, "C": [4, 4, 4, 4, 8, 9, 0], "D": 1})
        .with_terms(price=7.77, cost=1.5, lead_days=1, service_level=0.5, supplier="Мир/Сыра: [опт]")
        .with_terms("007", name="=1+1", pack=12)
        .with_terms("B", name="Tea\x0b green", pack=6)
        .with_terms("C", name="Bread", shelf_life_days=1, supplier="Baker")
        .with_group("supplier", "Мир/Сыра: [опт]", min_order_value=200)
        .with_stock(10, sku="007")
        .with_stock(99, sku="D")
        .with_records(settings=Settings("Corner Shop", "US", simulated=True))
    )


@pytest.fixture(scope="module")
def workbook(shop, tmp_path_factory):
    path = tmp_path_factory.mktemp("orders") / "order.xlsx"
    write_orders(shop.plan(), path)
    return path


def table_of(tab):
    """The rows under the header, by item name, as {column title: cell}."""
    header = next(at for at, row in enumerate(tab.values, start=1) if "Item" in row)
    titles = [cell.value for cell in tab[header]]
    rows = [dict(zip(titles, row, strict=True)) for row in tab.iter_rows(min_row=header + 1)]
    return {row["Item"].value: row for row in rows if row["Item"].value}


def texts_of(book):
    return " ".join(str(cell) for tab in book for row in tab.values for cell in row if cell is not None)


def test_the_workbook_has_a_summary_a_sheet_per_supplier_reasons_and_a_count(workbook):
    book = openpyxl.load_workbook(workbook)
    assert book.sheetnames == ["Summary", "Baker", "Мир Сыра опт", "Reasons", "Stock count", "Fill up"]
    for tab in book:
        assert tab["A1"].value.startswith("Simulated") and tab.oddFooter.right.text == "Page &P of &N"
        assert tab.freeze_panes and tab.print_title_rows and tab.page_setup.paperSize == 1
        assert (tab.sheet_properties.pageSetUpPr.fitToPage, tab.page_setup.fitToHeight) == (True, 0)


def test_numbers_and_dates_are_real_and_codes_and_names_stay_text(workbook):
    tab = openpyxl.load_workbook(workbook)["Мир Сыра опт"]
    row = table_of(tab)["=1+1"]
    assert (row["Item"].data_type, row["Our code"].value, row["Our code"].number_format) == ("s", "007", "@")
    assert [row[title].value for title in ("Pack size", "Packs", "Order (units)", "Value")] == [
        12,
        6,
        72,
        108,
    ]
    assert [tab[f"A{row}"].value for row in (4, 5)] == [datetime(2025, 3, 3), datetime(2025, 3, 4)]


def test_a_preview_that_works_out_no_formulas_shows_what_the_paper_shows(shop, workbook):
    sheet = order_sheets(shop.plan())[1]
    shown = table_of(openpyxl.load_workbook(workbook, data_only=True)["Мир Сыра опт"])
    numbers = [[cell.value for cell in row.values()][2:] for row in shown.values()]
    assert numbers == [list(row[2:]) for row in (*sheet.rows, sheet.totals)]
    assert sheet.totals[-3:] == [114, None, 171]


def test_one_day_goods_have_a_column_for_each_day(workbook):
    row = table_of(openpyxl.load_workbook(workbook)["Baker"])["Bread"]
    assert [row[title].value for title in ("Tue 4", "Sat 8", "Sun 9", "Order (units)")] == [4, 9, 0, 33]
    assert "units to deliver fresh for that day" in texts_of(openpyxl.load_workbook(workbook))


def test_a_few_one_day_goods_do_not_turn_a_long_order_sideways():
    shop = Shop.selling({f"{number:02}": 4 for number in range(40)}).with_terms("00", shelf_life_days=1)
    (sheet,) = order_sheets(shop.plan())
    assert sheet.rows[0][1] == "Item 00\n(Mon 4, Tue 4, Wed 4, Thu 4, Fri 4, Sat 4, Sun 4)"
    assert not sheet.landscape


def test_items_with_no_category_come_last():
    lines = pd.DataFrame({"category": ["", "tea", "Bread"], "name": ["A", "B", "C"]})
    assert sort_by(lines, "category", "name")["name"].tolist() == ["C", "B", "A"]


def test_a_file_for_a_supplier_holds_nothing_about_our_prices_reasons_or_other_suppliers(shop, tmp_path):
    plan, text = shop.plan(), io.StringIO()
    write_orders(plan, tmp_path / "baker.xlsx", ["Baker"])
    write_orders(plan, text, [("", "Baker")])
    for content in (texts_of(openpyxl.load_workbook(tmp_path / "baker.xlsx")), text.getvalue()):
        assert "Bread" in content
        assert not any(secret in content for secret in ("7.77", "Expect", "Tea", "Сыра"))


def test_a_supplier_with_nothing_to_order_gets_no_file(shop, tmp_path):
    with pytest.raises(InputError, match="nothing to order"):
        write_orders(shop.with_edit(0, sku="C").plan(), tmp_path / "baker.xlsx", ["Baker"])
    assert not list(tmp_path.iterdir())


def test_a_shop_that_needs_nothing_still_gets_its_workbook(tmp_path):
    write_orders(Shop.selling(1).with_stock(99).plan(), tmp_path / "order.xlsx")
    assert "Nothing needed" in texts_of(openpyxl.load_workbook(tmp_path / "order.xlsx"))


def test_the_summary_shows_the_gap_to_a_minimum_and_what_to_add(shop):
    note = summary_sheet(shop.plan()).notes[0]
    assert "is 29.00 short of the minimum order of 200.00. To reach it, add" in note


def test_the_csv_has_a_row_for_each_item_and_an_empty_cell_for_unknown_stock(shop):
    text = io.StringIO()
    write_orders(shop.plan(), text)
    rows = list(csv.DictReader(io.StringIO(text.getvalue())))
    assert list(rows[0])[:10] == CSV_COLUMNS
    assert [(row["sku"], row["stock"], row["order"]) for row in rows] == [
        ("007", "10", "72"), ("B", "", "42"), ("C", "", "33"), ("D", "99", "0"),
    ]  # fmt: skip


def test_a_placed_order_can_be_printed_again(shop):
    supplier = "Мир/Сыра: [опт]"
    placed = shop.placing(supplier=supplier)
    assert order_sheets(placed.plan(), [supplier]) == []
    sheet = placed_sheet(placed.records, order_id=100)
    assert sheet.title == f"Order to {supplier}"
    assert sheet.rows[0] == ("007", "=1+1", 12, 6, 72, 1.5, 108, None)
    assert sheet.facts == order_sheets(shop.plan(), [supplier])[0].facts
    assert ("Deliver on", date(2025, 3, 4)) in sheet.facts


def test_each_store_gets_its_own_sheet(shop):
    plan = shop.plan()
    plan = replace(plan, lines=plan.lines.assign(store=["North", "South", "South", "South"], supplier="S"))
    covered = pd.concat([plan.records.covered.assign(store=store) for store in ("North", "South")])
    plan = replace(plan, records=replace(plan.records, covered=covered))
    assert [sheet.name for sheet in order_sheets(plan)] == ["North - S", "South - S"]
    assert [len(sheet.rows) for sheet in order_sheets(plan, [("South", "S")])] == [2]


@given(
    st.lists(st.text("aA '/*[:\x01😀Я", max_size=40) | st.just("History") | st.just("x" * 40), max_size=12)
)
def test_any_supplier_names_make_valid_and_distinct_tabs(wanted):
    names = tab_names(wanted)
    assert len({name.casefold() for name in names} - {"history"}) == len(wanted)
    for name in names:
        assert 0 < len(name.encode("utf-16-le")) <= 62
        assert not set(name) & set("/*[:\x01") and "'" not in (name[0], name[-1])
