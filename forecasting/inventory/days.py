"""Dates as whole days from the forecast origin, which is day 0."""

from datetime import date

import numpy as np
import pandas as pd

from forecasting.array_types import Floats, Indices


def to_day(when: date, origin: pd.Timestamp) -> int:
    return (pd.Timestamp(when).normalize() - origin).days


def to_days(dates: pd.Series, origin: pd.Timestamp) -> Floats:
    """NaN where the date is unknown."""
    return (dates.to_numpy("datetime64[D]") - np.datetime64(origin.date())) / np.timedelta64(1, "D")


def to_dates(days: Indices | Floats, origin: pd.Timestamp) -> np.ndarray:
    return (np.datetime64(origin.date()) + np.asarray(days).astype("timedelta64[D]")).astype("datetime64[s]")
