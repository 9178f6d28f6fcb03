"""The clear patterns of a shop's year, as factors on each item's usual demand.

Models learn and forecast with these taken out. Patterns that are less clear stay in, for them to weigh.
"""

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import group_codes, group_sum, ratio
from forecasting.demand.dormancy import find_dormancy
from forecasting.demand.episodes import Clocks
from forecasting.demand.high_seasons import high_season_factors
from forecasting.demand.history import History, Seasons, Status
from forecasting.demand.peaks import Bar, peak_factors

_AHEAD_DAYS = 371
_FEWEST_DAYS = 70
_ITEMS_AT_ONCE = 2_000
_FEWEST_UNITS = 15  # with less in all, an item shows no pattern
_ITEM_PEAK, _GROUP_PEAKS = (
    Bar(1.8),
    {("store",): Bar(1.25, 0.3, lull_days=7), ("store", "category"): Bar(1.4)},
)
_FEWEST_IN_GROUP = 5
_MOST_FROM_ONE_ITEM = 4  # times its mean
_UNITS_TO_TRUST_WEEKDAYS = 200


def find_seasons(history: History, stopped: Flags) -> tuple[Seasons | None, pd.DataFrame]:
    """The factors, and what its season says of each item: `standing`, `period` and `rate` (a period)."""
    step, (count, periods) = history.step_days, history.demand.shape
    facts = pd.DataFrame({"standing": 0, "period": 0, "rate": 0.0}, index=range(count))
    if periods * step < _FEWEST_DAYS:
        return None, facts
    clocks, ahead = Clocks(history.dates, step, history.calendar), _AHEAD_DAYS // step
    units = np.where(history.sales > 0, np.nan_to_num(history.demand), np.float32(0))
    traded = (history.status != Status.CLOSED) & (history.status != Status.NOT_IMPORTED)
    plain = ((history.status == Status.SEEN) | (units > 0)) & history.exact[history.store_of]
    if history.promo is not None:
        plain &= ~history.promo
    exposure = _weekdays(units, plain, history)

    own_rows, own_factors, dormant = [], [], np.zeros(count, bool)
    sizeable = np.flatnonzero(units.sum(axis=1) >= _FEWEST_UNITS)
    for rows in np.array_split(sizeable, -(-len(sizeable) // _ITEMS_AT_ONCE)) if len(sizeable) else ():
        found = find_dormancy(units[rows], exposure[rows] * traded[rows], stopped[rows], clocks, ahead)
        facts.loc[rows, "standing"], facts.loc[rows, "period"] = found.standing, found.period
        facts.loc[rows, "rate"], dormant[rows] = found.rate, found.seasonal
        factors, rest = found.factors, rows[~found.seasonal]
        if len(rest):
            sold, usual = units[rest] * plain[rest], exposure[rest] * plain[rest]
            high = high_season_factors(sold, usual, step, ahead)
            peaks = peak_factors(sold, usual * high[:, :periods], clocks, _ITEM_PEAK, ahead)
            factors[~found.seasonal] = high * peaks
        patterned = (factors != 1).any(axis=1)
        own_rows.append(rows[patterned])
        own_factors.append(factors[patterned])
        plain[rows] &= factors[:, :periods] == 1  # what is an item's own does not speak for its group

    table, row_of = np.ones((1, periods + ahead), np.float32), np.zeros(count, int)
    layers = [_of_groups(history, units, exposure, plain, list(keys), bar, clocks, ahead)
              for keys, bar in _GROUP_PEAKS.items()]  # fmt: skip
    layers += [(np.arange(len(rows)), rows, each) for rows, each in zip(own_rows, own_factors, strict=True)]
    for pattern, members, factors in layers:  # the narrower wins where it says anything
        parents = np.zeros(len(factors), int)
        parents[pattern] = row_of[members]
        row_of[members] = len(table) + pattern
        table = np.vstack([table, np.where(factors == 1, table[parents], factors)])
    return (Seasons(table, row_of) if (table != 1).any() else None), facts


def _weekdays(units: Floats, plain: Flags, history: History) -> Floats:
    """Items x periods: how many ordinary periods each is worth, by the item's weekdays and its store's."""
    week = history.week
    sold, days = (
        np.stack([values[:, day::week].sum(axis=1) for day in range(week)], axis=1).astype(np.float32)
        for values in (units * plain, plain)
    )
    even = days * ratio(sold.sum(axis=1), days.sum(axis=1), 0)[:, None]
    store = ((group_sum(sold, history.store_of) + 1) / (group_sum(even, history.store_of) + 1))[
        history.store_of
    ]
    own = (sold + _UNITS_TO_TRUST_WEEKDAYS * store) / (even + _UNITS_TO_TRUST_WEEKDAYS)
    return np.tile(np.maximum(own, 0.02), -(-units.shape[1] // week))[:, : units.shape[1]]


def _of_groups(
    history: History,
    units: Floats,
    exposure: Floats,
    plain: Flags,
    keys: list[str],
    bar: Bar,
    clocks: Clocks,
    ahead: int,
) -> tuple[Indices, Indices, Floats]:
    """Each member's group, the members, and each group's factors.

    No one item's rush makes a group's peak: each is capped, and each period's largest is left out.
    """
    groups = group_codes(history.items, keys)
    size, in_store = np.bincount(groups)[groups], np.bincount(history.store_of)[history.store_of]
    rows = np.flatnonzero((size >= _FEWEST_IN_GROUP) & ((size < in_store) | (len(keys) == 1)))
    rows = rows[np.argsort(groups[rows], kind="stable")]
    _, starts, member_of = np.unique(groups[rows], return_index=True, return_inverse=True)
    if not len(rows):
        return member_of, rows, np.ones((0, units.shape[1] + ahead), np.float32)
    seen, usual = units[rows] * plain[rows], exposure[rows] * plain[rows]
    mean = ratio(seen.sum(axis=1), usual.sum(axis=1), 0)[:, None]
    damping = 1 / np.sqrt(mean + 1)
    usual *= mean
    seen = np.minimum(seen, _MOST_FROM_ONE_ITEM * (usual + 1)) * damping
    usual *= damping
    largest = np.maximum.reduceat(seen - usual, starts)
    total, expected = group_sum(seen, member_of) - largest, group_sum(usual, member_of)
    expected /= np.maximum(expected.mean(axis=1, keepdims=True), 1e-6)
    return member_of, rows, peak_factors(np.maximum(total, 0), expected, clocks, bar, ahead)
