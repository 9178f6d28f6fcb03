"""A history, and the outlook after it, as a table with one row per item and period."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import ratio
from forecasting.demand.history import History, Outlook
from forecasting.i18n import tr
from forecasting.models.features.observed import observed
from forecasting.models.features.panel import DemandPanel
from forecasting.models.interface import TooLittleData

LEVEL_PERIODS = {1: 56, 7: 13}  # by step: the span whose mean is an item's usual demand
_FEWEST_EARLIER_PERIODS = {1: 7, 7: 2}
_FEWEST_PERIODS = {1: 21, 7: 8}
_FEWEST_ROWS = 150
_LOWEST_LEVEL = 0.02
_FURTHEST_DAYS = 56


@dataclass(frozen=True)
class Rows:
    item: Indices
    period: Indices
    origin: Indices  # the first period whose demand is not yet known; `period` itself for one step ahead
    weight: Floats  # how many rows this one stands for in a sample

    def __len__(self) -> int:
        return len(self.item)

    def __getitem__(self, chosen: Flags | Indices | slice) -> "Rows":
        return Rows(self.item[chosen], self.period[chosen], self.origin[chosen], self.weight[chosen])

    def latest(self, share: float) -> Flags:
        """The rows of the last periods, about this share of all. Some are always left before them."""
        border = np.clip(np.quantile(self.period, 1 - share), self.period.min() + 1, self.period.max())
        return self.period >= border

    def chunks(self, size: int = 25_000) -> Iterator[tuple[float, "Rows"]]:
        """Parts that are small enough to cancel between, each with the share done before it."""
        for start in range(0, len(self), size):
            yield start / len(self), self[start : start + size]


class TrailingMeans:
    """Means of the known values before any period, for the rows of an array."""

    def __init__(self, values: Floats) -> None:
        known = ~np.isnan(values)
        self._totals = np.zeros((len(values), values.shape[1] + 1), np.float32)
        self.counts = np.zeros(self._totals.shape, np.int16)
        np.cumsum(np.where(known, values, 0), axis=1, out=self._totals[:, 1:])
        np.cumsum(known, axis=1, out=self.counts[:, 1:])

    def mean(
        self, row: Indices, stop: Indices, periods: int, otherwise: Floats | float, trust: float = 0
    ) -> Floats:
        """`otherwise` stands in where nothing is known, and counts as `trust` periods everywhere."""
        start = np.maximum(stop - periods, 0)
        total = self._totals[row, stop] - self._totals[row, start]
        count = self.counts[row, stop] - self.counts[row, start]
        if trust:
            return (total + trust * otherwise) / (count + np.float32(trust))
        return ratio(total, count.astype(np.float32), otherwise)


class RowPanel(DemandPanel):
    """The panel as the papers use it. `demand` runs on through the outlook, where it starts unknown."""

    def __init__(self, history: History, outlook: Outlook | None = None) -> None:
        super().__init__(history, outlook)
        ahead = ((0, 0), (0, len(self.dates) - self.past))
        self.demand = np.pad(history.demand, ahead, constant_values=np.nan)
        self.means = TrailingMeans(history.demand)

    @cached_property
    def price_means(self) -> TrailingMeans:
        assert self.history.price is not None
        return TrailingMeans(self.history.price)

    def level(self, rows: Rows) -> Floats:
        """Each row's usual demand, as known at its origin. Always positive."""
        ever = self.means.mean(rows.item, rows.origin, self.past, 0)
        recent = self.means.mean(rows.item, rows.origin, LEVEL_PERIODS[self.history.step_days], ever, trust=2)
        return np.maximum(recent, _LOWEST_LEVEL)

    def demand_at(self, item: Indices, period: Indices, otherwise: Floats | float) -> Floats:
        demand = self.demand[item, np.maximum(period, 0)]
        return np.where((period < 0) | np.isnan(demand), otherwise, demand)

    def actual(self, rows: Rows) -> Floats:
        return self.demand[rows.item, rows.period]

    def target(self, rows: Rows, level: Floats) -> Floats:
        """Demand as a multiple of the level. A slow seller's one leap must not steer the whole fit."""
        return np.minimum(self.actual(rows) / level, 15 + 5 / level)

    def rows_ahead(self) -> Rows:
        """Every item in every period of the outlook, item by item."""
        item, lead = np.indices((len(self.demand), len(self.dates) - self.past)).reshape(2, -1)
        return Rows(item, self.past + lead, np.full(len(item), self.past), np.ones(len(item), np.float32))

    def all_from(self, first: int) -> Rows:
        """Every usable row from this period on, one step ahead."""
        item, period = np.nonzero(self.usable()[:, first:])
        return Rows(item, first + period, first + period, np.ones(len(item), np.float32))

    def as_forecast(self, expected: Floats) -> Floats:
        """The figures for `rows_ahead` as items x periods. An item that never sold gets nothing."""
        has_sold = self.means.mean(np.arange(len(self.demand)), np.array(self.past), self.past, 0) > 0
        return (np.maximum(expected, 0).reshape(len(self.demand), -1) * has_sold[:, None]).astype(np.float32)

    def usable(self) -> Flags:
        """The cells that a model can learn from: not shared out, not wholly estimated, and with a past."""
        history = self.history
        has_past = self.means.counts[:, :-1] >= _FEWEST_EARLIER_PERIODS[history.step_days]
        return observed(history) & has_past & history.exact[history.store_of]

    def sample(self, count: int, evenly: bool = False) -> Rows:
        """About `count` usable rows, one step ahead. Raises TooLittleData.

        Unless `evenly`, good sellers are drawn more often, since most of the error is theirs.
        """
        usable = self.usable()
        if usable.sum() < _FEWEST_ROWS or usable.any(axis=0).sum() < _FEWEST_PERIODS[self.history.step_days]:
            raise TooLittleData(tr("There are too few weeks of sales for this model."))
        items = np.arange(len(usable))
        size = np.sqrt(self.means.mean(items, np.array(self.past), self.past, 0) + _LOWEST_LEVEL)
        chance = _chances(np.ones(len(items)) if evenly else size, usable.sum(axis=1), count)
        drawn = np.random.default_rng(0).random(usable.shape, np.float32) < chance[:, None]
        item, period = np.nonzero(usable & drawn)
        if np.ptp(self.demand[item, period]) == 0:
            raise TooLittleData(tr("Sales vary too little for this model to learn from."))
        return Rows(item, period, period, 1 / chance[item])

    def from_earlier_origins(self, rows: Rows) -> Rows:
        """The same rows, most as seen up to a week before, and some up to eight."""
        step = self.history.step_days
        random = np.random.default_rng(1)
        reach = np.where(random.random(len(rows)) < 0.75, max(7 // step, 2), _FURTHEST_DAYS // step)
        origin = np.maximum(rows.period - random.integers(reach), 0)
        has_past = self.means.counts[rows.item, origin] >= _FEWEST_EARLIER_PERIODS[step]
        return replace(rows, origin=np.where(has_past, origin, rows.period))


def _chances(size: Floats, available: Indices, count: int) -> Floats:
    """Chances in proportion to size, but at most 1, that draw about `count` rows."""
    if available.sum() <= count:
        return np.ones(len(size), np.float32)
    chance = size * count / (size @ available)
    for _ in range(5):
        chance = np.minimum(chance * count / (chance @ available), 1)
    return chance.astype(np.float32)
