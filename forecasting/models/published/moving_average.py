"""The weighted moving average: the baseline of Pivkin's paper."""

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.arrays import ratio
from forecasting.demand.history import History, Outlook
from forecasting.models.interface import Budget
from forecasting.progress import Progress

WEIGHTS = np.array([0.4, 0.3, 0.2, 0.1], np.float32)  # of the same weekday one to four weeks ago


def weighted_average(lags: Floats) -> Floats:
    """`lags` has the four weeks on its last axis, newest first. Missing ones give up their weight.

    >>> float(weighted_average(np.array([10.0, 20, 30, 40])).round(4))
    20.0
    """
    return ratio(np.nan_to_num(lags) @ WEIGHTS, ~np.isnan(lags) @ WEIGHTS)


class MovingAverage:
    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        week, horizon = history.week, len(outlook.dates)
        past = len(WEIGHTS) * week
        recent = history.demand[:, -past:]
        series = np.pad(recent, ((0, 0), (past - recent.shape[1], horizon)), constant_values=np.nan)
        fallback = _latest_level(history.demand, past)
        for period in range(past, past + horizon):
            average = weighted_average(series[:, period - week * np.arange(1, len(WEIGHTS) + 1)])
            series[:, period] = np.where(np.isnan(average), fallback, average)
        return series[:, past:]


def fit(history: History, budget: Budget, progress: Progress) -> MovingAverage:
    return MovingAverage()


def _latest_level(demand: Floats, periods: int) -> Floats:
    """The mean of each item's last known periods, for a weekday that all four weeks lack."""
    known = ~np.isnan(demand)
    latest = known & (known[:, ::-1].cumsum(axis=1, dtype=np.int16)[:, ::-1] <= periods)
    return ratio(np.where(latest, demand, 0).sum(axis=1), latest.sum(axis=1), 0)
