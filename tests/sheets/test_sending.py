import email
import email.policy
import math
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from forecasting import sheets, tables
from forecasting.errors import InputError
from forecasting.shop import Settings
from tests.ordering.shops import Shop, table

DETAILS = {
    "supplier": "Dairy",
    "account": "A-17",
    "contact": "Jo",
    "note": "Use the back door.",
}


@pytest.fixture(scope="module")
def shop():
    return (
        Shop.selling({"A": 10, "B": 6, "C": 3})
        .with_terms(supplier="Dairy", price=7.77, lead_days=1, service_level=0.5)
        .with_terms("A", name="Crème fraîche", supplier_code="0071", pack=12, cost=1.5)
        .with_terms("B", name="Butter", barcode="5000000000017")
        .with_terms("C", supplier="Other", cost=9.99)
        .with_records(
            settings=Settings(
                "Corner\r\nBcc: x@example.com", address="1 High St\nLeeds", phone="0113 496 0000"
            ),
            suppliers=table(tables.SUPPLIERS, [DETAILS]),
        )
    )


@pytest.fixture(scope="module")
def plan(shop):
    return shop.plan()


def test_a_purchase_order_has_what_the_supplier_needs_and_nothing_internal(plan):
    (sheet,) = sheets.order_sheets(plan, ["Dairy"], "Before nine, please.")
    facts = dict(sheet.facts)
    assert facts["Order number"].startswith("250303-")
    assert (facts["Account"], facts["Deliver to"], facts["Phone"]) == (
        "A-17",
        "1 High St, Leeds",
        "0113 496 0000",
    )
    assert sheet.rows == [
        (None, "5000000000017", "Butter", None, None, 42, None, None),
        ("0071", None, "Crème fraîche", 12, 6, 72, 1.5, 108),
    ]
    assert "Total; the value leaves out 1 line with no cost" in sheet.totals
    assert (sheet.notes, sheet.language) == (["Before nine, please.", "Use the back door."], "en")
    assert not sheet.formulas and "To last until" not in facts


def test_all_that_a_supplier_gets_is_in_their_language_and_nothing_else_is(shop, tmp_path):
    shop = shop.with_records(suppliers=table(tables.SUPPLIERS, [DETAILS | {"language": "de"}]))
    plan = shop.plan()
    theirs, others = sheets.order_sheets(plan)
    placed = shop.placing(supplier="Dairy").plan().records
    again = sheets.placed_sheet(placed, placed.deliveries["order_id"].iloc[0])
    assert (theirs.title, again.title, others.title) == (
        "Bestellung an Dairy",
        "Bestellung an Dairy",
        "Order to Other",
    )
    text = sheets.order_text(plan, "", "Dairy")
    assert ": Di., 4. März 2025" in text and "packs" not in text
    sheets.write_sheets([theirs], tmp_path / "order.xlsx")
    tab = openpyxl.load_workbook(tmp_path / "order.xlsx").active
    assert tab.oddFooter.right.text.startswith("Seite")
    assert {cell.number_format[:7] for cell in tab["A"] if cell.is_date} == {"[$-407]"}
    sheets.write_draft(plan, theirs, "", tmp_path / "order.xlsx", tmp_path / "order.eml")
    assert b"Subject: Bestellung" in (tmp_path / "order.eml").read_bytes()
    assert sheets.summary_sheet(plan).title == "Summary of orders"


def test_a_second_order_on_one_day_has_a_number_of_its_own(shop, plan):
    again = shop.placing(supplier="Dairy").with_edit(12).plan()
    first, second = (sheets.order_sheets(each, ["Dairy"])[0].facts[0][1] for each in (plan, again))
    assert second == f"{first}-2"


def test_the_text_for_a_chat_app_has_their_codes_and_no_prices(plan):
    text = sheets.order_text(plan, "", "Dairy")
    assert "Butter: 42 units\nCrème fraîche [0071]: 6 packs of 12\n\nUse the back door." in text
    assert "Deliver on: Tue, 4 Mar 2025" in text and "1.5" not in text


def test_a_web_shop_gets_codes_and_packs_and_no_line_is_dropped(plan):
    assert sheets.web_shop_table(plan, "", "Dairy").to_numpy().tolist() == [
        ["5000000000017", 42],
        ["0071", 6],
    ]
    with pytest.raises(InputError, match="these have none: Item C"):
        sheets.web_shop_table(plan, "", "Other")


