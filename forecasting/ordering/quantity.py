"""How much to order, when sales that find an empty shelf are lost.

Take any day from now until the order arrives, and suppose the shelf is empty that morning. What comes
from then on, with this order, must serve the demand from then until the following delivery. That is a
newsvendor problem, and its answer is an upper limit on the order: stock from before that day can only
help. The order is the lowest limit. Only today and the days of deliveries need trying.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.models.forecast import Forecast
from forecasting.ordering.costs import Costs
from forecasting.ordering.newsvendor import Newsvendor, Packing, round_up, unit_step
from forecasting.ordering.schedule import Schedule
from forecasting.ordering.stock import Batches, Shelf

REAL_NEED_SHARE = 0.25  # a need is real if, with no order, this share of the demand would be missed


@dataclass(frozen=True)
class Problem:
    """All that decides the quantities of some lines. `rows` are their rows in the forecast."""

    forecast: Forecast
    rows: Indices
    schedule: Schedule
    shelf: Shelf
    costs: Costs
    packing: Packing
    min_display: Floats

    @property
    def weighed(self) -> Flags:
        return self.forecast.weighed[self.rows]

    def expected(self, line: Indices, start: Indices | int, stop: Indices | int) -> Floats:
        return self.forecast.between(self.rows[line], start, stop).mean


@dataclass(frozen=True)
class _Starts:
    """The mornings to try, sorted by line and day. Each line's first is now, with today's stock."""

    line: Indices
    day: Indices
    supply: Floats  # what can be used of the goods that come from that day until this order does

    @property
    def first(self) -> Flags:
        return np.diff(self.line, prepend=-1) > 0

    def lowest(self, values: Floats) -> Floats:
        return np.minimum.reduceat(values, np.flatnonzero(self.first))


def order_quantities(problem: Problem) -> pd.DataFrame:
    """Per line, for goods that keep longer than a day.

    `forecast` is the demand from now until the stop; `missed` is the part of it that finds an empty shelf
    before the delivery; `unusable` is stock and deliveries that expire or come too late. `need` is below
    zero where there is more than enough. `fill_up` is the level for stock and orders together, and
    `most` the need were the shelf empty.
    """
    starts, shelf = _find_starts(problem), problem.shelf
    spans, later_units = _spans(problem, starts)
    served = _serve(problem, spans)
    # The order must see the shelf through to each later delivery, as well as to the stop.
    limit = served.groupby(spans["start"]).max()
    need, shortfall, first = limit["need"].to_numpy(), limit["shortfall"].to_numpy(), starts.first
    forecast = served["mean"].to_numpy()[: len(first)][first]
    return pd.DataFrame(
        {
            "forecast": forecast,
            "missed": shortfall[first] - starts.lowest(shortfall),
            "on_order": shelf.on_order,
            "unusable": np.maximum(shelf.units + shelf.on_order - (forecast - shortfall[first]), 0),
            "some_later": later_units > 0,
            "need": starts.lowest(need),
            "suggested": starts.lowest(limit["order"].to_numpy()),
            "real_need": starts.lowest(limit["real"].to_numpy()),
            "shortfall": starts.lowest(shortfall),
            "fill_up": ((need + starts.supply)[first] + later_units).round(3),
            "most": np.maximum(starts.lowest(np.where(first, need + starts.supply, need)), 0),
        }
    )


def _serve(problem: Problem, spans: pd.DataFrame) -> pd.DataFrame:
    """The order that each span asks for, on top of its supply."""
    schedule = problem.schedule
    line, start, stop, supply = (spans[name].to_numpy() for name in ("line", "day", "stop", "supply"))
    expiry = (schedule.arrival + schedule.life)[line]
    costs = problem.costs.take(line).after_waiting(schedule.arrival[line] - start)
    demand = problem.forecast.between(problem.rows[line], start, stop)
    lifetime = problem.forecast.between(problem.rows[line], start, expiry) if costs.waste.any() else demand
    newsvendor, packing = Newsvendor(demand, lifetime, costs), problem.packing.take(line)

    keeps, display = expiry > schedule.next_arrival[line], problem.min_display[line]
    shown = np.where(display > 0, display + np.where(keeps, demand.mean, 0), 0)
    need = round_up(np.maximum(newsvendor.best_stock(), shown) - supply, unit_step(demand.weighed))
    order = np.maximum(newsvendor.cheaper_pack(need, supply, packing), packing.above(shown - supply))

    # One period's costs would leave a slow seller in a big pack off the shelf for good.
    real = need > 0
    skipped = real & (order == 0)
    unserved = newsvendor.take(skipped).demand
    real[skipped] = unserved.shortage(supply[skipped]) > REAL_NEED_SHARE * unserved.mean
    sells_in_time = (costs.waste == 0) | (lifetime.mean >= supply + packing.smallest)
    order = np.where(real & skipped & keeps & sells_in_time, packing.smallest, order)
    return pd.DataFrame(
        {"mean": demand.mean, "shortfall": demand.mean - supply, "need": need, "order": order, "real": real}
    )


def _find_starts(problem: Problem) -> _Starts:
    schedule, shelf, coming = problem.schedule, problem.shelf, problem.shelf.coming
    lines, sooner = np.arange(len(problem.rows)), coming.day <= schedule.arrival[coming.line]
    batches = Batches.sort(
        np.r_[lines, coming.line[sooner], lines],
        np.r_[np.full(len(lines), schedule.now), coming.day[sooner], schedule.arrival],
        np.r_[shelf.units, coming.units[sooner], np.zeros(len(lines))],
        np.r_[shelf.expires, coming.expires[sooner], schedule.stop],
    )
    new_day = (np.diff(batches.line, prepend=-1) > 0) | (np.diff(batches.day, prepend=0) > 0)
    return _Starts(batches.line[new_day], batches.day[new_day], _usable_from(problem, batches)[new_day])


def _spans(problem: Problem, starts: _Starts) -> tuple[pd.DataFrame, Floats]:
    """From each start to the stop, then from each to every delivery between this order and the stop.

    Also each line's units that come after this order.
    """
    schedule, coming, size = problem.schedule, problem.shelf.coming, len(problem.rows)
    later = coming.day > schedule.arrival[coming.line]
    within = later & (coming.day < schedule.stop[coming.line])
    line, units = coming.line[within], coming.units[within]
    spans = pd.DataFrame({"start": np.arange(len(starts.line)), **vars(starts)})
    whole = spans.assign(
        stop=schedule.stop[starts.line], supply=starts.supply + np.bincount(line, units, size)[starts.line]
    )
    if within.any():
        before = pd.Series(units).groupby(line).cumsum() - units
        parts = spans.merge(pd.DataFrame({"line": line, "stop": coming.day[within], "before": before}))
        parts["supply"] += parts.pop("before")
        whole = pd.concat([whole, parts], ignore_index=True)
    return whole, np.bincount(coming.line[later], coming.units[later], size).astype(float)


def _usable_from(problem: Problem, batches: Batches) -> Floats:
    """For each batch, how much of it and of its line's later ones is sold or still fresh at the stop."""
    line = batches.line
    backwards = pd.Series(batches.units[::-1]).groupby(line[::-1], sort=False)
    total = backwards.cumsum().to_numpy()[::-1]
    expiring = (batches.expires < problem.schedule.stop[line]) & (batches.units > 0)
    if not expiring.any():
        return total
    # No more of a batch and those before it can be used than is sold before it expires.
    limit = np.full(len(line), np.inf)
    limit[expiring] = (
        problem.expected(line[expiring], 0, batches.expires[expiring]) + (total - batches.units)[expiring]
    )
    limit = pd.Series(limit[::-1]).groupby(line[::-1], sort=False).cummin().to_numpy()[::-1]
    step = unit_step(problem.weighed[line])
    usable = np.round((limit - problem.expected(line, 0, batches.day)) / step) * step
    return np.clip(usable, 0, total)
