"""Figures that a file gives in other units than ours: weeks, cents, cases, grams."""

from functools import partial

import numpy as np

from forecasting.i18n import tr
from forecasting.tills.formats.cells import unusable
from forecasting.tills.layout.fields import CHOSEN, Field
from forecasting.tills.reading import SUPPLIER_KINDS
from forecasting.tills.roles import MONEY
from forecasting.tills.rows.body import Body
from forecasting.tills.values.contents import number_of
from forecasting.tills.values.numbers import is_number, parse_number
from forecasting.tills.values.packs import units_in_pack
from forecasting.tills.vocabulary import is_word, mentions

_DAYS_IN = {"hours": 1 / 24, "days": 1, "weeks": 7, "months": 30, "years": 365}
_DURATIONS = ("lead_days", "order_every_days", "shelf_life_days")
_THOUSANDTHS = (("gram", "kilogram"), ("millilitre", "litre"))


def in_our_units(body: Body, field: Field, values: np.ndarray) -> np.ndarray:
    """A column in days, single units and money for one unit, whatever its header or cells say."""
    if field.role in _DURATIONS:
        days = values * _days_in_each_cell(body, field)
        # Goods must not be counted on too early, or kept too long.
        whole = np.ceil(days.round(6)) if field.role == "lead_days" else np.maximum(np.floor(days), days > 0)
        return np.where(days == values, values, whole)
    if field.role == "holding_cost":
        return values * 7 / (_days_in(field.header) or 7)
    if field.role in (*MONEY, "salvage"):
        values = in_whole_currency(field, values)
    if field.role == "case_cost" or (field.role == "cost" and field.rank != CHOSEN and _is_in_packs(field)):
        return values / _pack_sizes(body, field, np.nan)
    if field.role in ("stock", "units", "min_order", "min_display") and _is_in_packs(field):
        return values * _pack_sizes(body, field, 1)
    return values


def in_whole_currency(field: Field, values: np.ndarray) -> np.ndarray:
    """ "Price (cents)" is in hundredths, but "Цена, руб. коп." is not."""
    is_in_cents = mentions("cents", field.header) and not mentions("currency", field.header)
    return values / 100 if is_in_cents else values


def units_in_packs(body: Body) -> np.ndarray:
    """Each row's pack size, from a number or from text such as "6x250 g"; NaN where it has none."""
    if not body.layout.has("pack"):
        return np.full(len(body), np.nan)
    field = body.layout.of("pack")[0]
    column = body.column(field)
    worded = column.each(units_in_pack, float)
    is_figure = column.each(is_number)
    if body.kind in SUPPLIER_KINDS:
        return worded
    if np.isnan(worded[~is_figure]).all():
        return body.numbers(field, essential=body.kind != "sales")
    return np.where(is_figure, column.each(number_of, float), worded)


def refuse_money(body: Body, field: Field) -> None:
    if body.figures(field).is_money:
        cause = tr("The column '{column}' holds money, not quantities.", column=field.header)
        raise unusable(cause, tr("Choose another column, or export a report with quantities."))


def to_larger_measure(body: Body) -> np.ndarray | None:
    """For each row, 1/1000 if it is in grams and its item is also sold in kilograms; None if none is."""
    if not body.has("unit"):
        return None
    units, items = body.text("unit"), body.text("key").codes
    small = np.zeros(len(body), bool)
    for lesser, greater in _THOUSANDTHS:
        if (in_lesser := units.each(partial(_is_measure, lesser))).any():
            small |= in_lesser & np.isin(items, items[units.each(partial(_is_measure, greater))])
    if not small.any():
        return None
    body.note(
        tr("Items sold in both grams and kilograms, or millilitres and litres, count in the larger unit.")
    )
    return np.where(small, 0.001, 1)


def _is_measure(name: str, text: str) -> bool:
    return is_word(name, text.rstrip("."))


def _days_in(*texts: str) -> float | None:
    """The length of the first unit of time that one of these names."""
    return next((days for text in texts for name, days in _DAYS_IN.items() if mentions(name, text)), None)


def _days_in_each_cell(body: Body, field: Field) -> np.ndarray:
    return body.column(field).each(lambda text: _days_in(parse_number(text).unit, field.header) or 1, float)


def _is_in_packs(field: Field) -> bool:
    return not field.store and mentions("packs", field.header)


def _pack_sizes(body: Body, field: Field, if_unknown: float) -> np.ndarray:
    packs = units_in_packs(body)
    known, filled = packs > 0, body.column(field).filled
    if (known & filled).any():
        body.note(tr("'{column}' was converted to single units by the pack size.", column=field.header))
    if (~known & filled).any() and if_unknown == 1:
        body.note(
            tr(
                "'{column}' is in packs. Where no pack size is given, a pack counts as one unit sold.",
                column=field.header,
            )
        )
    elif (~known & filled).any():
        body.note(
            tr("'{column}' is in packs. Where no pack size is given, it was not used.", column=field.header)
        )
    return np.where(known, packs, if_unknown)
