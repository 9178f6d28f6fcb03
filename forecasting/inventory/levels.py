"""What can happen to the chances of a shelf's levels. Weights are items x levels; level 0 is empty.

Each move changes the weights of its `items` in place. `backward` is its transpose, which carries what
came later back to what was there before.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.array_types import Floats, Indices

_MISCOUNT = 2e-4  # the chance of any one count that has nothing to do with the level


class Move(Protocol):
    def forward(self, weights: Floats) -> None: ...

    def backward(self, later: Floats) -> None: ...


@dataclass(frozen=True)
class Count:
    items: Indices
    level: Indices

    def chance(self, weights: Floats) -> Floats:
        return weights[self.items, self.level] + _MISCOUNT * weights[self.items].sum(axis=1)

    def forward(self, weights: Floats) -> None:
        chance = self.chance(weights)
        weights[self.items] = 0
        weights[self.items, self.level] = chance

    def backward(self, later: Floats) -> None:
        after = later[self.items, self.level]
        later[self.items] = _MISCOUNT * after[:, None]
        later[self.items, self.level] += after


@dataclass(frozen=True)
class Delivery:
    items: Indices
    levels: Indices
    came: Floats

    def forward(self, weights: Floats) -> None:
        before = weights[self.items]
        after = _moved_up(before, self.levels)
        after[:, -1] += np.maximum(before.sum(axis=1) - after.sum(axis=1), 0)
        weights[self.items] = before * (1 - self.came[:, None]) + after * self.came[:, None]

    def backward(self, later: Floats) -> None:
        after = later[self.items]
        moved = _moved_down(after, self.levels, after[:, -1:])
        later[self.items] = after * (1 - self.came[:, None]) + moved * self.came[:, None]


@dataclass(frozen=True)
class Sale:
    """Weighs each level by how well it fits, as a multiple of the fit of a level with goods to spare."""

    items: Indices
    levels: Indices
    just_enough: Floats  # the fit of the level that the sale empties
    too_few: Floats  # of the levels under it
    restocked: Floats  # the chance that any of those was filled up without our knowing
    usual: Floats  # all items x levels: what is left then

    def forward(self, weights: Floats) -> None:
        before = weights[self.items]
        after = _moved_down(before, self.levels, 0)
        short = np.einsum("ij,ij->i", before, np.arange(before.shape[1]) < self.levels[:, None])
        emptied = after[:, 0].copy()
        after[:, 0] = emptied * self.just_enough + short * self.too_few
        weights[self.items] = after + ((emptied + short) * self.restocked)[:, None] * self.usual[self.items]

    def backward(self, later: Floats) -> None:
        after = later[self.items]
        refilled = np.einsum("ij,ij->i", after, self.usual[self.items]) * self.restocked
        short = after[:, 0] * self.too_few + refilled
        after[:, 0] = after[:, 0] * self.just_enough + refilled
        later[self.items] = _moved_up(after, self.levels, short[:, None])


@dataclass(frozen=True)
class Drift:
    """Goods that leave unseen, for all items. An empty shelf stays empty."""

    down: Floats  # items x 1: the chance of one level less
    up: Floats | None  # of one more, where the sales are only an estimate
    vanish: Floats  # per item: the chance that the whole shelf goes

    def forward(self, weights: Floats) -> None:
        weights[:, 0] += self.vanish * np.einsum("ij->i", weights[:, 1:])
        falling = weights[:, 1:] * self.down
        rising = None if self.up is None else weights[:, 1:-1] * self.up
        weights[:, 1:] -= falling
        weights[:, :-1] += falling
        if rising is not None:
            weights[:, 1:-1] -= rising
            weights[:, 2:] += rising

    def backward(self, later: Floats) -> None:
        change = (later[:, :-1] - later[:, 1:]) * self.down
        if self.up is not None:
            change[:, :-1] += (later[:, 2:] - later[:, 1:-1]) * self.up
        later[:, 1:] += change
        later[:, 1:] += (self.vanish * later[:, 0])[:, None]


@dataclass(frozen=True)
class Expiry:
    items: Indices
    level: Indices  # the highest that is left

    def forward(self, weights: Floats) -> None:
        before = weights[self.items]
        kept = np.arange(weights.shape[1]) < self.level[:, None]
        weights[self.items] = before * kept
        weights[self.items, self.level] = (before * ~kept).sum(axis=1)

    def backward(self, later: Floats) -> None:
        kept = np.arange(later.shape[1]) < self.level[:, None]
        later[self.items] = np.where(kept, later[self.items], later[self.items, self.level][:, None])


def _moved_down(values: Floats, levels: Indices, filler: Floats | float) -> Floats:
    count, width = values.shape
    padded = np.empty((count, 2 * width), values.dtype)
    padded[:, :width], padded[:, width:] = values, filler
    return sliding_window_view(padded, width, axis=1)[np.arange(count), np.minimum(levels, width)]


def _moved_up(values: Floats, levels: Indices, filler: Floats | float = 0) -> Floats:
    count, width = values.shape
    padded = np.empty((count, 2 * width), values.dtype)
    padded[:, :width], padded[:, width:] = filler, values
    return sliding_window_view(padded, width, axis=1)[np.arange(count), width - np.minimum(levels, width)]
