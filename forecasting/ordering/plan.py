"""The whole shop's order, and its quick revision."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, time
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.array_types import Indices
from forecasting.demand.history import History, Outlook
from forecasting.i18n import tr
from forecasting.inventory.days import to_day
from forecasting.models.forecast import Forecast
from forecasting.ordering.lines import Inputs, item_terms, make_lines
from forecasting.ordering.notes import line_notes, record_notes
from forecasting.ordering.ranking import abc_classes, choose_marked
from forecasting.ordering.schedule import make_schedule
from forecasting.ordering.shut_days import ShutDays, closed_ahead
from forecasting.ordering.suppliers import summarise_suppliers
from forecasting.shop.records import Records, Settings

CSV_COLUMNS = ["store", "supplier", "sku", "name", "stock", "on_order", "forecast", "need", "order", "reason"]


@dataclass(frozen=True)
class OrderPlan:
    """`lines` has a row for each active item, in the history's order: see `tables.ORDER_LINES`.

    `daily` has the days of one-day goods: see `tables.ORDER_DAYS`.
    """

    lines: pd.DataFrame
    daily: pd.DataFrame
    order_date: pd.Timestamp
    records: Records  # that it was worked out from
    buffer: float
    record_notes: tuple[str, ...]
    closed: pd.DataFrame  # see `closed_ahead`
    clock: str = ""

    @property
    def settings(self) -> Settings:
        return self.records.settings

    @cached_property
    def suppliers(self) -> pd.DataFrame:
        """One row per store and supplier; see `summarise_suppliers`. It has their `cutoff` too."""
        summary = summarise_suppliers(self.lines, self.order_date)
        cutoffs = self.records.suppliers.set_index("supplier")["cutoff"]
        return summary.assign(cutoff=summary["supplier"].map(cutoffs).astype("str").fillna(""))

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What the manager should know: old data, late orders, and the defaults that were used."""
        return (*self.record_notes, *line_notes(self.lines))

    @property
    def has_several_stores(self) -> bool:
        return self.suppliers["store"].nunique() > 1

    def lines_of(self, store: str, supplier: str) -> pd.DataFrame:
        return self.lines[(self.lines["store"] == store) & (self.lines["supplier"] == supplier)]


def days_needed(records: Records, history: History, order_date: date) -> int:
    """How many days past the history's end the forecast should reach."""
    terms = item_terms(records, history, _active_rows(history))
    today = to_day(order_date, history.end)
    shut = ShutDays(terms, closed_ahead(history, today), records.suppliers)
    schedule = make_schedule(records, terms, history.end, today, shut)
    return int(schedule.next_arrival.max(initial=history.step_days))


def plan_orders(
    records: Records,
    history: History,
    outlook: Outlook,
    forecast: Forecast,
    order_date: date,
    buffer: float = 1.0,
    at: time | None = None,
) -> OrderPlan:
    """The order to place on `order_date`. `buffer` comes from `tune_buffer`.

    `at` is the time of day; with none, no supplier's cut-off has passed.
    """
    today, rows = to_day(order_date, history.end), _active_rows(history)
    closed, clock = closed_ahead(history, today), f"{at:%H:%M}" if at else ""
    lines, daily = make_lines(Inputs(records, history, outlook, forecast, today, buffer, closed, clock), rows)
    lines["abc"] = pd.array(abc_classes(history, rows, lines["price"].to_numpy()), dtype="str")
    lines["look"] = choose_marked(lines)
    notes = record_notes(records, history, today)
    if history.step_days > 1 and len(daily):
        notes += (
            tr("The sales are weekly totals, so one-day goods get the same quantity on each day of a week."),
        )
    return OrderPlan(
        lines, daily, pd.Timestamp(order_date).normalize(), records, buffer, notes, closed, clock
    )


def revise_plan(
    plan: OrderPlan,
    records: Records,
    history: History,
    outlook: Outlook,
    forecast: Forecast,
    rows: Sequence[int] | Indices,
) -> OrderPlan:
    """The plan with these history rows worked out again from changed records.

    Give every row that the change touches: for a placed order or a supplier's terms, all of that supplier's.
    """
    positions = np.flatnonzero(np.isin(plan.lines["row"].to_numpy(), rows))
    changed = plan.lines["row"].to_numpy()[positions]
    today = to_day(plan.order_date, history.end)
    inputs = Inputs(records, history, outlook, forecast, today, plan.buffer, plan.closed, plan.clock)
    fresh, daily = make_lines(inputs, changed)
    columns = {name: plan.lines[name].array for name in plan.lines}
    for name in fresh.columns.drop("abc"):
        columns[name] = columns[name].copy()
        columns[name][positions] = fresh[name].array
    lines = pd.DataFrame(columns, copy=False)
    lines["look"] = choose_marked(lines)
    daily = pd.concat([plan.daily[~plan.daily["row"].isin(changed)], daily])
    return replace(
        plan,
        lines=lines,
        daily=daily.sort_values(["row", "date"], ignore_index=True),
        records=records,
    )


def _active_rows(history: History) -> Indices:
    return np.flatnonzero(history.items["active"].to_numpy())