def test_a_draft_carries_the_order_and_typed_text_makes_no_header(plan, tmp_path):
    (tmp_path / "Заказ.pdf").write_bytes(b"%PDF")
    (sheet,) = sheets.order_sheets(plan, ["Dairy"])
    sheets.write_draft(
        plan, sheet, "a@dairy.example; b@käse.example", tmp_path / "Заказ.pdf", tmp_path / "d.eml"
    )
    draft = email.message_from_bytes((tmp_path / "d.eml").read_bytes(), policy=email.policy.default)
    assert (draft["X-Unsent"], draft["To"], draft["Bcc"]) == (
        "1",
        "a@dairy.example, b@xn--kse-qla.example",
        None,
    )
    assert draft["Subject"].endswith("from Corner Bcc: x@example.com")
    assert [(part.get_filename(), part.get_content()) for part in draft.iter_attachments()] == [
        ("Заказ.pdf", b"%PDF")
    ]
    with pytest.raises(InputError, match="not an e-mail address"):
        sheets.read_addresses("a@dairy.example\nBcc: x@example.com")


def test_a_csv_for_excel_starts_with_the_mark_that_keeps_its_accents(plan, tmp_path):
    sheets.write_orders(plan, tmp_path / "window.csv", ["Dairy"], sheets.FOR_EXCEL)
    sheets.write_stock_count(plan, tmp_path / "count.csv")
    sheets.write_orders(plan, tmp_path / "command.csv")
    starts = [(tmp_path / f"{name}.csv").read_bytes()[:3] for name in ("window", "count", "command")]
    assert starts == [b"\xef\xbb\xbf", b"\xef\xbb\xbf", b"sto"]


def test_a_count_sheet_can_hold_just_a_short_list(plan):
    assert [row[:2] for row in sheets.count_sheet(plan, rows=[1]).rows] == [("B", "Butter")]


COUNTS = (0, 7, 30, 55, 90, 400)


@pytest.fixture(scope="module")
def uncounted():
    """A shop whose items each need another part of the rule, and the app's orders for each count."""
    shop = (
        Shop.selling(dict.fromkeys("ABCDEF", 10))
        .with_terms(price=3, cost=2)
        .with_terms("B", pack=12, lead_days=3)
        .with_terms("C", pack=6, min_order=48)
        .with_terms("D", lead_days=2, shelf_life_days=4, order_every_days=3)
        .with_terms("E", lead_days=4)
        .with_delivery(25, 1, sku="E")
        .with_stock(500, on=-1, sku="F")
    )
    orders = []
    for count in COUNTS:
        counts = [{"sku": sku, "stock": count} for sku in "ABCDEF"]
        orders.append(shop.with_records(stock=table(tables.COUNTS, counts)).plan().lines.order.tolist())
    return sheets.fill_up_sheet(shop.plan()), orders


def by_hand(row, count):
    """As the instructions say, from the printed figures alone."""
    printed = {key: value for key, value in row.items() if value is not None}
    pack, need = printed.get("pack", 1), printed["fill_up"] - printed.get("on_order", 0) - count
    order = max(math.ceil(need / pack) * pack, printed.get("smallest_order", 0)) if need > 0 else 0
    order *= count < printed.get("reorder_below", np.inf)
    return max(min(order, printed.get("most_order", np.inf)), printed.get("least_order", 0))


def test_the_worksheet_gives_the_order_of_the_app_for_any_count(uncounted):
    sheet, orders = uncounted
    rows = [dict(zip((column.key for column in sheet.columns), row, strict=True)) for row in sheet.rows]
    assert [[by_hand(row, count) for row in rows] for count in COUNTS] == orders
    assert rows[-1]["order"] == 0
    assert [rows[0].get(key) for key in ("reorder_below", "least_order", "most_order")] == [None] * 3


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is absent")
def test_typing_the_count_in_excel_gives_the_same(uncounted, tmp_path):
    sheet, orders = uncounted
    at = [column.key for column in sheet.columns].index("count")
    columns = [
        replace(column, kind="quantity") if column.key == "count" else column for column in sheet.columns
    ]
    typed = [
        replace(
            sheet, columns=columns, rows=[(*row[:at], count, *row[at + 1 :]) for row in sheet.rows], notes=()
        )
        for count in COUNTS
    ]
    sheets.write_sheets(typed, tmp_path / "typed.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "done", "typed.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    done = openpyxl.load_workbook(tmp_path / "done" / "typed.xlsx", data_only=True)
    assert [[row[-1] for row in tab.values][-len(sheet.rows) :] for tab in done] == orders
