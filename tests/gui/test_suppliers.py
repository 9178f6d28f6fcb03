import email
import email.policy
import shutil
import subprocess
from datetime import timedelta
from pathlib import Path

import pandas as pd
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QComboBox

from forecasting import shop as shops
from forecasting import tables
from forecasting.tills import Reading
from gui.preferences import remember
from tests.gui.exports import RATES, sales, small_shop, write
from tests.gui.manager import MONDAY, shown
from tests.shop.readings import table

PRICE_LIST = [
    ("Wholesale price list",),
    ("Code", "Description", "Case size", "Unit cost", "In stock"),
    ("00417", "TEA GREEN 6x100g", 6, 1.10, 900),
    ("00522", "COFFEE GROUND DARK 12x250g", 12, 1.35, 900),
    ("00610", "BLEACH 6x1l", 6, 0.70, 900),
]


@pytest.fixture
def opened(monkeypatch, tmp_path):
    """The files that are handed to other programs. Orders are saved in the test's folder."""
    paths = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not paths.append(url.toLocalFile()))
    remember("folders/save", str(tmp_path))
    return paths


def test_from_a_sales_export_and_a_price_list_to_an_order_sent_with_their_codes(
    manager, tmp_path, opened, qapp
):
    small_shop(
        tmp_path, sales(tmp_path / "sales.csv", rates={"Green tea 100 g": 6, "Ground coffee 250 g": 10})
    )
    dialog = manager.launch().drop(write(tmp_path / "prices.csv", PRICE_LIST))
    manager.click("Supplier's price list")
    box = next(each for each in dialog.findChildren(QComboBox) if each.accessibleName() == "Supplier")
    box.setFocus()
    manager.type("Leaf & Bean")
    manager.press(Qt.Key.Key_Return)
    manager.wait()
    review = manager.click("Import")
    assert shown(review.table, "item") == ["Ground coffee 250 g", "Green tea 100 g"]
    assert shown(review.table, "tick") == ["☐", "☑"]
    manager.select(review.table, 0, "item")
    manager.click("Save")
    lines = manager.lines
    assert lines[["supplier_code", "cost", "pack", "price"]].to_numpy().tolist() == [
        ["00417", 1.1, 6, 2],
        ["00522", 1.35, 12, 2],
    ]
    assert lines["stock"].isna().all() and len(manager.session.snapshot.records.products) == 2

    sending = manager.click("Send")
    (order,) = sending.rows.values()
    sending.shop_fields["address"].setText("Quayside")
    manager.pick(order.way, "E-mail")
    order.email.setFocus()
    manager.type("orders@leaf.example")
    manager.click("Send")
    with Path(opened[0]).open("rb") as file:
        draft = email.message_from_binary_file(file, policy=email.policy.default)
    (attached,) = draft.iter_attachments()
    assert (draft["To"], attached.get_filename()) == (
        "orders@leaf.example",
        "Order Leaf & Bean 2025-03-03.pdf",
    )
    if shutil.which("pdftotext"):
        text = subprocess.run(
            ["pdftotext", "-", "-"], input=attached.get_content(), capture_output=True, check=True
        )
        assert {b"00417", b"00522", b"Quayside"} <= set(text.stdout.split())
    records = manager.session.snapshot.records
    assert (len(records.unconfirmed), records.settings.address) == (2, "Quayside")
    manager.click("Close")

    assert manager.click("Send") is None and len(opened) == 2
    manager.click("Mark as placed")
    records = manager.session.snapshot.records
    assert (len(records.unconfirmed), len(records.deliveries)) == (0, 2)


def test_a_supplier_is_described_renamed_and_takes_over_a_line_for_one_order(shop, manager, opened, qapp):
    shops.set_offer(shop, "Tea", "Ферма", {"cost": 1.25, "supplier_code": "T-1"})
    manager.launch().choose_supplier("Ферма")
    form = manager.click("Terms")
    manager.type("Farm")
    for day in ("Mon", "Fri"):
        manager.click(day)
    manager.pick(form.delivery_days.boxes["Mon"], "Mon for Wed")
    assert manager.click("Save") is form and "no delivery day" in form.problem.text()
    manager.pick(form.delivery_days.boxes["Fri"], "Fri for Mon")
    manager.pick(form.way, "Text")
    manager.click("Save")
    assert manager.lines.loc["Bread", ["supplier", "arrival"]].tolist() == [
        "Farm",
        pd.Timestamp("2025-03-05"),
    ]

    manager.choose_supplier("Leaf & Bean")
    manager.select(manager.page.table, "Tea")
    manager.select(manager.click("Other suppliers").table, "Farm")
    manager.click("Use for this order")
    manager.click("Close")
    manager.choose_supplier("Farm")
    manager.click("Send")
    assert "Tea [T-1]" in qapp.clipboard().text()
    manager.click("Mark as placed")
    assert manager.lines.loc["Tea", "supplier"] == "Leaf & Bean" and pd.isna(
        manager.lines.loc["Tea", "placed"]
    )


