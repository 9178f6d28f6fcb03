import errno
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from forecasting import workflow
from forecasting.shop import set_group_terms, set_stock_counts
from tests.gui import exports
from tests.gui.manager import LEFT, MONDAY, shown


def test_a_count_updates_the_order_with_no_new_fit_and_can_be_undone(at_work, monkeypatch):
    monkeypatch.delattr(workflow, "forecast_for_order")
    table, before, rows = at_work.page.table, at_work.lines.loc["Bread", "order"], shown(at_work.page.table)
    at_work.type_in(table, "Bread", "stock", "500")
    assert shown(table, "order")[rows.index("Bread")] == "0"
    assert shown(table) == rows
    at_work.type_in(table, "Bread", "stock", "20")
    at_work.shortcut(Qt.Key.Key_Z)
    assert at_work.lines.loc["Bread", "stock"] == 500
    at_work.shortcut(Qt.Key.Key_Z)
    assert at_work.lines.loc["Bread", "order"] == before
    at_work.click("Redo")
    assert at_work.lines.loc["Bread", "stock"] == 500


def test_a_typed_order_stands_beside_ours_until_it_is_deleted(at_work):
    table, ours = at_work.page.table, at_work.lines.loc["Bread", "order"]
    at_work.type_in(table, "Bread", "name", "3")
    row = shown(table).index("Bread")
    assert (shown(table, "order")[row], shown(table, "ours")[row]) == ("3", f"{ours:.0f}")
    at_work.select(table, "Bread", "order")
    at_work.press(Qt.Key.Key_Delete)
    at_work.wait()
    assert at_work.lines.loc["Bread", "order"] == ours


def test_typing_survives_the_landing_of_the_last_edit(at_work):
    table = at_work.page.table
    at_work.type_in(table, 0, "order", "11", wait=False)
    at_work.type("2")
    at_work.wait()
    at_work.type("4")
    at_work.press(Qt.Key.Key_Return)
    at_work.wait()
    assert shown(table, "order")[:2] == ["11", "24"]


def test_marked_lines_come_first_and_lines_can_be_found(shop, manager):
    set_stock_counts(shop, {("", "Молоко"): -5}, MONDAY)
    page = manager.launch().page
    assert shown(page.table)[0] == "Молоко"
    assert "Recount" in shown(page.table, "attention")[0]
    manager.pick(page.filter, "Need a look")
    assert shown(page.table) == ["Молоко"]
    manager.shortcut(Qt.Key.Key_F)
    manager.type("LEAF te")
    assert shown(page.table) == ["Tea"]
    assert page.detail.reason.text.text() == manager.lines.loc["Tea", "reason"]


def test_selected_rows_are_copied_and_a_column_is_pasted(at_work):
    table = at_work.page.table
    at_work.select(table, 0, "stock")
    QApplication.clipboard().setText("7\n8\n")
    at_work.shortcut(Qt.Key.Key_V)
    assert shown(table, "stock")[:3] == ["7", "8", ""]
    at_work.shortcut(Qt.Key.Key_C)
    heading, line = QApplication.clipboard().text().splitlines()
    assert dict(zip(heading.split("\t"), line.split("\t"), strict=True))["In stock"] == "7"


def test_an_order_below_the_minimum_is_topped_up(shop, manager):
    set_group_terms(shop, "supplier", {"Ферма": {"min_order_value": 130}})
    manager.launch().choose_supplier("Ферма")
    assert "below the supplier's minimum of £130.00" in manager.page.notice.text.text()
    manager.click("Top up")
    manager.click("Add to the order")
    assert manager.lines.loc[["Молоко", "Bread"], "value"].sum() >= 130


def test_a_changed_term_updates_the_order(at_work):
    at_work.choose_supplier("Ферма")
    at_work.click("Terms").fields["min_order_value"].setText("5000")
    at_work.click("Save")
    assert "below the supplier's minimum of £5,000.00" in at_work.page.notice.text.text()


def test_placing_takes_only_the_chosen_supplier_and_can_be_undone(at_work):
    at_work.type_in(at_work.page.table, "Bread", "order", "3")
    at_work.choose_supplier("Ферма")
    at_work.click("Mark as placed", wait=False)
    at_work.qtbot.mouseClick(at_work.page.place_button, LEFT)
    at_work.wait()
    placed = at_work.session.snapshot.records.deliveries
    assert sorted(placed["sku"]) == ["Bread", "Молоко"]
    assert at_work.lines.loc["Tea", "order"] > 0
    at_work.click("Undo")
    assert at_work.lines.loc["Bread", ["order", "on_order"]].tolist() == [3, 0]


def test_a_file_that_is_open_in_excel_is_saved_under_another_name(at_work, monkeypatch):
    held, replace = at_work.will_save_as("order.xlsx"), Path.replace
    held.write_bytes(b"open in Excel")

    def refuse(source, target):
        if target.name == held.name:
            raise PermissionError(errno.EACCES, "Access is denied", str(source), None, str(target))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refuse)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    assert "order (2).xlsx" in at_work.choose("More", "Save all orders").text.text()
    at_work.click("Save under that name")
    assert held.read_bytes() == b"open in Excel"
    assert held.with_name("order (2).xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize("entry", ["Print a stock-count", "Print a summary", "Print the reasons"])
def test_the_shops_own_sheets_can_be_printed(at_work, entry):
    texts = {text.text for text in at_work.choose("More", entry).view.pages[0].texts}
    assert texts & {"Tea", "Leaf & Bean"}


def test_the_store_selector_narrows_the_order(manager, tmp_path):
    rows = [
        (day, store, "Tea", units)
        for day in exports.days_before(MONDAY, 14)
        for store, units in (("East", 2), ("West", 20))
    ]
    exports.small_shop(
        tmp_path, exports.write(tmp_path / "two.csv", [("date", "store", "name", "units"), *rows])
    )
    assert shown(manager.launch().page.table, "store") == ["West", "East"]
    manager.pick(manager.workspace.sidebar.stores, "East")
    assert shown(manager.page.table, "store") == ["East"]
    manager.click("Mark as placed")
    assert manager.session.snapshot.records.deliveries["store"].tolist() == ["East"]


def test_a_typed_quantity_that_breaks_a_pack_is_pointed_out(at_work):
    def check_of_coffee():
        return shown(table, "attention")[shown(table).index("Coffee")]

    table = at_work.page.table
    at_work.type_in(table, "Coffee", "order", "70")
    assert check_of_coffee().startswith("Not in packs of 12")
    assert not table.isColumnHidden(table.column_of("attention"))
    at_work.type_in(table, "Coffee", "order", "72")
    assert "packs" not in check_of_coffee()
