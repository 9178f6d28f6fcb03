"""What is known of each item: the latest word of the imports, under the manager's edits."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forecasting import tables

# The other fields bear on the order alone.
FORECAST_FIELDS = ("name", "category", "brand", "country", "weight", "like", "replaces")


def is_known(column: pd.Series) -> np.ndarray:
    return np.asarray(column.array) != "" if column.dtype == tables.TEXT else column.notna().to_numpy()


def latest_known(table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """One row per key, in which each column has its last known value."""
    group = table.groupby(keys, sort=True).ngroup().to_numpy()
    any_row = np.zeros(group.max(initial=-1) + 1, int)
    any_row[group] = np.arange(len(group))
    columns = {}
    for name, column in table.items():
        chosen, known = any_row.copy(), np.flatnonzero(is_known(column))
        chosen[group[known]] = known
        columns[name] = column.array.take(chosen)
    return pd.DataFrame(columns)


def merge_products(products: pd.DataFrame, covered: pd.DataFrame) -> pd.DataFrame:
    """An export of old sales that is imported late must not bring back old prices, so it is moved back."""
    ends = covered.groupby("rank")["last"].max().reset_index().sort_values(["last", "rank"])
    ends["place"] = ends["rank"][::-1].cummin()[::-1] - np.linspace(0.5, 0, len(ends))
    place = products["rank"].map(ends.set_index("rank")["place"]).fillna(products["rank"])
    return latest_known(
        products.drop(columns="rank").take(np.argsort(place.to_numpy(), kind="stable")), ["sku"]
    )


def last_listed(products: pd.DataFrame, kinds: Mapping[int, str]) -> pd.DataFrame:
    """By sku and field: the rank of the last product list that gave it, or 0."""
    lists = products[products["rank"].map(kinds) == "products"]
    rank = lists["rank"].to_numpy()
    ranks = {name: is_known(lists[name]) * rank for name in tables.PRODUCTS if name != "sku"}
    return pd.DataFrame(ranks, lists.index).groupby(lists["sku"]).max()


def apply_edits(products: pd.DataFrame, listed: pd.DataFrame, edits: pd.DataFrame) -> pd.DataFrame:
    """`edits` has sku, field, value and rank. Only a later product list overrules one."""
    if edits.empty:
        return products
    products = products.set_index("sku")
    products = products.reindex(products.index.union(edits["sku"].unique())).rename_axis("sku")
    for field, own in edits.groupby("field"):
        own = own[own["rank"] > own["sku"].map(listed[field]).fillna(0)]
        products.loc[own["sku"], field] = own["value"].astype(tables.PRODUCTS[field]).to_numpy()
    return tables.conform(products.reset_index(), tables.PRODUCTS)


def sold_lately(sales: pd.DataFrame) -> pd.Series:
    """Units by sku, of the items that sold in the last 13 weeks of these sales."""
    recent = sales["date"] > sales["date"].max() - pd.Timedelta(weeks=13)
    return sales[recent & (sales["units"] > 0)].groupby("sku")["units"].sum()