def test_a_rival_list_takes_items_over_only_if_the_manager_says_so(shop, manager, tmp_path):
    lines = table(tables.SUPPLIER_LINES, supplier="Ash", name=["TEA LOOSE", "COFFEE BEANS"], cost=0.5)
    shops.add_imports(shop, [Reading("prices.csv", "price_list", supplier_lines=lines)])
    panel = manager.launch().visit("Products", "Suppliers")
    manager.select(panel.table, "Ash")
    review = manager.choose("This supplier", "Price list")
    assert shown(review.table, "usual") == ["Leaf & Bean"] * 2
    manager.shortcut(Qt.Key.Key_A)
    manager.press(Qt.Key.Key_Space)
    manager.click("Save")
    assert manager.lines.loc[["Tea", "Coffee"], "supplier"].tolist() == ["Leaf & Bean"] * 2
    manager.choose("This supplier", "Price list").move_them.click()
    manager.click("Save")
    assert (
        manager.lines.loc[["Tea", "Coffee"], ["supplier", "cost"]].to_numpy().tolist() == [["Ash", 0.5]] * 2
    )


def test_a_supplier_is_added_by_keyboard_with_days_shut_and_merged_into_another(at_work):
    panel = at_work.visit("Products", "Suppliers")
    form = at_work.click("Add a supplier")
    at_work.type("Ash")
    tab, down = Qt.Key.Key_Tab, Qt.Key.Key_Down
    for key in (tab, Qt.Key.Key_Space, *[tab] * 7, *[down] * 3, tab):
        at_work.press(key)
    assert form.focusWidget() is form.fields["lead_days"]
    at_work.click("Add dates")
    form.shut.last.set_day(MONDAY + timedelta(days=2))
    at_work.click("Save")
    at_work.select(panel.table, "Leaf & Bean")
    at_work.pick(at_work.choose("This supplier", "Merge").into, "Ash")
    at_work.click("Merge")
    assert "Leaf & Bean" not in shown(panel.table)
    # Monday for Wednesday, on which they are shut, so the Wednesday after.
    assert at_work.lines.loc["Tea", ["supplier", "arrival"]].tolist() == ["Ash", pd.Timestamp("2025-03-12")]


def test_an_order_is_cut_to_a_budget_and_its_delivery_note_shows_what_came_short(at_work, tmp_path):
    at_work.choose_supplier("Leaf & Bean")
    budget = at_work.choose("More", "Keep to a budget")
    at_work.type("100")
    at_work.wait()
    assert "Expect to miss about" in budget.outcome.text()
    at_work.click("Cut the order")
    lines = at_work.lines.loc[["Coffee", "Tea"]]
    assert 90 < lines["value"].sum() <= 100
    at_work.click("Mark as placed")

    at_work.today += timedelta(days=9)
    rows = [
        ("Delivery note",),
        ("Item", "Quantity delivered"),
        ("Coffee", lines["order"].iloc[0]),
        ("Tea", 5),
    ]
    at_work.drop(write(tmp_path / "delivery note.csv", rows))
    assert f"Tea: 5 of {lines['order'].iloc[1]:g}" in at_work.click("Import").text.text()
    at_work.click("OK")
    page = at_work.visit("Deliveries")
    assert (shown(page.orders, "state"), shown(page.lines, "units")[1]) == (["Received"], "5")
    assert shown(at_work.click("The delivery note").table, "delivered")[1] == "5"


def test_a_recipe_is_typed_and_a_duplicate_is_merged(manager, tmp_path):
    small_shop(tmp_path, sales(tmp_path / "s.csv", MONDAY, rates=RATES | {"Toast": 10, "COFEE": 2}))
    panel = manager.launch().visit("Products", "Linked items")
    assert (shown(panel.table), shown(panel.table, "others")) == (["COFEE"], ["Coffee"])
    manager.click("Merge them")
    form = manager.click("Add a recipe")
    for field, text in ((form.item, "Toast"), (form.parts[0][0], "0.5"), (form.parts[0][1], "Bread")):
        field.setText(text)
    manager.click("Save")
    assert shown(panel.table, "link") == ["Replaced by", "Made of"]
    lines = manager.lines
    assert lines.loc[["Coffee", "Bread"], "forecast"].tolist() == pytest.approx([84, 91], abs=3)
    assert "COFEE" not in lines.index and lines.loc["Toast", "order"] == 0
