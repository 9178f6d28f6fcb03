"""A finished forecast: each item's demand distribution for any span of days."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.models.distribution import Demand
from forecasting.models.published.quantiles import LEVELS, at_level


@dataclass(frozen=True)
class Forecast:
    """Arrays are items x periods, in the rows of the history.

    A period's error has two parts: `noise`, a variance independent between periods, and `drift`, a
    standard deviation shared by all of them. So a span's variance is sum(noise) + sum(drift) ** 2.
    """

    dates: pd.DatetimeIndex
    step_days: int
    mean: Floats
    noise: Floats
    drift: Floats
    weighed: Flags  # per item
    model: str  # the one that ran, which may be simpler than the one asked for
    notes: tuple[str, ...] = ()
    quantile_ratios: Floats | None = None  # items x days x LEVELS, over the mean, if the model fits them

    def after(self, periods: int) -> "Forecast":
        """Without the first periods."""
        mean, noise, drift = (values[:, periods:] for values in (self.mean, self.noise, self.drift))
        ratios = None if self.quantile_ratios is None else self.quantile_ratios[:, periods:]
        dates = self.dates[periods:]
        return replace(self, dates=dates, mean=mean, noise=noise, drift=drift, quantile_ratios=ratios)

    def fitted_quantile(self, rows: Indices, day: Indices, level: Floats) -> Floats:
        """The model's own quantile of each day's demand; NaN if it fits none, or past the horizon."""
        if self.quantile_ratios is None:
            return np.full(len(rows), np.nan)
        within = np.clip(day, 0, len(self.dates) - 1)
        multiple = at_level(self.quantile_ratios[rows, within], LEVELS, level)
        return np.where(day == within, multiple * self.mean[rows, within], np.nan)

    def each_period(self) -> Demand:
        return Demand(self.mean, self.noise + self.drift**2, self.weighed[:, None])

    def running_total(self) -> Demand:
        variance = self.noise.cumsum(axis=1) + self.drift.cumsum(axis=1) ** 2
        return Demand(self.mean.cumsum(axis=1), variance, self.weighed[:, None])

    def between(self, rows: Indices, start: Indices | int, stop: Indices | int) -> Demand:
        """Total demand of these items from day `start` up to, not including, day `stop`.

        Day 0 is `dates[0]`. Part of a week gets its share. Past the horizon the last week repeats.
        """
        mean, noise, drift = (
            np.maximum(self._sum_until(values, rows, stop) - self._sum_until(values, rows, start), 0)
            for values in (self.mean, self.noise, self.drift)
        )
        return Demand(mean, noise + drift**2, self.weighed[rows])

    def _sum_until(self, values: Floats, rows: Indices, day: Indices | int) -> Floats:
        horizon = values.shape[1]
        week = min(7 // self.step_days, horizon)
        periods = np.broadcast_to(np.maximum(day, 0) / self.step_days, len(rows))
        repeats = np.ceil(np.maximum(periods - horizon, 0) / week)
        periods = periods - repeats * week
        chosen = values[rows].astype(float)
        shares = np.clip(periods[:, None] - np.arange(horizon), 0, 1)
        return (chosen * shares).sum(axis=1) + repeats * chosen[:, -week:].sum(axis=1)
