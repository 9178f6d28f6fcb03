"""What the manager should know about the history."""

import numpy as np
import pandas as pd

from forecasting.array_types import Flags
from forecasting.demand.absences import LONGEST_SELL_OUT_DAYS
from forecasting.demand.grid import Grid
from forecasting.shop.notes import some_of

_LATELY_DROPPED_DAYS = 56


def lately_dropped(items: pd.DataFrame, grid: Grid) -> list[str]:
    """An item that its supplier cannot deliver looks just like one that the shop has given up."""
    recent = grid.units[:, -_LATELY_DROPPED_DAYS // grid.step_days :].sum(axis=1) * ~items.active.to_numpy()
    names = some_of(items.name.iloc[np.argsort(-recent, kind="stable")[: np.count_nonzero(recent)]].unique())
    return [f"Not sold for over four weeks, and so no longer ordered: {names}."] if names else []


def silent_stores(stores: tuple[str, ...], grid: Grid, closed: Flags) -> list[str]:
    trading = (grid.known & ~closed)[:, -LONGEST_SELL_OUT_DAYS // grid.step_days :].any(axis=1)
    names = some_of(stores[store] or "the shop" for store in np.flatnonzero(~trading))
    note = f"The last four weeks hold no sales of {names}, so its forecast rests on older ones."
    return [note] if names else []
