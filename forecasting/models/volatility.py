"""What is known, at each origin, about how unsteady an item is: the predictors of a forecast's spread."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.history import History
from forecasting.models.pooled.seasons import trailing_week, weekday_factors
from forecasting.models.pooled.timeline import fading_rate, fading_sum, lay_timeline
from forecasting.progress import SILENT, Progress

TRAITS = ("constant", "size", "rise", "fall", "daily", "weekly", "surprise", "lead", "promo", "youth")
_USUAL_VARIATION = 0.15  # squared; what an item with no past is taken to have
_MEMORY_DAYS = 120


@dataclass(frozen=True)
class Volatility:
    """Arrays are origins x items."""

    step_days: int
    level: Floats
    daily: Floats  # variance about the week's own mean beyond Poisson's, over the squared level
    weekly: Floats  # the same for weekly totals about the level before them
    surprise: Floats  # how far the last few periods lie from the level
    weeks_seen: Floats
    portion: Floats  # per item: the size of one purchase, which sets the least possible variance

    def traits(self, origin: Indices, lead: Indices, mean: Floats, promo: Flags | None) -> Floats:
        """Items x columns x TRAITS, for forecasts whose columns have these origins and leads."""
        level, daily, weekly, surprise, weeks_seen = (
            values[origin].T
            for values in (self.level, self.daily, self.weekly, self.surprise, self.weeks_seen)
        )
        a_week = 7 / self.step_days
        change = np.clip(np.log((mean * a_week + 0.5) / (level * a_week + 0.5)), -2, 2)
        columns = (
            1,
            np.log((mean / self.portion[:, None] + 0.03) / 3),
            np.maximum(change, 0),
            np.maximum(-change, 0),
            np.log(daily / _USUAL_VARIATION),
            np.log(weekly / _USUAL_VARIATION),
            surprise,
            np.log(lead / a_week + 0.5),
            0 if promo is None else promo,
            1 / (1 + weeks_seen / 2),
        )
        return np.stack(
            [np.broadcast_to(column, mean.shape) for column in columns], axis=-1, dtype=np.float32
        )


def measure_volatility(history: History, origins: Indices, progress: Progress = SILENT) -> Volatility:
    line = lay_timeline(history)
    units, week = line.units, line.week
    selling = (units > 0).sum(axis=0)
    portion = np.where(
        history.items["weighed"], np.clip(units.sum(axis=0) / np.maximum(selling, 1) / 2, 0.01, 1), 1
    ).astype(np.float32)
    plain = line.known * history.exact[history.store_of].T
    if line.promo is not None:
        plain = plain * np.where(line.promo, np.float32(0.1), 1)
    # In its first week an item has no level to stray from.
    plain = plain * (line.known.cumsum(axis=0) > week)
    at = origins - 1

    def variation(actual: Floats, expected: Floats, chance: Floats) -> Floats:
        """Scaled by the expected size, so that one busy season does not settle it for good."""
        progress.report(0.6)
        weight = plain / (expected + 5 * portion)
        excess = fading_sum(
            ((actual - expected) ** 2 - chance * portion) * weight, line.periods(_MEMORY_DAYS)
        )[at]
        size = fading_sum(expected**2 * weight, line.periods(_MEMORY_DAYS))[at]
        trust = 20 * portion
        return np.clip((np.maximum(excess, 0) + trust * _USUAL_VARIATION) / (size + trust) + 0.01, 0, 5)

    progress.report(0.3)
    level = fading_rate(units, line.known, line.periods(21))
    before = level[np.maximum(np.arange(line.past) - week, 0)]
    if week > 1:
        days = trailing_week(line.known)
        total = trailing_week(units)
        usual = total / np.maximum(days, 1) * weekday_factors(line, 13)
        daily, weekly = (
            variation(units, usual, usual * 6 / 7),
            variation(total, before * days, (total + before * days) * 0.55),
        )
    else:
        daily = weekly = variation(units, before, (units + before) * 0.55)
    lately = fading_rate(units, line.known, 2.5 if week > 1 else 0.7)[at]
    surprise = np.abs(np.log((lately + 2 * portion) / (level[at] + 2 * portion)))
    weeks_seen = fading_sum(line.known * history.exact[history.store_of].T, 1e6)[at] / week
    return Volatility(history.step_days, level[at], daily, weekly, surprise, weeks_seen, portion)
