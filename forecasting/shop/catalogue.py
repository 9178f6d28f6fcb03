"""The shop's goods: what the imports list, under what the manager typed."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from forecasting import tables
from forecasting.shop.offers import ENTRY, OFFER_TERMS, entries_of, imported_entries, settle_offers
from forecasting.shop.products import apply_edits, last_listed, merge_products
from forecasting.tills.reading import supplier_keys

CATALOGUE_PARTS = ("products", "covered", "offers", "supplier_lines", "recipes")
Rows = tuple[tuple, ...]


@dataclass(frozen=True)
class Listed:
    """What the imports say. All but `products` is ranked."""

    products: pd.DataFrame
    listed: pd.DataFrame  # see `last_listed`
    entries: pd.DataFrame  # see `offers`
    lines: pd.DataFrame  # tables.LISTED_LINES
    recipes: pd.DataFrame

    @classmethod
    def of(cls, parts: Mapping[str, pd.DataFrame], kinds: Mapping[int, str]) -> "Listed":
        products, lines = parts["products"], parts["supplier_lines"]
        if len(lines):
            lines = lines.assign(key=supplier_keys(lines), kind=lines["rank"].map(kinds), decided=False)
        return cls(
            merge_products(products, parts["covered"]),
            last_listed(products, kinds),
            imported_entries(products, parts["offers"], kinds),
            tables.conform(lines, tables.LISTED_LINES) if len(lines) else tables.empty(tables.LISTED_LINES),
            parts["recipes"],
        )


@dataclass(frozen=True)
class Typed:
    """The rows of the shop file's tables of these names."""

    product_edits: Rows = ()
    offer_edits: Rows = ()
    matches: Rows = ()
    recipes: Rows = ()
    supplier_names: Rows = ()


@dataclass(frozen=True)
class Catalogue:
    products: pd.DataFrame
    offers: pd.DataFrame
    lines: pd.DataFrame
    recipes: pd.DataFrame
    entries: pd.DataFrame
    renamed: Mapping[str, str]  # suppliers' earlier names


def settle_catalogue(listed: Listed, typed: Typed) -> Catalogue:
    renamed = dict(typed.supplier_names)
    edits = _frame(typed.product_edits, ["sku", "field", "value", "rank"])
    products = under_new_names(apply_edits(listed.products, listed.listed, edits), renamed)
    lines = _as_decided(under_new_names(listed.lines, renamed), typed.matches)
    parts = [under_new_names(listed.entries, renamed)]
    if len(lines):
        # Of two lines for one item, the later delivery or the smaller pack gives all the terms.
        ours = lines[lines["sku"] != ""].sort_values(["rank", "date", "pack"], ascending=[True, True, False])
        # An old purchase history, imported late, must not bring its old costs back.
        ours = ours[~(ours["date"] < ours.groupby(["supplier", "sku"])["date"].cummax())]
        parts.append(entries_of(ours.drop_duplicates(["rank", "supplier", "sku"], keep="last")))
    own = [(sku, "", *rest) for sku, *rest in typed.product_edits if rest[0] in OFFER_TERMS]
    if typed_terms := (*own, *typed.offer_edits):
        parts.append(under_new_names(_frame(typed_terms, ENTRY), renamed))
    entries = pd.concat(parts, ignore_index=True)
    blanked = edits[(edits["field"] == "supplier") & edits["value"].isna()].set_index("sku")["rank"]
    products, offers = settle_offers(products, entries, blanked)
    recipes = pd.concat([listed.recipes, _frame(typed.recipes, [*tables.RECIPES, "rank"])])
    return Catalogue(products, offers, lines, latest_recipes(recipes), entries, renamed)


def latest_recipes(ranked: pd.DataFrame) -> pd.DataFrame:
    """An item's latest recipe stands whole. One with no ingredient takes the earlier back."""
    if ranked.empty:
        return tables.empty(tables.RECIPES)
    latest = ranked[ranked["rank"] == ranked.groupby("sku")["rank"].transform("max")]
    return tables.conform(latest[latest["ingredient"] != ""], tables.RECIPES)


def under_new_names(table: pd.DataFrame, renamed: Mapping[str, str]) -> pd.DataFrame:
    return table.assign(supplier=table["supplier"].replace(dict(renamed))) if renamed else table


def _as_decided(lines: pd.DataFrame, matches: Rows) -> pd.DataFrame:
    if not matches:
        return lines
    decisions = _frame(matches, ["supplier", "key", "sku"])
    chosen = lines[["supplier", "key"]].merge(decisions, how="left")["sku"]
    return lines.assign(sku=chosen.fillna(lines["sku"]), decided=chosen.notna())


def _frame(rows: Rows, columns: list[str]) -> pd.DataFrame:
    kinds = {"value": object, "rank": float, "amount": float}
    values = list(zip(*rows, strict=True)) or [()] * len(columns)
    pairs = zip(columns, values, strict=True)
    return pd.DataFrame({name: pd.Series(own, dtype=kinds.get(name, tables.TEXT)) for name, own in pairs})
