"""Estimate what sold-out periods would have sold."""

import numpy as np
from scipy import special

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import group_sum, ratio, window_sum
from forecasting.progress import Progress

_ROUNDS = 4  # more would run away on the days when everything sold out


def recover_demand(
    demand: Floats,
    sold_out: Floats,
    promo: Flags | None,
    store_of: Indices,
    weighed: Flags,
    week: int,
    progress: Progress,
) -> Floats:
    """Replace each sold-out figure by the mean of demand, given that it was at least that much.

    `sold_out` is the chance of it, and a figure moves that share of the way.
    The usual demand depends on the recovered figures in turn, so the two are iterated.
    """
    touched = np.flatnonzero(sold_out.any(axis=1))
    if not len(touched):
        return demand
    cells = sold_out[touched] > 0
    floor, chance = demand[touched][cells], sold_out[touched][cells]
    # Selling nothing from an empty shelf says nothing about demand; selling out of some stock does.
    informative = ~np.isnan(demand) & ~((sold_out >= 0.5) & (demand == 0))
    recovered = np.nan_to_num(demand)
    mask = informative[touched].astype(np.float32)
    piece = np.broadcast_to(~weighed[touched, None], cells.shape)[cells]
    doubt = np.zeros(cells.shape, np.float32)
    filled = recovered[touched]
    rounds = _ROUNDS if floor.any() or (chance < 0.5).any() else 1
    for done in range(rounds):
        progress.report(done / rounds)
        traffic = _traffic(recovered, informative, store_of, week)[store_of[touched]]
        usual = (
            _usual(filled * mask, mask * traffic, None if promo is None else promo[touched], week) * traffic
        )
        excess = _excess_variance(filled, usual, doubt, mask)
        variance = (usual + excess * usual**2)[cells]
        mean, spread = _moments_at_least(floor, usual[cells], variance, piece)
        filled[cells] = floor + chance * (mean - floor)
        doubt[cells] = chance * (spread + (1 - chance) * (mean - floor) ** 2)
        recovered[touched] = filled
    return np.where(np.isnan(demand), np.nan, recovered)


def _traffic(filled: Floats, informative: Flags, store_of: Indices, week: int) -> Floats:
    """Stores x periods: how busy each was against the weeks around it, from the items on the shelf."""
    mask = informative.astype(np.float32)
    width = 8 * week + 1
    level = ratio(window_sum(filled * mask, width), window_sum(mask, width), 0) * mask
    # The constant pulls towards 1 in a store that sells too little to tell.
    return (group_sum(filled * mask, store_of) + 20) / (group_sum(level, store_of) + 20)


def _usual(units: Floats, exposure: Floats, promo: Flags | None, week: int) -> Floats:
    """Demand per unit of exposure: a local level, by the item's own weekdays and its promotion lift."""
    pattern = np.ones_like(units)
    overall = ratio(units.sum(axis=1), exposure.sum(axis=1), 0)[:, None]
    for day in range(week if week > 1 else 0):
        sold, expected = units[:, day::week].sum(axis=1), (exposure[:, day::week] * overall).sum(axis=1)
        pattern[:, day::week] = ((sold + 20) / (expected + 20))[:, None]
    if promo is not None and promo.any():
        base = ratio((units * ~promo).sum(axis=1), (exposure * ~promo).sum(axis=1), overall[:, 0])
        sold, expected = (units * promo).sum(axis=1), (exposure * promo).sum(axis=1) * base
        shared = (sold.sum() + 1) / (expected.sum() + 1)
        pattern *= np.where(promo, ((sold + 20 * shared) / (expected + 20))[:, None], 1)
    exposure = exposure * pattern
    level = ratio(units.sum(axis=1), exposure.sum(axis=1), 0)[:, None]
    for weeks in (12, 4):
        width = weeks * week + 1
        # A period is left out of its own level, or it would seem less surprising than it was.
        others = (
            np.maximum(window_sum(units, width) - units, 0),
            np.maximum(window_sum(exposure, width) - exposure, 0),
        )
        level = (others[0] + level) / (others[1] + 1)
    return level * pattern


def _excess_variance(filled: Floats, usual: Floats, doubt: Floats, mask: Floats) -> Floats:
    """Each item's variance beyond Poisson's, as a share of its squared mean."""
    surplus = (((filled - usual) ** 2 + doubt - usual) * mask).sum(axis=1)
    return np.clip(ratio(surplus, (usual**2 * mask).sum(axis=1), 0), 0.02, 2)[:, None]


def _moments_at_least(floor: Floats, mean: Floats, variance: Floats, piece: Flags) -> tuple[Floats, Floats]:
    """Mean and variance of negative binomial demand, given that it is at least `floor`."""
    mean = np.maximum(mean.astype(float), 1e-6)
    dispersion = np.maximum(variance / mean, 1.001)
    size, failure = mean / (dispersion - 1), 1 - 1 / dispersion
    count = np.where(piece, np.ceil(floor), floor + 0.5 * (floor > 0))

    def tail(order: int) -> Floats:
        return np.where(
            count > order, special.betainc(np.maximum(count - order, 1e-9), size + order, failure), 1
        )

    chance = tail(0)
    first = ratio(mean * tail(1), chance, floor)
    second = ratio(mean**2 * (1 + 1 / size) * tail(2), chance, floor * (floor - 1)) + first
    return np.maximum(first, floor), np.maximum(second - first**2, 0)
