from datetime import date, timedelta

import pandas as pd
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from forecasting.ordering import lines_to_place
from forecasting.shop import note_sent_orders, set_product_fields, set_stock_counts
from tests.gui import exports
from tests.gui.manager import MONDAY, shown

NEXT_MONDAY = MONDAY + timedelta(days=7)


def import_next_week(manager, tmp_path, rates=exports.RATES):
    manager.today = NEXT_MONDAY
    manager.drop(exports.sales(tmp_path / "next.csv", NEXT_MONDAY, days=7, rates=rates))
    manager.click("Import")
    return manager.page


def enter(manager, *texts):
    for text in texts:
        manager.type(text)
        QApplication.processEvents()
        manager.press(Qt.Key.Key_Return)
    manager.wait()


def test_a_week_is_reviewed_and_counted_with_the_keyboard_alone(shop, manager, tmp_path):
    set_stock_counts(shop, {("", name): 90 for name in exports.RATES}, MONDAY)
    manager.launch().click("Mark as placed")
    page = import_next_week(manager, tmp_path, exports.RATES | {"Молоко": 12})
    sales = page.review.findings[0]
    assert sales.items["name"].tolist() == ["Молоко"]
    assert sales.items["expected"].iloc[0] == pytest.approx(28, abs=3)

    table = page.counts.tally.table
    names = shown(table)
    assert names and set(shown(table, "count")) == {""}
    counts = (manager.lines.loc[names, "stock"] - 1).clip(0).tolist()
    enter(manager, *(f"{count:.0f}" for count in counts))
    assert shown(table) == names and manager.lines.loc[names, "stock"].tolist() == counts
    manager.press(Qt.Key.Key_Return)
    lines = manager.page.table
    manager.pick(manager.page.filter, "All items")
    assert {lines.source.tone(row, "stock") for row, name in enumerate(shown(lines)) if name in names} == {""}
    assert shown(lines, "sold_last_week")[shown(lines).index("Молоко")] in ("83", "84", "85")


def test_stock_that_was_not_counted_today_shows_as_an_estimate(shop, manager):
    set_stock_counts(shop, {("", "Tea"): 200}, MONDAY - timedelta(days=14))
    page = manager.launch().page
    manager.pick(page.filter, "All items")
    row = shown(page.table).index("Tea")
    assert page.table.source.tone(row, "stock") == "estimate"
    assert "probably" in page.table.source.index(row, page.table.column_of("stock")).data(
        Qt.ItemDataRole.ToolTipRole
    )
    manager.type_in(page.table, "Tea", "stock", "11000")
    assert "really 11,000" in page.table.editor.message.text() and manager.lines.loc["Tea", "stock"] < 200


def test_a_scanner_moves_between_items_and_is_never_taken_for_a_count(shop, manager):
    set_product_fields(shop, {"Tea": {"barcode": "012345678905"}, "Bread": {"barcode": "5000000000012"}})
    page = manager.launch().visit("This week")
    enter(manager, "0012345678905", "7", "5000000000012", "2x4")
    assert manager.lines["stock"].dropna().to_dict() == {"Tea": 7, "Bread": 8}
    enter(manager, "4000000000000")
    assert "fits no item" in page.counts.tally.problem.text()
    manager.select(page.counts.tally.table, "Coffee", "count")
    enter(manager, "4000000000000")
    assert "No item has the barcode" in page.counts.tally.table.editor.message.text()
    manager.press(Qt.Key.Key_Escape)
    assert "Coffee" in {text.text for text in manager.click("Print the list").view.pages[0].texts}


def test_waste_takes_a_few_keys_and_can_be_undone(shop, manager):
    set_stock_counts(shop, {("", "Bread"): 30}, MONDAY - timedelta(days=1))
    before = manager.launch().lines.loc["Bread", "stock"]
    manager.shortcut(Qt.Key.Key_W)
    enter(manager, "bre", "5", "tea", "1")
    manager.click("Done")
    assert manager.session.snapshot.records.waste.set_index("sku")["units"].to_dict() == {
        "Bread": 5,
        "Tea": 1,
    }
    assert manager.lines.loc["Bread", "stock"] == pytest.approx(before - 5, abs=1)
    manager.shortcut(Qt.Key.Key_Z)
    assert manager.session.snapshot.records.waste["sku"].tolist() == ["Bread"]


def test_an_unmarked_order_is_asked_about_after_the_next_import(at_work, shop, tmp_path):
    plan = at_work.session.snapshot.plan
    note_sent_orders(
        shop, [(name, lines_to_place(plan, "", name)) for name in ("Leaf & Bean", "Ферма")], MONDAY
    )
    question = import_next_week(at_work, tmp_path).question
    assert "Leaf & Bean" in question.text.text()
    at_work.click("Yes")
    assert at_work.lines.loc["Tea", "on_order"] > 0 and "Ферма" in question.text.text()
    at_work.click("No")
    assert set(at_work.session.snapshot.records.deliveries["supplier"]) == {"Leaf & Bean"}
    assert at_work.session.snapshot.records.unconfirmed.empty


