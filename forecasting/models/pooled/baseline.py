"""A plain forecast for each question: the item's recent level, by its weekday, by its promotion lift."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Floats, Indices
from forecasting.models.pooled.seasons import RELATIVES, shrink, weekday_factors
from forecasting.models.pooled.timeline import Timeline, fading_rate, fading_sum

# Half-lives in periods, by periods in a week.
_MEMORIES = {
    7: {"instant": 0.7, "brief": 2, "short": 5, "main": 14, "long": 45, "lasting": 150},
    1: {"instant": 0.5, "brief": 1, "short": 2, "main": 4, "long": 10, "lasting": 30},
}
# What a promotion is taken to be, and to do, until the shop has held some.
_USUAL_LIFT, _USUAL_DISCOUNT = 1.5, 0.2


@dataclass(frozen=True)
class Questions:
    """How much will `item` sell in period `origin + lead`, knowing only the periods before `origin`?"""

    item: Indices
    origin: Indices
    lead: Indices

    def __len__(self) -> int:
        return len(self.item)

    @classmethod
    def ahead(cls, line: Timeline) -> "Questions":
        """Every item in every period of the outlook, item by item."""
        horizon = len(line.dates) - line.past
        item, lead = np.divmod(np.arange(line.units.shape[1] * horizon), horizon)
        return cls(item, np.full(len(item), line.past), lead)


class Baseline:
    """`exposure` is how many ordinary periods each past one was worth; `boost` is that of each question."""

    def __init__(self, line: Timeline, asked: Questions) -> None:
        self.line, self.lead, self.item = line, asked.lead, asked.item
        self.last, self.target = asked.origin - 1, asked.origin + asked.lead
        self.same_weekday = np.maximum(self.target - line.week * (asked.lead // line.week + 1), 0)
        self.memory = _MEMORIES[line.week]
        self.floor = np.float32(0.1 / line.week + 0.02)  # keeps a slow seller's logarithm finite

        factors = weekday_factors(line, 13)
        self.weekday = factors[self.same_weekday, self.item]
        self.plain_exposure = (
            line.known * np.vstack([factors[: line.week], factors[: -line.week]])[: line.past]
        )
        self.exposure, self.lift = self.plain_exposure, np.ones_like(self.weekday)
        self.usual_lift = self.lift
        if line.promo is not None and line.promo.any():
            self._allow_for_promotions()
        self.levels = fading_rate(line.units, self.exposure, self.memory["main"]) + self.floor
        self.level = self.then(self.levels)
        self.boost = self.weekday * self.lift
        self.scale = self.level * self.boost

    def then(self, values: np.ndarray) -> Floats:
        """As it stood at each question's origin."""
        return values[self.last, self.item]

    def due(self, values: np.ndarray) -> np.ndarray:
        """In each question's own period."""
        return values[self.target, self.item]

    def rate(self, amounts: np.ndarray, exposure: Floats, memory: str) -> Floats:
        return self.then(fading_rate(amounts, exposure, self.memory[memory]))

    def against_level(self, units: Floats) -> Floats:
        return np.log((units + self.floor + 0.05 * self.level) / (1.05 * self.level))

    def _allow_for_promotions(self) -> None:
        """Each item's lift leans on its category's and the shop's, and grows with the depth of the cut."""
        line, year = self.line, self.line.periods(365)
        assert line.promo is not None
        past = line.promo[: line.past]
        ordinary = self.plain_exposure * np.where(past, np.float32(1e-3), 1)
        base = (
            fading_rate(
                line.units * ordinary / np.maximum(self.plain_exposure, 1e-6),
                ordinary,
                1.5 * self.memory["main"],
            )
            + self.floor
        )
        sold, expected = (
            fading_sum(values * past, year) for values in (line.units, self.plain_exposure * base)
        )
        lifts = np.maximum(shrink(line, sold, expected, RELATIVES, usual=_USUAL_LIFT), 0.5)
        self.usual_lift = self.then(lifts)
        past_power, power = past.astype(np.float32), self.due(line.promo).astype(np.float32)
        if line.discount is not None:
            held = past * line.known
            depth = (fading_sum(line.discount[: line.past] * held, year) + _USUAL_DISCOUNT) / (
                fading_sum(held, year) + 1
            )
            past_power *= _depth_power(line.discount[: line.past], depth)
            power *= _depth_power(self.due(line.discount), self.then(depth))
        self.exposure = self.plain_exposure * lifts**past_power
        self.lift = self.usual_lift**power


def _depth_power(discount: Floats, usual_discount: Floats) -> Floats:
    return np.clip((discount + 0.2) / (usual_discount + 0.2), 0, 1.6)
