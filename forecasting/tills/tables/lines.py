"""The figures of a sales file as one long table: a line for each row or, with dates across, each cell."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from forecasting.i18n import tr
from forecasting.tills.layout.fields import Field
from forecasting.tills.roles import MONEY
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.periods import Periods
from forecasting.tills.rows.units import in_our_units, to_larger_measure
from forecasting.tills.tables import prices

FLAGS = ("promo", "sold_out")


def sales_lines(body: Body, periods: Periods, stores: np.ndarray) -> pd.DataFrame:
    """Store and item as codes, day, days and net units; then paid, listed, cost, stock and flags if known."""
    across = body.layout.dates_across
    lines = {"store": _for_each_date(body, stores), "item": _for_each_date(body, body.text("key").codes)}
    for name, column in (("day", periods.first), ("days", periods.days)):
        lines[name] = np.repeat(column, len(body)) if across else column
    lines["units"], money = _netted(body, _money(body))
    if (scale := to_larger_measure(body)) is not None:
        lines["units"] = lines["units"] * _for_each_date(body, scale)
    lines |= _money_per_unit(money, lines["units"], lines["item"])
    if (stock := _values(body, "stock", body.numbers)) is not None:
        lines["stock"] = stock
    for role in FLAGS:
        if (flags := _values(body, role, body.flags)) is not None:
            # Where only the yeses are written, an empty cell is a no.
            lines[role] = flags if (flags == 0).any() or np.isnan(flags).all() else np.nan_to_num(flags)
    table, empty = pd.DataFrame(lines, copy=False), np.isnan(lines["units"])
    return table[~empty] if empty.any() else table


def _for_each_date(body: Body, rows: np.ndarray) -> np.ndarray:
    return np.tile(rows, len(body.quantity_fields)) if body.layout.dates_across else rows


def _values(body: Body, role: str, read: Callable[[Field], np.ndarray]) -> np.ndarray | None:
    """The role's value on every line. An undated price or cost holds for all dates; a total does not."""
    dates = [field.when for field in body.quantity_fields] if body.layout.dates_across else [""]
    fields = {field.when: field for field in reversed(body.layout.of(role))}
    if role in ("price", "cost") and "" in fields:
        fields = dict.fromkeys(dates, fields[""]) | fields
    if not fields.keys() & set(dates):
        return None
    parts = [read(fields[when]) if when in fields else np.full(len(body), np.nan) for when in dates]
    return np.concatenate(parts) if len(parts) > 1 else parts[0]


def _money(body: Body) -> dict[str, np.ndarray]:
    def read(field: Field) -> np.ndarray:
        return in_our_units(body, field, body.numbers(field))

    return {role: found for role in MONEY if (found := _values(body, role, read)) is not None}


def _netted(body: Body, money: dict[str, np.ndarray]) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The units after refunds, whichever sign the till gives those, and the money that goes with them."""
    units = _values(body, "units", partial(body.numbers, essential=True))
    if units is None:
        units = _units_of_lines(body, money)
    elif body.till.blank_quantity == 1:
        units = np.nan_to_num(units, nan=1)
    if (refunded := _values(body, "refunded", body.numbers)) is not None:
        sold = units
        units = np.where(np.isnan(refunded), sold, np.nan_to_num(sold) - np.abs(refunded))
        # Takings are those before refunds, except for "net" ones beside the "gross".
        if (role := "gross" if "gross" in money else "revenue") in money:
            money = money | {role: money[role] * units / np.where(sold > 0, sold, np.nan)}
    if body.has("is_refund"):
        refunds = _for_each_date(body, body.text("is_refund").filled)
        units = np.where(refunds, -np.abs(units), units)
        sums = money.keys() & {"revenue", "gross", "total_cost"}
        money = money | {role: np.where(refunds, -np.abs(money[role]), money[role]) for role in sums}
    return units, money


def _units_of_lines(body: Body, money: dict[str, np.ndarray]) -> np.ndarray:
    """With no quantity column a line is one unit, unless its takings are several times its price."""
    if not {"price", "revenue"} <= money.keys():
        return np.ones(len(body))
    times = np.abs(money["revenue"] / np.where(money["price"] > 0, money["price"], np.nan))
    is_whole = np.isclose(times, times.round(), rtol=0.002) & (times > 0.5)
    if is_whole.mean() < 0.9 or not (times[is_whole] > 1.5).any():
        return np.ones(len(body))
    body.note(tr("It has no quantities, so they were worked out from the takings and the prices."))
    return np.where(is_whole, times.round(), 1)


def _money_per_unit(
    money: dict[str, np.ndarray], units: np.ndarray, items: np.ndarray
) -> dict[str, np.ndarray]:
    found = {}
    if money.keys() & {"price", "revenue", "gross"}:
        found["paid"], found["listed"] = prices.unit_prices(money, units, items)
    if "case_cost" in money:
        money = {"cost": money["case_cost"]} | money  # already divided by the pack
    if (cost := money.get("cost", money.get("total_cost"))) is not None:
        if "cost" not in money or prices.is_line_total(cost, units, items):
            cost = np.round(cost / np.where(units > 0, units, np.nan), 4)
        found["cost"] = np.where(cost > 0, cost, np.nan)
    return found
