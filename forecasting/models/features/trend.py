"""A steady rise or fall over the last weeks, and how clear it is."""

from collections.abc import Iterator

import numpy as np

from forecasting.demand.episodes import Totals
from forecasting.models.features.baseline import Baseline
from forecasting.models.features.table import Feature, Use

_WEEKS = 8
_AGES = -0.5 - np.arange(_WEEKS, dtype=np.float32)  # the middle of each week, from the origin
_HALF_CLEAR_T = 6  # the slope's t statistic; a single step in the level gives about 4.5
_DAMPING_WEEKS = 3  # the trend is carried on for at most this long


def of_trend(base: Baseline) -> Iterator[Feature]:
    """A weighted regression of the logarithms of the weekly totals on time."""
    week = base.panel.week
    stop = base.last[:, None] + 1 - week * np.arange(_WEEKS)
    sold, exposure = (
        Totals(values)(base.item[:, None], stop - week, stop) for values in (base.panel.units, base.exposure)
    )
    logs = np.log((sold + 0.5) / (exposure + 0.01) / base.level[:, None])
    weight = (exposure > week / 3) / (1 / (sold + 0.5) + 0.01) + 1e-6  # a count's variance, and 10% more
    total = weight.sum(axis=1, keepdims=True)
    centre, height = ((weight * values).sum(axis=1, keepdims=True) / total for values in (_AGES, logs))
    ages, logs = _AGES - centre, logs - height
    spread = (weight * ages**2).sum(axis=1)
    slope = (weight * ages * logs).sum(axis=1) / spread
    misfit = (weight * (logs - slope[:, None] * ages) ** 2).sum(axis=1) / (_WEEKS - 2)
    t_squared = slope**2 * spread / np.maximum(misfit, 0.5)
    clarity = t_squared**3 / (t_squared**3 + _HALF_CLEAR_T**6) * (exposure > week / 3).all(axis=1)
    ahead = _DAMPING_WEEKS * (1 - np.exp(-(base.lead + 0.5) / week / _DAMPING_WEEKS))
    trend = np.clip(height[:, 0] + slope * (ahead - centre[:, 0]), -2, 1.5)
    yield "trend", Use.FLEETING, trend
    yield "trend clarity", Use.LABEL, clarity
