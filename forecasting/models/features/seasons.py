"""Patterns that come round: weekdays, the year, holidays and pay days, shared among related items."""

import numpy as np
import pandas as pd
from scipy import ndimage, sparse

from forecasting.array_types import Floats
from forecasting.models.features.panel import DemandPanel
from forecasting.models.features.smoothing import ewm_sum, trailing_week

RELATIVES = ("shop", "category", "sku", "item")
_UNITS_OF_TRUST = 30  # an item or group with this many units is believed as much as its parent
_LONGEST_LEAD_DAYS = 56
_RUSH_MULTIPLE = 4


def weekday_factors(panel: DemandPanel, half_life_weeks: float) -> Floats:
    """For each period, how its weekday has compared with the others, as known at its close."""
    if panel.week == 1:
        return np.ones_like(panel.units)
    total, count = (trailing_week(values) for values in (panel.units, panel.known))
    # The first days are measured against the first week, so that one week of sales shows a pattern.
    total[:, :7], count[:, :7] = total[:, :7][:, -1:], count[:, :7][:, -1:]
    even = panel.known * total / np.maximum(count, 1)
    sold, expected = (ewm_sum(values, half_life_weeks, stride=7) for values in (panel.units, even))
    return np.maximum(shrink(panel, sold, expected, ("store", "aisle", "item")), 0.02)


def shrink(
    panel: DemandPanel,
    sold: Floats,
    expected: Floats,
    levels: tuple[str, ...],
    trust: float = _UNITS_OF_TRUST,
    usual: float = 1,
    shared: Floats | None = None,
) -> Floats:
    """Items x periods: sold / expected at the last of `levels`, each level leaning on the one before.

    Each level must divide the one before it. `shared` stands for `sold` where items are pooled.
    """
    factor: Floats = np.full((1, sold.shape[1]), usual, np.float32)
    above = panel.groups["shop"]
    for level in levels:
        members = panel.groups[level]
        parents = np.zeros(members.max() + 1, int)
        parents[members] = above
        counted = sold if shared is None or level == "item" else shared
        factor = (panel.pool(counted, level) + trust * factor[parents]) / (
            panel.pool(expected, level) + trust
        )
        above = members
    return factor[above]


def surrounding_level(panel: DemandPanel, exposure: Floats, days: int) -> Floats:
    """What each period would have sold at the mean rate of the `days` around it."""
    width = int(panel.periods(days)) | 1
    sold, weight = (
        ndimage.uniform_filter1d(values, width, axis=1, mode="constant") for values in (panel.units, exposure)
    )
    return exposure * np.maximum(sold, 0) / np.maximum(weight, 1e-4)


def year_echo(panel: DemandPanel, spread_days: int, years: int = 4) -> sparse.csr_array:
    """Periods x past periods: weights on the same time of earlier years, `spread_days` either side."""
    reach = int(panel.periods(spread_days))
    lags = {
        round(365.25 * year / 7) * panel.week + offset: 0.5 ** (year - 1) * (1 - abs(offset) / (reach + 1))
        for year in range(1, years + 1)
        for offset in range(-reach, reach + 1)
    }
    shape = (len(panel.dates), panel.past)
    lags = {lag: weight for lag, weight in lags.items() if lag < shape[0]} or {0: 0.0}
    return sparse.diags_array(
        list(lags.values()), offsets=[-lag for lag in lags], shape=shape, dtype=np.float32
    ).tocsr()


def holiday_echo(panel: DemandPanel, holidays: pd.DataFrame) -> sparse.csr_array:
    """Weights on the periods that stood in the same place beside the same holiday in earlier years."""
    step = 7 // panel.week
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
    return _echo_of(panel, (code[:, None] == code[: panel.past]) & (code >= 0)[:, None], 300)


def pay_day_echo(panel: DemandPanel) -> sparse.csr_array:
    """Weights on the same days of earlier months."""
    day = panel.dates.day.to_numpy()
    apart = np.abs(day[:, None] - day[: panel.past])
    return _echo_of(panel, apart <= (1 if panel.week > 1 else 3), _LONGEST_LEAD_DAYS + 21)


def _echo_of(panel: DemandPanel, alike: np.ndarray, least_days_ago: int) -> sparse.csr_array:
    ago = np.arange(len(panel.dates))[:, None] - np.arange(panel.past)
    return sparse.csr_array((alike & (ago >= panel.periods(least_days_ago))).astype(np.float32))


def echo(
    panel: DemandPanel,
    weights: sparse.csr_array,
    expected: Floats,
    levels: tuple[str, ...],
    trust: float = _UNITS_OF_TRUST,
) -> Floats:
    """Items x periods: how sales compared with `expected` in the periods that each one echoes."""
    sold, usual = panel.units @ weights.T, expected @ weights.T
    return shrink(panel, sold, usual, levels, trust, shared=without_rushes(sold, usual))


def without_rushes(sold: Floats, expected: Floats) -> Floats:
    """What an item's sales may say about other items: its own one-off rush says nothing."""
    return np.minimum(sold, _RUSH_MULTIPLE * (expected + 1))
