"""What the manager types: settings, terms, quantities, plans and overrides. Imports are never edited."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from datetime import date

import pandas as pd

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop.database import delete, put
from forecasting.shop.loading import load_settings
from forecasting.shop.records import Settings
from forecasting.shop.shop_file import Change, Shop

Value = str | float | None
Figures = Mapping[tuple[str, str], float | None]  # by store and sku

_SCOPES = ("supplier", "category", "shop")
_SPAN_KINDS = {
    "events": ("kind", ("event", "closed", "open", "missing", "complete")),
    "verdicts": ("kind", ("as_sold", "sold_out", "dropped", "promo", "no_promo")),
    "uplifts": ("scope", ("shop", "category", "item")),
}
_LARGEST_UPLIFT = 50


def save_settings(shop: Shop, settings: Settings) -> None:
    """Whether the shop is simulated is fixed when it is made, so that field is passed over."""
    with shop.writing() as change:
        before = load_settings(change.db)
        store_settings(change, asdict(settings) | {"simulated": before.simulated})
        change.alters_forecast |= any(
            getattr(before, name) != getattr(settings, name)
            for name in ("country", "region", "model", "promotions")
        )


def store_settings(change: Change, values: Mapping[str, object]) -> None:
    rows = [(name, json.dumps(value)) for name, value in values.items()]
    change.db.executemany("INSERT OR REPLACE INTO settings VALUES (?, ?)", rows)


def set_group_terms(shop: Shop, scope: str, values: Mapping[str, Mapping[str, Value]]) -> None:
    """`values` is {supplier or category: {term: value}}; the shop's own name is "". A blank clears a term."""
    with shop.writing() as change:
        store_group_terms(change, scope, values)


def store_group_terms(change: Change, scope: str, values: Mapping[str, Mapping[str, Value]]) -> None:
    if scope not in _SCOPES:
        raise ValueError(f"scope must be one of {_SCOPES}")
    rows = [
        (scope, group, name, checked(name, value, tables.TERMS))
        for group, own in values.items()
        for name, value in own.items()
    ]
    change.db.executemany("INSERT OR REPLACE INTO group_terms VALUES (?, ?, ?, ?)", rows)
    change.db.execute("DELETE FROM group_terms WHERE value IS NULL")


def set_order_edits(shop: Shop, quantities: Figures, day: date | None = None) -> None:
    """Quantities typed over ours. None goes back to our figure."""
    if any(units is not None and units < 0 for units in quantities.values()):
        raise InputError("", tr("An order cannot be below zero."), tr("Type 0 to order none."))
    with shop.writing() as change:
        store_figures(change, "order_edits", quantities, day)


def store_figures(change: Change, table: str, figures: Figures, day: date | None) -> None:
    rank, written = change.next_rank(), f"{day or date.today():%Y-%m-%d}"
    rows = [(*item, _number(figure), written, rank) for item, figure in figures.items()]
    change.db.executemany(f"INSERT OR REPLACE INTO {table} VALUES (?, ?, ?, ?, ?)", rows)


def add_plan(shop: Shop, rows: pd.DataFrame) -> None:
    """`rows` has columns of `tables.PLAN`. Each takes the place of any for its day, store and item."""
    _store_plan(shop, rows, removed=0)


def remove_plan(shop: Shop, rows: pd.DataFrame) -> None:
    """Takes these rows of `Records.plan` out, be they typed or imported."""
    _store_plan(shop, rows, removed=1)


def _store_plan(shop: Shop, rows: pd.DataFrame, removed: int) -> None:
    with shop.writing() as change:
        put(
            change.db,
            "plan",
            tables.conform(rows, tables.PLAN).assign(removed=removed, rank=change.next_rank()),
        )
        change.alters_forecast = True


def add_events(shop: Shop, rows: pd.DataFrame) -> None:
    """`rows` has columns of `tables.EVENTS`."""
    with shop.writing() as change:
        store_spans(change, "events", tables.conform(rows, tables.EVENTS))


def remove_events(shop: Shop, rows: pd.DataFrame) -> None:
    """Takes these rows of `Records.events` out."""
    with shop.writing() as change:
        delete(change.db, "events", tables.conform(rows, tables.EVENTS))
        change.alters_forecast = True


def add_overrides(shop: Shop, rows: pd.DataFrame) -> None:
    """`rows` has columns of `tables.OVERRIDES`."""
    with shop.writing() as change:
        store_spans(change, "verdicts", tables.conform(rows, tables.OVERRIDES))


def remove_overrides(shop: Shop, rows: pd.DataFrame) -> None:
    """Takes these rows of `Records.overrides` out."""
    rows = tables.conform(rows, tables.OVERRIDES)
    with shop.writing() as change:
        delete(change.db, "verdicts", under_either_name(shop, change, rows))
        change.alters_forecast = True


def add_uplifts(shop: Shop, rows: pd.DataFrame) -> None:
    """`rows` has columns of `tables.UPLIFTS`."""
    if not rows["factor"].between(0, _LARGEST_UPLIFT).all():
        cause = tr("Demand can be expected at 0 to {most} times the usual.", most=_LARGEST_UPLIFT)
        raise InputError("", cause, tr("Check the figure."))
    with shop.writing() as change:
        store_spans(change, "uplifts", tables.conform(rows, tables.UPLIFTS))


def remove_uplifts(shop: Shop, rows: pd.DataFrame) -> None:
    """Takes these rows of `Records.uplifts` out."""
    with shop.writing() as change:
        delete(change.db, "uplifts", tables.conform(rows, tables.UPLIFTS))
        change.alters_forecast = True


def dismiss_flags(shop: Shop, rows: pd.DataFrame) -> None:
    """`rows` has columns of `tables.DISMISSALS`."""
    with shop.writing() as change:
        put(change.db, "dismissals", tables.conform(rows, tables.DISMISSALS))


def restore_flags(shop: Shop, rows: pd.DataFrame) -> None:
    """Takes these dismissals back."""
    with shop.writing() as change:
        delete(change.db, "dismissals", under_either_name(shop, change, rows[["store", "sku", "flag"]]))


def under_either_name(shop: Shop, change: Change, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows, and their twins from the time when the shop's store had no name."""
    home = shop.merged_imports(change.db).stores.home
    return pd.concat([rows, rows[rows["store"] == home].assign(store="")])


def store_spans(change: Change, table: str, rows: pd.DataFrame) -> None:
    column, choices = _SPAN_KINDS[table]
    if not rows[column].isin(choices).all():
        raise ValueError(f"{column} must be one of {choices}")
    if not (rows["first"] <= rows["last"]).all():
        raise InputError(
            "", tr("The last day is missing, or comes before the first."), tr("Check the dates.")
        )
    put(change.db, table, rows.assign(rank=change.next_rank()))
    change.alters_forecast = True


def checked(name: str, value: Value, columns: tables.Columns) -> Value:
    if columns[name] != tables.TEXT:
        return _number(value)
    return None if pd.isna(value) else str(value).strip() or None


def _number(value: Value) -> float | None:
    if value is None or pd.isna(value) or value == "":
        return None
    try:
        if math.isfinite(number := float(value)):
            return number
    except ValueError:
        pass
    raise InputError("", tr('"{text}" is not a number.', text=value), tr("Type a number."))
