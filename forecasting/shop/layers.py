"""Imports laid one upon another: each table of every import, stacked, with the import's `rank`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.tills import Reading

# `periods` lists the spans that the sales give as totals rather than day by day.
PARTS: Mapping[str, tables.Columns] = {
    "sales": tables.SALES,
    "covered": tables.COVERED,
    "periods": tables.COVERED,
    "store_days": tables.STORE_DAYS,
    "products": tables.PRODUCTS,
    "stock": tables.STOCK,
    "plan": tables.PLAN,
    "offers": tables.OFFERS,
    "supplier_lines": tables.SUPPLIER_LINES,
    "recipes": tables.RECIPES,
}


@dataclass(frozen=True)
class Layers:
    kinds: Mapping[int, str]  # by rank; a higher rank is a later import
    parts: Mapping[str, pd.DataFrame]


def stack_readings(readings: Sequence[Reading]) -> Layers:
    each = [parts_of(reading) for reading in readings]
    parts = {name: stack([own[name] for own in each], columns) for name, columns in PARTS.items()}
    return Layers({rank: reading.kind for rank, reading in enumerate(readings, start=1)}, parts)


def stack(layers: Sequence[pd.DataFrame], columns: tables.Columns) -> pd.DataFrame:
    """The tables in one, ranked from 1. A lone table is not copied."""
    filled = [table for table in layers if len(table)] or [tables.empty(columns)]
    ranks = np.repeat(np.arange(1, len(layers) + 1, dtype=np.int32), [len(table) for table in layers] or 0)
    return (filled[0] if len(filled) == 1 else pd.concat(filled, ignore_index=True)).assign(rank=ranks)


def parts_of(reading: Reading) -> dict[str, pd.DataFrame]:
    sales = reading.sales
    totals = sales.loc[sales["days"] > 1, ["store", "date", "days"]].drop_duplicates()
    last = totals["date"] + pd.to_timedelta(totals["days"] - 1, unit="D")
    periods = tables.conform(totals.assign(first=totals["date"], last=last), tables.COVERED)
    return {name: periods if name == "periods" else getattr(reading, name) for name in PARTS}


def as_weeks(parts: Mapping[str, pd.DataFrame], ranks: Sequence[int]) -> Mapping[str, pd.DataFrame]:
    """The parts, with the one day of each of these imports taken for the week that it begins."""
    if not ranks:
        return parts
    covered = parts["covered"]
    is_week = covered["rank"].isin(ranks)
    covered = covered.assign(last=covered["last"].mask(is_week, covered["first"] + np.timedelta64(6, "D")))
    changed = {
        "covered": covered,
        "periods": pd.concat([parts["periods"], covered[is_week]], ignore_index=True),
    }
    if (sales := parts.get("sales")) is not None:
        changed["sales"] = sales.assign(days=sales["days"].mask(sales["rank"].isin(ranks), 7))
    return {**parts, **changed}
