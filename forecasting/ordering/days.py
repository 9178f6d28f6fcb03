"""Dates as whole days from the forecast origin, which is day 0, and rows found by store and sku."""

from datetime import date

import numpy as np
import pandas as pd

from forecasting.array_types import Floats, Indices
from forecasting.demand.history import History
from forecasting.demand.items import KEY, for_each_store

NEVER = 10**6  # the day on which goods that keep expire


def to_day(when: date, origin: pd.Timestamp) -> int:
    return (pd.Timestamp(when).normalize() - origin).days


def to_days(dates: pd.Series, origin: pd.Timestamp) -> Floats:
    """NaN where the date is unknown."""
    return (dates.to_numpy("datetime64[D]") - np.datetime64(origin.date())) / np.timedelta64(1, "D")


def to_dates(days: Indices | Floats, origin: pd.Timestamp) -> np.ndarray:
    return (np.datetime64(origin.date()) + np.asarray(days).astype("timedelta64[D]")).astype("datetime64[s]")


def with_lines(table: pd.DataFrame, history: History, rows: Indices) -> pd.DataFrame:
    """The table's rows that are about these items, with each one's position among them as `line`."""
    items = history.items[KEY].iloc[rows]
    table = table[table["sku"].isin(items["sku"])]
    if table.empty:
        return table.assign(line=np.zeros(0, dtype=int))
    if not table["store"].isin(history.stores).all():
        table = for_each_store(table, history.items)
    return table.merge(items.assign(line=np.arange(len(items))), on=KEY)


def per_line(table: pd.DataFrame, values: Floats | pd.Series, count: int) -> Floats:
    """The last of each line's values, or NaN."""
    spread = np.full(count, np.nan)
    spread[table["line"].to_numpy()] = values
    return spread
