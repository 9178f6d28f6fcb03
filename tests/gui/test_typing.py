import random

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QEvent, QLocale, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from forecasting import workflow
from forecasting.errors import InputError
from gui import formats
from gui.language import use_language
from gui.state import edits
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from tests.gui import exports
from tests.gui.manager import LEFT, shown

UNITS = Column("units", "Units", "quantity", editable=True)


def send_keys(window, text):
    """With no turn of the event loop between them, as when keys have queued up on a busy PC."""
    for letter in text:
        key = Qt.Key.Key_Return if letter == "\r" else Qt.Key(ord(letter.upper()))
        event = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, letter)
        QApplication.sendEvent(window.focusWidget(), event)


@pytest.mark.parametrize("key", ["stock", "order"])
def test_a_column_is_typed_exactly_while_revisions_and_forecasts_land(manager, tmp_path, key):
    exports.small_shop(
        tmp_path, exports.sales(tmp_path / "s.csv", rates={f"Item {n}": 20 + n for n in range(8)})
    )
    table, chance = manager.launch().page.table, random.Random(key)
    names, figures = shown(table), [11 * number for number in range(1, 9)]
    manager.select(table, 0, key)
    for place, letter in enumerate("".join(f"{figure}\r" for figure in figures)):
        send_keys(manager.window, letter)
        if place == 9:
            manager.session.apply(edits.set_settings(country="FR"))
        if chance.random() < 0.3:
            manager.qtbot.wait(chance.choice([0, 5, 40, 150]))
            assert shown(table) == names
            assert shown(table, key)[: (place + 1) // 3] == list(map(str, figures[: (place + 1) // 3]))
    manager.wait()
    assert manager.lines.loc[names, key].tolist() == figures


def test_an_open_cell_follows_its_item_when_rows_come_and_go(qtbot):
    table = TableView("Test", TableModel([Column("name", "Item"), UNITS], ["name"]))
    qtbot.addWidget(table)
    table.show()
    table.source.set_table(pd.DataFrame({"name": ["a", "b", "c", "d"], "units": 1.0}))
    table.go_to(2, "units")
    table.setFocus()
    send_keys(table, "4")
    table.source.set_table(pd.DataFrame({"name": ["new", "d", "c", "b"], "units": 2.0}), in_place=True)
    with qtbot.waitSignal(table.source.edited) as edit:
        send_keys(table, "2\r")
    assert (edit.args[1]["name"].tolist(), edit.args[2]) == (["c"], [42])
    assert shown(table) == ["b", "c", "d", "new"]
    assert table.current_row()["name"] == "d"


def test_a_refused_entry_stays_open_and_says_why(at_work, shop):
    table, revision = at_work.page.table, shop.revision()
    for text in ("-5", "2 cases"):
        at_work.type_in(table, "Tea", "order", text)
        assert table.editor.text() == text and text in table.editor.message.text()
        send_keys(at_work.window, "33\r")  # meant for the next row
        at_work.select(table, "Bread", "order")
        at_work.click("Mark as placed")
        at_work.click("Products")
        assert table.editor.isVisible() and table.editor.message.isVisible()
        assert table.current_row()["name"] == "Tea"
        at_work.press(Qt.Key.Key_Escape)
        assert not table.editor.isVisible() and not table.editor.message.isVisible()
    assert shop.revision() == revision


def test_a_wild_quantity_is_queried_when_typed_and_when_placed(at_work):
    table = at_work.page.table
    at_work.type_in(table, "Coffee", "order", "7200")
    assert "7,200" in table.editor.message.text() and at_work.lines["edit"].isna().all()
    at_work.press(Qt.Key.Key_Return)
    at_work.wait()
    assert at_work.lines.loc["Coffee", "order"] == 7200
    assert "7,200" in at_work.click("Mark as placed").text.text()
    at_work.click("Go back")
    assert at_work.session.snapshot.records.deliveries.empty


def test_a_wild_pasted_quantity_is_queried(at_work):
    at_work.select(at_work.page.table, 0, "order")
    QApplication.clipboard().setText("12\n9000\n")
    at_work.shortcut(Qt.Key.Key_V)
    assert at_work.lines["edit"].isna().all()
    at_work.click("Yes")
    assert shown(at_work.page.table, "order")[:2] == ["12", "9,000"]


def test_a_form_replaces_the_old_text_and_refuses_a_percentage_for_a_cost(at_work):
    at_work.select(at_work.visit("Products", "Products").table, "Tea")
    dialog = at_work.click("Edit selected")
    for key, text in (("supplier", "Brew Ltd"), ("cost", "35%")):
        at_work.qtbot.mouseClick(dialog.fields[key], LEFT)
        at_work.qtbot.keyClicks(dialog.fields[key], text)
    at_work.click("Save")
    assert "35%" in dialog.problem.text() and dialog.focusWidget() is dialog.fields["cost"]
    dialog.fields["cost"].setText("35")
    at_work.click("Save")
    assert "£35.00" in dialog.problem.text()
    dialog.fields["cost"].setText("0,700")
    at_work.click("More")
    at_work.click("Tue")
    at_work.click("Save")
    assert at_work.lines.loc["Tea", ["supplier", "cost"]].tolist() == ["Brew Ltd", 0.7]
    assert at_work.lines.loc["Tea", "next_order"].day_name() == "Tuesday"


@pytest.mark.parametrize(
    ("locale", "typed", "value"),
    [
        ("en_GB", "1,200.5", 1200.5),
        ("en_GB", "1,200", 1200),
        ("en_GB", "1,5", 1.5),
        ("en_GB", "0,500", 0.5),
        ("en_GB", "1234,567", 1234.567),
        ("en_GB", "3x12+4", 40),
        ("de_DE", "1.200,5", 1200.5),
        ("de_DE", "1,200", 1.2),
        ("de_DE", "1.5", 1.5),
        ("de_DE", "0.500", 0.5),
        ("ru_RU", "1 200,5", 1200.5),
        ("ru_RU", "1.200", 1.2),
    ],
)
def test_numbers_are_read_as_they_were_meant(locale, typed, value):
    use_language(locale[:2], QLocale(locale))
    assert UNITS.read(typed) == value


@given(st.sampled_from(["en_GB", "de_DE", "fr_FR", "ru_RU", "de_CH", "en_IN"]), st.integers(0, 10**9))
def test_what_is_shown_or_spelled_reads_back(locale, thousandths):
    use_language(locale[:2], QLocale(locale))
    value = thousandths / 1000
    assert UNITS.read(UNITS.show(value)) == UNITS.read(UNITS.spell(value)) == value


@pytest.mark.parametrize("locale", ["en_GB", "de_DE", "fr_FR", "es_ES", "ru_RU", "pt_BR", "pl_PL"])
def test_weekdays_read_back_in_any_language(locale):
    use_language(locale[:2], QLocale(locale))
    days = Column("days", "Days", "weekdays")
    assert all(days.read(days.spell(day)) == day for day in formats.WEEKDAYS)
    assert days.read("Tue and Fri") == "Tue Fri"


@pytest.mark.parametrize(
    ("kind", "typed"),
    [
        *(("quantity", text) for text in ("inf", "1e3", "1.2.3", "1 2", "1,2,3", "5%", "2x")),
        ("money", "35%"),
        ("weekdays", "T"),
        ("yes_no", "perhaps"),
    ],
)
def test_nonsense_is_refused(kind, typed):
    with pytest.raises(InputError, match=typed):
        Column("key", "Title", kind).read(typed)


def test_figures_typed_in_a_rush_share_a_revision_and_are_undone_one_by_one(at_work, monkeypatch):
    revisions, revise = [], workflow.revise_order
    monkeypatch.setattr(workflow, "revise_order", lambda *given: revisions.append(1) or revise(*given))
    table, names = at_work.page.table, shown(at_work.page.table)
    at_work.select(table, 0, "stock")
    send_keys(at_work.window, "1\r2\r3\r4\r")
    at_work.wait()
    assert len(revisions) <= 2
    at_work.shortcut(Qt.Key.Key_Z)
    assert at_work.lines.loc[names, "stock"].fillna(0).tolist() == [1, 2, 3, 0]
