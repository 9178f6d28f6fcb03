"""Stretches in which a series sold far more than around them, and whether other years repeat them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import ratio
from forecasting.demand.calendar import Calendar
from forecasting.demand.named_days import FEASTS, SHOPPING_DAYS

YEARS = np.array([-2, -1, 0, 1, 2])  # the columns of `Alignment` arrays
THIS_YEAR, NEXT_YEAR = 2, 3
_LONGEST_TIED_DAYS = 63  # a longer episode follows the date, whatever holidays fall in it
_TIED_DAYS = (7, 14)  # how far before its start, and after its end, an episode's holiday may lie
_ENDS_WITHIN_DAYS = 3
_FLANK_DAYS = (14, 35)
_FEWEST_DAYS_ON_FILE = 6
_HOLIDAY_HANDICAP, _FEAST_BONUS = 0.03, 0.1  # as shares of the fit, to settle near ties


@dataclass(frozen=True)
class Episodes:
    row: Indices
    start: Indices
    stop: Indices

    def __getitem__(self, chosen: Flags) -> "Episodes":
        return Episodes(self.row[chosen], self.start[chosen], self.stop[chosen])


class Totals:
    """Sums of an array's rows over any spans, which may reach outside it."""

    def __init__(self, values: Floats | Flags) -> None:
        self._running = np.zeros((len(values), values.shape[1] + 1), np.float32)
        np.cumsum(values, axis=1, out=self._running[:, 1:])

    def __call__(self, row: Indices, start: Indices, stop: Indices) -> Floats:
        start, stop = (np.clip(edge, 0, self._running.shape[1] - 1) for edge in (start, stop))
        return self._running[row, stop] - self._running[row, start]


@dataclass(frozen=True)
class Alignment:
    """Episodes x YEARS, by the date or the holiday that each episode follows best."""

    shift: Indices  # periods to the same time of that year
    repeat: Floats  # the signal then, against the episode's own; NaN where that time is not on file
    flanks: Floats  # the same for the weeks on either side of it
    ends_on_feast: Flags  # per episode: at a feast or shopping day that has come


class Clocks:
    """The ways in which a year comes round: by the date, or by one of the holidays."""

    def __init__(self, dates: pd.DatetimeIndex, step_days: int, calendar: Calendar) -> None:
        self.step, self._end = step_days, len(dates) * step_days
        margin = pd.Timedelta(days=2 * 366 + 60)
        self._holidays = {
            key: (days - dates[0]).days.to_numpy()
            for key, days in calendar.recurring(dates[0] - margin, dates[-1] + margin).items()
        }

    def align(self, episodes: Episodes, signal: Floats | Flags, known: Flags) -> Alignment:
        """`signal` is rows x periods: what marks an episode, and is about 0 outside one."""
        sums, counts, step = Totals(signal * known), Totals(known), self.step
        row, start, stop = (values[:, None] for values in (episodes.row, episodes.start, episodes.stop))
        needed = np.minimum((stop - start) / 2, max(_FEWEST_DAYS_ON_FILE // step, 1))

        def mean(at: Indices | slice, first: Indices, end: Indices) -> Floats:
            count = counts(row[at], first, end)
            return np.where(count >= needed[at], ratio(sums(row[at], first, end), count), np.nan)

        every = slice(None)
        own = mean(every, start, stop)

        def fit(at: Indices | slice, shift: Indices) -> Floats:
            others = np.delete(ratio(mean(at, start[at] + shift, stop[at] + shift), own[at]), THIS_YEAR, 1)
            return ratio(np.nansum(others, axis=1), np.isfinite(others).sum(axis=1), 0)

        shift = np.tile(np.round(YEARS * 365.25 / step).astype(int), (len(row), 1))
        best, ends_on_feast = fit(every, shift), np.zeros(len(row), bool)
        first_day, end_day = episodes.start * step, episodes.stop * step
        for (name, is_local), days in self._holidays.items():
            place = np.clip(np.searchsorted(days, first_day - _TIED_DAYS[0]), 2, len(days) - 3)
            over = days[place] + (name in SHOPPING_DAYS)  # people buy on such a day, but before a feast
            near = (days[place] >= first_day - _TIED_DAYS[0]) & (over <= end_day + _TIED_DAYS[1])
            is_big = is_local and (name in FEASTS or name in SHOPPING_DAYS)
            late = end_day - days[np.minimum(np.searchsorted(days, first_day), len(days) - 1)]
            closes = is_big & (late >= -_ENDS_WITHIN_DAYS) & (late < _ENDS_WITHIN_DAYS + step)
            closes &= over <= self._end
            ends_on_feast |= closes
            at = np.flatnonzero(near & (end_day - first_day <= _LONGEST_TIED_DAYS))
            moved = np.round((days[place[at, None] + YEARS] - days[place[at, None]]) / step).astype(int)
            score = fit(at, moved) + np.where(closes[at], _FEAST_BONUS, -_HOLIDAY_HANDICAP)
            better = score > best[at]
            shift[at[better]], best[at[better]] = moved[better], score[better]

        near_edge, far_edge = (days // step for days in _FLANK_DAYS)
        first, end = start + shift, stop + shift
        sides = [(first - far_edge, first - near_edge), (end + near_edge, end + far_edge)]
        flanks = np.maximum(*(ratio(sums(row, *side), counts(row, *side), 0) for side in sides))
        return Alignment(shift, ratio(mean(every, first, end), own), ratio(flanks, own, 0), ends_on_feast)


def paint(shape: tuple[int, ...], episodes: Episodes) -> Flags:
    """Rows x periods: inside one of these episodes, which must not overlap."""
    edges = np.zeros((shape[0], shape[1] + 1), np.int8)
    edges[episodes.row, episodes.start] += 1
    edges[episodes.row, episodes.stop] -= 1
    return edges.cumsum(axis=1, dtype=np.int8)[:, :-1] > 0


def earlier_years(values: Floats, start: int, stop: int, shift: Indices, repeat: Floats) -> Floats:
    """Years x periods: one row's `values` in an episode's span and in the same span of the years before."""
    periods = np.arange(start, stop) + shift[: THIS_YEAR + 1][np.isfinite(repeat[: THIS_YEAR + 1]), None]
    inside = (periods >= 0) & (periods < len(values))
    return np.where(inside, values[np.clip(periods, 0, len(values) - 1)], np.nan)


def mean_of_years(values: Floats, otherwise: float) -> Floats:
    return ratio(np.nansum(values, axis=0), np.isfinite(values).sum(axis=0), otherwise)
