"""A steady rise or fall over the last weeks, and how clear it is."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from forecasting.array_types import Floats, Indices
from forecasting.demand.episodes import Totals
from forecasting.models.features.baseline import Baseline
from forecasting.models.features.panel import DemandPanel
from forecasting.models.features.table import Feature, Use

_WINDOWS = (8, 13)  # weeks; a gentle trend shows clearly only over the longer
_AGES = -0.5 - np.arange(max(_WINDOWS), dtype=np.float32)  # the middle of each week, from the origin
_WEEKLY_NOISE = 0.1  # beyond a count's own, as a share
_HALF_CLEAR_T = 2.1  # the slope's t statistic over the root of the weeks; a single step gives about 1.6
_MOST_MISFIT, _STEEPEST = 2, 0.35  # a ragged or steep rise (a week, as a logarithm) is a surge, which ends
_DAMPING_WEEKS = 3  # a fall is carried on for at most this long; a rise, on real sales, not at all
_ROWS_AT_ONCE = 10_000


class Trend(NamedTuple):
    height: Floats  # the logarithm of the units a period, at the origin
    slope: Floats  # a week
    clarity: Floats  # from 0 to 1


def fit_trend(panel: DemandPanel, exposure: Floats, item: Indices, origin: Indices) -> Trend:
    """For each item and origin, the clearest of a few regressions of the weekly totals on time."""
    week, store_of = panel.week, panel.groups["store"]
    of_items = Totals(panel.units), Totals(exposure)
    of_stores = Totals(panel.pool(panel.units, "store")), Totals(panel.pool(exposure, "store"))
    item, origin = np.broadcast_arrays(item, origin)
    parts = []
    for first in range(0, max(len(item), 1), _ROWS_AT_ONCE):
        row, now = (each[first : first + _ROWS_AT_ONCE, ..., None] for each in (item, origin))
        stop = now - week * np.arange(len(_AGES), dtype=np.int32)
        sold, seen = (totals(row, stop - week, stop) for totals in of_items)
        store_sold, store_seen = (totals(store_of[row], stop - week, stop) for totals in of_stores)
        weight = (seen > week / 3) / (1 / (sold + 0.5) + _WEEKLY_NOISE**2)
        parts.append(
            _clearest(_log_rate(sold, seen), _log_rate(store_sold - sold, store_seen - seen), weight)
        )
    return Trend(*map(np.concatenate, zip(*parts, strict=True)))


def _clearest(own: Floats, others: Floats, weight: Floats) -> Trend:
    fits = [_regress(*(each[..., :weeks] for each in (own, others, weight))) for weeks in _WINDOWS]
    # A change by so many units a week, rather than by a share: near 1, a multiple less 1 is its logarithm.
    multiple = np.exp(own - own[..., :1])
    line = _regress(multiple - 1, others, weight / multiple**2)
    fits.append(line._replace(height=own[..., 0] + np.log(np.maximum(1 + line.height, 0.1))))
    clearest = np.argmax([fit.clarity for fit in fits], axis=0)
    return Trend(*(np.choose(clearest, each) for each in zip(*fits, strict=True)))


def _log_rate(sold: Floats, seen: Floats) -> Floats:
    return np.log((np.maximum(sold, 0) + 0.5) / (np.maximum(seen, 0) + 0.01))


def _regress(logs: Floats, others: Floats, weight: Floats) -> Trend:
    """What the store's `others` share of a trend is its season, which the learners follow better."""
    weeks, is_whole, weight = logs.shape[-1], weight.all(axis=-1), weight + 1e-6
    centre, height = (np.vecdot(weight, each) / weight.sum(axis=-1) for each in (_AGES[:weeks], logs))
    ages, logs = _AGES[:weeks] - centre[..., None], logs - height[..., None]
    leverage = weight * ages
    spread = np.vecdot(leverage, ages)
    slope, shared = (np.vecdot(leverage, each) / spread for each in (logs, others))
    misfit = np.vecdot(weight, (logs - slope[..., None] * ages) ** 2) / (weeks - 2)
    own = np.clip(slope - shared, np.minimum(slope, 0), np.maximum(slope, 0))
    evidence = (own**2 * spread / np.maximum(misfit, 0.5) / weeks / _HALF_CLEAR_T**2) ** 3
    doubt = 1 + (misfit / _MOST_MISFIT) ** 4 + (slope / _STEEPEST) ** 6
    return Trend(height - slope * centre, slope, evidence / (evidence + 1) / doubt * is_whole)


def of_trend(base: Baseline) -> Iterator[Feature]:
    week = base.panel.week
    trend = fit_trend(base.panel, base.exposure, base.item, base.last + 1)
    ahead = _DAMPING_WEEKS * (1 - np.exp(-(base.lead + 0.5) / week / _DAMPING_WEEKS))
    expected = trend.height + np.minimum(trend.slope, 0) * ahead
    yield "trend", Use.FLEETING, np.clip(expected - np.log(base.level), -2, 1.5)
    yield "trend clarity", Use.LABEL, trend.clarity
