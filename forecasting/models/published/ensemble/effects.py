"""The effect of price on a model's forecasts, and standard errors by drawing whole items."""

from collections.abc import Callable

import numpy as np

from forecasting.array_types import Floats, Indices

_DRAWS = 1_000


def price_responses(predict: Callable[[Floats], Floats], x: Floats, price: int) -> Floats:
    """Each row's change in the forecast per standard deviation, for a random rise in column `price`."""
    move = np.random.default_rng(0).uniform(0.01, 1, len(x))
    moved = x.copy()
    moved[:, price] += move
    return (predict(moved) - predict(x)) / move


class ItemBootstrap:
    """An item's rows go together, since their errors do. Every statistic gets the same draws."""

    def __init__(self, item: Indices) -> None:
        items, self._item = np.unique(item, return_inverse=True)
        self._times = np.random.default_rng(0).multinomial(len(items), [1 / len(items)] * len(items), _DRAWS)

    def means(self, values: Floats) -> Floats:
        """The mean of a figure per row, in each draw."""
        return self._times @ np.bincount(self._item, values) / (self._times @ np.bincount(self._item))
