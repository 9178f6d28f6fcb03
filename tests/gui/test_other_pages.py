from datetime import timedelta

import numpy as np
import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, Qt

from forecasting.demand import Status
from tests.gui import exports
from tests.gui.manager import MONDAY, shown


@pytest.fixture
def eventful(manager, tmp_path):
    """Tea was on promotion four weeks ago, and sold out last Thursday."""
    rows = [("date", "name", "units", "price", "promo", "sold_out")]
    for back, day in enumerate(reversed(exports.days_before(MONDAY, 70)), 1):
        promo, sold_out = 21 < back <= 28, back == 4
        rows.append(
            (
                day,
                "Tea",
                2 if sold_out else 30 if promo else 10,
                1.5 if promo else 2,
                int(promo),
                int(sold_out),
            )
        )
        rows.append((day, "Bread", 8, 1, 0, 0))
    exports.small_shop(tmp_path, exports.write(tmp_path / "sales.csv", rows))
    return manager.launch()


def test_the_item_page_charts_the_selected_line(eventful):
    eventful.select(eventful.page.table, "Tea")
    eventful.click("Details")
    page = eventful.page
    series = page.chart.series
    assert page.title.text() == "Tea"
    assert "Sold 2\nSold out: could have sold about" in series.describe(series.past - 4)
    assert "On promotion\nPrice £1.50" in series.describe(series.past - 25)
    assert shown(page.table)[0] == "Mon 3 Mar"
    eventful.qtbot.mouseMove(page.chart, page.chart.rect().center() + QPoint(5, 0))
    eventful.qtbot.waitUntil(page.chart.tip.isVisible)
    assert "Sold" in page.chart.tip.text()

    eventful.click("By week")
    weeks = page.chart.series
    assert weeks.periods["sold"][weeks.past - 1] == 62
    assert weeks.periods["forecast"][weeks.past] == pytest.approx(
        series.periods["forecast"].dropna()[:7].sum()
    )
    page.picker.picked.emit("Bread")
    assert page.title.text() == "Bread"


def test_a_correction_is_overruled_and_the_decision_taken_back(eventful):
    def sell_outs():
        return (eventful.session.snapshot.forecast.history.status == Status.SOLD_OUT).sum()

    table = eventful.visit("Data", "Corrections").table
    assert shown(table, "what") == ["Sold out"]
    eventful.select(table, "Tea")
    eventful.click("Count as sold")
    assert (sell_outs(), shown(table, "what")) == (0, ["You: count as sold"])
    eventful.select(table, "Tea")
    eventful.click("Take back")
    assert sell_outs() == 1


def test_a_promotion_is_rejected_and_confirmed_after_all(eventful):
    table = eventful.visit("Promotions", "Found").table
    assert shown(table, "discount") == ["25%"]
    assert int(shown(table, "extra_units")[0]) == pytest.approx(140, abs=5)
    eventful.select(table, "Tea")
    eventful.click("Not a promotion")
    assert shown(table, "state") == ["Rejected"]
    assert not eventful.session.snapshot.forecast.history.promo.any()
    eventful.click("Confirm")
    assert shown(table, "state") == ["Confirmed"]


def test_a_planned_promotion_raises_the_order(eventful):
    eventful.pick(eventful.click("Settings").model, "Automatic")
    eventful.click("Save")
    before = eventful.lines.loc["Tea", "order"]
    eventful.visit("Promotions")
    dialog = eventful.click("Plan a promotion")
    eventful.click("Plan it")
    assert "No item is chosen" in dialog.problem.text()
    dialog.item.setText("te")
    dialog.fields["price"].setText("1.50")
    eventful.click("Plan it")
    after, table = eventful.lines.loc["Tea", "order"], eventful.page.planned.table
    assert after > before
    assert f"goes from {before:.0f} to {after:.0f}" in eventful.workspace.status.text.text()
    assert (shown(table, "first"), shown(table, "last")) == (["04/03/2025"], ["10/03/2025"])
    eventful.select(table, "Tea")
    eventful.click("Remove from the plan")
    assert eventful.lines.loc["Tea", "order"] == before


def test_many_products_are_edited_at_once_and_undone(at_work):
    table = at_work.visit("Products", "Products").table
    at_work.select(table, "Bread")
    at_work.select(table, "Tea", modifier=Qt.KeyboardModifier.ControlModifier)
    dialog = at_work.click("Edit selected")
    dialog.fields["pack"].setText("0")
    at_work.click("Save")
    assert "Pack size" in dialog.problem.text()
    dialog.fields["pack"].setText("25")
    at_work.click("Save")
    assert at_work.lines["pack"].to_dict() == {"Bread": 25, "Coffee": 12, "Tea": 25, "Молоко": 1}
    assert at_work.lines.loc["Tea", "cost"] == 1
    at_work.click("Undo")
    assert shown(table, "pack") == ["1", "12", "6", "1"]
    assert set(shown(table, "abc")) <= {"A", "B", "C"}


