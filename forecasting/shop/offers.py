"""What each supplier asks for each item. One supplier's terms never reach another's order.

Every word on a term is an entry: sku, supplier, field, value and rank. The latest wins, and a missing value
clears. An entry that names no supplier is the item's own, and holds until the item is moved to another.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.shop.products import is_known

OFFER_TERMS = [name for name in tables.OFFERS if name not in ("sku", "supplier", "preferred")]
ENTRY = ["sku", "supplier", "field", "value", "rank"]
# Fields that are no terms: the supplier has the item; it was moved there for good; or for this order alone.
OFFERED, CHOSEN, THIS_ORDER = _MARKS = "offered", "chosen", "this_order"
_PAIR = ["sku", "supplier"]
_LISTS_OF_TERMS = ("products", "price_list", "delivery")


def imported_entries(products: pd.DataFrame, offers: pd.DataFrame, kinds: Mapping[int, str]) -> pd.DataFrame:
    """From the ranked layers. Terms that come with sales or stock yield to all others."""
    attributed = np.isin(products["rank"], offers["rank"].unique())
    entries = entries_of(products.assign(supplier=products["supplier"].where(attributed, "")))
    if len(offers):
        entries = pd.concat([entries, entries_of(offers)], ignore_index=True)
    is_weak = ~entries["rank"].map(kinds).isin(_LISTS_OF_TERMS)
    return entries.assign(rank=entries["rank"].mask(is_weak, 1 - 1 / (entries["rank"] + 1)))


def entries_of(table: pd.DataFrame) -> pd.DataFrame:
    """The known terms of a table that has sku, supplier and rank."""
    names = [name for name in OFFER_TERMS if name in table]
    rows = [np.flatnonzero(is_known(table[name])) for name in ("supplier", *names)]
    values = [table[name].array[own].astype(object) for name, own in zip(names, rows[1:], strict=True)]
    every = np.concatenate(rows)
    columns = {
        **{name: table[name].array.take(every) for name in _PAIR},
        "field": pd.array(np.repeat([OFFERED, *names], list(map(len, rows))), dtype=tables.TEXT),
        "value": pd.Series(np.concatenate([np.ones(len(rows[0]), object), *values]), dtype=object),
        "rank": table["rank"].to_numpy(float)[every],
    }
    return pd.DataFrame(columns)


def settle_offers(
    products: pd.DataFrame, entries: pd.DataFrame, blanked: pd.Series
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The products, each with the terms of the supplier that it is now ordered from; and all the offers.

    `blanked` is, by sku, the rank at which the manager took its supplier away.
    """
    if entries.empty and not is_known(products["supplier"]).any():
        return products, tables.empty(tables.OFFERS)
    entries = entries.sort_values("rank", kind="stable", ignore_index=True)
    latest = entries.drop_duplicates([*_PAIR, "field"], keep="last")
    marks = {name: latest[(latest["field"] == name) & latest["value"].notna()] for name in _MARKS}
    usual = products.set_index("sku")["supplier"]
    offered = marks[OFFERED][marks[OFFERED]["sku"].isin(usual.index)]
    first = offered[~(offered["rank"] <= offered["sku"].map(blanked))].drop_duplicates("sku")
    usual = usual.mask(usual == "", first.set_index("sku")["supplier"].reindex(usual.index, fill_value=""))

    def is_usual(table: pd.DataFrame) -> pd.Series:
        return table["supplier"] == table["sku"].map(usual)

    moved = marks[CHOSEN][is_usual(marks[CHOSEN])].set_index("sku")["rank"]
    own = (latest["supplier"] == "") & ~(latest["rank"] < latest["sku"].map(moved))
    standing = latest[own | (latest["supplier"] != "")]
    standing = standing.assign(supplier=standing["supplier"].mask(own, standing["sku"].map(usual)))
    standing = standing.drop_duplicates([*_PAIR, "field"], keep="last")

    once = marks[THIS_ORDER].drop_duplicates("sku", keep="last").set_index("sku")["supplier"]
    current = once.reindex(usual.index).fillna(usual).astype(tables.TEXT)
    pairs = pd.concat([usual.reset_index(), current.reset_index(), offered[_PAIR]]).drop_duplicates()
    offers = pairs.merge(
        standing.pivot(index=_PAIR, columns="field", values="value").reset_index(), how="left", on=_PAIR
    )
    offers = tables.conform(offers.assign(preferred=is_usual(offers)), tables.OFFERS)
    terms = current.reset_index().merge(offers, how="left", on=_PAIR)
    products = products.assign(**{name: terms[name].array for name in ("supplier", *OFFER_TERMS)})
    return products, offers[offers["supplier"] != ""].sort_values(_PAIR, ignore_index=True)
