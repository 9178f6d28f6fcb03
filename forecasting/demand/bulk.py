"""One-off bulk sales, which are counted only in part."""

import numpy as np
from scipy import ndimage

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import group_sum, ratio, window_sum

_FEWEST_BULK_UNITS = 10
_BULK_FACTOR = 3.0  # times the next largest sale in the weeks around it


def find_bulk(demand: Floats, explained: Flags, store_of: Indices, week: int) -> tuple[Flags, Floats]:
    """Sales far above all others in the weeks around them, and the figures to count instead.

    A peak that is `explained`, shared by the whole store, or seen a year before is real demand.
    """
    filled = np.nan_to_num(demand)
    bulk = np.zeros(demand.shape, bool)
    reach = 8 * week if week > 1 else 13
    peaks = filled == ndimage.maximum_filter1d(filled, 2 * reach + 1, axis=1, mode="constant")
    row, period = np.nonzero(peaks & (filled >= _FEWEST_BULK_UNITS) & ~explained)
    padded = np.pad(demand, ((0, 0), (reach, reach)), constant_values=np.nan)
    around = padded[row[:, None], period[:, None] + np.delete(np.arange(2 * reach + 1), reach)]
    runner_up = np.nan_to_num(around).max(axis=1)
    peak = filled[row, period]

    total = group_sum(filled, store_of)
    open_days = (total > 0).astype(np.float32)
    usual_total = ratio(window_sum(total, 2 * reach + 1), window_sum(open_days, 2 * reach + 1), 0)
    others = total[store_of[row], period] - peak
    year_ago = np.clip(period[:, None] - 52 * week + np.arange(-week, week + 1), 0, None)
    yearly = (period >= 52 * week) & (filled[row[:, None], year_ago].max(axis=1) > peak / _BULK_FACTOR)
    chosen = (
        (peak > _BULK_FACTOR * runner_up + 3 * np.sqrt(runner_up))
        & (np.isfinite(around).sum(axis=1) >= max(week, 4))
        & (others < 2 * usual_total[store_of[row], period])
        & ~yearly
    )
    bulk[row[chosen], period[chosen]] = True
    return bulk, np.maximum(runner_up[chosen], 1)
