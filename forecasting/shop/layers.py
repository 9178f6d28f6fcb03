"""Imports laid one upon another: each table of every import, stacked, with the import's `rank`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.shop.products import latest_known
from forecasting.shop.stores import Stores, require_store, stores_by_import
from forecasting.tills import Reading, match_items

# `periods` lists the spans that the sales give as totals rather than day by day.
PARTS: Mapping[str, tables.Columns] = {
    "sales": tables.SALES,
    "covered": tables.COVERED,
    "periods": tables.COVERED,
    "store_days": tables.STORE_DAYS,
    "products": tables.PRODUCTS,
    "stock": tables.STOCK,
    "plan": tables.PLAN,
}
_NAMING = ["sku", "name", "barcode"]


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


def fit_readings(readings: Sequence[Reading], products: pd.DataFrame, covered: pd.DataFrame) -> list[Reading]:
    """The readings, in their order, under the skus of the shop or of the other readings. Raises Question.

    Sales are matched first, so that a list finds its items even if it was given before them.
    `covered` is the shop's stacked part of that name.
    """
    stores = Stores.of_imports([*stores_by_import(covered), *(each.covered["store"] for each in readings)])
    fitted = list(readings)
    known = products[_NAMING]
    for at in sorted(range(len(fitted)), key=lambda at: fitted[at].kind != "sales"):
        require_store(fitted[at], stores)
        fitted[at] = match_items(fitted[at], known)
        known = latest_known(pd.concat([known, fitted[at].products[_NAMING]]), ["sku"])
    return fitted
