"""Each item's terms: its own, or else its supplier's, its category's, the shop's, or our defaults."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.ordering.wording import WEEKDAYS
from forecasting.shop.records import Records

DEFAULT_TERMS = {
    "min_order": 0.0,
    "lead_days": 0.0,
    "order_every_days": 7.0,
    "salvage": 0.0,
    "min_display": 0.0,
    "min_order_value": 0.0,
    "do_not_order": 0.0,
}
_SOURCES = pd.CategoricalDtype(["item", "supplier", "category", "shop", "default"])
_UNSET = 4
_ABOVE_ZERO = ("pack", "order_every_days", "shelf_life_days", "service_level")
_LONGEST = {"lead_days": 730, "order_every_days": 730, "shelf_life_days": 36_500}


def resolve_terms(records: Records, skus: Sequence[str] | pd.Series) -> pd.DataFrame:
    """One row per sku given, with the columns of `tables.PRODUCTS`, and `<term>_from` for each term.

    That is "item", "supplier", "category", "shop" or "default". A term with no default stays unknown.
    """
    wanted = pd.Index(skus, dtype="str", name="sku")
    known = records.products[records.products["sku"].isin(wanted)].drop_duplicates("sku", keep="last")
    items = known.set_index("sku").reindex(wanted).reset_index()
    resolved = {
        name: items[name].fillna("") if kind == tables.TEXT else items[name]
        for name, kind in tables.PRODUCTS.items()
    }
    groups = [
        _group_rows(records, "supplier", resolved["supplier"]),
        _group_rows(records, "category", resolved["category"]),
        _group_rows(records, "shop", pd.Series("", index=items.index, dtype="str")),
    ]
    for term in tables.TERMS:
        values = _usable(term, resolved[term])
        source = pd.isna(values).astype(np.int8) * _UNSET
        for rank, (table, position) in enumerate(groups, start=1):
            if len(table):
                offered = _usable(term, table[term])[position]
                taken = (source == _UNSET) & (position >= 0) & ~pd.isna(offered)
                values, source = np.where(taken, offered, values), np.where(taken, rank, source)
        default = "" if tables.TERMS[term] == tables.TEXT else DEFAULT_TERMS.get(term, np.nan)
        resolved[term] = np.where(source == _UNSET, default, values)
        resolved[f"{term}_from"] = pd.Categorical.from_codes(source, dtype=_SOURCES)
    return pd.DataFrame(resolved)


def unusable_terms(records: Records) -> list[str]:
    """Descriptions such as "pack of 0042", for figures that were set but make no sense."""
    found = []
    for table, key in ((records.products, "sku"), (records.group_terms, "name")):
        for term, kind in tables.TERMS.items():
            unset = "" if kind == tables.TEXT else 0  # tills write 0 for "not set"
            given = table[term].fillna(unset).to_numpy() != unset
            names = table[key][given & pd.isna(_usable(term, table[term]))]
            found += [f"{term.replace('_', ' ')} of {name or 'the shop'}" for name in names]
    return found


def _group_rows(records: Records, scope: str, names: pd.Series) -> tuple[pd.DataFrame, np.ndarray]:
    """The terms of this scope, and each name's position in them, or -1."""
    table = records.group_terms[records.group_terms["scope"] == scope].drop_duplicates("name", keep="last")
    return table, pd.Index(table["name"]).get_indexer(names)


def _usable(term: str, column: pd.Series) -> np.ndarray:
    """The values, missing where they are unset or make no sense."""
    if tables.TERMS[term] == tables.TEXT:
        codes, texts = pd.factorize(column)
        named = [" ".join(day for day in WEEKDAYS if day.lower() in text.lower()) or np.nan for text in texts]
        return np.array(named, dtype=object)[codes]
    values = column.to_numpy(dtype=float)
    if term == "service_level":
        values = np.where(values > 1, values / 100, values)
        values = np.where(values > 1, np.nan, values)
    if term in _LONGEST:
        values = np.where(values > _LONGEST[term], np.nan, np.ceil(values))
    sensible = values > 0 if term in _ABOVE_ZERO else values >= 0
    return np.where(sensible & np.isfinite(values), values, np.nan)
