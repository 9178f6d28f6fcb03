from tests.gui import exports
from tests.gui.manager import MONDAY

CATEGORIES = {"Baguette": "Bread", "Bun": "Bread", "Milk": "Dairy", "Tea": "Dry"}


def first_import(manager, tmp_path):
    rows = [
        (day, name, category, 40 - 10 * place + day.toordinal() % 3, 2)
        for day in exports.days_before(MONDAY, 14)
        for place, (name, category) in enumerate(CATEGORIES.items())
    ]
    export = exports.write(tmp_path / "till.csv", [("date", "name", "category", "units", "price"), *rows])
    manager.launch().drop(export)
    return manager.click("Import")


def test_suppliers_and_shelf_lives_take_at_most_15_clicks(manager, tmp_path):
    guide = first_import(manager, tmp_path)
    shop, bread, dairy, dry = guide.step.rows
    manager.qtbot.keyClicks(guide.focusWidget(), "Cash and Carry")
    manager.click_on(shop.days.buttons["Mon"])
    manager.click_on(shop.days.buttons["Thu"])
    assert dairy.supplier.placeholderText() == dry.supplier.placeholderText() == "Cash and Carry"
    manager.click_on(bread.supplier)
    manager.qtbot.keyClicks(bread.supplier, "Mill")
    manager.click_on(bread.days.buttons["Mon"])
    manager.click("Next")
    manager.click_on(guide.step.answers[1].buttons[1])
    manager.click_on(guide.step.answers[2].buttons[7])
    manager.click_on(guide.accept_button)
    manager.click_on(guide.step.choices.buttons[0.4])
    manager.click("Done")
    manager.will_print_to("order.pdf")
    manager.click("Print…")
    manager.click("Print…")
    lines = manager.lines
    assert lines["supplier"].to_dict() == {
        "Baguette": "Mill",
        "Bun": "Mill",
        "Milk": "Cash and Carry",
        "Tea": "Cash and Carry",
    }
    assert lines["shelf_life_days"].fillna(0).to_dict() == {"Baguette": 1, "Bun": 1, "Milk": 7, "Tea": 0}
    assert lines["one_day"].tolist() == [True, True, False, False]
    assert lines.loc["Tea", "cover_until"].day_name() == "Wednesday"
    assert manager.lines.loc["Tea", "unit_margin"] == 0.8
    assert manager.clicks <= 15


def test_a_skipped_fact_is_asked_for_beside_the_order_until_it_is_dismissed(manager, tmp_path):
    first_import(manager, tmp_path)
    manager.click("Skip this")
    manager.click("Later")
    assert manager.session.snapshot.records.group_terms.empty
    assert "does not keep" in manager.page.notice.text.text()
    guide = manager.click("Tell Shelfcast")
    manager.click_on(guide.step.answers[0].buttons[1])
    manager.click_on(guide.step.answers[3].buttons[max(guide.step.answers[3].buttons)])
    manager.click("Done")
    assert manager.lines["one_day"].to_dict() == {"Baguette": True, "Bun": True, "Milk": True, "Tea": False}
    assert "order days" in manager.page.notice.text.text()
    manager.click("Dismiss")
    assert "order days" not in manager.page.notice.text.text()
    manager.click("Undo")
    assert not manager.lines["one_day"].any()


def test_a_category_keeps_its_own_days_and_a_name_typed_twice_is_one_supplier(manager, tmp_path):
    shop, _, dairy, dry = first_import(manager, tmp_path).step.rows
    shop.supplier.setText("Depot")
    shop.days.setText("Mon")
    dairy.days.setText("Mon Thu")
    dry.supplier.setText("depot")
    dry.supplier.editingFinished.emit()
    manager.click("Next")
    manager.click("Later")
    assert set(manager.lines["supplier"]) == {"Depot"}
    until = manager.lines["cover_until"].dt.day_name()
    assert until[["Bun", "Milk", "Tea"]].tolist() == ["Sunday", "Wednesday", "Sunday"]
