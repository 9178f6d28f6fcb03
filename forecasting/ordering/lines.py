"""The order lines of some items, from their terms, stock and forecast."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.array_types import Floats, Indices
from forecasting.demand.history import History, Outlook
from forecasting.demand.movements import ITEMS_AT_ONCE, ledger_days, per_line, with_lines
from forecasting.inventory.days import to_dates, to_days
from forecasting.models.forecast import Forecast
from forecasting.ordering.attention import flag_lines
from forecasting.ordering.costs import unit_costs
from forecasting.ordering.newsvendor import Packing
from forecasting.ordering.one_day import (
    daily_quantities,
    describe_days,
    share_out,
    skip_settled_days,
    with_day_totals,
)
from forecasting.ordering.problem import Problem
from forecasting.ordering.quantity import order_quantities
from forecasting.ordering.reasons import explain
from forecasting.ordering.schedule import make_schedule
from forecasting.ordering.shut_days import ShutDays
from forecasting.ordering.stock import find_stock
from forecasting.shop.records import Records
from forecasting.shop.terms import resolve_terms

_COPIED_TERMS = [
    "store", "supplier", "sku", "name", "barcode", "category", "unit", "price", "cost", "lead_days",
    "shelf_life_days", "min_order_value", "supplier_code",
]  # fmt: skip
_LINES_AT_ONCE = 10_000
_COUNT_RULE = ("fill_up", "reorder_below", "least_order", "most_order", "count_worth")


@dataclass(frozen=True)
class Inputs:
    records: Records
    history: History
    outlook: Outlook
    forecast: Forecast
    today: int  # days from the forecast origin
    buffer: float
    closed: pd.DataFrame  # see `closed_ahead`
    clock: str  # the time of day, if it is known


def item_terms(records: Records, history: History, rows: Indices) -> pd.DataFrame:
    """The resolved terms of these items, with their store, the till's price where none is set, and
    that price less tax as `net_price`.
    """
    items = history.items.iloc[rows].reset_index(drop=True)
    terms = resolve_terms(records, items["sku"])
    price = terms["price"].where(terms["price"] > 0)
    if history.regular_price is not None:
        price = price.fillna(pd.Series(history.regular_price[rows, -1], dtype=float).round(4))
    return terms.assign(
        store=items["store"],
        name=terms["name"].where(terms["name"] != "", items["name"]),
        price=price,
        net_price=(price / (1 + terms["tax_rate"].fillna(0))).round(6),
        cost=terms["cost"].where(terms["cost"] > 0),
    )


def make_lines(inputs: Inputs, rows: Indices) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The lines of these history rows, and the days of those that are one-day goods."""
    at_once = ITEMS_AT_ONCE if ledger_days(inputs.records, inputs.history.end) else _LINES_AT_ONCE
    parts = [_make_some(inputs, some) for some in np.array_split(rows, max(-(-len(rows) // at_once), 1))]
    lines, daily = (pd.concat(each, ignore_index=True) for each in zip(*parts, strict=True))
    return lines, daily


def _make_some(inputs: Inputs, rows: Indices) -> tuple[pd.DataFrame, pd.DataFrame]:
    history = inputs.history
    terms = item_terms(inputs.records, history, rows)
    shut = ShutDays(terms, inputs.closed, inputs.records.suppliers)
    problem = _set_problem(inputs, terms, rows, shut)
    edits = with_lines(inputs.records.edits, history.items, rows)
    edit = np.maximum(per_line(edits, edits["units"], len(rows)), 0)
    barred = terms["do_not_order"].to_numpy() > 0

    daily = daily_quantities(problem, barred | problem.schedule.is_placed, history.end)
    no_delivery = shut.on(to_days(daily["date"], history.end).astype(int), daily["line"].to_numpy())
    daily.loc[no_delivery, ["need", "suggested"]] = 0.0
    daily["order"] = share_out(daily, edit, problem.packing.pack)
    figures = with_day_totals(order_quantities(problem), daily, problem)
    withheld = barred | _already_ordered(figures, problem)
    figures.loc[withheld, ["need", "suggested", "count_worth"]] = 0.0
    figures.loc[barred | problem.schedule.is_placed, ["least_order", "most_order"]] = 0.0
    every, now = np.arange(len(rows)), problem.schedule.now

    lines = pd.DataFrame(
        {
            "row": rows,
            "store_row": history.store_of[rows],
            **{name: terms[name] for name in _COPIED_TERMS},
            **_dates(problem, history.end),
            **_shown_figures(figures, problem),
            **_order(figures["suggested"].to_numpy(), edit, problem.packing, terms["cost"].to_numpy()),
            "by_day": describe_days(daily, "suggested", len(rows)),
            "edited": to_dates(per_line(edits, to_days(edits["date"], history.end), len(rows)), history.end),
            "do_not_order": barred,
            "made": terms["sku"].isin(inputs.records.links["sku"]),
            "likely_cost": terms["cost"].fillna(terms["net_price"] * (1 - terms["margin"])),
            "abc": "",
            "look": False,
            "sold_last_week": _sold_last_week(history, rows),
            "unit_margin": problem.costs.short,
            "leftover_cost": problem.costs.hold + problem.costs.waste,
            "weekly_margin": problem.expected(every, now, now + 7) * problem.costs.short,
            "margin_assumed": (terms["cost"].isna() | terms["price"].isna()) & terms["margin"].isna(),
            "rhythm_assumed": (terms["order_every_days_from"] == "default") & (terms["order_days"] == ""),
            "lead_assumed": (terms["lead_days_from"] == "default") & (terms["delivery_days"] == ""),
        }
    )
    net = lines.assign(price=terms["net_price"])
    lines = lines.join(flag_lines(net, problem, history, inputs.outlook, inputs.records.dismissals))
    lines["reason"] = explain(lines)
    lines["by_day"] = describe_days(daily, "order", len(rows))
    return tables.declared(lines, tables.ORDER_LINES), tables.declared(daily, tables.ORDER_DAYS)


def _sold_last_week(history: History, rows: Indices) -> Floats:
    sales = history.sales[rows, -history.week :]
    return np.where(np.isnan(sales).all(axis=1), np.nan, np.nansum(sales, axis=1, dtype=float).round(3))


def _set_problem(inputs: Inputs, terms: pd.DataFrame, rows: Indices, shut: ShutDays) -> Problem:
    schedule = make_schedule(inputs.records, terms, inputs.history.end, inputs.today, shut, inputs.clock)
    schedule = skip_settled_days(schedule, inputs.records, inputs.history, rows)
    rates = inputs.history.mishap_rates  # no spare is bought for mishaps that are only assumed
    costs = unit_costs(terms, schedule, inputs.buffer, rates.missing * rates.learned)
    return Problem(
        forecast=inputs.forecast,
        rows=rows,
        schedule=schedule,
        stock=find_stock(inputs.records, inputs.history, inputs.forecast, rows, schedule),
        costs=costs,
        packing=Packing.from_terms(
            terms["pack"].to_numpy(), terms["min_order"].to_numpy(), inputs.forecast.weighed[rows]
        ),
        min_display=terms["min_display"].to_numpy(),
        loss=np.where(schedule.one_day, 0, rates.loss * rates.learned),
    )


def _already_ordered(figures: pd.DataFrame, problem: Problem) -> np.ndarray:
    """Once a round is placed, only a large new shortage, such as a recount shows, is worth a second order."""
    schedule, declined = problem.schedule, problem.stock.declined
    placed = np.flatnonzero(schedule.is_placed)
    cover = np.zeros(len(figures))
    cover[placed] = problem.expected(placed, schedule.arrival[placed], schedule.stop[placed])
    short = figures["shortfall"].to_numpy() - declined >= np.maximum(cover / 2, 2)
    return schedule.is_placed & ~(short & (figures["need"].to_numpy() - declined >= problem.packing.smallest))


def _dates(problem: Problem, origin: pd.Timestamp) -> dict[str, np.ndarray]:
    schedule = problem.schedule
    return {
        "next_order": to_dates(schedule.next_order, origin),
        "arrival": to_dates(schedule.arrival, origin),
        "cover_until": to_dates(schedule.stop - 1, origin),
        "placed": to_dates(schedule.placed, origin),
        "counted": to_dates(problem.stock.counted, origin),
    }


def _shown_figures(figures: pd.DataFrame, problem: Problem) -> dict[str, np.ndarray]:
    """Rounded for reading. The spare takes up the rounding, so that they add up."""
    stock, one_day, weighed = problem.stock, problem.schedule.one_day, problem.weighed
    exact = figures["forecast"].to_numpy()
    forecast = np.where(weighed | (exact < 3), exact.round(1), exact.round())
    missed = figures["missed"].to_numpy()
    missed = np.minimum(np.where(weighed | (exact < 3), missed.round(1), missed.round()), forecast)
    held, need = (
        stock.units + figures["on_order"].to_numpy().round(3),
        figures["need"].to_numpy(),
    )
    unusable = figures["unusable"].to_numpy()
    unusable = np.minimum(np.where(weighed, unusable.round(1), unusable.round()), held.round(3))
    return {
        "stock": np.where(stock.known, stock.units, np.nan),
        "stock_low": np.where(stock.known, stock.low, np.nan),
        "stock_high": np.where(stock.known, stock.high, np.nan),
        "estimated": stock.known & ~stock.exact,
        "least_count": stock.least_count,
        "most_count": stock.most_count,
        "on_order": figures["on_order"].to_numpy().round(3),
        "forecast": forecast,
        "missed": missed,
        "spare": (need + held - unusable + missed - forecast).round(3),
        "unusable": unusable,
        "some_later": figures["some_later"].to_numpy() & ~one_day,
        "need": np.maximum(need, 0),
        "real_need": figures["real_need"].to_numpy(),
        **{name: figures[name].to_numpy() for name in _COUNT_RULE},
        "one_day": one_day,
        "weighed": weighed,
    }


def _order(suggested: Floats, edit: Floats, packing: Packing, cost: Floats) -> dict[str, Floats]:
    order = np.where(np.isnan(edit), suggested, edit)
    return {
        "suggested": suggested,
        "edit": edit,
        "order": order,
        "pack": packing.pack,
        "smallest_order": packing.smallest,
        "packs": (order / packing.pack).round(3),
        "value": (order * cost).round(2),
    }
