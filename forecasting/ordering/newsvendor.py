"""The stock that serves one span of demand at the least expected cost, and its rounding to packs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.inventory import CASE_CHANCES
from forecasting.models import Demand
from forecasting.ordering.costs import Costs

WEIGHED_STEP = 0.1
_TINY = 1e-7


@dataclass(frozen=True)
class Packing:
    """What can be ordered: nothing, or any multiple of `pack` from `smallest` up."""

    pack: Floats
    smallest: Floats

    @classmethod
    def from_terms(cls, pack: Floats, min_order: Floats, weighed: Flags) -> "Packing":
        pack = np.where(np.isnan(pack), unit_step(weighed), pack)
        return cls(pack, np.maximum(round_up(min_order, pack), pack))

    def take(self, lines: Indices | Flags) -> "Packing":
        return Packing(self.pack[lines], self.smallest[lines])

    def above(self, need: Floats) -> Floats:
        return np.where(need > _TINY, np.maximum(round_up(need, self.pack), self.smallest), 0)


@dataclass(frozen=True)
class Newsvendor:
    """Stock `y` costs `short x E(demand - y)+ + hold x E(y - demand)+ + waste x E(y - lifetime demand)+`,
    and `stranded` for each unit that is short only if the next delivery fails.

    With nothing but the first two, the best stock is the `short / (short + hold)` quantile of demand:

    >>> demand = Demand(np.array([10.0]), np.array([10.0]), np.array([False]))
    >>> costs = Costs(*np.array([[2.0], [1.0], [0.0], [0.0], [0.0]]))
    >>> float(Newsvendor.plain(demand, costs).best_stock()[0])
    11.0
    """

    demand: Demand  # until the next delivery
    lifetime: Demand  # until the goods expire
    costs: Costs
    longer: Demand  # until the delivery after the next, or until they expire
    error: Floats  # lines x 1, or lines x `CASE_CHANCES`: how much more there really is than `y`

    @classmethod
    def plain(cls, demand: Demand, costs: Costs) -> "Newsvendor":
        return cls(demand, demand, costs, demand, np.zeros((len(demand.mean), 1)))

    def take(self, lines: Indices | Flags) -> "Newsvendor":
        demand, lifetime, longer = (_take(each, lines) for each in (self.demand, self.lifetime, self.longer))
        return Newsvendor(demand, lifetime, self.costs.take(lines), longer, self.error[lines])

    def best_stock(self) -> Floats:
        guess = self.demand.quantile(self.costs.short / (self.costs.short + self.costs.hold))
        return self._lowest(lambda own, lines, stock: own._next_unit_cost(stock) >= -(_TINY**2), guess)

    def reorder_point(self, pack: Floats, highest: Floats) -> Floats:
        """The least stock at which one more pack would not pay, but no more than `highest`."""

        def is_enough(own: Newsvendor, lines: Indices, stock: Floats) -> Flags:
            dearer = own.expected_cost(stock + pack[lumpy[lines]]) > own.expected_cost(stock)
            return dearer | (stock >= highest[lumpy[lines]] - _TINY)

        point, lumpy = highest.copy(), np.flatnonzero((pack > unit_step(self.demand.weighed)) & (highest > 0))
        point[lumpy] = self.take(lumpy)._lowest(is_enough, (highest - pack / 2)[lumpy])
        return point

    def serving(self, share: float) -> Floats:
        """The least stock that meets this share of the demand."""

        def is_enough(own: Newsvendor, lines: Indices, stock: Floats) -> Flags:
            return own._average(Demand.shortage, own.demand, stock) <= (1 - share) * own.demand.mean + _TINY

        return self._lowest(is_enough, self.demand.mean)

    def expected_cost(self, stock: Floats) -> Floats:
        costs, missed = self.costs, self._average(Demand.shortage, self.demand, stock)
        really = stock + self.error @ self._chances
        cost = costs.short * missed + costs.hold * (really - self.demand.mean + missed)
        if costs.waste.any():
            cost += costs.waste * (
                really - self.lifetime.mean + self._average(Demand.shortage, self.lifetime, stock)
            )
        if costs.stranded.any():
            cost += costs.stranded * (self._average(Demand.shortage, self.longer, stock) - missed)
        return cost

    def _next_unit_cost(self, stock: Floats) -> Floats:
        costs, unsold = self.costs, self._average(Demand.cdf, self.demand, stock)
        cost = costs.hold * unsold - costs.short * (1 - unsold)
        if costs.waste.any():
            cost += costs.waste * self._average(Demand.cdf, self.lifetime, stock)
        if costs.stranded.any():
            cost -= costs.stranded * (unsold - self._average(Demand.cdf, self.longer, stock))
        return cost

    @property
    def _chances(self) -> Floats:
        return CASE_CHANCES if self.error.shape[1] > 1 else np.ones(1)

    def _average(self, measure: Callable[[Demand, Floats], Floats], demand: Demand, stock: Floats) -> Floats:
        """Over the cases."""
        really = stock + self.error.T
        if measure is Demand.cdf:  # it steps at whole pieces, and would round every case down
            really = np.where(demand.weighed, really, np.round(really))
        return self._chances @ measure(demand, really)

    def _lowest(self, is_enough: Callable[["Newsvendor", Indices, Floats], Flags], guess: Floats) -> Floats:
        """The least stock, in whole steps, that is enough: outwards from the guess, then by halves."""
        step = unit_step(self.demand.weighed)
        low, high = np.full(len(step), -1.0), np.full(len(step), np.inf)  # too little, and enough
        lines, trial, stride = np.arange(len(step)), np.maximum(np.ceil(guess / step - _TINY), 0), 1
        while len(lines):
            enough = is_enough(self.take(lines), lines, trial * step[lines])
            high[lines[enough]], low[lines[~enough]] = trial[enough], trial[~enough]
            lines = lines[high[lines] - low[lines] > 1]
            found = np.isfinite(high[lines])
            above = np.where(found, high[lines], low[lines] + 2 * stride)
            trial, stride = np.maximum((low[lines] + above) // 2, above - stride), 2 * stride
        return (high * step).round(6)


def unit_step(weighed: Flags) -> Floats:
    return np.where(weighed, WEIGHED_STEP, 1.0)


def round_up(units: Floats, step: Floats) -> Floats:
    return (np.ceil(units / step - _TINY) * step).round(6) + 0.0  # adding zero turns -0.0 into 0.0


def _take(demand: Demand, lines: Indices | Flags) -> Demand:
    return Demand(demand.mean[lines], demand.variance[lines], demand.weighed[lines])
