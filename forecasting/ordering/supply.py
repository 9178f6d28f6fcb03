"""The spans of demand that an order must see the shelf through, and the goods that can serve them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.ordering.newsvendor import unit_step
from forecasting.ordering.problem import Problem
from forecasting.ordering.stock import Batches

_ANY_AMOUNT = 1e9


@dataclass(frozen=True)
class Starts:
    """The mornings to try, sorted by line and day. Each line's first is now."""

    line: Indices
    day: Indices
    # What can be used of the goods that come from that day until this order does. For the first start
    # that is the most that can, however much is in stock.
    supply: Floats

    @property
    def first(self) -> Flags:
        return np.diff(self.line, prepend=-1) > 0

    def lowest_later(self, values: Floats) -> Floats:
        """Per line, over all starts but the first; infinite if there are none."""
        return np.minimum.reduceat(np.where(self.first, np.inf, values), np.flatnonzero(self.first))


def find_starts(problem: Problem, older_expires: Indices) -> Starts:
    """`older_expires` is the day for the stock that no fresh delivery explains."""
    schedule, fresh, coming = problem.schedule, problem.stock.fresh, problem.stock.coming
    lines, sooner = np.arange(len(problem.rows)), coming.day <= schedule.arrival[coming.line]
    oldest = older_expires.copy()
    np.minimum.at(oldest, fresh.line, fresh.expires)
    batches = Batches.sort(
        np.r_[lines, fresh.line, coming.line[sooner], lines],
        np.r_[np.full(len(lines), schedule.now), fresh.day, coming.day[sooner], schedule.arrival],
        np.r_[np.full(len(lines), _ANY_AMOUNT), fresh.units, coming.units[sooner], np.zeros(len(lines))],
        np.r_[oldest, fresh.expires, coming.expires[sooner], np.maximum(schedule.stop, oldest)],
    )
    new_day = (np.diff(batches.line, prepend=-1) > 0) | (np.diff(batches.day, prepend=0) > 0)
    return Starts(batches.line[new_day], batches.day[new_day], _usable_from(problem, batches)[new_day])


def find_spans(problem: Problem, starts: Starts) -> pd.DataFrame:
    """From each start to the stop, then from each to every delivery between this order and the stop.

    `later` is what comes within the span, after this order.
    """
    schedule, coming, size = problem.schedule, problem.stock.coming, len(problem.rows)
    within = (coming.day > schedule.arrival[coming.line]) & (coming.day < schedule.stop[coming.line])
    line, units = coming.line[within], coming.units[within]
    spans = pd.DataFrame({"start": np.arange(len(starts.line)), "line": starts.line, "day": starts.day})
    whole = spans.assign(stop=schedule.stop[starts.line], later=np.bincount(line, units, size)[starts.line])
    if not within.any():
        return whole
    before = pd.Series(units).groupby(line).cumsum() - units
    parts = spans.merge(pd.DataFrame({"line": line, "stop": coming.day[within], "later": before}))
    return pd.concat([whole, parts], ignore_index=True)


def _usable_from(problem: Problem, batches: Batches) -> Floats:
    """For each batch, how much of it and of its line's later ones is sold or still fresh at the stop."""
    line = batches.line
    backwards = pd.Series(batches.units[::-1]).groupby(line[::-1], sort=False)
    total = backwards.cumsum().to_numpy()[::-1]
    expiring = (batches.expires < problem.schedule.stop[line]) & (batches.units > 0)
    if not expiring.any():
        return total
    # No more of a batch and those before it can be used than is sold before it expires.
    limit = np.full(len(line), np.inf)
    limit[expiring] = (
        problem.expected(line[expiring], 0, batches.expires[expiring]) + (total - batches.units)[expiring]
    )
    limit = pd.Series(limit[::-1]).groupby(line[::-1], sort=False).cummin().to_numpy()[::-1]
    step = unit_step(problem.weighed[line])
    usable = np.round((limit - problem.expected(line, 0, batches.day)) / step) * step
    return np.clip(usable, 0, total)
