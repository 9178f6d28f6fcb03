"""Spans of days, in the form of `tables.COVERED`."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting import tables

DAY = pd.Timedelta(days=1)


def day_numbers(dates: pd.Series) -> NDArray[np.int64]:
    """Days since 1 January 1970."""
    return dates.to_numpy().astype("datetime64[D]").astype(np.int64)


def join_spans(spans: pd.DataFrame) -> pd.DataFrame:
    """The same days, as the fewest spans, sorted."""
    spans = spans.sort_values(["store", "first"], ignore_index=True)
    reached = spans.groupby("store")["last"].cummax().groupby(spans["store"]).shift()
    begins = ~(spans["first"] <= reached + DAY)
    joined = spans.groupby(begins.cumsum()).agg({"store": "first", "first": "min", "last": "max"})
    return tables.conform(joined, tables.COVERED)


def shared_spans(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """The days that are in both."""
    pairs = ours.merge(theirs, on="store", suffixes=("", "_too"))
    pairs["first"] = np.maximum(pairs["first"], pairs["first_too"])
    pairs["last"] = np.minimum(pairs["last"], pairs["last_too"])
    return join_spans(pairs[pairs["first"] <= pairs["last"]])


def find_gaps(covered: pd.DataFrame, sales: pd.DataFrame) -> pd.DataFrame:
    """The spans between a store's first and last known day that were never imported.

    A day or two of the week that no export ever holds, or on which nothing ever sells, is the shop's day of
    rest, not a gap.
    """
    covered = join_spans(covered)
    following = covered.groupby("store")["first"].shift(-1)
    gaps = covered.assign(first=covered["last"] + DAY, last=following - DAY).dropna(subset="last")
    first, length = day_numbers(covered["first"]), count_days(covered).to_numpy()
    trades = pd.DataFrame((np.arange(7) - first[:, None]) % 7 < length[:, None]).groupby(covered["store"])
    open_on = trades.transform("any").to_numpy()[gaps.index]
    if len(gaps) and (sales["days"] == 1).all():
        open_on = open_on & (np.bincount(day_numbers(sales["date"]) % 7, sales["units"] > 0, 7) > 0)
    rows = np.arange(len(gaps))
    rests = ~open_on[rows, day_numbers(gaps["first"]) % 7] & ~open_on[rows, day_numbers(gaps["last"]) % 7]
    return tables.conform(
        gaps[~(rests & (open_on.sum(axis=1) >= 5) & (count_days(gaps) <= 2))], tables.COVERED
    )


def count_days(spans: pd.DataFrame) -> pd.Series:
    return (spans["last"] - spans["first"]).dt.days + 1
