"""The day-by-day quantities of goods that keep for one day."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.history import History
from forecasting.demand.movements import with_lines
from forecasting.i18n.formats import number, weekday_name
from forecasting.inventory.days import to_dates, to_days
from forecasting.ordering.newsvendor import Newsvendor, round_up, unit_step
from forecasting.ordering.problem import Problem
from forecasting.ordering.schedule import Schedule
from forecasting.shop.records import Records


def skip_settled_days(schedule: Schedule, records: Records, history: History, rows: Indices) -> Schedule:
    """An order placed early starts after the last day that the order before it settled."""
    open_lines = np.flatnonzero(schedule.one_day & ~schedule.is_placed)
    if not len(open_lines):
        return schedule
    orders = records.deliveries
    ours = orders["placed"].notna() & (orders["status"] != "cancelled") & (orders["due"] >= history.end)
    orders = with_lines(orders[ours], history.items, rows[open_lines])
    arrival = schedule.arrival.copy()
    after = to_days(orders["due"], history.end).astype(int) + 1
    np.maximum.at(arrival, open_lines[orders["line"].to_numpy()], after)
    return replace(schedule, arrival=np.minimum(arrival, schedule.stop))


def daily_quantities(problem: Problem, withheld: Flags, origin: pd.Timestamp) -> pd.DataFrame:
    """A row for each day of each one-day line, each its own newsvendor. `withheld` lines order nothing."""
    schedule, coming = problem.schedule, problem.stock.coming
    days = np.where(schedule.one_day, schedule.stop - schedule.arrival, 0)
    first = np.cumsum(days) - days
    line = np.repeat(np.arange(len(days)), days)
    day = schedule.arrival[line] + np.arange(len(line)) - first[line]
    offset = coming.day - schedule.arrival[coming.line]
    within = (offset >= 0) & (offset < days[coming.line])
    on_order = np.bincount((first[coming.line] + offset)[within], coming.units[within], len(line))

    demand = problem.forecast.between(problem.rows[line], day, day + 1)
    newsvendor, packing = Newsvendor.plain(demand, problem.costs.take(line)), problem.packing.take(line)
    shown = np.where(demand.mean > 0, problem.min_display[line], 0)
    costs, step = newsvendor.costs, unit_step(demand.weighed)
    fitted = problem.forecast.fitted_quantile(
        problem.rows[line], day, costs.short / (costs.short + costs.hold)
    )
    is_fitted = ~np.isnan(fitted)  # by one of the published newsvendor models, which then has its way
    best = np.where(is_fitted, np.round(fitted / step) * step, newsvendor.best_stock())
    level = np.maximum(best, shown)
    need = np.maximum(round_up(level - on_order, step), 0)
    held = on_order.astype(float)
    wanted, reorder = (
        np.where(is_fitted, best - (size - step) / 2, newsvendor.reorder_point(size, best))
        for size in (packing.pack, packing.smallest)
    )
    order = np.maximum(packing.above(wanted - held) * (held < reorder), packing.above(shown - held))
    return pd.DataFrame(
        {
            "line": line,
            "row": problem.rows[line],
            "date": to_dates(day, origin),
            "forecast": demand.mean,
            "on_order": held,
            "unusable": np.maximum(held - level, 0),
            "need": np.where(withheld[line], 0.0, need),
            "suggested": np.where(withheld[line], 0.0, order),
        }
    )


def with_day_totals(figures: pd.DataFrame, daily: pd.DataFrame, problem: Problem) -> pd.DataFrame:
    """The figures, with those of one-day goods replaced by the sums of their days."""
    one_day = problem.schedule.one_day
    if not one_day.any():
        return figures
    totals = {
        name: np.bincount(daily["line"], daily[name], len(figures)).round(6)
        for name in ("forecast", "on_order", "unusable", "need", "suggested")
    }
    others: dict[str, ArrayLike] = {
        "real_need": totals["need"] > 0,
        "missed": 0.0,
        "shortfall": 0.0,
        "count_worth": 0.0,
        **dict.fromkeys(("fill_up", "reorder_below", "least_order", "most_order"), np.nan),
    }
    return figures.assign(
        **{name: np.where(one_day, values, figures[name]) for name, values in (totals | others).items()}
    )


def share_out(daily: pd.DataFrame, edit: Floats, pack: Floats) -> Floats:
    """Each day's order: ours, or its share of the total that the manager typed, in whole packs if that is."""
    line, suggested = daily["line"].to_numpy(), daily["suggested"].to_numpy()
    if np.isnan(edit[line]).all():
        return suggested
    ours = np.bincount(line, suggested)[line] > 0
    weight = pd.Series(np.where(ours, suggested, daily["forecast"] + 1e-9)).groupby(line)
    share = (weight.cumsum() / weight.transform("sum")).to_numpy()
    # Rounding the running total keeps the sum exact.
    total = edit[line]
    running = np.where(
        share > 1 - 1e-6, total, np.minimum(np.round(share * total / pack[line]) * pack[line], total)
    )
    before = np.where(np.diff(line, prepend=-1) > 0, 0, np.roll(running, 1))
    return np.where(np.isnan(total), suggested, (running - before).round(6))


def describe_days(daily: pd.DataFrame, column: str, size: int) -> pd.Series:
    """For each line with several days and something ordered, text such as "Mon 12, Tue 10"."""
    if daily.empty:
        return pd.Series([""] * size, dtype="str")
    days: dict[int, list[str]] = {}
    line = daily["line"].to_numpy()
    chosen = daily[(np.bincount(line)[line] > 1) & (np.bincount(line, daily[column])[line] > 0)]
    for at, weekday, units in zip(chosen["line"], chosen["date"].dt.day_of_week, chosen[column], strict=True):
        days.setdefault(at, []).append(f"{weekday_name(weekday)} {number(units)}")
    texts = np.full(size, "", dtype=object)
    texts[list(days)] = [", ".join(parts) for parts in days.values()]
    return pd.Series(texts, dtype="str")
