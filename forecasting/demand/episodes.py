"""Stretches in which a series sold far more than around them, and whether other years repeat them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import ratio
from forecasting.demand.calendar import Calendar
from forecasting.demand.named_days import EASTER, FEASTS, SHOPPING_DAYS

YEARS = np.array([-2, -1, 0, 1, 2])  # the columns of `Alignment` arrays
THIS_YEAR, NEXT_YEAR = 2, 3
_LONGEST_TIED_DAYS = 63  # a longer episode follows the date, whatever holidays fall in it
# How far an episode's holiday may lie before its start, and after its end.
_DAYS_BEFORE, _DAYS_AFTER = 7, 14
_LENT_DAYS = 50  # a short episode this long before Easter may be Carnival's
_ENDS_WITHIN_DAYS = 3
_BUILD_UP_DAYS = 18  # and for a feast, its own as well
_FLANK_DAYS = (14, 35)
_FEWEST_DAYS_ON_FILE = 6
_TELLING_SHARE = 0.5  # of an episode's mean signal: the slow start of a build-up proves nothing either way
_HOLIDAY_HANDICAP, _FEAST_BONUS = 0.15, 0.1  # as shares of the fit, so that chance picks no holiday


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
    # The rest are per episode.
    moves: Flags  # with a holiday, by more than a week
    build_up_days: Indices  # the longest that the holiday on which it ends can explain; 0 with none
    ends_on_feast: Flags  # a feast or a shopping day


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

        def repeat(at: Indices | slice, shift: Indices) -> Floats:
            """Like against like: where a year is only partly on file, against that part of the episode."""
            first, end = np.maximum(start[at], -shift), np.minimum(stop[at], known.shape[1] - shift)
            part = mean(at, first, end)
            telling = np.where(part >= _TELLING_SHARE * own[at], part, 0)
            return ratio(mean(at, first + shift, end + shift), telling)

        def fit(at: Indices | slice, shift: Indices) -> Floats:
            others = np.delete(repeat(at, shift), THIS_YEAR, 1)
            return ratio(np.nansum(others, axis=1), np.isfinite(others).sum(axis=1), 0)

        by_date = np.round(YEARS * 365.25 / step).astype(int)
        shift = np.tile(by_date, (len(row), 1))
        best, build_up, ends_on_feast = fit(every, shift), np.zeros(len(row), int), np.zeros(len(row), bool)
        first_day, end_day = episodes.start * step, episodes.stop * step
        for (name, is_local), days in self._holidays.items():
            place = np.clip(np.searchsorted(days, first_day - _DAYS_BEFORE), 2, len(days) - 3)
            late = end_day - days[place]
            closes = (late >= -_ENDS_WITHIN_DAYS) & (late < _ENDS_WITHIN_DAYS + step)
            carnival = (name == EASTER) & (end_day - first_day <= _DAYS_AFTER)
            near = (days[place] >= first_day - _DAYS_BEFORE) & (
                -late <= np.where(carnival, _LENT_DAYS, _DAYS_AFTER)
            )
            near, closes = (near, closes) if is_local else (closes, np.zeros_like(closes))
            closes &= days[place] + (name in SHOPPING_DAYS) <= self._end  # people still buy on such a day
            closes &= (end_day < self._end) | (late <= step)  # or it has outlasted the holiday, and goes on
            build_up = np.maximum(
                build_up, closes * (_BUILD_UP_DAYS + (name in FEASTS and FEASTS[name].build_up_days))
            )
            closes &= name in FEASTS or name in SHOPPING_DAYS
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
        moves = (np.abs(shift - by_date) * step > 7).any(axis=1)
        return Alignment(shift, repeat(every, shift), ratio(flanks, own, 0), moves, build_up, ends_on_feast)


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
