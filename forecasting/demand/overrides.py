"""The manager's word on corrections and promotions."""

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Indices
from forecasting.demand.grid import Grid
from forecasting.demand.items import find_rows


class Overrides:
    """A tables.OVERRIDES laid over the grid."""

    def __init__(self, table: pd.DataFrame, items: pd.DataFrame, grid: Grid) -> None:
        self._table = table.assign(
            row=find_rows(items, table),
            start=((table["first"] - grid.dates[0]).dt.days // grid.step_days).clip(lower=0),
            stop=((table["last"] - grid.dates[0]).dt.days // grid.step_days + 1).clip(lower=0),
        ).query("row >= 0")
        self._shape = grid.units.shape

    def where(self, kind: str) -> Flags:
        rivals = ("promo", "no_promo") if kind.endswith("promo") else ("as_sold", "sold_out")
        flags = np.zeros(self._shape, bool)
        for override in self._table[self._table.kind.isin(rivals)].itertuples():
            flags[override.row, override.start : override.stop] = override.kind == kind
        return flags

    def latest_since(self, start: Indices, kinds: tuple[str, ...]) -> np.ndarray:
        """Per item: the kind of its last override that reaches past period `start`, or ""."""
        table = self._table[self._table.kind.isin(kinds)]
        table = table[table["stop"].to_numpy() > start[table.row.to_numpy()]]
        found = np.full(len(start), "", object)
        found[table.row.to_numpy()] = table.kind.to_numpy()
        return found
