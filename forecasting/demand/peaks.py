"""Peaks that come round with a date or a holiday, in series that sell all year."""

from typing import NamedTuple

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
_LEAST_REPEAT, _MOST_REPEAT = 0.4, 3  # of its excess, in the nearest other year
_RIVAL_SHARE = 0.4  # an unexplained peak this large shows that the series leaps by chance
_ONE_DAY_SHARE = 0.8  # of the excess, which makes it one customer's
_LARGE = 2  # times the least that makes a peak
_DEEPEST_LULL = 0.3
_LUCK = 3  # a series whose weeks vary by 0.58 of their mean, beyond Poisson's, keeps the root of a peak
_AROUND_DAYS = 56
_SETTLED_DAYS = 7
_SHAPE_WINDOWS = ((21, 0), (5, 20), (1, 60))  # days, and the units at which each corrects half of the last
_TRUST_IN_EARLIER_YEARS = 0.3  # as a share of the peak, against what it has brought so far this year


class Bar(NamedTuple):
    """What it takes to be a peak."""

    least: float  # times the usual demand
    share: float = 1  # of the usual evidence: a whole store's rise before a feast is no surprise
    lull_days: int = 0  # after a feast's peak, which are part of its pattern


def peak_factors(units: Floats, exposure: Floats, clocks: Clocks, bar: Bar, ahead: int) -> Floats:
    """Rows x periods, with `ahead` more: how many times the usual demand. 1 outside a believed peak.

    A peak is believed if another year repeats it, or if it is very
    clear and ends on a feast that no other year has on file. `exposure` is 0 where `units` are unknown.
    """
    step, periods, least = clocks.step, units.shape[1], bar.least
    factors = np.ones((len(units), periods + ahead), np.float32)
    base, dispersion = _usual_level(units, exposure, 7 // step)
    episodes = _find(units, exposure * base, dispersion, least, step)
    inside = paint(units.shape, episodes)
    spans = episodes.row, episodes.start, episodes.stop
    reach = _AROUND_DAYS // step
    around = episodes.row, episodes.start - reach, episodes.stop + reach
    # The median is noisy, and too low for a slow seller. The mean of the weeks around is neither.
    level = ratio(Totals(units * ~inside)(*around) + 1, Totals(exposure * ~inside)(*around), np.inf)
    base[inside] = np.repeat(np.where(np.isfinite(level), level, 1), episodes.stop - episodes.start)
    expected = exposure * base
    sold, usual = Totals(units)(*spans), Totals(exposure)(*spans) * level
    deviations = ratio(sold - np.minimum(usual, sold), np.sqrt(dispersion[episodes.row, 0] * usual), 0)
    clear = (sold >= least * usual) & (deviations >= _DEVIATIONS * bar.share)
    if not clear.any():
        return factors
    episodes, sold, usual, deviations = episodes[clear], sold[clear], usual[clear], deviations[clear]
    inside = paint(units.shape, episodes)

    found = clocks.align(episodes, ratio(units, base, 0) - exposure, exposure > 0)
    nearest = np.fmax(found.repeat[:, THIS_YEAR - 1], found.repeat[:, NEXT_YEAR])
    one_day = np.maximum.reduceat((units - expected)[inside], _offsets(episodes)) / (sold - usual)
    large = sold >= _LARGE * least * usual
    on_holiday = (found.ends_on_feast | large) & (
        (episodes.stop - episodes.start) * step <= found.build_up_days
    )
    alone = np.isnan(nearest) & on_holiday & (deviations >= _DEVIATIONS_FROM_ONE_YEAR * bar.share)
    alone &= (one_day < _ONE_DAY_SHARE) | (step > 1)
    chance = ~(nearest >= _LEAST_REPEAT) & ~on_holiday & (episodes.stop < periods)
    # The models follow an ordinary peak of a fixed date better than a copy of last year's does.
    repeated = (nearest >= _LEAST_REPEAT) & (found.moves | ((found.ends_on_feast | large) & (step == 1)))
    repeated &= ~(found.repeat[:, NEXT_YEAR] > _MOST_REPEAT)  # something else has happened since
    repeated &= deviations >= _DEVIATIONS * np.sqrt(bar.share)
    rivals = _rivals(episodes, sold - usual, chance, len(units))
    believed = (repeated & (rivals < periods * step / 364)) | (alone & (rivals < 1 / bar.share))

    shapes = np.where(inside, np.maximum(shape_of(units, expected, inside, step), 1), 1)
    lull_stop = np.minimum(episodes.stop + found.ends_on_feast * bar.lull_days // step, periods)
    following = np.where(np.diff(episodes.row, append=-1) == 0, np.roll(episodes.start, -1), periods)
    lulls = Episodes(episodes.row, episodes.stop, np.minimum(lull_stop, following))
    if bar.lull_days:
        after = paint(units.shape, lulls)
        shapes = np.where(after, np.clip(shape_of(units, expected, after, step), _DEEPEST_LULL, 1), shapes)
    # The noisier a series, the more of its largest peaks is luck, which does not come round.
    unsteadiness = (dispersion - 1) / (base.mean(axis=1, keepdims=True) * 7 / step)
    shapes = shapes ** (1 / (1 + _LUCK * unsteadiness))
    episodes = Episodes(episodes.row, episodes.start, lulls.stop)
    factors[:, :periods] = np.where(paint(units.shape, episodes[believed]), shapes, 1)
    next_start, next_stop = (edge + found.shift[:, NEXT_YEAR] for edge in (episodes.start, episodes.stop))
    for place in np.flatnonzero(believed & (next_stop > periods - _SETTLED_DAYS // step)):
        row, start, stop = episodes.row[place], episodes.start[place], episodes.stop[place]
        excess = (
            mean_of_years(earlier_years(shapes[row], start, stop, found.shift[place], found.repeat[place]), 1)
            - 1
        )
        span = slice(next_start[place], next_stop[place])
        if span.start < periods:
            excess = _as_strong_as_so_far(excess, units[row], exposure[row], span.start, step)
        factors[row, span] = 1 + excess[: len(factors[row, span])]
    return factors


def shape_of(units: Floats, expected: Floats, inside: Flags, step: int) -> Floats:
    """Units over expected, smoothed within the episodes only, so that their edges stay sharp."""
    units, expected = units * inside, expected * inside
    # Lumpy sales need more units to show as much as steady ones.
    pairs = (expected[:, 1:] > 0) & (expected[:, :-1] > 0)
    jumps = np.abs(np.diff(np.sqrt(units))) * pairs
    lumpiness = np.maximum(np.pi * ratio(jumps.sum(axis=1), pairs.sum(axis=1), 0) ** 2, 1)[:, None]
    shape: Floats = np.ones_like(units)
    for days, units_to_trust in _SHAPE_WINDOWS:
        sold, usual = (window_sum(values, days // step | 1).round(4) for values in (units, expected))
        evidence = shape * usual / lumpiness
        shape = shape + ratio(evidence, evidence + units_to_trust, 0) * (ratio(sold, usual, 0) - shape)
    return shape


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
    runs = runs[(excess > _DEVIATIONS / 3 * noise) & ((runs.stop - runs.start - 1) * step <= _LONGEST_DAYS)]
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


def _as_strong_as_so_far(excess: Floats, units: Floats, exposure: Floats, start: int, step: int) -> Floats:
    """A peak under way since `start`, scaled by what it has brought against what earlier years did."""
    before, rise = slice(max(start - _AROUND_DAYS // step, 0), start), np.maximum(excess, 0)
    rate = (units[before].sum() + 1) / (exposure[before].sum() + 1)
    so_far = slice(start, min(start + len(excess), len(units)))
    rising = rise[: so_far.stop - start] > 0
    usual = rate * exposure[so_far] * rising
    prior = _TRUST_IN_EARLIER_YEARS * rate * min(rise.sum(), rise.max() * 7 / step) + 1
    brought = max((units[so_far] * rising - usual).sum(), 0)
    return np.minimum(excess, 0) + rise * (brought + prior) / (usual @ rise[: len(usual)] + prior)
