"""The stock that serves one span of demand at the least expected cost, and its rounding to packs."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.models.distribution import Demand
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

    def below(self, need: Floats) -> Floats:
        units = (np.floor(need / self.pack + _TINY) * self.pack).round(6)
        return np.where(units >= self.smallest, units, 0)


@dataclass(frozen=True)
class Newsvendor:
    """Stock `y` costs `short x E(demand - y)+ + hold x E(y - demand)+ + waste x E(y - lifetime demand)+`.

    With no waste the best stock is the `short / (short + hold)` quantile of demand:

    >>> demand = Demand(np.array([10.0]), np.array([10.0]), np.array([False]))
    >>> costs = Costs(*np.array([[2.0], [1.0], [0.0], [0.0]]))
    >>> float(Newsvendor(demand, demand, costs).best_stock()[0])
    11.0
    """

    demand: Demand  # until the next delivery
    lifetime: Demand  # until the goods expire
    costs: Costs

    def take(self, lines: Indices | Flags) -> "Newsvendor":
        return Newsvendor(_take(self.demand, lines), _take(self.lifetime, lines), self.costs.take(lines))

    def best_stock(self) -> Floats:
        best = self.demand.quantile(self.costs.short / (self.costs.short + self.costs.hold))
        step = unit_step(self.demand.weighed)
        # In steps: `high` is always enough and `low` too little. Waste only ever lowers the answer.
        high = np.ceil(best / step - _TINY)
        low = np.full(len(high), -1.0)
        lines = np.flatnonzero((self.costs.waste > 0) & (high > 0))
        trial = high[lines] - 1  # most goods keep long enough for this one trial to settle it
        while len(lines):
            enough = self.take(lines)._is_enough(trial * step[lines])
            high[lines[enough]], low[lines[~enough]] = trial[enough], trial[~enough]
            lines = lines[high[lines] - low[lines] > 1]
            trial = (high[lines] + low[lines]) // 2
        return (high * step).round(6)

    def expected_cost(self, stock: Floats) -> Floats:
        missed = self.demand.shortage(stock)
        cost = self.costs.short * missed + self.costs.hold * (stock - self.demand.mean + missed)
        if self.costs.waste.any():
            cost = cost + self.costs.waste * (stock - self.lifetime.mean + self.lifetime.shortage(stock))
        return cost

    def cheaper_pack(self, need: Floats, supply: Floats, packing: Packing) -> Floats:
        """The order just below or just above the need, whichever costs less on top of `supply`."""
        below, above = packing.below(need), packing.above(need)
        lines = np.flatnonzero(below < above)
        choice, held = self.take(lines), supply[lines]
        down = choice.expected_cost(held + below[lines]) < choice.expected_cost(held + above[lines])
        above[lines[down]] = below[lines[down]]
        return above

    def _is_enough(self, stock: Floats) -> Flags:
        """Whether one more unit would cost at least what it earns."""
        unsold, costs = self.demand.cdf(stock), self.costs
        return costs.hold * unsold + costs.waste * self.lifetime.cdf(stock) >= costs.short * (1 - unsold)


def unit_step(weighed: Flags) -> Floats:
    return np.where(weighed, WEIGHED_STEP, 1.0)


def round_up(units: Floats, step: Floats) -> Floats:
    return (np.ceil(units / step - _TINY) * step).round(6) + 0.0  # adding zero turns -0.0 into 0.0


def _take(demand: Demand, lines: Indices | Flags) -> Demand:
    return Demand(demand.mean[lines], demand.variance[lines], demand.weighed[lines])
