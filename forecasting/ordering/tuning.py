"""Tune the spare by replaying the shop's own past."""

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.history import History
from forecasting.i18n import tr
from forecasting.inventory import Shelf
from forecasting.models import Demand
from forecasting.ordering.costs import USUAL_SERVICE_LEVEL, holding_costs
from forecasting.ordering.lines import item_terms
from forecasting.ordering.newsvendor import Newsvendor
from forecasting.progress import SILENT, Progress
from forecasting.shop.records import Records

_BUFFERS = np.array([0.5, 1.0, 2.0])
_ITEMS = 300
_LEARNING_ROUNDS, _FEWEST_ROUNDS, _MOST_ROUNDS = 8, 6, 30
_LONGEST_WAIT_ROUNDS = 3
_SMOOTHING = 0.2
_DOUBT_ROUNDS = 30  # the replay of this many rounds counts as much as the theory


def tune_buffer(records: Records, history: History, progress: Progress = SILENT) -> float:
    """How far to lean from the theory's spare for goods that keep: above 1 is more spare, 1 is none.

    A sample of items is ordered again through the recent past, on the shop's usual rhythm and lead time,
    from forecasts that see only what came before. Prices, costs and stock play no part, so a change to one
    item's cannot move another's order.
    """
    progress.report(0, tr("Trying orders on past weeks"))
    rows = np.flatnonzero(history.items["active"].to_numpy())
    rows = rows[:: max(-(-len(rows) // _ITEMS), 1)]
    terms = item_terms(records, history, rows)
    keeps = ~(terms["shelf_life_days"] <= terms["order_every_days"]).to_numpy()
    if not keeps.any():
        return 1.0
    periods = max(round(terms["order_every_days"][keeps].median() / history.step_days), history.week)
    wait = min(
        round(terms["lead_days"][keeps].median() / (periods * history.step_days)), _LONGEST_WAIT_ROUNDS
    )
    demand = _by_round(history.demand[rows[keeps]], periods)
    rounds = demand.shape[1] - _LEARNING_ROUNDS - wait
    if rounds < _FEWEST_ROUNDS:
        return 1.0
    weighed = history.items["weighed"].to_numpy()[rows[keeps]]
    costs = replay_costs(demand, weighed, wait, progress)
    trust = rounds / (rounds + _DOUBT_ROUNDS) * min(len(demand) / 50, 1)
    return round(float(np.exp(trust * _cheapest(np.log(_BUFFERS), costs))), 3)


def replay_costs(demand: Floats, weighed: np.ndarray, wait: int, progress: Progress = SILENT) -> Floats:
    """The cost of each trial buffer. `demand` is items x rounds; an order arrives `wait` rounds later."""
    items, rounds = demand.shape
    level = _running_level(demand)
    buffer, weighed = np.repeat(_BUFFERS, items), np.tile(weighed, len(_BUFFERS))
    hold, ones = 1 / USUAL_SERVICE_LEVEL - 1, np.ones(len(buffer))
    costs = holding_costs(ones, hold / buffer, ones.astype(int), 1.0)
    shelf, every = Shelf(len(buffer), rounds), np.arange(len(buffer))
    for early in range(wait):
        shelf.expect(
            every,
            np.full(len(every), early),
            np.tile(np.nan_to_num(level[:, _LEARNING_ROUNDS]).round(), len(_BUFFERS)),
        )
    total = np.zeros(len(buffer))
    for now in range(_LEARNING_ROUNDS, rounds):
        progress.report(now / rounds)
        mean = np.nan_to_num(level[:, now])
        limits = []
        for start in range(wait + 1):
            span = wait + 1 - start
            variance = _error_variance(demand[:, :now], level[:, :now], span, mean)
            ahead = Demand(np.tile(span * mean, len(_BUFFERS)), np.tile(variance, len(_BUFFERS)), weighed)
            best = Newsvendor.plain(ahead, costs.after_waiting(wait - start)).best_stock()
            coming = shelf.arriving[shelf.period + start : shelf.period + wait].sum(axis=0)
            limits.append(best - coming - shelf.stock * (start == 0))
        shelf.expect(every, np.full(len(every), shelf.period + wait), np.maximum(np.min(limits, axis=0), 0))
        wanted = np.tile(demand[:, now], len(_BUFFERS))
        sold, _ = shelf.trade(np.nan_to_num(wanted))
        if now >= _LEARNING_ROUNDS + wait:
            total += np.nan_to_num(wanted - sold + hold * shelf.stock)
    return total.reshape(len(_BUFFERS), items).sum(axis=1)


def _by_round(demand: Floats, periods: int) -> Floats:
    """The latest rounds' totals; NaN where none of a round is known."""
    rounds = min(demand.shape[1] // periods, _LEARNING_ROUNDS + _MOST_ROUNDS)
    blocks = demand[:, demand.shape[1] - rounds * periods :].reshape(len(demand), rounds, periods)
    return np.where(np.isnan(blocks).all(axis=2), np.nan, np.nansum(blocks, axis=2, dtype=float))


def _running_level(demand: Floats) -> Floats:
    """For each round, the exponentially weighted mean of the rounds before it."""
    level = np.full(demand.shape, np.nan)
    total, weight = np.zeros((2, len(demand)))
    for now in range(1, demand.shape[1]):
        total = total * (1 - _SMOOTHING) + np.nan_to_num(demand[:, now - 1])
        weight = weight * (1 - _SMOOTHING) + ~np.isnan(demand[:, now - 1])
        level[:, now] = total / np.where(weight > 0, weight, np.nan)
    return level


def _error_variance(demand: Floats, level: Floats, span: int, mean: Floats) -> Floats:
    """The variance of the next `span` rounds' total: the size of past errors, scaled to each item's mean."""
    totals = np.lib.stride_tricks.sliding_window_view(demand, span, axis=1).sum(axis=2)
    expected = span * level[:, : totals.shape[1]]
    ratio = (totals - expected) ** 2 / (expected + 1) ** 1.5
    known = ~np.isnan(ratio)
    ratio = np.where(known, np.minimum(ratio, 25), 0)
    pooled = ratio.sum() / max(known.sum(), 1)
    own = (ratio.sum(axis=1) + 10 * pooled) / (known.sum(axis=1) + 10)
    return own * (span * mean + 1) ** 1.5


def _cheapest(trials: Floats, costs: Floats) -> float:
    """The low point of the parabola through three trials, kept within them."""
    curve, slope, _ = np.polyfit(trials, costs - costs[1], 2)
    if curve > 1e-9:
        return float(np.clip(-slope / (2 * curve), trials[0], trials[-1]))
    return float(trials[costs.argmin()]) if costs.min() < costs[1] else 0.0
