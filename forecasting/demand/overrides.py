"""The manager's word on corrections and promotions."""

import numpy as np
import pandas as pd

from forecasting.demand.grid import Grid
from forecasting.demand.history import Flags
from forecasting.demand.items import find_rows


class Verdicts:
    """A tables.VERDICTS laid over the grid."""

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
        for verdict in self._table[self._table.kind.isin(rivals)].itertuples():
            flags[verdict.row, verdict.start : verdict.stop] = verdict.kind == kind
        return flags
