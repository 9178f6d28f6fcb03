"""From what the till sold to what the shop buys: sales, counts and deliveries follow the links."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.i18n import tr
from forecasting.shop.links import find_links, find_new_codes
from forecasting.shop.notes import labels_of, some_of
from forecasting.shop.products import is_known
from forecasting.shop.records import Records

_ITEM = ["store", "sku"]
_PERIOD = [*_ITEM, "date", "days"]
_NOT_INHERITED = ("sku", "name", "barcode", "supplier_code", "like", "replaces", "do_not_order")
_NEWS = pd.Timedelta(days=28)


@dataclass(frozen=True)
class Linked:
    """The slow part, which changes only with the sales, the products and the recipes."""

    links: pd.DataFrame
    sales: pd.DataFrame
    notes: tuple[str, ...] = ()


def link_sales(records: Records) -> Linked:
    sales, products = records.sales, records.products
    planned = records.plan.loc[records.plan["date"] > records.covered["last"].max(), "sku"]
    new_codes = find_new_codes(sales, products, planned)
    links, notes = find_links(records.recipes, products, new_codes)
    if links.empty:
        return Linked(links, sales, tuple(notes))
    heirs, recipes = _split(links)
    involved = sales["sku"].isin({*links["sku"], *links["ingredient"]})
    own = sales[involved]
    lately = own.groupby("sku")["date"].min() > records.covered["last"].max() - _NEWS
    if news := [new for new in new_codes.values() if lately.get(new)]:
        names = some_of(labels_of(products[products["sku"].isin(news)]))
        notes.append(tr("These have a new code, and keep the sales of their old one: {names}.", names=names))
    own = _with_ingredients(_added_up(_renamed(own, heirs)), recipes)
    sales = pd.concat([sales[~involved], tables.conform(own, tables.SALES)], ignore_index=True)
    return Linked(links, sales, tuple(notes))


def follow_links(records: Records, linked: Linked) -> Records:
    """Items that are made in the shop keep their own rows too, so that they are still forecast."""
    notes = (*records.notes, *linked.notes)
    if linked.links.empty:
        return replace(records, notes=notes)
    heirs, recipes = _split(linked.links)

    def moved(table: pd.DataFrame, *amounts: str) -> pd.DataFrame:
        table = _renamed(table, heirs)
        return pd.concat([table, _used(table, recipes, *amounts)], ignore_index=True)

    counts = _counts(pd.concat([records.earlier_counts, records.stock], ignore_index=True), heirs, recipes)
    earlier = counts.duplicated(_ITEM, keep="last")
    return replace(
        records,
        unlinked=records,
        links=linked.links,
        notes=notes,
        sales=linked.sales.copy(deep=False),
        products=_inheriting(records.products, heirs, recipes),
        stock=counts[~earlier].reset_index(drop=True),
        earlier_counts=counts[earlier].reset_index(drop=True),
        waste=moved(records.waste, "units"),
        deliveries=moved(records.deliveries, "units", "ordered", "suggested"),
        unconfirmed=moved(records.unconfirmed, "units", "ordered", "suggested"),
        plan=_renamed(records.plan, heirs).drop_duplicates(["date", *_ITEM], ignore_index=True),
        overrides=_renamed(records.overrides[~_is_dropping(records.overrides, heirs)], heirs),
    )


def _split(links: pd.DataFrame) -> tuple[pd.Series, pd.DataFrame]:
    is_recipe = links["kind"] == "recipe"
    return links[~is_recipe].set_index("sku")["ingredient"], links.loc[is_recipe, list(tables.RECIPES)]


def _renamed(table: pd.DataFrame, heirs: pd.Series) -> pd.DataFrame:
    return table.assign(sku=table["sku"].map(heirs).astype(tables.TEXT).fillna(table["sku"]))


def _is_dropping(overrides: pd.DataFrame, heirs: pd.Series) -> pd.Series:
    return (overrides["kind"] == "dropped") & overrides["sku"].isin(heirs.index)


def _used(table: pd.DataFrame, recipes: pd.DataFrame, *amounts: str) -> pd.DataFrame:
    """The rows of made items, as so much of their ingredients."""
    rows = table.merge(recipes, on="sku")
    scaled = {name: (rows[name] * rows["amount"]).round(6) for name in amounts}
    return rows.assign(sku=rows["ingredient"], **scaled)[list(table)]


def _added_up(sales: pd.DataFrame) -> pd.DataFrame:
    """Two codes of one item have sold out only if both have."""
    periods = sales.sort_values("units", ascending=False).groupby(_PERIOD)
    totals = periods.agg(price=("price", "first"), promo=("promo", "max"), sold_out=("sold_out", "min"))
    return totals.join(periods[["units", "stock"]].sum(min_count=1)).reset_index()


def _with_ingredients(sales: pd.DataFrame, recipes: pd.DataFrame) -> pd.DataFrame:
    """Goods that are bought by the piece are used up by the piece: five glasses open one bottle."""
    used = _used(sales.assign(stock=sales["stock"].clip(lower=0)), recipes, "units", "stock")
    used = used.groupby(_PERIOD, as_index=False)[["units", "stock"]].sum()
    in_fractions = (sales["units"] % 1 != 0).groupby(sales["sku"]).mean() > 0.2
    so_far = used.groupby(_ITEM)["units"].cumsum().round(6).add(0.5).apply(np.floor)
    whole = so_far - so_far.groupby([used[name] for name in _ITEM]).shift(fill_value=0)
    used["units"] = used["units"].where(used["sku"].isin(in_fractions.index[in_fractions]), whole)
    both = sales.merge(used, on=_PERIOD, how="outer", suffixes=("", "_used"))
    return both.assign(
        units=both["units"].fillna(0) + both["units_used"].fillna(0),
        stock=both["stock"] + both["stock_used"].fillna(0),
    )


def _counts(counts: pd.DataFrame, heirs: pd.Series, recipes: pd.DataFrame) -> pd.DataFrame:
    """Counts of one day add up. Alone, an old code speaks only until the new one is first counted, and a
    made item never speaks for its ingredient.
    """
    is_old = counts["sku"].isin(heirs.index)
    counts = _renamed(counts, heirs).assign(is_old=is_old)
    day = counts["date"].fillna(pd.Timestamp("2200-01-01"))
    counts = counts.assign(day=day, stock=counts["stock"].mask(is_old, counts["stock"].clip(lower=0)))
    superseded = day > day.mask(is_old).groupby([counts[name] for name in _ITEM]).transform("min")
    key = [*_ITEM, "day"]
    counts = counts[~(superseded & counts.groupby(key)["is_old"].transform("all"))]
    counts = counts.groupby(key, as_index=False).agg(
        stock=("stock", "sum"), date=("date", "first"), closing=("closing", "first")
    )
    within = _used(counts[counts["stock"] > 0], recipes, "stock").groupby(key, as_index=False)["stock"].sum()
    more = counts[key].merge(within, how="left")["stock"].fillna(0)
    return tables.conform(counts.assign(stock=counts["stock"] + more), tables.COUNTS)


def _inheriting(products: pd.DataFrame, heirs: pd.Series, recipes: pd.DataFrame) -> pd.DataFrame:
    """An heir takes what it lacks from the item that it replaces, unless their suppliers differ."""
    olds = pd.Series(heirs.index, heirs.to_numpy())
    old = products["sku"].map(olds[~olds.index.duplicated()]).astype(tables.TEXT)
    before = tables.conform(products.set_index("sku").reindex(old), tables.PRODUCTS)
    same_supplier = (products["supplier"] == "") | (products["supplier"] == before["supplier"])
    filled = {
        name: products[name].where(
            is_known(products[name]) | (~same_supplier & (name in tables.OFFERS)), before[name]
        )
        for name in tables.PRODUCTS
        if name not in _NOT_INHERITED
    }
    return products.assign(
        **filled,
        like=products["like"].replace(heirs.to_dict()).mask(products["sku"].isin(heirs.index), ""),
        do_not_order=products["do_not_order"].mask(products["sku"].isin(recipes["sku"]), 1.0),
    )
