"""Peaks that come round with a date or a holiday, in series that sell all year."""

import numpy as np
from scipy import ndimage

from forecasting.array_types import Flags, Floats
from forecasting.demand.arrays import carry_back, carry_forward, ratio, spells, window_sum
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

_BASE_WEEKS = 27  # whose median is the usual level
_LONGEST_DAYS = 63
_DEVIATIONS, _DEVIATIONS_FROM_ONE_YEAR = 4.5, 7
_LEAST_REPEAT = 0.4  # of its excess, in the nearest other year
_RIVAL_SHARE = 0.4  # an unexplained peak this large shows that the series leaps by chance
_ONE_DAY_SHARE = 0.8  # of the excess, which makes it one customer's
_SETTLED_DAYS = 7
_SHAPE_DAYS, _UNITS_TO_TRUST_A_DAY, _MOST_TRUST_IN_A_DAY = 5, 30, 0.6
_TRUST_IN_EARLIER_YEARS = 0.3  # as a share of the peak, against what it has brought so far this year


def peak_factors(units: Floats, exposure: Floats, clocks: Clocks, least: float, ahead: int) -> Floats:
    """Rows x periods, with `ahead` more: how many times the usual demand. 1 outside a believed peak.

    A peak is at least `least` times the usual. It is believed if another year repeats it, or if it is very
    clear and ends on a feast that no other year has on file. `exposure` is 0 where `units` are unknown.
    """
    step, periods = clocks.step, units.shape[1]
    factors = np.ones((len(units), periods + ahead), np.float32)
    base, dispersion = _usual_level(units, exposure, 7 // step)
    episodes = _find(units, exposure * base, dispersion, least, step)
    inside = paint(units.shape, episodes)
    spans = episodes.row, episodes.start, episodes.stop
    reach = 56 // step
    around = episodes.row, episodes.start - reach, episodes.stop + reach
    # The median is noisy, and too low for a slow seller. The mean of the weeks around is neither.
    level = ratio(Totals(units * ~inside)(*around) + 1, Totals(exposure * ~inside)(*around), np.inf)
    base[inside] = np.repeat(np.where(np.isfinite(level), level, 1), episodes.stop - episodes.start)
    expected = exposure * base
    sold, usual = Totals(units)(*spans), Totals(exposure)(*spans) * level
    deviations = ratio(sold - np.minimum(usual, sold), np.sqrt(dispersion[episodes.row, 0] * usual), 0)
    clear = (sold >= least * usual) & (deviations >= _DEVIATIONS)
    if not clear.any():
        return factors
    episodes, sold, usual, deviations = episodes[clear], sold[clear], usual[clear], deviations[clear]
    inside = paint(units.shape, episodes)

    found = clocks.align(episodes, ratio(units, base, 0) - exposure, exposure > 0)
    nearest = np.fmax(found.repeat[:, THIS_YEAR - 1], found.repeat[:, NEXT_YEAR])
    one_day = np.maximum.reduceat((units - expected)[inside], _offsets(episodes)) / (sold - usual)
    alone = np.isnan(nearest) & found.ends_on_feast & (deviations >= _DEVIATIONS_FROM_ONE_YEAR)
    alone &= (one_day < _ONE_DAY_SHARE) | (step > 1)
    repeated = nearest >= _LEAST_REPEAT
    chance = ~repeated & ~found.ends_on_feast & (episodes.stop < periods)
    rivals = _rivals(episodes, sold - usual, chance, len(units))
    believed = (repeated & (rivals < periods * step / 364)) | (alone & (rivals == 0))

    shapes = np.where(inside, np.maximum(shape_of(units, expected, inside, step), 1), 1)
    factors[:, :periods] = np.where(paint(units.shape, episodes[believed]), shapes, 1)
    next_start, next_stop = (edge + found.shift[:, NEXT_YEAR] for edge in (episodes.start, episodes.stop))
    for place in np.flatnonzero(believed & (next_stop > periods - _SETTLED_DAYS // step)):
        row, start, stop = episodes.row[place], episodes.start[place], episodes.stop[place]
        excess = (
            mean_of_years(earlier_years(shapes[row], start, stop, found.shift[place], found.repeat[place]), 1)
            - 1
        )
        span = slice(next_start[place], next_stop[place])
        past = len(units[row, span])
        if past:
            rate = _rate_before(units[row], exposure[row], span.start, reach, usual[place] / (stop - start))
            so_far = rate * exposure[row, span]
            prior = _TRUST_IN_EARLIER_YEARS * rate * min(excess.sum(), excess.max() * 7 / step)
            brought = max((units[row, span] - so_far).sum(), 0)
            excess *= (brought + prior + 1) / (so_far @ excess[:past] + prior + 1)
        factors[row, span] = 1 + excess[: len(factors[row, span])]
    return factors


def shape_of(units: Floats, expected: Floats, inside: Flags, step: int) -> Floats:
    """Units over expected, smoothed within the episodes only, so that their edges stay sharp."""
    width = max(_SHAPE_DAYS // step, 1)
    smooth = ratio(window_sum(units * inside, width), window_sum(expected * inside, width).round(5), 1)
    trust = _MOST_TRUST_IN_A_DAY * (smooth * expected) / (smooth * expected + _UNITS_TO_TRUST_A_DAY)
    return smooth + trust * (ratio(units, expected, 0) - smooth)


def _usual_level(units: Floats, exposure: Floats, week: int) -> tuple[Floats, Floats]:
    """Rows x periods: a running median. Rows x 1: the variance of a week's total about it, over its mean."""
    pad = -units.shape[1] % week
    sold, weight = (
        np.pad(values, ((0, 0), (pad, 0))).reshape(len(units), -1, week).sum(axis=2)
        for values in (units, exposure)
    )
    rates = np.nan_to_num(carry_back(carry_forward(ratio(sold, weight))))
    # SciPy ranks quickly only in one dimension.
    padded = np.pad(rates, ((0, 0), (_BASE_WEEKS, _BASE_WEEKS)), mode="reflect")
    median = ndimage.median_filter(padded.ravel(), _BASE_WEEKS).reshape(padded.shape)
    base = np.maximum(median[:, _BASE_WEEKS:-_BASE_WEEKS], np.float32(0.5 / week))
    errors = np.sort(ratio((sold - base * weight) ** 2, base * weight))
    middle = np.take_along_axis(errors, np.isfinite(errors).sum(axis=1, keepdims=True) // 2, axis=1)
    return np.repeat(base, week, axis=1)[:, pad:], np.fmax(middle / 0.455, 1)  # the median of a chi-square


def _find(units: Floats, expected: Floats, dispersion: Floats, least: float, step: int) -> Episodes:
    """Runs of busy weeks, each cut to the periods that fit a peak's rate better than the usual."""
    sold, usual = (window_sum(values, 7 // step) for values in (units, expected))
    busy = sold > np.maximum(np.sqrt(least) * usual, usual + np.sqrt(dispersion * usual)) + 1e-3
    runs = Episodes(*spells(busy))
    excess = Totals(units - expected)(runs.row, runs.start, runs.stop)
    noise = np.sqrt(
        dispersion[runs.row, 0] * np.maximum(Totals(expected)(runs.row, runs.start, runs.stop), 1)
    )
    runs = runs[(excess > _DEVIATIONS / 2 * noise) & ((runs.stop - runs.start - 1) * step <= _LONGEST_DAYS)]
    periods = runs.start[:, None] + np.arange(_LONGEST_DAYS // step + 1)
    cells = runs.row[:, None], np.minimum(periods, units.shape[1] - 1)
    rate = 2 * least - 1
    evidence = (units[cells] * np.log(rate) - expected[cells] * (rate - 1)) * (periods < runs.stop[:, None])
    running = np.pad(evidence.cumsum(axis=1), ((0, 0), (1, 0)))
    stop = (running - np.minimum.accumulate(running, axis=1)).argmax(axis=1)
    before = np.where(np.arange(running.shape[1]) <= stop[:, None], running, np.inf)
    start = running.shape[1] - 1 - before[:, ::-1].argmin(axis=1)
    return Episodes(runs.row, runs.start + start, runs.start + stop)[stop > start]


def _offsets(episodes: Episodes) -> np.ndarray:
    lengths = episodes.stop - episodes.start
    return lengths.cumsum() - lengths


def _rivals(episodes: Episodes, excess: Floats, by_chance: Flags, rows: int) -> Floats:
    """For each episode, how many chance ones of its row are about as large."""
    rank = np.arange(len(excess)) - np.searchsorted(episodes.row, episodes.row)
    table = np.zeros((rows, rank.max() + 1), np.float32)
    table[episodes.row, rank] = excess * by_chance
    return (table[episodes.row] >= _RIVAL_SHARE * excess[:, None]).sum(axis=1)


def _rate_before(units: Floats, exposure: Floats, period: int, reach: int, otherwise: float) -> float:
    span = slice(max(period - reach, 0), period)
    return float((units[span].sum() + otherwise) / (exposure[span].sum() + 1))
