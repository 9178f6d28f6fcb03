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
    pairs = (pd.MultiIndex.from_frame(table[["rank", "sku"]]) for table in (products, offers))
    attributed = next(pairs).isin(next(pairs)) if len(offers) else np.zeros(len(products), bool)
    products = products.assign(supplier=products["supplier"].where(attributed, ""))
    entries = pd.concat([entries_of(products), entries_of(offers)], ignore_index=True)
    is_weak = ~entries["rank"].map(kinds).isin(_LISTS_OF_TERMS)
    return entries.assign(rank=entries["rank"].mask(is_weak, 1 - 1 / (entries["rank"] + 1)))


def entries_of(table: pd.DataFrame) -> pd.DataFrame:
    """The known terms of a table that has sku, supplier and rank."""
    keys = table[[*_PAIR, "rank"]].astype({"rank": float})
    parts = [keys[is_known(table["supplier"])].assign(field=OFFERED, value=1.0)]
    for name in (name for name in OFFER_TERMS if name in table):
        known = is_known(table[name])
        parts.append(keys[known].assign(field=name, value=table[name].to_numpy(object)[known]))
    return pd.concat([part.astype({"value": object}) for part in parts], ignore_index=True)[ENTRY]


def settle_offers(
    products: pd.DataFrame, entries: pd.DataFrame, blanked: pd.Series
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The products, each with the terms of the supplier that it is now ordered from; and all the offers.

    `blanked` is, by sku, the rank at which the manager took its supplier away.
    """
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
