"""Months in which an item that sells all year steps up, and from which it steps down, on the same dates."""

from itertools import pairwise

import numpy as np

from forecasting.array_types import Flags, Floats
from forecasting.demand.arrays import ratio, spells, window_sum

_SHORTEST_DAYS, _LONGEST_DAYS = 64, 213  # a shorter one is a peak
_LEAST_STEP = 2.5  # times the demand on the other side of an edge
_LEAST_AT_EDGE = 0.6  # of the season's pace: a gradual season is left to the models
_EDGE_DAYS = 14  # how far an edge may move from year to year, and how much is looked at on either side
_OVERRUN_DAYS = 7
_PACE_DAYS = 21
_FEWEST_UNITS = 30  # in `_PACE_DAYS` of the season


def high_season_factors(units: Floats, exposure: Floats, step: int, ahead: int) -> Floats:
    """Rows x periods, with `ahead` more: how many times the low season's demand. It takes two years alike."""
    factors = np.ones((len(units), units.shape[1] + ahead), np.float32)
    if units.shape[1] * step < 365 + _SHORTEST_DAYS:
        return factors
    width = _PACE_DAYS // step
    pace = ratio(window_sum(units, width), window_sum(exposure, width).round(4), 0)
    low, high = np.quantile(pace[:, ::width], [0.25, 0.88], axis=1)
    for row in np.flatnonzero((low > 0) & (high > _LEAST_STEP * low) & (high * width >= _FEWEST_UNITS)):
        divide = (high[row] - low[row]) / np.log(high[row] / low[row])  # a count is as likely at either pace
        _write(factors[row], units[row], exposure[row], pace[row], divide, step)
    return factors


def _write(factors: Floats, units: Floats, exposure: Floats, pace: Floats, divide: float, step: int) -> None:
    now, year, edge = len(units), round(365.25 / step), _EDGE_DAYS // step

    def rate(first: int, end: int) -> float:
        span = slice(max(first, 0), end)
        return float(ratio(units[span].sum(), exposure[span].sum()))

    def is_abrupt(start: int, stop: int) -> bool:
        inside = np.array([rate(start, start + edge), rate(stop - edge, stop)])
        outside = np.array([rate(start - edge, start), rate(stop, stop + edge)])
        return bool((inside > np.maximum(_LEAST_STEP * outside, _LEAST_AT_EDGE * rate(start, stop))).all())

    spans = _busy_spans(units - divide * exposure, pace > divide, step)
    whole = [span for span in spans if is_abrupt(*span)]
    if len(whole) < 2 or any(np.abs(np.subtract(b, a) - year).max() > edge for a, b in pairwise(whole)):
        return
    coming = np.array(whole[-2:]) + year * np.array([[2], [1]])
    first, end, overrun = coming.min(), coming.max(), _OVERRUN_DAYS // step
    if now > end + overrun or (now > coming[:, 0].max() + overrun and not rate(now - overrun, now) > divide):
        return  # this year is not like those
    in_season = np.zeros(len(factors))
    for start, stop in coming:
        in_season[start:stop] += 1 / len(coming)
    for start, stop in whole:
        in_season[start:stop] = 1
    if spans[-1] != whole[-1] and spans[-1][1] > first:  # this year's, as far as it has come
        in_season[first:now] = 0
        in_season[slice(*spans[-1])] = 1
    lift = np.mean([rate(*span) for span in whole]) / rate(whole[-2][1], whole[-1][0])
    factors += (lift - 1) * in_season


def _busy_spans(excess: Floats, busy: Flags, step: int) -> list[tuple[int, int]]:
    """The long busy runs, each edge moved to where the running total of the excess turns."""
    running, reach = np.pad(excess.cumsum(), (1, 0)), _PACE_DAYS // step
    spans = []
    for start, stop in zip(*spells(busy[None])[1:], strict=True):
        if _SHORTEST_DAYS <= (stop - start) * step <= _LONGEST_DAYS + _PACE_DAYS:
            first, last = max(start - reach, 0), stop - reach
            turns = running[first : start + reach].argmin(), running[last : stop + reach].argmax()
            spans.append((int(first + turns[0]), int(last + turns[1])))
    return spans
