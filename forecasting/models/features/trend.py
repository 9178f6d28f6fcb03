"""A steady rise or fall over the last weeks, and how clear it is."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from forecasting.array_types import Floats, Indices
from forecasting.demand.episodes import Totals
from forecasting.models.features.baseline import Baseline
from forecasting.models.features.table import Feature, Use

_WEEKS = 8
_AGES = -0.5 - np.arange(_WEEKS, dtype=np.float32)  # the middle of each week, from the origin
_WEEKLY_NOISE = 0.1  # beyond a count's own, as a share
_HALF_CLEAR_T = 6  # the slope's t statistic; a single step in the level gives about 4.5
_MOST_MISFIT, _STEEPEST = 2, 0.35  # a ragged or steep rise (a week, as a logarithm) is a surge, which ends
_DAMPING_WEEKS = 3  # a fall is carried on for at most this long; a rise, on real sales, not at all


class Trend(NamedTuple):
    height: Floats  # the logarithm of the units a period, at the origin
    slope: Floats  # a week
    clarity: Floats  # from 0 to 1


def fit_trend(units: Floats, exposure: Floats, item: Indices, origin: Indices, week: int) -> Trend:
    """For each item and origin, a weighted regression of the logarithms of the weekly totals on time."""
    stop = origin[..., None] - week * np.arange(_WEEKS)
    sold, seen = (Totals(values)(item[..., None], stop - week, stop) for values in (units, exposure))
    logs, usable = np.log((sold + 0.5) / (seen + 0.01)), seen > week / 3
    weight = usable / (1 / (sold + 0.5) + _WEEKLY_NOISE**2) + 1e-6
    centre, height = ((weight * values).sum(axis=-1) / weight.sum(axis=-1) for values in (_AGES, logs))
    ages, logs = _AGES - centre[..., None], logs - height[..., None]
    spread = (weight * ages**2).sum(axis=-1)
    slope = (weight * ages * logs).sum(axis=-1) / spread
    misfit = (weight * (logs - slope[..., None] * ages) ** 2).sum(axis=-1) / (_WEEKS - 2)
    evidence = (slope**2 * spread / np.maximum(misfit, 0.5) / _HALF_CLEAR_T**2) ** 3
    doubt = 1 + (misfit / _MOST_MISFIT) ** 4 + (slope / _STEEPEST) ** 6
    return Trend(height - slope * centre, slope, evidence / (evidence + 1) / doubt * usable.all(axis=-1))


def of_trend(base: Baseline) -> Iterator[Feature]:
    week = base.panel.week
    trend = fit_trend(base.panel.units, base.exposure, base.item, base.last + 1, week)
    ahead = _DAMPING_WEEKS * (1 - np.exp(-(base.lead + 0.5) / week / _DAMPING_WEEKS))
    expected = trend.height + np.minimum(trend.slope, 0) * ahead
    yield "trend", Use.FLEETING, np.clip(expected - np.log(base.level), -2, 1.5)
    yield "trend clarity", Use.LABEL, trend.clarity
