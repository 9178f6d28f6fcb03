"""What is known, at each origin, about how unsteady an item is: the features of a forecast's spread."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import ratio
from forecasting.demand.history import History, Status
from forecasting.models.features.panel import DemandPanel
from forecasting.models.features.seasons import weekday_factors
from forecasting.models.features.smoothing import ewm_rate, ewm_sum, trailing_week
from forecasting.models.features.trend import fit_trend
from forecasting.progress import SILENT, Progress

TRAITS = (
    "constant",
    "size",
    "rise",
    "fall",
    "daily",
    "weekly",
    "surprise",
    "lead",
    "promo",
    "youth",
    "slump",
    "gaps",
)
# Set by judgement. The slopes of spread.py are fitted given these, so refit them after a change.
_USUAL_VARIATION, _PURCHASES_OF_TRUST = 0.15, 20  # squared; what an item with no past is taken to have
_LEAST_VARIATION, _MOST_VARIATION = 0.01, 5
_MEMORY_DAYS, _LEVEL_DAYS = 120, 21  # half-lives
_LATELY_PERIODS = {1: 2.5, 7: 0.7}  # a half-life, by days in a period
_LEAST_SIZE, _USUAL_SIZE = 0.03, 3  # purchases a period
_FEW_PURCHASES, _SURPRISE_PURCHASES = 5, 2  # added so that a slow seller's chance sales say little
_PROMOTED_WEIGHT = 0.1
_FORESEEN_SHARE = 0.85  # of the unsteadiness, where a trend is clear
# Derived: Poisson's variance of a day about its own week's mean, and of a week about an earlier level.
_CHANCE_IN_A_DAY, _CHANCE_IN_A_WEEK = 6 / 7, 1.1


@dataclass(frozen=True)
class Volatility:
    """Arrays are items x origins."""

    step_days: int
    level: Floats
    daily: Floats  # variance about the week's own mean beyond Poisson's, over the squared level
    weekly: Floats  # the same for weekly totals about the level before them
    surprise: Floats  # how far the last few periods lie from the level
    weeks_seen: Floats
    long_run: Floats  # the level, with a long memory
    gaps: Floats  # the share of the recent past in which it was absent
    portion: Floats  # items x 1: the size of one purchase, which sets the least possible variance

    def traits(self, origin: Indices, lead: Indices, mean: Floats, promo: Flags | None) -> Floats:
        """Items x columns x TRAITS, for forecasts whose columns have these origins and leads."""
        level = self.level[:, origin]
        a_week = 7 / self.step_days
        change = np.clip(np.log((mean * a_week + 0.5) / (level * a_week + 0.5)), -2, 2)
        columns = (
            1,
            np.log((mean / self.portion + _LEAST_SIZE) / _USUAL_SIZE),
            np.maximum(change, 0),
            np.maximum(-change, 0),
            np.log(self.daily[:, origin] / _USUAL_VARIATION),
            np.log(self.weekly[:, origin] / _USUAL_VARIATION),
            self.surprise[:, origin],
            np.log(lead / a_week + 0.5),
            0 if promo is None else promo,
            1 / (1 + self.weeks_seen[:, origin] / 2),
            np.clip(np.log((self.long_run[:, origin] * a_week + 0.5) / (mean * a_week + 0.5)), -1, 1),
            self.gaps[:, origin],
        )
        return np.stack(np.broadcast_arrays(*columns), axis=-1, dtype=np.float32)


def missed_sales(history: History) -> tuple[Floats, Floats]:
    """Items x periods: the chance of a sell-out, and the mean of what it then missed."""
    chance = (history.status == Status.SOLD_OUT).astype(np.float32)
    if history.sold_out_chance is not None:
        chance = np.where(history.sold_out_chance > 0, history.sold_out_chance, chance)
    return chance, ratio(np.fmax(history.demand - history.sales, 0), chance, 0)


def hidden_variance(history: History) -> Floats:
    """A recovered figure is a mean. What was really missed is about exponential, and may be nothing."""
    chance, missed = missed_sales(history)
    return chance * (2 - chance) * missed**2 * (history.sales > 0)


def measure_volatility(history: History, origins: Indices, progress: Progress = SILENT) -> Volatility:
    panel = DemandPanel(history)
    units, week = panel.units, panel.week
    selling = (units > 0).sum(axis=1)
    portion = np.where(
        history.items["weighed"], np.clip(units.sum(axis=1) / np.maximum(selling, 1) / 2, 0.01, 1), 1
    ).astype(np.float32)[:, None]
    plain = panel.observed * history.exact[history.store_of]
    if panel.promo is not None:
        plain = plain * np.where(panel.promo, np.float32(_PROMOTED_WEIGHT), 1)
    # In its first week an item has no level to stray from.
    plain = plain * (panel.observed.cumsum(axis=1) > week)
    at = origins - 1

    hidden = hidden_variance(history)

    def variation(actual: Floats, expected: Floats, chance: Floats, hidden: Floats) -> Floats:
        """Scaled by the expected size, so that one busy season does not settle it for good."""
        progress.report(0.6)
        weight = plain / (expected + _FEW_PURCHASES * portion)
        memory, trust = panel.periods(_MEMORY_DAYS), _PURCHASES_OF_TRUST * portion
        excess = ewm_sum(((actual - expected) ** 2 + hidden - chance * portion) * weight, memory)[:, at]
        size = ewm_sum(expected**2 * weight, memory)[:, at]
        found = (np.maximum(excess, 0) + trust * _USUAL_VARIATION) / (size + trust)
        return np.minimum(found + _LEAST_VARIATION, _MOST_VARIATION)

    progress.report(0.3)
    level = ewm_rate(units, panel.observed, panel.periods(_LEVEL_DAYS))
    before = level[:, np.maximum(np.arange(panel.past) - week, 0)]
    if week > 1:
        days = trailing_week(panel.observed)
        total = trailing_week(units)
        usual = total / np.maximum(days, 1) * weekday_factors(panel, 13)
        daily = variation(units, usual, usual * _CHANCE_IN_A_DAY, hidden)
        weekly = variation(
            total, before * days, (total + before * days) / 2 * _CHANCE_IN_A_WEEK, trailing_week(hidden)
        )
    else:
        daily = weekly = variation(units, before, (units + before) / 2 * _CHANCE_IN_A_WEEK, hidden)
    lately = ewm_rate(units, panel.observed, _LATELY_PERIODS[history.step_days])[:, at]
    few = _SURPRISE_PURCHASES * portion
    surprise = np.abs(np.log((lately + few) / (level[:, at] + few)))
    weeks_seen = ewm_sum(panel.observed * history.exact[history.store_of], 1e6)[:, at] / week
    long_run = ewm_rate(units, panel.observed, panel.periods(_MEMORY_DAYS))[:, at]
    gaps = 1 - ewm_rate(panel.observed, panel.known, panel.periods(_MEMORY_DAYS))[:, at]
    # A change that the forecast follows is no reason for spare.
    trend = fit_trend(panel, panel.observed, np.arange(len(units))[:, None], origins)
    unforeseen = 1 - _FORESEEN_SHARE * trend.clarity
    level = level[:, at] + trend.clarity * (np.exp(np.minimum(trend.height, 20)) - level[:, at])
    weekly, surprise = weekly * unforeseen, surprise * unforeseen
    return Volatility(history.step_days, level, daily, weekly, surprise, weeks_seen, long_run, gaps, portion)
