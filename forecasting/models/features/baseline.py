"""A plain forecast for each query: the item's recent level, by its weekday, by its promotion lift."""

from dataclasses import astuple, dataclass

import numpy as np

from forecasting.array_types import Floats, Indices
from forecasting.models.features.panel import DemandPanel
from forecasting.models.features.seasons import RELATIVES, shrink, weekday_factors
from forecasting.models.features.smoothing import ewm_rate, ewm_sum, lagged

# Half-lives in periods, by periods in a week.
_MEMORIES = {
    7: {"instant": 0.7, "brief": 2, "short": 5, "main": 14, "long": 45, "lasting": 150},
    1: {"instant": 0.5, "brief": 1, "short": 2, "main": 4, "long": 10, "lasting": 30},
}
# What a promotion is taken to be, and to do, until the shop has held some.
_USUAL_LIFT, _USUAL_DISCOUNT = 1.5, 0.2
_PROMOTED_WEIGHT = 0.03  # of a promoted period, in the ordinary level
_LEAST_SEEN = 0.3  # of a memory's full weight


@dataclass(frozen=True)
class Queries:
    """How much will `item` sell in period `origin + lead`, knowing only the periods before `origin`?"""

    item: Indices
    origin: Indices
    lead: Indices

    def __len__(self) -> int:
        return len(self.item)

    @classmethod
    def joined(cls, *parts: "Queries") -> "Queries":
        return cls(*(np.concatenate(columns) for columns in zip(*map(astuple, parts), strict=True)))

    @classmethod
    def ahead(cls, panel: DemandPanel) -> "Queries":
        """Every item in every period of the outlook, item by item."""
        horizon = len(panel.dates) - panel.past
        item, lead = np.divmod(np.arange(len(panel.units) * horizon), max(horizon, 1))
        return cls(item, np.full(len(item), panel.past), lead)


class Baseline:
    """`exposure` is how many ordinary periods each past one was worth; `boost` is that of each query."""

    def __init__(self, panel: DemandPanel, queries: Queries) -> None:
        self.panel, self.lead, self.item = panel, queries.lead, queries.item
        self.last, self.target = queries.origin - 1, queries.origin + queries.lead
        self.same_weekday = np.maximum(self.target - panel.week * (queries.lead // panel.week + 1), 0)
        self.memory = _MEMORIES[panel.week]
        self.floor = np.float32(0.1 / panel.week + 0.02)  # keeps a slow seller's logarithm finite

        factors = weekday_factors(panel, 13)
        self.weekday = factors[self.item, self.same_weekday]
        self.plain_exposure = panel.known * lagged(factors, panel.week)
        self.exposure, self.lift = self.plain_exposure, np.ones_like(self.weekday)
        self.usual_lift = self.lift
        if panel.promo is not None and panel.promo.any():
            self._allow_for_promotions()
        self.levels = ewm_rate(panel.units, self.exposure, self.memory["main"]) + self.floor
        self.last_sale = self.then(panel.last_sale).astype(int)
        self._sold: dict[str, Floats] = {}
        self._absent = panel.known - panel.observed
        sold, weight = self._sums(self.exposure, "lasting")
        self._lasting = sold / np.maximum(weight, 1e-6)
        self.level = self.level_by(self.exposure, "main") + self.floor
        self.boost = self.weekday * self.lift
        self.scale = self.level * self.boost

    def then(self, values: np.ndarray) -> Floats:
        """As it stood at each query's origin."""
        return values[self.item, self.last]

    def due(self, values: np.ndarray) -> np.ndarray:
        """In each query's own period."""
        return values[self.item, self.target]

    def rate(self, amounts: np.ndarray, exposure: Floats, memory: str) -> Floats:
        return self.then(ewm_rate(amounts, exposure, self.memory[memory]))

    def level_by(self, exposure: Floats, memory: str) -> Floats:
        """Units per exposure. Where little was seen lately, as after a gap, the long run fills in."""
        sold, weight = self._sums(exposure, memory)
        lacking = np.maximum(_LEAST_SEEN / (1 - 0.5 ** (1 / self.memory[memory])) - weight, 0)
        return (sold + lacking * self._lasting) / (weight + lacking)

    def _sums(self, exposure: Floats, memory: str) -> tuple[Floats, Floats]:
        """Weighted sums of units and exposure. An absence stops counting once the item has sold again."""
        half_life = self.memory[memory]
        if memory not in self._sold:
            self._sold[memory] = self.then(ewm_sum(self.panel.units, half_life))
        closed = ewm_sum(exposure * self._absent, half_life)[self.item, self.last_sale]
        closed *= np.exp2((self.last_sale - self.last).astype(np.float32) / half_life)
        return self._sold[memory], np.maximum(self.then(ewm_sum(exposure, half_life)) - closed, 0)

    def against_level(self, units: Floats) -> Floats:
        return np.log((units + self.floor + 0.05 * self.level) / (1.05 * self.level))

    def _allow_for_promotions(self) -> None:
        """Each item's lift leans on its category's and the shop's, and grows with the depth of the cut."""
        panel, year = self.panel, self.panel.periods(365)
        assert panel.promo is not None
        past = panel.promo[:, : panel.past]
        # An item that came, or came back, at a low price has little else to tell its ordinary level by.
        weight = np.where(past, np.float32(_PROMOTED_WEIGHT), panel.observed)
        ordinary = self.plain_exposure * weight
        unpromoted = panel.units * weight / np.where(past, np.float32(_USUAL_LIFT), 1)
        usual = self.plain_exposure * (ewm_rate(unpromoted, ordinary, 1.5 * self.memory["main"]) + self.floor)
        sold, expected = (ewm_sum(each * past * panel.observed, year) for each in (panel.units, usual))
        lifts = np.maximum(shrink(panel, sold, expected, RELATIVES, usual=_USUAL_LIFT), 0.5)
        self.usual_lift = self.then(lifts)
        past_power, power = past.astype(np.float32), self.due(panel.promo).astype(np.float32)
        if panel.discount is not None:
            held, discount = past * panel.known, panel.discount[:, : panel.past]
            depth = (ewm_sum(discount * held, year) + _USUAL_DISCOUNT) / (ewm_sum(held, year) + 1)
            past_power *= _depth_power(discount, depth)
            power *= _depth_power(self.due(panel.discount), self.then(depth))
        self.exposure = self.plain_exposure * lifts**past_power
        self.lift = self.usual_lift**power


def _depth_power(discount: Floats, usual_discount: Floats) -> Floats:
    return np.clip((discount + 0.2) / (usual_discount + 0.2), 0, 1.6)
