"""Small operations along the periods of an items x periods array."""

import numpy as np
import pandas as pd
from scipy import ndimage, sparse

from forecasting.array_types import Flags, Floats, Indices


def ratio(top: np.ndarray, bottom: np.ndarray, otherwise: Floats | float = np.nan) -> Floats:
    """`top / bottom`, or `otherwise` where `bottom` is not positive."""
    usable = bottom > 1e-9
    return np.where(usable, top / np.where(usable, bottom, 1), otherwise)


def latest_true(flags: Flags) -> Indices:
    """For each period, the latest one up to it that is flagged, or -1."""
    return np.maximum.accumulate(np.where(flags, np.arange(flags.shape[1], dtype=np.int32), -1), axis=1)


def carry_forward(values: Floats) -> Floats:
    return np.take_along_axis(values, np.maximum(latest_true(~np.isnan(values)), 0), axis=1)


def carry_back(values: Floats) -> Floats:
    return carry_forward(values[:, ::-1])[:, ::-1]


def window_sum(values: Floats, width: int) -> Floats:
    """The sum over a centred window of an odd `width`."""
    return np.maximum(ndimage.uniform_filter1d(values, width, axis=1, mode="constant") * width, 0)


def group_sum(values: Floats, groups: Indices) -> Floats:
    """The sum of the rows of each group: groups x periods."""
    count = len(groups)
    members = sparse.csr_array((np.ones(count, values.dtype), (groups, np.arange(count))))
    return members @ values


def group_codes(items: pd.DataFrame, columns: list[str]) -> Indices:
    """Numbered in the order of their first items."""
    codes = np.zeros(len(items), np.int64)
    for column in columns:
        codes = pd.factorize(codes * len(items) + pd.factorize(items[column])[0])[0]
    return codes


def spells(flags: Flags) -> tuple[Indices, Indices, Indices]:
    """Row, first period and one past the last of every run of flags, in the order of `array[flags]`."""
    edges = np.diff(np.pad(flags, ((0, 0), (1, 1))).view(np.int8), axis=1)
    row, start = np.nonzero(edges == 1)
    return row, start, np.nonzero(edges == -1)[1]
