"""The distribution of demand over a span, for many items at once."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from forecasting.array_types import Flags, Floats

_TINY = 1e-9


@dataclass(frozen=True)
class Demand:
    """Negative binomial for goods sold by the piece, gamma for weighed ones, set by mean and variance.

    All arguments broadcast against the fields.

    >>> float(Demand(np.array([4.0]), np.array([4.0]), np.array([False])).quantile(0.9)[0])
    7.0
    """

    mean: Floats
    variance: Floats
    weighed: Flags

    def cdf(self, units: Floats | float) -> Floats:
        """The chance that demand is at most `units`."""
        return self._cdf(units, size_biased=False)

    def shortage(self, units: Floats | float) -> Floats:
        """Expected demand above `units`: E[max(demand - units, 0)]."""
        above = self.mean * (1 - self._cdf(units, size_biased=True))
        return np.maximum(above - units * (1 - self.cdf(units)), 0)

    def quantile(self, level: Floats | float) -> Floats:
        """The fewest units that meet demand with at least this chance."""
        level = np.clip(level, _TINY, 1 - _TINY)
        shape, scale = self._gamma()
        smooth = special.gammaincinv(shape, level) * scale
        # The gamma of the same moments lands within a few units; step from there to the exact count.
        count = np.round(smooth)
        counted = ~self.weighed
        while (step := counted & (self.cdf(count) < level)).any():
            count = count + step
        while (step := counted & (self.cdf(count - 1) >= level)).any():
            count = count - step
        return np.where(self.mean > _TINY, np.where(self.weighed, smooth, count), 0.0)

    def _gamma(self) -> tuple[Floats, Floats]:
        mean = np.maximum(self.mean, _TINY, dtype=float)
        scale = np.maximum(self.variance / mean, np.where(self.weighed, 1e-6, 1.0))
        return mean / scale, scale

    def _cdf(self, units: Floats | float, size_biased: bool) -> Floats:
        """With `size_biased`, the share of the mean that outcomes up to `units` make up."""
        mean = np.maximum(self.mean, _TINY, dtype=float)
        dispersion = np.maximum(self.variance / mean, 1 + 1e-6)  # counts vary no less than Poisson's
        counts = np.floor(np.add(units, _TINY)) - size_biased
        size = mean / (dispersion - 1) + size_biased
        chance = np.where(counts < 0, 0.0, special.betainc(size, np.maximum(counts, 0) + 1, 1 / dispersion))
        if not np.any(self.weighed):
            return chance
        shape, scale = self._gamma()
        return np.where(
            self.weighed, special.gammainc(shape + size_biased, np.maximum(units, 0) / scale), chance
        )
