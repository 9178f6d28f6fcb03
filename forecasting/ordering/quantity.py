"""How much to order, when sales that find an empty shelf are lost and the stock is only believed.

Take any day from now until the order arrives, and suppose the shelf is empty that morning. What comes
from then on, with this order, must serve the demand from then until the following delivery. That is a
newsvendor problem, and its answer is an upper limit on the order: stock from before that day can only
help. The order is the lowest limit. Only today and the days of deliveries need trying.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.array_types import Floats, Indices
from forecasting.inventory import CASE_CHANCES
from forecasting.ordering.newsvendor import Newsvendor, Packing, round_up, unit_step
from forecasting.ordering.problem import Problem
from forecasting.ordering.supply import find_spans, find_starts

REAL_NEED_SHARE = 0.25  # a need is real if, with no order, this share of the demand would be missed
_LEVELS = ["mean", "best", "level", "reorder"]


@dataclass(frozen=True)
class _Rule:
    """The order for any stock. `wanted` and `limit` have the _LEVELS for today's start and the later ones."""

    wanted: pd.DataFrame
    limit: pd.DataFrame
    sooner: Floats  # what comes until this order does
    most_usable: Floats
    packing: Packing

    def supply(self, stock: Floats | float) -> Floats:
        return np.minimum(stock + self.sooner, self.most_usable)

    def lacking(self, level: str, stock: Floats | float) -> Floats:
        return np.minimum(self.wanted[level].to_numpy() - self.supply(stock), self.limit[level].to_numpy())

    def order(self, stock: Floats | float) -> Floats:
        return np.where(
            self.lacking("reorder", stock) > 1e-6, self.packing.above(self.lacking("level", stock)), 0
        )

    def helpful(self, stock: Floats) -> Floats:
        """The supply, where too little to last until the delivery is no worse than just enough."""
        return self.wanted["best"].to_numpy() - self.lacking("best", stock)


def order_quantities(problem: Problem) -> pd.DataFrame:
    """Per line, for goods that keep longer than a day.

    `forecast` is the demand from now until the stop; `missed` is the part of it that finds an empty shelf
    before the delivery; `unusable` is stock and deliveries that expire or come too late. `need` is below
    zero where there is more than enough. For the other columns, see `tables.ORDER_LINES`.
    """
    stock, schedule, size = problem.stock, problem.schedule, len(problem.rows)
    starts = find_starts(problem, stock.older_expires)
    spans, first = find_spans(problem, starts), starts.first
    levels, coming = _levels(problem, spans), stock.coming
    sure = _Rule(
        wanted=levels[first].reset_index(drop=True),
        limit=pd.DataFrame(
            {name: starts.lowest_later(levels[name].to_numpy() - starts.supply) for name in _LEVELS}
        ),
        sooner=np.bincount(
            coming.line, coming.units * (coming.day <= schedule.arrival[coming.line]), size
        ).astype(float),
        most_usable=starts.supply[first],
        packing=problem.packing,
    )
    cases = np.stack([sure.helpful(case) for case in stock.cases.T], axis=1)
    orders = np.stack([sure.order(case) for case in stock.cases.T], axis=1)
    doubtful = stock.known & ~stock.exact & (orders[:, 0] > 0) & (cases[:, 0] < cases[:, -1])
    wanted = sure.wanted.copy()
    if doubtful.any():
        of_today = spans[first[spans["start"]] & doubtful[spans["line"]]]
        error = cases - sure.supply(stock.units)[:, None]
        wanted.loc[doubtful] = _levels(problem, of_today, error[of_today["line"]]).to_numpy()
    rule = replace(sure, wanted=wanted)

    whole = spans[: len(first)][first]
    newsvendor = _newsvendor(problem, whole)
    order, need = (
        rule.order(stock.units),
        round_up(rule.lacking("best", stock.units), unit_step(problem.weighed)),
    )
    forecast, shortfall = newsvendor.demand.mean, rule.lacking("mean", stock.units)
    uncovered = wanted["mean"].to_numpy() - rule.supply(stock.units)
    later = whole["later"].to_numpy()
    skipped = np.flatnonzero((need > 0) & (order == 0))
    real = need > 0
    unserved = newsvendor.take(skipped).demand.shortage((rule.helpful(stock.units) + later)[skipped])
    real[skipped] = unserved > REAL_NEED_SHARE * (forecast - uncovered + shortfall)[skipped]

    # A count taken now also says that unexplained stock was still fresh this morning.
    counted = replace(sure, most_usable=find_starts(problem, _older_if_counted(problem)).supply[first])
    return pd.DataFrame(
        {
            "forecast": forecast,
            "missed": uncovered - shortfall,
            "on_order": stock.on_order,
            "unusable": np.maximum(stock.units + stock.on_order - (forecast - uncovered), 0),
            "some_later": stock.on_order > sure.sooner + 1e-6,
            "need": need,
            "suggested": order,
            "real_need": real,
            "shortfall": shortfall,
            "fill_up": (sure.wanted["level"] - sure.sooner + stock.on_order).round(3),
            "reorder_below": (sure.wanted["reorder"] - sure.sooner).round(3),
            "least_order": counted.order(np.inf),
            "most_order": counted.order(0),
            "count_worth": _count_worth(newsvendor, cases + later[:, None], order, orders),
        }
    )


