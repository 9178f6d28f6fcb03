"""The list of items to forecast: one row per store and sku."""

import numpy as np
import pandas as pd

from forecasting.array_types import Indices
from forecasting.shop.records import Records

KEY = ["store", "sku"]
_SLICE = 60_000


def list_items(records: Records) -> tuple[pd.DataFrame, Indices]:
    """The sorted items, and the item of each row of the sales.

    Items never sold are included if they are in the plan or are to sell `like` another; `new` marks them.
    """
    sales = records.sales
    store_code, stores = _factorize(sales.store)
    sku_code, skus = _factorize(sales.sku)
    rows, pairs = pd.factorize(store_code.astype(np.int64) * len(skus) + sku_code)
    sold = pd.DataFrame({"store": stores[pairs // len(skus)], "sku": skus[pairs % len(skus)]})

    borrowers = records.products.loc[records.products.like != "", ["sku"]].assign(store="")
    wanted = for_each_store(pd.concat([records.plan[KEY], borrowers]).drop_duplicates(), sold)
    items = pd.concat([sold, wanted]).drop_duplicates().sort_values(KEY, ignore_index=True)
    rows = find_rows(items, sold)[rows]

    described = ["sku", "name", "category", "brand", "country", "weight", "like"]
    items = items.merge(records.products[described].drop_duplicates("sku", keep="last"), how="left")
    items = items.fillna(dict.fromkeys(("name", "category", "brand", "country", "like"), ""))
    items["name"] = items.name.where(items.name != "", items.sku)
    units = sales.units.to_numpy()
    fractions = np.bincount(rows, np.abs(units - np.round(units)) > 1e-6, len(items))
    selling = np.bincount(rows, units > 0, len(items))
    # The odd half of a cake does not make it a weighed good.
    items["weighed"] = fractions > 0.2 * selling
    items["new"] = selling == 0
    return items, rows


def find_rows(items: pd.DataFrame, table: pd.DataFrame) -> Indices:
    """The item of each row of a table with store and sku, or -1."""
    return pd.MultiIndex.from_frame(items[KEY]).get_indexer(pd.MultiIndex.from_frame(table[KEY]))


def planned_rows(items: pd.DataFrame, plan: pd.DataFrame) -> Indices:
    """The items that the plan names."""
    rows = find_rows(items, for_each_store(plan[KEY].drop_duplicates(), items))
    return rows[rows >= 0]


def for_each_store(table: pd.DataFrame, items: pd.DataFrame) -> pd.DataFrame:
    """Repeat the rows that name no store for each store that has the sku, or for all if none has it.

    In a shop of one store, rows are for that store whatever they call it. Named rows come last.
    """
    stores = items[["store"]].drop_duplicates()
    if len(stores) == 1 and (stores.store.iloc[0] == "" or not table.store.isin(stores.store).any()):
        return table.assign(store=stores.store.iloc[0])
    general = table[table.store == ""].drop(columns="store")
    stocked = general.merge(items[KEY])
    unknown = general[~general.sku.isin(items.sku)].merge(stores, how="cross")
    return pd.concat([stocked, unknown, table[(table.store != "") & table.store.isin(stores.store)]])


def _factorize(text: pd.Series) -> tuple[Indices, pd.Index]:
    """In slices, because hashing text holds the interpreter's lock, and the window would stall."""
    slices = [pd.factorize(text.iloc[start : start + _SLICE]) for start in range(0, len(text), _SLICE)]
    distinct = slices[0][1].append([found for _, found in slices[1:]]).unique()
    return np.concatenate([distinct.get_indexer(found)[codes] for codes, found in slices]), distinct
