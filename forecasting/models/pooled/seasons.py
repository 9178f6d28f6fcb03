"""Patterns that come round: weekdays, the year, holidays and pay days, shared among related items."""

import numpy as np
import pandas as pd
from scipy import ndimage, sparse

from forecasting.array_types import Floats
from forecasting.models.pooled.timeline import Timeline, fading_sum

RELATIVES = ("shop", "category", "sku", "item")
_UNITS_OF_TRUST = 30  # an item or group with this many units is believed as much as its parent
_LONGEST_LEAD_DAYS = 56


def weekday_factors(line: Timeline, half_life_weeks: float) -> Floats:
    """For each period, how its weekday has compared with the others, as known at its close."""
    if line.week == 1:
        return np.ones_like(line.units)
    total, count = (trailing_week(values) for values in (line.units, line.known))
    # The first days are measured against the first week, so that one week of sales shows a pattern.
    total[:7], count[:7] = total[:7][-1], count[:7][-1]
    even = line.known * total / np.maximum(count, 1)
    sold, expected = (fading_sum(values, half_life_weeks, stride=7) for values in (line.units, even))
    return np.maximum(shrink(line, sold, expected, ("store", "aisle", "item")), 0.02)


def shrink(
    line: Timeline,
    sold: Floats,
    expected: Floats,
    levels: tuple[str, ...],
    trust: float = _UNITS_OF_TRUST,
    usual: float = 1,
) -> Floats:
    """Periods x items: sold / expected at the last of `levels`, each level leaning on the one before.

    Each level must divide the one before it.
    """
    factor: Floats = np.full((len(sold), 1), usual, np.float32)
    above = line.groups["shop"]
    for level in levels:
        members = line.groups[level]
        parents = np.zeros(members.max() + 1, int)
        parents[members] = above
        factor = (line.pool(sold, level) + trust * factor[:, parents]) / (line.pool(expected, level) + trust)
        above = members
    return factor[:, above]


def surrounding_level(line: Timeline, exposure: Floats, days: int) -> Floats:
    """What each period would have sold at the mean rate of the `days` around it."""
    width = int(line.periods(days)) | 1
    sold, weight = (
        ndimage.uniform_filter1d(values, width, axis=0, mode="constant") for values in (line.units, exposure)
    )
    return exposure * np.maximum(sold, 0) / np.maximum(weight, 1e-4)


def year_echo(line: Timeline, spread_days: int, years: int = 4) -> sparse.csr_array:
    """Periods x past periods: weights on the same time of earlier years, `spread_days` either side."""
    reach = int(line.periods(spread_days))
    lags = {
        round(365.25 * year / 7) * line.week + offset: 0.5 ** (year - 1) * (1 - abs(offset) / (reach + 1))
        for year in range(1, years + 1)
        for offset in range(-reach, reach + 1)
    }
    shape = (len(line.dates), line.past)
    lags = {lag: weight for lag, weight in lags.items() if lag < shape[0]} or {0: 0.0}
    return sparse.diags_array(
        list(lags.values()), offsets=[-lag for lag in lags], shape=shape, dtype=np.float32
    ).tocsr()


def holiday_echo(line: Timeline, holidays: pd.DataFrame) -> sparse.csr_array:
    """Weights on the periods that stood in the same place beside the same holiday in earlier years."""
    step = 7 // line.week
    ahead, behind = holidays.days_to // step, (holidays.days_since + step - 1) // step
    before = (ahead <= (3 if step == 1 else 1)) & (holidays.next_holiday != "")
    after = (
        (behind <= (2 if step == 1 else 1)) & (holidays.last_holiday != "") & ~(before & (ahead <= behind))
    )
    label = np.where(
        after,
        holidays.last_holiday + "+" + behind.astype(str),
        np.where(before, holidays.next_holiday + "-" + ahead.astype(str), ""),
    )
    code = np.where(label == "", -1, pd.factorize(label)[0])
    return _echo_of(line, (code[:, None] == code[: line.past]) & (code >= 0)[:, None], 300)


def pay_day_echo(line: Timeline) -> sparse.csr_array:
    """Weights on the same days of earlier months."""
    day = line.dates.day.to_numpy()
    apart = np.abs(day[:, None] - day[: line.past])
    return _echo_of(line, apart <= (1 if line.week > 1 else 3), _LONGEST_LEAD_DAYS + 21)


def _echo_of(line: Timeline, alike: np.ndarray, least_days_ago: int) -> sparse.csr_array:
    ago = np.arange(len(line.dates))[:, None] - np.arange(line.past)
    return sparse.csr_array((alike & (ago >= line.periods(least_days_ago))).astype(np.float32))


def echo(
    line: Timeline,
    weights: sparse.csr_array,
    expected: Floats,
    levels: tuple[str, ...],
    trust: float = _UNITS_OF_TRUST,
) -> Floats:
    """Periods x items: how sales compared with `expected` in the periods that each one echoes."""
    return shrink(line, weights @ line.units, weights @ expected, levels, trust)


def trailing_week(values: Floats) -> Floats:
    return np.maximum(ndimage.uniform_filter1d(values, 7, axis=0, mode="constant", origin=3) * 7, 0)
