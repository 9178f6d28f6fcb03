"""How much to order, when sales that find an empty shelf are lost.

Take any day from now until the order arrives, and suppose the shelf is empty that morning. What comes
from then on, with this order, must serve the demand from then until the following delivery. That is a
newsvendor problem, and its answer is an upper limit on the order: stock from before that day can only
help. The order is the lowest limit. Only today and the days of deliveries need trying.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.demand.history import Flags, Floats, Indices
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

    def expected(self, line: Indices, start: Indices | int, stop: Indices | int) -> Floats:
        return self.forecast.between(self.rows[line], start, stop).mean


def order_quantities(problem: Problem) -> pd.DataFrame:
    """Per line, for goods that keep longer than a day.

    `forecast` is the demand from now until the stop; `missed` is the part of it that finds an empty shelf
    before the delivery; `unusable` is stock and deliveries that expire or come too late. `need` is below
    zero where there is more than enough. `fill_up` is the level for stock and orders together, and
    `most` the need were the shelf empty.
    """
    schedule, shelf, size = problem.schedule, problem.shelf, len(problem.rows)
    line, start, supply, own_stock = _starts(problem)
    rows, stop = problem.rows[line], schedule.stop[line]
    costs = problem.costs.take(line).after_waiting(schedule.arrival[line] - start)
    demand = problem.forecast.between(rows, start, stop)
    expiry = (schedule.arrival + schedule.life)[line]
    lifetime = problem.forecast.between(rows, start, expiry) if costs.waste.any() else demand
    newsvendor, packing = Newsvendor(demand, lifetime, costs), problem.packing.take(line)

    keeps = (schedule.arrival + schedule.life > schedule.next_arrival)[line]
    display = problem.min_display[line]
    shown = np.where(display > 0, display + np.where(keeps, demand.mean, 0), 0)
    step = unit_step(demand.weighed)
    level = np.maximum(newsvendor.best_stock(), round_up(shown, step))
    need = round_up(level - supply, step)
    order = np.maximum(newsvendor.cheaper_pack(need, supply, packing), packing.above(shown - supply))

    # One period's costs would leave a slow seller in a big pack off the shelf for good.
    real = need > 0
    skipped = np.flatnonzero(real & (order == 0))
    left_out = newsvendor.take(skipped)
    real[skipped] = left_out.demand.shortage(supply[skipped]) > REAL_NEED_SHARE * left_out.demand.mean
    sells_in_time = lifetime.mean >= supply + packing.smallest
    order = np.where(
        real & (order == 0) & keeps & ((costs.waste == 0) | sells_in_time), packing.smallest, order
    )

    def lowest(values: Floats, among: Flags | slice = slice(None)) -> Floats:
        least = np.full(size, np.inf)
        np.minimum.at(least, line[among], values[among])
        return least

    shortfall = lowest(demand.mean - supply)
    unusable = shelf.units + shelf.on_order - supply[own_stock]
    return pd.DataFrame(
        {
            "forecast": demand.mean[own_stock],
            "missed": (demand.mean - supply)[own_stock] - shortfall,
            "on_order": shelf.on_order,
            "unusable": unusable,
            "need": lowest(need),
            "suggested": lowest(order),
            "real_need": lowest(real.astype(float)) > 0,
            "shortfall": shortfall,
            "fill_up": level[own_stock],
            "most": np.maximum(np.minimum(lowest(need, ~own_stock), level[own_stock]), 0),
        }
    )


def _starts(problem: Problem) -> tuple[Indices, Indices, Floats, Flags]:
    """The days to try: line, day, the usable supply from then on, and whether that includes today's stock.

    Those that include it are one per line, in the lines' order.
    """
    schedule, shelf, coming = problem.schedule, problem.shelf, problem.shelf.coming
    lines = np.arange(len(problem.rows))
    # What comes after this order cannot serve the days before it comes.
    later = coming.day > schedule.arrival[coming.line]
    useful = problem.expected(coming.line[later], coming.day[later], schedule.stop[coming.line[later]])
    units = np.minimum(coming.units[later], useful)
    ceiling = np.zeros(len(lines))
    np.maximum.at(ceiling, coming.line[later], useful)
    late_supply = np.minimum(np.bincount(coming.line[later], units, len(lines)), ceiling.round())

    nothing = np.zeros(len(lines))
    batches = Batches.sort(
        np.r_[lines, coming.line[~later], lines],
        np.r_[np.full(len(lines), schedule.now), coming.day[~later], schedule.arrival],
        np.r_[shelf.units, coming.units[~later], nothing],
        np.r_[shelf.expires, coming.expires[~later], schedule.stop],
    )
    line = batches.line
    own_stock = np.diff(line, prepend=-1) > 0
    worth_trying = own_stock | (np.diff(batches.day, prepend=0) > 0)
    supply = _usable_from(problem, batches) + late_supply[line]
    return line[worth_trying], batches.day[worth_trying], supply[worth_trying], own_stock[worth_trying]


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
    step = unit_step(problem.forecast.weighed[problem.rows[line]])
    usable = np.round((limit - problem.expected(line, 0, batches.day)) / step) * step
    return np.clip(usable, 0, total)
