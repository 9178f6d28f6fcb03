"""Rows that are ready for a learner."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Flags, Floats, Indices


@dataclass(frozen=True)
class Sample:
    x: Floats  # rows x standardised predictors
    y: Floats
    weights: Floats

    def __len__(self) -> int:
        return len(self.y)

    def __getitem__(self, chosen: Flags | Indices) -> "Sample":
        return Sample(self.x[chosen], self.y[chosen], self.weights[chosen])

    def at_most(self, count: int) -> "Sample":
        """A seeded choice of the rows."""
        if len(self) <= count:
            return self
        return self[np.sort(np.random.default_rng(0).choice(len(self), count, replace=False))]

    def mean(self, values: Floats) -> float:
        return float(np.average(values, weights=self.weights))