def test_a_suppliers_terms_are_typed_into_the_table(at_work):
    table = at_work.visit("Products", "Suppliers").table
    at_work.type_in(table, "Ферма", "order_days", "thu, tue")
    at_work.type_in(table, "Whole shop", "service_level", "99")
    assert shown(table, "order_days") == ["", "", "Tue Thu"]
    assert shown(table, "service_level")[0] == "99%"
    assert at_work.lines.loc["Bread", "next_order"].day_name() == "Tuesday"


def test_the_products_template_goes_out_and_comes_back(at_work):
    at_work.visit("Products")
    path = at_work.will_save_as("products.xlsx")
    at_work.choose("Fill in with Excel", "Save")
    book = load_workbook(path)
    rows = list(book.active.iter_rows())
    pack = next(cell.column for row in rows for cell in row if cell.value == "pack")
    next(row for row in rows if row[0].value == "Bread")[pack - 1].value = 20
    book.save(path)
    at_work.will_open(path)
    at_work.choose("Fill in with Excel", "Import")
    at_work.click("Import")
    assert at_work.lines.loc["Bread", "pack"] == 20


def test_a_never_sold_item_borrows_from_the_one_named(at_work):
    at_work.visit("Products")
    dialog = at_work.click("Add a new item")
    dialog.name.setText("Green tea")
    dialog.like.setText("Tea")
    at_work.click("Add")
    line = at_work.lines.loc["Green tea"]
    assert line["order"] > 0 and line["supplier"] == "Leaf & Bean"
    at_work.shortcut(Qt.Key.Key_Z)
    assert "Green tea" not in at_work.lines.index


def test_a_closure_empties_the_forecast_of_that_day(at_work):
    calendar = at_work.visit("Data", "Calendar")
    at_work.click("Add…").first.set_day(MONDAY + timedelta(days=2))
    at_work.click("Add")
    assert np.flatnonzero(at_work.session.snapshot.forecast.demand.mean.sum(axis=0) == 0).tolist() == [2]
    assert calendar.grid.states[MONDAY + timedelta(days=2)] == "closed"
    at_work.select(calendar.table, 0)
    at_work.click("Remove")
    assert at_work.session.snapshot.records.events.empty


def test_a_placed_order_is_changed_late_received_and_cancelled(at_work):
    at_work.click("Mark as placed")
    page = at_work.visit("Deliveries")
    at_work.select(page.orders, "Leaf & Bean")
    at_work.type_in(page.lines, "Tea", "units", "12")
    assert at_work.lines.loc["Tea", "on_order"] == 12
    assert at_work.click("Change the day").day.day() == MONDAY + timedelta(days=9)
    at_work.click("Cancel")

    at_work.today += timedelta(days=3)
    at_work.session.look_for_changes()
    at_work.wait()
    at_work.select(page.orders, "Ферма")
    assert page.orders.current_row()["state"] == "Taken as received"
    at_work.click("Change the day")
    at_work.click("Save")
    assert page.orders.current_row()["state"] == "On the way"
    at_work.click("Mark as received")
    assert page.orders.current_row()["state"] == "Received"

    at_work.select(page.orders, "Leaf & Bean")
    at_work.click("Cancel the order")
    at_work.click("Yes")
    assert at_work.lines.loc["Tea", "on_order"] == 0
    at_work.click("Reopen")
    assert "Tea" in {text.text for text in at_work.click("Print").view.pages[0].texts}


def test_the_item_page_says_what_is_coming_and_when_its_sales_are_old(at_work):
    ordered = at_work.page.table.current_row()["order"]
    at_work.click("Mark as placed")
    page = at_work.visit("Item")
    assert page.order.text() == f"{ordered:g} on the way"
    assert not page.old_sales.isVisible()
    at_work.today += timedelta(days=20)
    at_work.session.look_for_changes()
    at_work.wait()
    assert page.old_sales.isVisible() and "02/03/2025" in page.old_sales.text.text()


def test_the_cost_of_a_pack_is_kept_as_that_of_a_unit(at_work):
    at_work.type_in(at_work.visit("Products", "Products").table, "Coffee", "pack_cost", "18")
    assert at_work.lines.loc["Coffee", "cost"] == 1.5