def _older_if_counted(problem: Problem) -> Indices:
    return problem.schedule.now + (problem.schedule.life + 1) // 2


def _newsvendor(problem: Problem, spans: pd.DataFrame, error: Floats | None = None) -> Newsvendor:
    schedule = problem.schedule
    line, start, stop = (spans[name].to_numpy() for name in ("line", "day", "stop"))
    rows, expiry = problem.rows[line], (schedule.arrival + schedule.life)[line]
    costs = problem.costs.take(line).after_waiting(schedule.arrival[line] - start)
    demand = problem.forecast.between(rows, start, stop)
    lifetime = problem.forecast.between(rows, start, expiry) if costs.waste.any() else demand
    skipped = np.minimum(stop + (schedule.next_arrival - schedule.arrival)[line], expiry)
    longer = problem.forecast.between(rows, start, skipped) if costs.stranded.any() else demand
    lost = (problem.loss[line] * demand.mean)[:, None]
    return Newsvendor(demand, lifetime, costs, longer, -lost if error is None else error - lost)


def _levels(problem: Problem, spans: pd.DataFrame, error: Floats | None = None) -> pd.DataFrame:
    """For each start, what it wants from its supply and this order together.

    `best` is the cheapest stock. Packs are added until `level` is reached, provided that the supply is
    under `reorder`, which is lower where there is a minimum order.
    """
    schedule, line = problem.schedule, spans["line"].to_numpy()
    newsvendor, packing = _newsvendor(problem, spans, error), problem.packing.take(line)
    best = newsvendor.best_stock()
    level = newsvendor.reorder_point(packing.pack, best)
    reorder, with_minimum = level.copy(), np.flatnonzero(packing.smallest > packing.pack)
    reorder[with_minimum] = newsvendor.take(with_minimum).reorder_point(
        packing.smallest[with_minimum], best[with_minimum]
    )

    # One cycle's costs would leave a slow seller in a big pack off the shelf for good.
    keeps = (schedule.arrival + schedule.life > schedule.next_arrival)[line]
    slow = np.flatnonzero(keeps & (reorder < best) & (reorder <= newsvendor.demand.mean + 1))
    floor = _least_on_shelf(newsvendor.take(slow), packing.smallest[slow])
    reorder[slow] = np.clip(floor, reorder[slow], best[slow])

    display = problem.min_display[line]
    shown = np.where(display > 0, display + np.where(keeps, newsvendor.demand.mean, 0), 0)
    wanted = np.maximum([best, np.maximum(level, reorder), reorder], shown)
    levels = np.c_[newsvendor.demand.mean, wanted.T] - spans[["later"]].to_numpy()
    # The order must see the shelf through to each later delivery, as well as to the stop.
    return pd.DataFrame(levels, columns=_LEVELS).groupby(spans["start"].to_numpy()).max()


def _least_on_shelf(newsvendor: Newsvendor, smallest: Floats) -> Floats:
    """The stock under which a need is real, as far as a pack would then pay for itself within its life."""
    floor = newsvendor.serving(1 - REAL_NEED_SHARE)
    expiring = np.flatnonzero(newsvendor.costs.waste > 0)
    whole_life = replace(newsvendor, demand=newsvendor.lifetime, longer=newsvendor.lifetime).take(expiring)
    floor[expiring] = whole_life.reorder_point(smallest[expiring], floor[expiring])
    return floor


def _count_worth(newsvendor: Newsvendor, cases: Floats, order: Floats, orders: Floats) -> Floats:
    """The expected cost of the order, less that of the orders that each case would get if it were known."""
    line, case = np.nonzero(orders != order[:, None])
    differing = newsvendor.take(line)
    regret = differing.expected_cost(cases[line, case] + order[line]) - differing.expected_cost(
        cases[line, case] + orders[line, case]
    )
    return np.bincount(line, np.maximum(regret, 0) * CASE_CHANCES[case], len(order)).astype(float)
