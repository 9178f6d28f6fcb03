"""Running sums and means along the periods of an items x periods array. None looks ahead."""

from functools import cache

import numpy as np
from scipy import ndimage

from forecasting.array_types import Flags, Floats
from forecasting.demand.arrays import latest_true

_BLOCK = 56  # periods summed by one matrix product, which is far quicker than a step for each


def ewm_sum(values: Floats | Flags, half_life: float, stride: int = 1) -> Floats:
    """For each period, the sum of it and of every `stride`-th before it, halving each `half_life` steps."""
    within, carried = _decay(half_life, stride)
    values = values.astype(np.float32, copy=False)
    total = np.empty(values.shape, np.float32)
    for start in range(0, values.shape[1], _BLOCK):
        block = values[:, start : start + _BLOCK]
        width = block.shape[1]
        sums = block @ within[:width, :width]
        if start:
            earlier = total[:, start - stride : start]
            sums += earlier * carried[:, :width] if stride == 1 else earlier @ carried[:, :width]
        total[:, start : start + width] = sums
    return total


def ewm_rate(units: Floats | Flags, exposure: Floats, half_life: float) -> Floats:
    """The exponentially weighted mean of units per exposure. It stands still while nothing is known."""
    rate, weight = ewm_sum(units, half_life), ewm_sum(exposure, half_life)
    stale = weight < 1e-12
    rate /= np.maximum(weight, 1e-12, out=weight)
    rows = np.flatnonzero((stale[:, 1:] & ~stale[:, :-1]).any(axis=1))
    rate[rows] = np.take_along_axis(rate[rows], np.maximum(latest_true(~stale[rows]), 0), axis=1)
    return rate


def periods_since(flags: Flags) -> Floats:
    """Periods since the latest flagged one, itself included; before the first, since the start."""
    return (np.arange(flags.shape[1], dtype=np.int32) - latest_true(flags)).astype(np.float32)


def lagged(values: Floats, periods: int) -> Floats:
    """The values of so many periods before. The first ones stand for themselves."""
    return np.hstack([values[:, :periods], values[:, :-periods]])[:, : values.shape[1]]


def trailing_week(values: Floats) -> Floats:
    return np.maximum(ndimage.uniform_filter1d(values, 7, axis=1, mode="constant", origin=3) * 7, 0)


@cache
def _decay(half_life: float, stride: int) -> tuple[Floats, Floats]:
    """The weight in each period of a block: of the block's periods, and of the last sums before it."""
    apart = np.arange(_BLOCK) - np.arange(-stride, _BLOCK)[:, None]
    weights = 0.5 ** (np.abs(apart) / stride / half_life) * ((apart >= 0) & (apart % stride == 0))
    weights = np.where(weights < 1e-20, 0, weights).astype(np.float32)  # subnormal numbers are slow
    return weights[stride:], weights[:stride]
