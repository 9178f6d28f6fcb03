"""Predictors for a set of questions."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from forecasting.array_types import Floats, Indices


class Use(Enum):
    """What a predictor is, and so which learners can use it and how."""

    FACTOR = auto()  # the logarithm of a multiple of the baseline, or a flag that stands for one
    FLEETING = auto()  # a factor that says less the further ahead the question lies
    TRAIT = auto()  # any other amount
    LABEL = auto()  # a code or a date, which only trees can cut


Predictor = tuple[str, Use, np.ndarray]


@dataclass(frozen=True)
class Table:
    uses: dict[str, Use]  # in the order of the columns
    values: Floats  # questions x predictors
    scale: Floats  # the baseline's forecast, of which the learners find a multiple
    floor: Floats  # the part of it that is there only to keep logarithms finite

    def take(self, rows: slice | Indices) -> "Table":
        return replace(self, values=self.values[rows], scale=self.scale[rows], floor=self.floor[rows])

    def columns(self, names: list[str]) -> Floats:
        """These predictors; one that this table lacks is zero."""
        places = {name: place for place, name in enumerate(self.uses)}
        chosen = np.zeros((len(self.scale), len(names)), np.float32, order="F")
        for place, name in enumerate(names):
            if name in places:
                chosen[:, place] = self.values[:, places[name]]
        return chosen

    def varying(self, *uses: Use) -> list[str]:
        spreads = np.ptp(self.values, axis=0)
        return [
            name
            for (name, use), spread in zip(self.uses.items(), spreads, strict=True)
            if spread > 0 and use in uses
        ]

    def blend(self, powers: dict[str, float]) -> Floats:
        """The baseline times each named factor to its power."""
        return self.scale * np.exp(self.columns(list(powers)) @ np.array(list(powers.values()), np.float32))
