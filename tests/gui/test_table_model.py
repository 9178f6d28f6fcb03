from datetime import date

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import QLocale, Qt

from forecasting.errors import InputError
from gui import formats
from gui.language import use_language
from gui.tables.clipboard import for_excel
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.widths import fit_widths

COLUMNS = [Column("name", "Item"), Column("units", "Units", "quantity", editable=True)]
TABLE = pd.DataFrame({"name": ["pear", "Apple", "", "ЯБЛОКО"], "units": [10, 9, 1200.5, np.nan]})


@pytest.fixture
def model():
    model = TableModel(COLUMNS, ["name"], ["name"])
    model.set_table(TABLE)
    return model


def texts(model, column=0):
    return [model.index(row, column).data() for row in range(model.rowCount())]


def test_it_keeps_qts_rules_for_models(model, qtmodeltester):
    qtmodeltester.check(model, force_py=True)


def test_sorting_is_by_value_with_the_unknown_last(model):
    model.sort(1, Qt.SortOrder.DescendingOrder)
    assert texts(model, 1) == ["1,200.5", "10", "9", ""]
    model.sort(0)
    assert texts(model) == ["Apple", "pear", "ЯБЛОКО", ""]
    model.sort(-1)
    assert texts(model) == TABLE["name"].tolist()


def test_search_ignores_case_in_any_alphabet(model):
    model.search("ябл")
    assert texts(model) == ["ЯБЛОКО"]


def test_rows_stay_put_when_their_figures_change(model):
    model.sort(1)
    model.set_table(TABLE, np.array([True, True, False, False]))
    model.set_table(TABLE.assign(units=[1, 99, 5, 5]), np.array([True, False, False, True]), in_place=True)
    assert texts(model) == ["Apple", "pear", "ЯБЛОКО"]


def test_one_bad_value_refuses_the_whole_paste(model, qtbot):
    with qtbot.assertNotEmitted(model.edited), pytest.raises(InputError):
        model.type_in(1, {0: "5", 1: "five"})
    assert texts(model, 1)[0] == "10"


def test_money_and_dates_follow_the_system():
    use_language("de", QLocale("de_DE"))
    assert formats.money(1234.5) == "1.234,50\xa0€"
    assert formats.short_date(date(2025, 3, 4)) == "04.03.2025"
    assert Column("days", "Days", "weekdays").read("Donnerstag mon") == "Mon Thu"


def test_copied_text_is_never_a_formula():
    copied = for_excel(
        pd.DataFrame({"name": ["=1+1", "a\t<b>", "007"], "units": [-2, 1200.5, np.nan]}), COLUMNS
    )
    assert copied.text() == "Item\tUnits\n'=1+1\t-2\na <b>\t1200.5\n007\t\n"
    assert "a &lt;b&gt;" in copied.html()


def test_columns_fill_the_room_and_optional_ones_give_way():
    columns = [Column("name", "Item", width=200), Column("extra", "Extra", optional=True), COLUMNS[1]]
    assert sum(fit_widths(columns, 900, 1, "name", {}).values()) == 900
    assert fit_widths(columns, 360, 1, "name", {}) == {"name": 180, "extra": 90, "units": 90}
    assert fit_widths(columns, 300, 1, "name", {"units": 50}) == {"name": 160, "extra": 90, "units": 50}
    assert fit_widths(columns, 300, 1, "name", {}) == {"name": 210, "units": 90}
    assert fit_widths(columns, 300, 1, "name", {}, {"name": 320}) == {"name": 320, "units": 90}


def test_stock_is_shown_rounded_and_edited_exactly():
    stock = Column("stock", "In stock", "stock")
    assert [stock.show(units) for units in (14.074, 0.04, 12.0)] == ["14.1", "0.04", "12"]
    assert stock.spell(14.074) == "14.074"
