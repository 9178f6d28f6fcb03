from datetime import date, timedelta

import pytest
from PySide6.QtWidgets import QLabel

from forecasting.places import demo_shop_path
from forecasting.shop import Shop
from tests.gui import exports
from tests.gui.manager import MONDAY, shown


@pytest.mark.parametrize(
    "content", [b"", b"\x89PNG\r\n\x1a\n" + bytes(64), b"date,name,colour\n2025-01-20,Tea,green\n"]
)
def test_a_useless_file_gets_a_plain_message_and_changes_nothing(at_work, shop, tmp_path, content):
    (tmp_path / "useless.csv").write_bytes(content)
    before = shop.path.read_bytes()
    dialog = at_work.drop(tmp_path / "useless.csv")
    assert dialog.view.problem.isVisible() and dialog.view.problem.text.text()
    assert not dialog.accept_button.isEnabled()
    at_work.click("Cancel")
    assert shop.path.read_bytes() == before


def test_a_missing_period_is_asked_for_inline(at_work, tmp_path):
    dialog = at_work.drop(exports.write(tmp_path / "totals.csv", [("Item", "Quantity sold"), ("Tea", 40)]))
    assert not dialog.accept_button.isEnabled()
    dialog.view.first.set_day(date(2025, 1, 6))
    dialog.view.last.set_day(date(2025, 1, 12))
    at_work.click("Use these dates")
    assert dialog.view.facts["Dates"] == "06/01/2025 – 12/01/2025"
    assert dialog.accept_button.isEnabled()


def test_one_answer_serves_every_file_of_the_layout(at_work, tmp_path):
    files = [
        exports.write(
            tmp_path / f"{name}.csv", [("date", "name", "units"), (day, "Tea", 4), (day, "Bread", 5)]
        )
        for name, day in (("a", "01/02/2025"), ("b", "04/02/2025"))
    ]
    dialog = at_work.drop(*files)
    day_first = next(choice for choice in dialog.drafts[0].problem.choices if choice.value == "dmy")
    at_work.click(day_first.label)
    assert [draft.reading.summary.first for draft in dialog.drafts] == [date(2025, 2, 1), date(2025, 2, 4)]


def test_a_changed_column_is_remembered_for_next_week(at_work, tmp_path):
    def export(name, day):
        return exports.write(tmp_path / name, [("date", "name", "units", "really"), (day, "Tea", 1, 70)])

    dialog = at_work.drop(export("a.csv", MONDAY))
    at_work.pick(dialog.view.role_boxes["really"], "Quantity sold")
    assert dialog.view.facts["Units sold"] == "70"
    at_work.click("Import")
    dialog = at_work.drop(export("b.csv", MONDAY + timedelta(days=1)))
    assert dialog.view.facts["Units sold"] == "70"
    at_work.click("Forget my answers")
    assert dialog.view.facts["Units sold"] == "1"


def test_a_folder_imports_what_can_be_read_and_points_out_a_gap(at_work, tmp_path):
    folder = tmp_path / "Выгрузки été"
    folder.mkdir()
    exports.sales(folder / "later.csv", MONDAY + timedelta(days=14), days=7)
    (folder / "nothing.csv").write_bytes(b"")
    dialog = at_work.drop(folder)
    assert any("left out" in each.text() for each in dialog.findChildren(QLabel))
    dialog.files.setCurrentRow(0)
    assert "3 Mar 2025 to 9 Mar 2025" in dialog.view.notes.text()
    at_work.click("Import 1 file")
    states = at_work.visit("Data", "Calendar").grid.states
    assert [states[MONDAY + timedelta(days=days)] for days in (-1, 0, 7)] == ["covered", "missing", "covered"]


def test_an_import_is_undone(at_work):
    imports = at_work.visit("Data", "Imports")
    at_work.select(imports.table, "sales.csv")
    at_work.click("Undo this import")
    at_work.click("Undo the import")
    assert shown(imports.table) == ["products.csv"]
    assert at_work.visit("Orders").choose_button.isVisible()


def test_the_demo_is_labelled_and_never_mixes(manager, tmp_path):
    manager.launch().click("Try the demo", wait=False)
    manager.qtbot.waitUntil(lambda: manager.session.snapshot is not None, timeout=60_000)
    assert manager.workspace.sidebar.demo_mark.isVisible()
    assert "simulated" in manager.window.windowTitle()
    revision = Shop(demo_shop_path()).revision()
    manager.drop(exports.sales(tmp_path / "mine.csv", days=7))
    manager.click("Import")
    assert sorted(manager.lines.index) == sorted(exports.RATES)
    assert not manager.workspace.sidebar.demo_mark.isVisible()
    assert Shop(demo_shop_path()).revision() == revision


def test_temperatures_reach_the_history(at_work, tmp_path):
    rows = [(day, 11.5) for day in exports.days_before(MONDAY, 28)]
    dialog = at_work.drop(exports.write(tmp_path / "weather.csv", [("date", "temperature"), *rows]))
    assert dialog.view.kind.currentText() == "Temperatures"
    at_work.click("Import")
    assert (at_work.session.snapshot.forecast.history.temperature == 11.5).all()


def test_an_unknown_file_is_asked_what_it_is_and_then_offered_that_kinds_roles(at_work, qtbot, tmp_path):
    rows = [("Päivä", "Tuote", "Hinta", "Määrä"), (MONDAY, "Tee", "2.50", 3), (MONDAY, "Pulla", "1.25", 1)]
    dialog = at_work.drop(exports.write(tmp_path / "vienti.csv", rows))
    assert at_work.button("Sales").accessibleDescription() == "4 sold, of 2 items"
    assert not dialog.accept_button.isEnabled()
    at_work.click("Sales")
    assert dialog.view.facts["Units sold"] == "4"
    money = dialog.view.role_boxes["Hinta"]
    assert money.itemText(1) == "Price of one unit" and money.findText("Shelf life in days") < 0
    at_work.pick(dialog.view.kind, "Supplier's price list")
    assert dialog.view.role_boxes["Hinta"].currentText() == "Cost of one unit"
    assert not dialog.accept_button.isEnabled()  # until its supplier is named
    qtbot.keyClicks(dialog.view.supplier, "Leaf\r")
    at_work.wait()
    assert dialog.view.facts["Costs"] == "2"


def test_a_suppliers_name_is_typed_without_importing_yet(at_work, qtbot, tmp_path):
    rows = [("Item", "Trade price"), ("Tea", "2.50")]
    dialog = at_work.drop(exports.write(tmp_path / "price list.csv", rows))
    at_work.click("Supplier's price list")
    dialog.view.supplier.lineEdit().clear()
    qtbot.keyClicks(dialog.view.supplier, "Leaf & Co\r")
    at_work.wait()
    assert dialog.isVisible()
    assert dialog.drafts[0].reading.supplier_lines["supplier"].tolist() == ["Leaf & Co"]


def test_one_click_imports_under_a_name_just_typed(at_work, qtbot, tmp_path):
    dialog = at_work.drop(
        exports.write(tmp_path / "price list.csv", [("Item", "Trade price"), ("Tea", "2.50")])
    )
    at_work.click("Supplier's price list")
    assert dialog.focusWidget() is dialog.view.supplier
    dialog.view.supplier.lineEdit().clear()
    qtbot.keyClicks(dialog.view.supplier, "Leaf")
    at_work.click("Import")
    at_work.wait()
    assert "Leaf" in at_work.session.snapshot.records.supplier_names
