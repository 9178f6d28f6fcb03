"""A rough rate of sales: enough to judge how well a period's sales fit an empty shelf."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from forecasting.array_types import Flags, Floats, Indices

_HALF_LIFE_DAYS = 28
_USUAL_VARIATION = 0.15  # of demand beyond Poisson's, squared; stands in until an item has shown its own
_PRIOR_DAYS = 5
# The rate itself is uncertain, as a gamma of this shape. So each further day with no sale says less.
_RATE_CERTAINTY = 3.0


@dataclass(frozen=True)
class Pace:
    """Periods x items, each as known at the item's last sale before that period."""

    daily: Floats  # units
    variation: Floats  # of a period's demand beyond Poisson's, as a share of its squared mean
    no_sale: Floats  # the chance of it with stock on the shelf, given the run without one so far
    portion: Floats  # per item: the size of one purchase

    def of_items(self, items: Indices) -> "Pace":
        return Pace(*(values[..., items] for values in vars(self).values()))

    def odds_of_more(self, period: int, items: Indices, sold: Floats, days: int) -> Floats:
        """P(demand > sold) / P(demand = sold), for negative binomial purchases."""
        portion = self.portion[items]
        count, mean = sold / portion, np.maximum(self.daily[period, items] * days / portion, 1e-3)
        size = 1 / self.variation[period, items].astype(float)
        failure = mean / (mean + size)
        exactly = np.exp(
            special.xlogy(count, failure)
            + size * np.log1p(-failure)
            - special.betaln(count + 1, size)
            - np.log(count + size)
        )
        return np.minimum((special.betainc(count + 1, size, failure) + 1e-30) / (exactly + 1e-30), 1e3)


def measure_pace(sold: Floats, seen: Flags, days: Indices, weighed: Flags) -> Pace:
    """`seen` marks the periods whose sales are taken for demand."""
    selling = seen & (sold > 0)
    typical = np.where(selling, sold, 0).sum(axis=0) / np.maximum(selling.sum(axis=0), 1)
    portion = np.where(weighed, np.clip(typical / 2, 0.01, 1), 1).astype(np.float32)
    # Exponentially weighted sums of days, periods, units, squared units and periods with a sale.
    running, at_last_sale = np.zeros((2, 5, sold.shape[1]), np.float32)
    sums, waited = np.empty((5, *sold.shape), np.float32), np.zeros(sold.shape, np.float32)
    for now, length in enumerate(days.tolist()):
        sums[:, now] = at_last_sale
        units, counts = sold[now] / portion, seen[now]
        fading = np.where(counts, np.float32(0.5 ** (length / _HALF_LIFE_DAYS)), np.float32(1))
        running = (
            running * fading
            + np.stack([counts * np.float32(length), counts, units, units**2, units > 0]) * counts
        )
        at_last_sale = np.where(selling[now], running, at_last_sale)
        if now + 1 < len(days):
            waited[now + 1] = (waited[now] + counts) * ~selling[now]

    exposure, periods, units, squares, hits = sums
    daily = units / np.maximum(exposure, 1)
    mean = units / np.maximum(periods, 1)
    prior = _PRIOR_DAYS * (mean**2 + 1)
    excess = np.maximum(squares - units * mean - units, 0)
    variation = np.clip((excess + prior * _USUAL_VARIATION) / (units * mean + prior), 0.03, 10)
    by_formula = (1 + mean * variation) ** (-1 / variation)
    none = np.clip((periods - hits + _PRIOR_DAYS * by_formula) / (periods + _PRIOR_DAYS), 1e-3, 1)
    strength = none ** (-1 / _RATE_CERTAINTY) - 1
    no_sale = (1 + strength / (1 + strength * waited)) ** -_RATE_CERTAINTY
    return Pace(daily * portion, variation, no_sale, portion)