def test_a_flag_gives_advice_until_it_is_dismissed(shop, manager):
    set_stock_counts(shop, {("", "Coffee"): 2}, MONDAY)
    page = manager.launch().page
    assert shown(page.table)[0] == "Coffee" and shown(page.table, "attention")[0]
    assert manager.lines.loc["Coffee", "advice"] in page.detail.reason.advice.text()
    manager.click_on(page.detail.dismiss_button)
    assert shown(page.table, "attention")[0] == ""
    manager.click("Undo")
    assert manager.lines.loc["Coffee", "look"]


def test_a_lost_week_and_a_silent_item_are_asked_about_once(manager, tmp_path):
    days = exports.days_before(MONDAY, 182)
    rows = [
        (day, name, rate + day.toordinal() % 3, 2)
        for day in days
        for name, rate in (exports.RATES | {"Jam": 5, "Oats": 7, "Rice": 9}).items()
        if day not in days[-21:-14] and (name != "Tea" or day < days[-49])
    ]
    exports.small_shop(
        tmp_path, exports.write(tmp_path / "s.csv", [("date", "name", "units", "price"), *rows])
    )
    manager.launch().click("Answer")
    question = manager.page.question
    assert "10/02/2025 – 16/02/2025" in question.text.text()
    manager.click("We were closed")
    assert manager.session.snapshot.records.events["kind"].tolist() == ["closed"]
    assert "Tea" in question.text.text() and manager.lines.loc["Tea", "order"] == 0
    manager.click("Out of stock")
    assert manager.lines.loc["Tea", "order"] >= 42 and "Tea" not in question.text.text()
    manager.click("Undo")
    manager.click("Not sure")
    assert not question.isVisible() and not manager.lines.loc["Tea", "look"]
    manager.click("Undo")
    manager.click("Replaced").successor.setText("Coffee")
    manager.click("Save")
    assert manager.session.snapshot.records.products.set_index("sku").loc["Coffee", "replaces"] == "Tea"
    assert "Tea" not in question.text.text()


def test_an_uplift_raises_one_items_forecast_until_it_is_removed(at_work):
    before = at_work.lines["forecast"]
    table = at_work.visit("Promotions", "Busy and quiet days").table
    dialog = at_work.click("Expect more or less")
    at_work.pick(dialog.scope, "One item")
    dialog.item.setText("Bread")
    dialog.first.set_day(MONDAY)
    dialog.fields["change"].setText("+100")
    at_work.click("Save")
    ratio = at_work.lines["forecast"] / before
    assert ratio.to_dict() == pytest.approx({"Bread": 2, "Coffee": 1, "Tea": 1, "Молоко": 1}, abs=0.05)
    at_work.select(table, "Bread")
    at_work.click("Remove")
    pd.testing.assert_series_equal(at_work.lines["forecast"], before)


def test_the_region_follows_the_country(at_work):
    dialog = at_work.click("Settings")
    at_work.pick(dialog.region, "Scotland")
    at_work.click("Save")
    assert at_work.session.snapshot.records.settings.region == "SCT"
    at_work.pick(at_work.click("Settings").country, "Germany")
    at_work.click("Save")
    assert at_work.session.snapshot.records.settings.region == ""


def test_a_shop_with_days_of_sales_is_told_so_at_the_top(manager, tmp_path):
    exports.small_shop(tmp_path, exports.sales(tmp_path / "s.csv", days=2))
    assert "Only 2 days" in manager.launch().page.notice.text.text()


@pytest.mark.parametrize(("today", "is_asked"), [(date(2024, 11, 25), False), (date(2024, 12, 9), True)])
def test_an_unseen_holiday_is_asked_about_once_orders_come_near_it(manager, tmp_path, today, is_asked):
    manager.today = today
    exports.small_shop(tmp_path, exports.sales(tmp_path / "s.csv", today, days=42))
    question = manager.launch().visit("This week").question
    assert len(manager.session.snapshot.forecast.outlook.unseen_holidays)
    assert ("Christmas" in question.text.text()) == is_asked


def test_a_new_item_is_given_a_supplier_and_a_missed_day_is_told_until_dismissed(at_work, tmp_path):
    at_work.today = NEXT_MONDAY
    at_work.drop(exports.sales(tmp_path / "n.csv", NEXT_MONDAY, days=5, rates=exports.RATES | {"Jam": 5}))
    at_work.click("Import")
    at_work.click("Go to the order")
    notice = at_work.page.notice
    assert "No sales were imported" in notice.text.text()
    at_work.click_on(notice.dismiss_button)
    assert "1 item to order has no supplier" in notice.text.text()
    guide = at_work.click("Tell Shelfcast")
    guide.focusWidget().setText("leaf & bean")
    at_work.click("Done")
    assert at_work.lines.loc["Jam", "supplier"] == "Leaf & Bean"
    assert at_work.lines.loc["Jam", "arrival"] == at_work.lines.loc["Tea", "arrival"]
    assert "no supplier" not in notice.text.text()
