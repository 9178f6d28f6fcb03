"""Items that sell only in their season: when it starts, when it ends, and its shape between."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import ratio, spells, window_sum
from forecasting.demand.episodes import (
    NEXT_YEAR,
    THIS_YEAR,
    Clocks,
    Episodes,
    Totals,
    earlier_years,
    mean_of_years,
    paint,
)
from forecasting.demand.history import Standing
from forecasting.demand.peaks import shape_of

NOTICE_DAYS = 56  # how long before its start or its end a season is spoken of
_GRACE_DAYS = 28  # and how long after
_QUIET_DAYS = 42
_STRAY_SHARE = 0.1  # of the best weeks' pace: less is the odd leftover
_FEWEST_UNITS, _FEWEST_SALES = 15, {1: 5, 7: 2}  # in a season; the sales by days in a period
_LEAST_OVERLAP, _MOST_IN_FLANKS = 0.7, 0.35
_LONGEST_SHAPED_DAYS = 112  # the ups and downs of a longer season are left to the models
_LONGEST_LONE_DAYS = 213  # an item that sold once for longer than this was dropped
_SLACK_DAYS = 21  # how far a season's edges move from year to year
_OVERRUN_DAYS = 7  # past its usual end, or its usual start
_LATELY_DAYS = 14


@dataclass(frozen=True)
class Dormancy:
    factors: Floats  # rows x periods, past and ahead: 0 out of season, and about 1 in it
    seasonal: Flags  # per row: two seasons agree, so the factors hold
    standing: Indices  # per row; SELLING where the season says nothing
    period: Indices  # that the standing speaks of
    rate: Floats  # units a period in the last season


def find_dormancy(units: Floats, exposure: Floats, stopped: Flags, clocks: Clocks, ahead: int) -> Dormancy:
    """`exposure` is 0 where the store did not trade. `stopped` marks the rows lately fallen silent."""
    step, (rows, periods) = clocks.step, units.shape
    episodes = _on_sale(units, exposure, step)
    is_on, known = paint(units.shape, episodes), exposure > 0
    found = clocks.align(episodes, is_on, known)
    spans = episodes.row, episodes.start, episodes.stop
    rate, length = ratio(Totals(units)(*spans), Totals(exposure)(*spans), 0), episodes.stop - episodes.start
    # A year before the item's first season refutes nothing.
    launch = is_on.argmax(axis=1)[episodes.row]
    repeat = np.where(episodes.stop[:, None] + found.shift > launch[:, None], found.repeat, np.nan)
    agrees = (repeat >= _LEAST_OVERLAP) & (found.flanks <= _MOST_IN_FLANKS)
    confirmed = (agrees[:, THIS_YEAR - 1] | agrees[:, NEXT_YEAR]) & ~(repeat[:, 0] == 0)

    next_start, next_stop = (edge + found.shift[:, NEXT_YEAR] for edge in (episodes.start, episodes.stop))
    silence = (periods - episodes.stop) * step
    over = (silence >= _QUIET_DAYS) | (stopped[episodes.row] & (silence >= _OVERRUN_DAYS))
    due = over & ((periods - next_stop) * step < _QUIET_DAYS)
    seasonal = _any(episodes, due, rows) & ~_any(episodes, due & ~confirmed, rows)
    selling = _any(episodes, ~over, rows)
    wait = (next_start - periods) * step
    near = due & (wait <= NOTICE_DAYS) & (next_stop > periods)
    overdue, is_long = wait < -_OVERRUN_DAYS, length * step > _LONGEST_SHAPED_DAYS
    # An item that is on the shelf already says more by its own sales than a late or shapeless season does.
    stirring = ~selling & ~stopped & sold_lately(units, step)
    left_to_models = seasonal & stirring & _any(episodes, near & (overdue | is_long), rows)
    seasonal &= ~left_to_models

    shapes = np.ones(units.shape, np.float32)
    if seasonal.any():
        short = paint(units.shape, episodes[~is_long])[seasonal]
        means = np.zeros(units.shape, np.float32)
        means[is_on] = np.repeat(rate, length)
        shaped = shape_of(units[seasonal], (exposure * means)[seasonal], short, step)
        shapes[seasonal] = np.where(short, np.clip(shaped, 0.2, 5), 1)
    factors = np.ones((rows, periods + ahead), np.float32)
    factors[seasonal] = np.pad((shapes * is_on)[seasonal], ((0, 0), (0, ahead)))
    current = np.full(rows, periods)
    current[episodes.row[~over]] = episodes.start[~over]
    for place in np.flatnonzero(due & seasonal[episodes.row]):
        row, slack = episodes.row[place], _SLACK_DAYS // step
        years = episodes.start[place] - slack, episodes.stop[place] + slack, found.shift[place], repeat[place]
        earlier = earlier_years(np.where(is_on[row], shapes[row], 0), *years)
        _project(factors[row], earlier, next_start[place] - slack, current[row], periods, step)
    coming = factors[:, periods:]
    unforeseen = seasonal & selling & (coming[:, 0] == 0)
    for row in np.flatnonzero(unforeseen):  # it sells when it should not, so the pattern has broken
        ended = next_stop[(episodes.row == row) & due]
        last_sale = episodes.stop[episodes.row == row][-1]
        seasonal[row] = (
            np.abs(last_sale - ended) * step <= _OVERRUN_DAYS + _SLACK_DAYS * (last_sale < ended)
        ).any()
    factors[~seasonal] = 1

    standing, period, last_rate = np.zeros(rows, int), np.zeros(rows, int), np.zeros(rows)
    last_rate[episodes.row] = rate

    def mark(chosen: Indices | Flags, code: Standing, when: Indices | int) -> None:
        standing[chosen], period[chosen] = code, when

    mark(seasonal & (~selling | unforeseen), Standing.OFF_SEASON, 0)
    ends = (coming[:, : NOTICE_DAYS // step + 1] == 0).argmax(axis=1)
    ending = seasonal & selling & (ends > 0)
    mark(ending, Standing.SEASON_ENDS, periods + ends[ending] - 1)
    # With one season on file, we can only ask.
    lone = (length * step <= _LONGEST_LONE_DAYS) & ((episodes.start > 0) | found.ends_on_feast)
    just_over = lone & found.ends_on_feast & stopped[episodes.row] & (silence <= _GRACE_DAYS)
    just_over &= ~is_long & (episodes.start * step >= _QUIET_DAYS)
    just_over &= ~seasonal[episodes.row]
    mark(episodes.row[just_over], Standing.SEASON_ENDS, episodes.stop[just_over] - 1)
    near &= (standing[episodes.row] == Standing.OFF_SEASON) | ~selling[episodes.row]
    for place in np.flatnonzero(near)[::-1]:  # the soonest last
        row = episodes.row[place]
        if seasonal[row] and not overdue[place]:
            mark(row, Standing.SEASON_STARTS, next_start[place])
        elif seasonal[row] or left_to_models[row] or (lone[place] and wait[place] >= -_GRACE_DAYS):
            mark(row, Standing.SEASON_MAY_START, next_start[place])
        last_rate[row] = rate[place]
    return Dormancy(factors, seasonal, standing, period, last_rate)


def sold_lately(units: Floats, step: int) -> Flags:
    return np.nansum(units[:, -_LATELY_DAYS // step :], axis=1) > 0


def _on_sale(units: Floats, exposure: Floats, step: int) -> Episodes:
    """The stretches between long quiet ones."""
    roots, width = np.sqrt(units), max(15 // step, 1) | 1
    pace = ratio(window_sum(roots, width), np.maximum(window_sum(exposure, width), width / 2))
    busy = (units > 0) & (pace >= _STRAY_SHARE * pace.max(axis=1, keepdims=True))
    lulls = Episodes(*spells(~busy))
    traded = Totals(exposure > 0)(lulls.row, lulls.start, lulls.stop) * step
    long = ((lulls.stop - lulls.start) * step >= _QUIET_DAYS) & (traded >= _QUIET_DAYS / 2)
    found = Episodes(*spells(~paint(units.shape, lulls[long | (lulls.stop == units.shape[1])])))
    spans = found.row, found.start, found.stop
    real = (Totals(units)(*spans) >= _FEWEST_UNITS) & (Totals(busy)(*spans) >= _FEWEST_SALES[step])
    return found[real | ((units.shape[1] - found.stop) * step < _OVERRUN_DAYS)]


def _project(factors: Floats, earlier: Floats, first: int, started: int, now: int, step: int) -> None:
    """Write one row's coming season from `first` on. `started` is when its present one did, or else `now`."""
    on_sale = mean_of_years(np.sign(earlier), 0)
    shape = mean_of_years(np.where(earlier > 0, earlier, np.nan), 1)
    periods = first + np.arange(len(shape))
    if first <= started < min(now, periods[-1]):  # under way: only its end is in doubt
        on_sale = np.maximum.accumulate(on_sale[::-1])[::-1]
        on_sale = np.minimum(ratio(on_sale, on_sale[min(now - first, len(shape) - 1)], 0), 1)
        since = (periods >= started) & (periods < now)
        factors[periods[since]] = np.where(on_sale.any() | (factors[periods[since]] > 0), shape[since], 0)
    later = (periods >= now) & (periods < len(factors))
    factors[periods[later]] = np.maximum(factors[periods[later]], (on_sale * shape)[later])


def _any(episodes: Episodes, chosen: Flags, rows: int) -> Flags:
    return np.bincount(episodes.row[chosen], minlength=rows) > 0
