"""Each item's terms: its own, or else its supplier's, its category's, the shop's, or our defaults."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.shop.offers import OFFER_TERMS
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
_ABOVE_ZERO = ("pack", "order_every_days", "shelf_life_days", "service_level", "margin")
_SHARES = ("service_level", "margin", "tax_rate")  # as 0.2 or as 20
_WEEKDAY = re.compile("|".join(tables.WEEKDAYS), re.IGNORECASE)
_LONGEST = {"lead_days": 730, "order_every_days": 730, "shelf_life_days": 36_500}


def resolve_terms(records: Records, skus: Sequence[str] | pd.Series) -> pd.DataFrame:
    """One row per sku given, with the columns of `tables.PRODUCTS`, and `<term>_from` for each term.

    That is "item", "supplier", "category", "shop" or "default". A term with no default stays unknown.
    """
    wanted = pd.Index(skus, dtype="str")
    products, groups = records.products, records.group_terms
    product = _positions(products["sku"], wanted)
    resolved = {
        name: products[name].array.take(
            product, allow_fill=True, fill_value="" if kind == tables.TEXT else np.nan
        )
        for name, kind in tables.PRODUCTS.items()
    } | {"sku": wanted.array}
    names = {"supplier": resolved["supplier"], "category": resolved["category"], "shop": [""] * len(wanted)}
    scopes = groups["scope"].to_numpy()
    group = [_positions(groups["name"].where(scopes == scope), pd.Index(names[scope])) for scope in names]
    for term, kind in tables.TERMS.items():
        # Position -1 finds the missing value at the end.
        offered = np.append(_usable(term, groups[term].to_numpy()), np.nan)
        default = np.full(len(wanted), "" if kind == tables.TEXT else DEFAULT_TERMS.get(term, np.nan))
        choices = np.stack(
            [_usable(term, np.asarray(resolved[term])), *(offered[at] for at in group), default]
        )
        given = ~pd.isna(choices)
        given[-1] = True
        source = given.argmax(axis=0)
        resolved[term] = pd.array(choices[source, np.arange(len(wanted))], dtype=kind)
        resolved[f"{term}_from"] = pd.Categorical.from_codes(source, dtype=_SOURCES, validate=False)
    return pd.DataFrame(resolved, copy=False)


def terms_with(records: Records, skus: Sequence[str] | pd.Series, supplier: str) -> pd.DataFrame:
    """Like `resolve_terms`, had the items been ordered from this supplier."""
    products = records.products
    elsewhere = (products["supplier"] != supplier) & (products["supplier"] != "") & bool(supplier)
    offers = products[["sku"]].merge(records.offers[records.offers["supplier"] == supplier], how="left")
    offers = tables.conform(offers.assign(supplier=supplier), tables.OFFERS)
    theirs = {name: products[name].mask(elsewhere, offers[name]) for name in ("supplier", *OFFER_TERMS)}
    return resolve_terms(replace(records, products=products.assign(**theirs)), skus)


def unusable_terms(records: Records) -> list[str]:
    """Descriptions such as "pack (0042)", for figures that were set but make no sense."""
    found = []
    for table, key in ((records.products, "sku"), (records.group_terms, "name")):
        for term, kind in tables.TERMS.items():
            unset = "" if kind == tables.TEXT else 0  # tills write 0 for "not set"
            given = table[term].fillna(unset).to_numpy() != unset
            names = table[key][given & pd.isna(_usable(term, table[term].to_numpy()))]
            found += [f"{term} ({name})" if name else term for name in names]
    return found


def _positions(keys: pd.Series, wanted: pd.Index) -> np.ndarray:
    """The last position of each wanted key, or -1."""
    code, distinct = pd.factorize(wanted)
    found = distinct.get_indexer(keys)
    last = np.full(len(distinct), -1)
    last[found[found >= 0]] = np.flatnonzero(found >= 0)
    return last[code]


def _usable(term: str, values: np.ndarray) -> np.ndarray:
    """The values, missing where they are unset or make no sense."""
    if tables.TERMS[term] == tables.TEXT:
        codes, texts = pd.factorize(values)
        days = [[day.title() for day in _WEEKDAY.findall(text)] for text in texts]
        if term == "order_days":  # delivery days keep their order, which pairs them with these
            days = [[day for day in tables.WEEKDAYS if day in own] for own in days]
        named = [" ".join(own) or np.nan for own in days]
        return np.array(named, dtype=object)[codes]
    if term in _SHARES:
        values = np.where(values > 1, values / 100, values)
        values = np.where(values > 1, np.nan, values)
    if term in _LONGEST:
        values = np.where(values > _LONGEST[term], np.nan, np.ceil(values))
    sensible = values > 0 if term in _ABOVE_ZERO else values >= 0
    return np.where(sensible & np.isfinite(values), values, np.nan)
