"""Quantiles that a model has fitted itself, by which goods that keep one day are ordered."""

from typing import Protocol, runtime_checkable

import numpy as np
from scipy import special

from forecasting.array_types import Floats
from forecasting.demand.arrays import ratio
from forecasting.demand.history import History, Outlook
from forecasting.progress import Progress

LEVELS = (0.1, 0.35, 0.5, 0.67, 0.9)


@runtime_checkable
class FitsQuantiles(Protocol):
    def mean_and_quantiles(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        """Expected demand and then each of LEVELS, stacked on items x periods."""


def quantile_ratios(fitted: object, history: History, outlook: Outlook, progress: Progress) -> Floats | None:
    """Items x days x LEVELS, as multiples of the mean, so that they follow a closed day or an uplift.

    None unless the model fits quantiles of single days.
    """
    if not isinstance(fitted, FitsQuantiles) or history.step_days > 1:
        return None
    figures = fitted.mean_and_quantiles(history, outlook, progress)
    return np.moveaxis(ratio(figures[1:], figures[:1], 1), 0, -1).astype(np.float32)


def at_level(quantiles: Floats, levels: tuple[float, ...], wanted: Floats) -> Floats:
    """Each row's own quantile, on a line through the two nearest that were fitted, in normal scores.

    >>> at_level(np.array([[10.0, 14], [10, 14]]), (0.5, 0.9), np.array([0.9, 0.1])).round(1).tolist()
    [14.0, 6.0]
    """
    if len(levels) == 1:
        return quantiles[:, 0]
    quantiles, row = np.sort(quantiles, axis=1), np.arange(len(quantiles))  # separate fits may cross
    known, score = special.ndtri(levels), special.ndtri(np.clip(wanted, 0.001, 0.999))
    upper = np.clip(np.searchsorted(known, score), 1, len(levels) - 1)
    share = (score - known[upper - 1]) / (known[upper] - known[upper - 1])
    return np.maximum((1 - share) * quantiles[row, upper - 1] + share * quantiles[row, upper], 0)
