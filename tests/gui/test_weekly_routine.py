from datetime import timedelta

from openpyxl import load_workbook
from PySide6.QtCore import Qt

from forecasting import workflow
from forecasting.places import default_shop_path
from gui.pages.welcome import WelcomePage
from tests.gui import exports
from tests.gui.manager import MONDAY, shown

NEXT_MONDAY = MONDAY + timedelta(days=7)


def is_pdf(path):
    return path.read_bytes().startswith(b"%PDF") and b"/Type /Page" in path.read_bytes()


def test_a_square_export_goes_from_drop_to_pdf(manager, tmp_path):
    manager.launch()
    assert isinstance(manager.page, WelcomePage)
    manager.type("The Tea Room")
    dialog = manager.drop(exports.square(tmp_path / "items.csv"))
    assert dialog.view.facts["Units sold"] == "196"
    assert dialog.view.facts["Rows left out"] == "28"
    assert not default_shop_path().exists()

    manager.click("Import")
    manager.click("Later")
    assert shown(manager.page.table) == ["Scone", "Flapjack"]
    assert 35 <= manager.lines.loc["Scone", "order"] <= 60
    assert manager.session.snapshot.records.settings.country == "GB"
    preview = manager.click("Print…")
    assert {"The Tea Room", "Scone", "Page 1 of 1"} <= {text.text for text in preview.view.pages[0].texts}
    pdf = manager.will_save_as("order.pdf")
    manager.click("Save as PDF")
    assert is_pdf(pdf)


def test_two_weeks_order_nothing_twice(manager, tmp_path):
    manager.launch()
    stock = exports.write(tmp_path / "stock.csv", [("name", "stock"), ("Tea", 60), ("Coffee", 100)])
    manager.drop(
        exports.sales(tmp_path / "1.csv"), exports.write(tmp_path / "p.csv", exports.PRODUCTS), stock
    )
    manager.click("Import 3 files")
    manager.click("Later")
    first = manager.lines
    manager.type_in(manager.page.table, "Coffee", "order", "144")
    manager.click("Print…")
    pdf = manager.will_save_as("week 1.pdf")
    manager.click("Save as PDF")
    assert is_pdf(pdf)
    manager.qtbot.mouseClick(manager.page.notice.button, Qt.MouseButton.LeftButton)
    manager.wait()
    assert shown(manager.page.table) == []

    manager.close()
    manager.launch()
    assert manager.lines["order"].sum() == 0
    assert not manager.page.print_button.isEnabled()

    # Tea and coffee take nine days, so last week's order has not come yet.
    manager.close()
    manager.today = NEXT_MONDAY
    manager.launch().drop(exports.sales(tmp_path / "2.csv", NEXT_MONDAY, days=10))
    assert manager.dialog.view.facts["Days replaced"] == "3"
    manager.click("Import")
    second = manager.lines
    assert second.loc[["Tea", "Coffee"], "on_order"].tolist() == [first.loc["Tea", "order"], 144]
    assert second.loc["Coffee", "order"] < first.loc["Coffee", "order"] / 2
    assert second.loc["Tea", "order"] <= 7 * exports.RATES["Tea"] + 2 * 6
    assert second["edit"].isna().all()
    assert manager.session.snapshot.records.deliveries["order_id"].nunique() == 2


def test_from_the_drop_to_the_printer_takes_five_clicks(shop, manager, tmp_path):
    manager.today = NEXT_MONDAY
    manager.launch()
    paper = manager.will_print_to("printer.pdf")
    manager.drop(exports.sales(tmp_path / "next.csv", NEXT_MONDAY, days=7))
    for text in ("Import", "Go to the order", "Print…", "Print…"):
        manager.click(text)
    assert is_pdf(paper)
    assert manager.clicks <= 5


def test_it_reopens_on_the_last_result_with_no_new_fit(at_work, monkeypatch):
    before = at_work.lines["order"]
    at_work.close()
    monkeypatch.delattr(workflow.steps, "forecast_demand")
    assert at_work.launch().lines["order"].equals(before)
    assert "sales up to yesterday" in at_work.page.freshness.text()


def test_a_figure_still_being_typed_reaches_the_workbook(at_work):
    at_work.choose_supplier("Leaf & Bean")
    at_work.select(at_work.page.table, "Tea", "order")
    at_work.type("66")
    path = at_work.will_save_as("order.xlsx")
    at_work.choose("More", "Save these orders for Excel")
    book = load_workbook(path)
    assert book.sheetnames == ["Leaf & Bean"]
    assert any("Tea" in row and 66 in row for row in book.active.values)
