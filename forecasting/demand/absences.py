"""Stretches without a sale: true zeros, an item off the shelf, or one not yet or no longer listed."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Flags, Floats
from forecasting.demand.arrays import spells
from forecasting.demand.episodes import Episodes, paint

CHANCE = 0.001  # a run of zeros less likely than this is no accident
LONGEST_SELL_OUT_DAYS = 28  # an item missing for longer was not being sold
_LONGEST_WAIT_DAYS = 182  # however slow the item, this long without a sale ends it
_NEIGHBOURHOOD_WEEKS = {1: 8, 7: 26}


@dataclass(frozen=True)
class Absences:
    not_listed: Flags
    zero_run: Flags


def find_absences(units: Floats, counted: Flags, exact: Flags, step_days: int) -> Absences:
    """`counted` marks the periods in which a sale could have been seen; others don't break a run."""
    sold = units > 0
    periods = sold.shape[1]
    row, start, stop = spells(~sold)
    # One sale shared out over a month's weeks is still one sale.
    tally, hits = _running_count(counted | sold), _running_count(np.where(exact, sold, np.minimum(units, 1)))
    length = tally[row, stop] - tally[row, start]
    leading, trailing = start == 0, stop == periods
    long_enough = (length >= 2) | leading
    row, start, stop, length, leading, trailing = (
        values[long_enough] for values in (row, start, stop, length, leading, trailing)
    )

    reach, launch = _NEIGHBOURHOOD_WEEKS[step_days] * 7 // step_days, sold.argmax(axis=1)[row]
    # How often the item sold on either side, leaving out the sales that bound the run by definition.
    sides = []
    for low, high in ((start - 1 - reach, start - 1), (stop + 1, stop + 1 + reach)):
        low, high = np.clip(low, launch, periods), np.clip(high, launch, periods)
        sides.append((hits[row, high] - hits[row, low], tally[row, high] - tally[row, low]))
    before, after = sides
    rate, unlikely = _judge(before[0] + after[0], before[1] + after[1], length)
    # An item that sold now and then, and is back every day, was not on the shelf in between.
    unlikely |= _judge(*after, length)[1] & (length * step_days > LONGEST_SELL_OUT_DAYS)

    days = length * step_days
    gone = (unlikely & (days > LONGEST_SELL_OUT_DAYS)) | (trailing & (days > _LONGEST_WAIT_DAYS))
    never_sold = leading & trailing
    # An item was probably on the shelf for about one usual wait before its first sale.
    wait = np.minimum(np.round(1 / rate - 1), LONGEST_SELL_OUT_DAYS // step_days).astype(int)
    late = leading & ~trailing & (length > 4 * wait)
    stop = np.where(late, stop - wait, stop)
    unlisted = np.where(leading, late | never_sold, gone)
    runs = Episodes(row, start, stop)
    return Absences(
        not_listed=paint(sold.shape, runs[unlisted]),
        zero_run=paint(sold.shape, runs[unlikely & ~unlisted & ~leading]),
    )


def _judge(hits: Floats, seen: Floats, length: Floats) -> tuple[Floats, Flags]:
    """The share of periods with a sale, and whether a run of this `length` is then too long for chance."""
    rate, evidence = (hits + 0.25) / (seen + 1.5), seen + 1.5
    # The rate itself is uncertain: a beta-geometric tail, approximately.
    log_chance = -evidence * np.log1p(-length * np.log1p(-rate) / evidence)
    return rate, log_chance < np.log(CHANCE)


def _running_count(amounts: Flags | Floats) -> Floats:
    return np.pad(amounts.astype(np.float32).cumsum(axis=1), ((0, 0), (1, 0)))
