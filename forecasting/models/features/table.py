"""Features for a set of queries."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from forecasting.array_types import Floats, Indices


class Use(Enum):
    """What a feature is, and so which learners can use it and how."""

    FACTOR = auto()  # the logarithm of a multiple of the baseline, or a flag that stands for one
    FLEETING = auto()  # a factor that says less the further ahead the query lies
    TRAIT = auto()  # any other amount
    LABEL = auto()  # a code, a date or a count of days, which only trees can cut


Feature = tuple[str, Use, np.ndarray]

# Learners name these, but a shop with no prices, promotions or earlier year lacks them.
OPTIONAL = frozenset(
    {"item season", "category season", "last year", "last year's peak", "same holiday", "lift of its kind"}
    | {
        "long level by item season",
        "lasting level by item season",
        "long level by shop season",
        "at like prices",
    }
)


@dataclass(frozen=True)
class FeatureTable:
    uses: dict[str, Use]  # in the order of the columns
    values: Floats  # queries x features
    scale: Floats  # the baseline's forecast, of which the learners find a multiple
    floor: Floats  # the part of it that is there only to keep logarithms finite

    @property
    def has_a_year(self) -> bool:
        return "last year" in self.uses

    def take(self, rows: slice | Indices) -> "FeatureTable":
        return replace(self, values=self.values[rows], scale=self.scale[rows], floor=self.floor[rows])

    def columns(self, names: list[str]) -> Floats:
        """These features; an OPTIONAL one that the shop lacks is zero, and any other is a KeyError."""
        places = {name: place for place, name in enumerate(self.uses)}
        chosen = np.zeros((len(self.scale), len(names)), np.float32, order="F")
        for place, name in enumerate(names):
            if name in places or name not in OPTIONAL:
                chosen[:, place] = self.values[:, places[name]]
        return chosen

    def varying(self, *uses: Use) -> list[str]:
        pairs = zip(self.uses.items(), np.ptp(self.values, axis=0), strict=True)
        return [name for (name, use), spread in pairs if spread > 0 and use in uses]

    def blend(self, powers: dict[str, float]) -> Floats:
        """The baseline times each named factor to its power."""
        return self.scale * np.exp(self.columns(list(powers)) @ np.array(list(powers.values()), np.float32))
