"""From imports to records. Loose files and the shop file go through the same steps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import pandas as pd

from forecasting import tables
from forecasting.i18n import tr
from forecasting.shop import notes
from forecasting.shop.catalogue import Listed, Typed, settle_catalogue
from forecasting.shop.deliveries import listed_lines, settle_deliveries
from forecasting.shop.fitting import Known, fit_readings
from forecasting.shop.layers import Layers, stack, stack_readings
from forecasting.shop.linking import follow_links, link_sales
from forecasting.shop.overlap import settle_sales
from forecasting.shop.products import latest_known
from forecasting.shop.receipts import settle_receipts
from forecasting.shop.records import Records, Settings
from forecasting.shop.spans import join_spans
from forecasting.shop.stores import Stores, stores_by_import
from forecasting.tills import Reading

NO_SETTINGS = Settings()
Result = TypeVar("Result")


@dataclass(frozen=True)
class Merged:
    """The records that the imports give, and the ranks needed to lay the manager's entries over them."""

    records: Records
    stores: Stores
    covered: pd.DataFrame
    stock: pd.DataFrame
    plan: pd.DataFrame
    listed: Listed
    # What was last worked out from these and the manager's entries, with the entries that it is for.
    kept: dict[str, tuple[object, Any]] = field(default_factory=dict)

    def keeping(self, name: str, entries: object, work_out: Callable[[], Result]) -> Result:
        kept = self.kept.get(name)
        if kept is None or kept[0] != entries:
            kept = self.kept[name] = (entries, work_out())
        return kept[1]


def combine(readings: Sequence[Reading], settings: Settings = NO_SETTINGS) -> Records:
    """The records that these files give when imported in this order. Nothing is stored."""
    readings = fit_readings(readings, Known()).readings
    merged = merge_layers(stack_readings(readings))
    on_order = merged.stores.place(stack([reading.on_order for reading in readings], tables.ON_ORDER))
    catalogue = settle_catalogue(merged.listed, Typed())
    lines = listed_lines(on_order, catalogue.products)
    undated = pd.Series(pd.NaT, lines.index, tables.DATE)
    deliveries = settle_deliveries(lines.assign(listed=undated), merged.covered)
    said = (*notes.overlap_notes(merged.covered), *merged.records.notes)
    after_sales = merged.records.covered["last"].max() + pd.Timedelta(days=1)
    delivered = merged.stores.place(catalogue.lines.fillna({"date": after_sales}))
    records = replace(
        merged.records,
        settings=settings,
        products=catalogue.products,
        offers=catalogue.offers,
        recipes=catalogue.recipes,
        deliveries=settle_receipts(deliveries, delivered),
        notes=said,
    )
    return follow_links(with_store_notes(records, merged.stores), link_sales(records))


def with_store_notes(records: Records, stores: Stores) -> Records:
    return replace(records, notes=(*records.notes, *stores.notes([records.stock, records.deliveries])))


def merge_layers(layers: Layers) -> Merged:
    parts = layers.parts
    stores = Stores.of_imports(stores_by_import(parts["covered"]))
    sales, covered, periods = parts["sales"], parts["covered"], parts["periods"]
    if (covered["store"] == "").any():
        sales, covered, periods = stores.name(sales), stores.name(covered), stores.name(periods)
    settled, shared_out = settle_sales(sales, covered, periods)
    listed = Listed.of({**parts, "covered": covered}, layers.kinds)
    products = listed.products
    counts, pooled = stores.pool(parts["stock"])
    stock = daily_counts([_last_closing_counts(sales), stores.place(counts)])
    plan = latest_plan([parts["plan"]])
    named = parts["products"][["sku"]].assign(kind=parts["products"]["rank"].map(layers.kinds))
    records = Records(
        sales=settled,
        covered=join_spans(covered),
        store_days=_merge_store_days(parts["store_days"], covered, stores),
        products=products,
        plan=tables.conform(plan, tables.PLAN),
        notes=(
            *notes.gap_notes(covered, settled),
            *([tr(notes.SHARED_OUT)] if shared_out else []),
            *notes.unmatched_notes(named, products),
            *pooled,
        ),
    )
    return Merged(with_counts(records, stock), stores, covered, stock, plan, listed)


def daily_counts(ranked: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """One count per item and day, oldest first; an undated one is the latest of all.

    On one day, closing stock yields; then the last given wins.
    """
    counts = pd.concat(ranked, ignore_index=True).dropna(subset="stock")
    counts = counts.sort_values(["date", "closing", "rank"], na_position="last")
    return counts.drop_duplicates(["store", "sku", "date"], keep="last")


def with_counts(records: Records, counts: pd.DataFrame) -> Records:
    """`counts` are as `daily_counts` gives them."""
    counts = tables.conform(counts.sort_values(["store", "sku"], kind="stable"), tables.COUNTS)
    earlier = counts.duplicated(["store", "sku"], keep="last")
    return replace(
        records,
        stock=counts[~earlier].reset_index(drop=True),
        earlier_counts=counts[earlier].reset_index(drop=True),
    )


def latest_plan(ranked: Sequence[pd.DataFrame]) -> pd.DataFrame:
    key = ["date", "store", "sku"]
    plan = pd.concat(ranked, ignore_index=True).sort_values("rank", kind="stable")
    return plan.drop_duplicates(key, keep="last").sort_values(key)


def _last_closing_counts(sales: pd.DataFrame) -> pd.DataFrame:
    counted = sales.loc[sales["stock"].notna(), ["store", "sku", "stock", "date", "days", "rank"]]
    next_day = counted["date"].to_numpy() + counted["days"].to_numpy().astype("timedelta64[D]")
    counted = counted.assign(date=next_day, closing=1).drop(columns="days")
    return counted.sort_values(["date", "rank"]).drop_duplicates(["store", "sku"], keep="last")


def _merge_store_days(days: pd.DataFrame, covered: pd.DataFrame, stores: Stores) -> pd.DataFrame:
    """A temperature file that names no store holds for all of them, so it stays unnamed."""
    of_sales = days["rank"].isin(covered["rank"])
    days = days.assign(store=days["store"].mask(of_sales, stores.name(days)["store"]))
    return latest_known(days.drop(columns="rank"), ["store", "date"])
