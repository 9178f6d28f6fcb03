"""Goods on order: imported lists beside the manager's own orders, with nothing counted twice."""

import pandas as pd

from forecasting import tables

_ITEM = ["store", "sku"]


def listed_lines(on_order: pd.DataFrame, products: pd.DataFrame) -> pd.DataFrame:
    """Ranked rows of imported lists as open orders, numbered from 1: one per list, supplier and day."""
    supplier = on_order["sku"].map(products.set_index("sku")["supplier"]).astype(tables.TEXT).fillna("")
    lines = on_order.assign(supplier=supplier, status="open", ordered=on_order["units"])
    return lines.assign(order_id=lines.groupby(["rank", "supplier", "due"], dropna=False).ngroup() + 1)


def settle_deliveries(lines: pd.DataFrame, covered: pd.DataFrame) -> pd.DataFrame:
    """Lines of imported lists have the import's `rank` and `listed` day; the manager's own have neither.

    `covered` has the ranked spans of the sales imports.
    """
    if lines["rank"].isna().all():
        return tables.conform(lines, tables.DELIVERIES)
    own = lines["rank"].isna() & (lines["status"] != "cancelled")
    rank = lines["rank"].mask(own, float("inf"))
    repeated = rank < rank.groupby([lines[name] for name in (*_ITEM, "due")], dropna=False).transform("max")
    # A list from a later day that names the item gives all that is still to come of it.
    relisted_on = lines.groupby(_ITEM)["listed"].transform("max")
    relisted = lines["listed"] < relisted_on
    is_open = lines["status"] == "open"
    expected = lines["due"].fillna(lines["listed"])
    moved = relisted & ~(lines["due"] < relisted_on)
    # Nobody marks listed goods as received. Once later sales have passed their day, they have come.
    latest = covered.sort_values("last").groupby("store").last()
    passed = lines["listed"].notna() & (
        (lines["store"].map(latest["rank"]) > lines["rank"])
        & (latest["last"].reindex(lines["store"]).to_numpy() >= expected)
    )
    came = is_open & (passed | relisted)
    lines = lines.assign(status=lines["status"].mask(came, "received"), due=lines["due"].mask(came, expected))
    return tables.conform(lines[~(repeated | (is_open & moved))], tables.DELIVERIES)
