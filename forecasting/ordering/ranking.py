"""Which lines and items matter most."""

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.history import History

_RANKING_DAYS = 91
_MARKED_SHARE, _ROOM_AT_LEAST, _ROOM_AT_MOST = 0.04, 8, 25  # in each store
_WORTH_A_LOOK = 0.004  # of the margin on all that a store sells in a week
_WORTH_A_LOOK_IN_LINES = 3  # or that of this many average lines, in a large one


def choose_marked(lines: pd.DataFrame) -> Flags:
    """The few flagged lines of each store with enough at stake. Marking many would hide them all."""
    store, stake = lines["store_row"].to_numpy(), lines["at_stake"].to_numpy()
    count, margin = np.bincount(store), np.bincount(store, lines["weekly_margin"])
    least = margin * np.minimum(_WORTH_A_LOOK, _WORTH_A_LOOK_IN_LINES / np.maximum(count, 1))
    flagged = np.flatnonzero((lines["flags"].to_numpy() > 0) & (stake >= least[store]))
    room = np.clip(count * _MARKED_SHARE, _ROOM_AT_LEAST, _ROOM_AT_MOST)
    ranked = flagged[np.lexsort((-stake[flagged], store[flagged]))]
    rank = np.arange(len(ranked)) - np.searchsorted(store[ranked], store[ranked])
    marked = np.zeros(len(lines), dtype=bool)
    marked[ranked[rank < room[store[ranked]]]] = True
    return marked


def abc_classes(history: History, rows: Indices, price: Floats) -> np.ndarray:
    """A: the items that bring the first 80% of a store's recent takings. B: the next 15%. C: the rest.

    An item with no price counts at the median price; with no prices at all, units are ranked.
    """
    units = np.nansum(history.sales[rows, -_RANKING_DAYS // history.step_days :], axis=1, dtype=float)
    priced = price > 0
    takings = np.maximum(units, 0) * np.where(priced, price, np.median(price[priced]) if priced.any() else 1)
    ranked = pd.Series(takings).sort_values(ascending=False, kind="stable")
    stores = ranked.groupby(history.store_of[rows][ranked.index])
    before = ((stores.cumsum() - ranked) / stores.transform("sum")).sort_index().to_numpy()
    return np.select([takings <= 0, before < 0.8, before < 0.95], ["C", "A", "B"], "C")
