"""Reading the shop file: the imports, with the manager's entries laid over them."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from functools import cache

import pandas as pd

from forecasting import tables
from forecasting.shop.blocks import load_part
from forecasting.shop.catalogue import (
    CATALOGUE_PARTS,
    Catalogue,
    Listed,
    Typed,
    settle_catalogue,
    under_new_names,
)
from forecasting.shop.database import select
from forecasting.shop.deliveries import settle_deliveries
from forecasting.shop.fitting import Known
from forecasting.shop.layers import PARTS, Layers, as_weeks
from forecasting.shop.linking import follow_links, link_sales
from forecasting.shop.merge import (
    Merged,
    daily_counts,
    latest_plan,
    merge_layers,
    with_counts,
    with_store_notes,
)
from forecasting.shop.receipts import settle_receipts
from forecasting.shop.records import Records, Settings
from forecasting.shop.supplier_files import Range

_ORDER_LINES = """
SELECT order_id, supplier, placed, status, store, sku, order_lines.units, due, suggested, ordered, rank,
    date(imported) AS listed
FROM order_lines JOIN orders USING (order_id) LEFT JOIN imports USING (rank) ORDER BY order_id, id
"""


def load_settings(db: sqlite3.Connection) -> Settings:
    names = {field.name for field in fields(Settings)}
    stored = db.execute("SELECT name, json FROM settings")
    return Settings(**{name: json.loads(value) for name, value in stored if name in names})


def load_imports(db: sqlite3.Connection) -> Merged:
    return merge_layers(Layers(_kinds(db), _load_parts(db, PARTS)))


def load_known(db: sqlite3.Connection) -> Known:
    """The sales are read only if they are asked for, which needs `db` to be open still."""
    parts = _load_parts(db, (*CATALOGUE_PARTS, "periods"))
    catalogue = settle_catalogue(Listed.of(parts, _kinds(db)), _load_typed(db))
    lone_days = db.execute("SELECT DISTINCT first FROM imports WHERE lone_date = 'day'")
    added = {name.casefold(): name for (name,) in db.execute("SELECT DISTINCT name FROM suppliers")}
    return Known(
        catalogue.products,
        parts["covered"],
        parts["periods"],
        [pd.Timestamp(day) for (day,) in lone_days],
        catalogue.offers,
        catalogue.lines,
        catalogue.recipes,
        added | dict(range_of(catalogue).spellings),
        cache(lambda: load_part(db, "sales", PARTS["sales"])),
    )


def load_catalogue(db: sqlite3.Connection, merged: Merged) -> Catalogue:
    typed = _load_typed(db)
    return merged.keeping("catalogue", typed, lambda: settle_catalogue(merged.listed, typed))


def range_of(catalogue: Catalogue) -> Range:
    named = {*catalogue.offers["supplier"].unique(), *catalogue.lines["supplier"].unique()} - {""}
    names = {name: name for name in named} | dict(catalogue.renamed)
    spellings = {earlier.casefold(): name for earlier, name in names.items()}
    return Range(catalogue.products, catalogue.offers, catalogue.lines, spellings)


def _load_typed(db: sqlite3.Connection) -> Typed:
    return Typed(*(tuple(db.execute(f"SELECT * FROM {table.name}")) for table in fields(Typed)))


def _load_parts(db: sqlite3.Connection, names: Iterable[str]) -> Mapping[str, pd.DataFrame]:
    weeks = [rank for (rank,) in db.execute("SELECT rank FROM imports WHERE lone_date = 'week'")]
    return as_weeks({name: load_part(db, name, PARTS[name]) for name in names}, weeks)


def _kinds(db: sqlite3.Connection) -> dict[int, str]:
    return dict(db.execute("SELECT rank, kind FROM imports"))


def load_records(db: sqlite3.Connection, merged: Merged) -> Records:
    def by_rank(table: str, columns: tables.Columns) -> pd.DataFrame:
        return select(db, f"SELECT * FROM {table} ORDER BY rank, rowid", columns)

    def latest_per_item(table: str, columns: tables.Columns) -> pd.DataFrame:
        """A row with no figure clears the one before it, which may be under the store's earlier name."""
        return (
            merged.stores.place(by_rank(table, columns))
            .drop_duplicates(["store", "sku"], keep="last")
            .dropna()
        )

    def of_stores(table: str, columns: tables.Columns) -> pd.DataFrame:
        return tables.conform(merged.stores.place(by_rank(table, columns)), columns)

    counts = daily_counts([merged.stock, merged.stores.place(by_rank("counts", tables.STOCK))])
    plan = latest_plan([merged.plan, by_rank("plan", tables.PLAN)])
    lines = merged.stores.place(select(db, _ORDER_LINES, {**tables.DELIVERIES, "listed": tables.DATE}))
    catalogue, was_sent = load_catalogue(db, merged), lines["status"] == "unconfirmed"
    lines = pd.concat(
        [
            settle_deliveries(lines[~was_sent], merged.covered),
            tables.conform(lines[was_sent], tables.DELIVERIES),
        ],
        ignore_index=True,
    )
    lines = settle_receipts(under_new_names(lines, catalogue.renamed), merged.stores.place(catalogue.lines))
    unconfirmed = lines["status"] == "unconfirmed"
    imported = merged.records
    records = replace(
        imported,
        settings=load_settings(db),
        # `merged` is kept for the next load, so callers get tables of their own.
        sales=imported.sales.copy(deep=False),
        covered=imported.covered.copy(),
        store_days=imported.store_days.copy(),
        products=catalogue.products.copy(deep=False),
        offers=catalogue.offers.copy(deep=False),
        recipes=catalogue.recipes.copy(deep=False),
        suppliers=_load_suppliers(db, catalogue),
        group_terms=_load_fields(db, "group_terms", ["scope", "name"], tables.GROUP_TERMS),
        waste=of_stores("waste", tables.WASTE),
        deliveries=lines[~unconfirmed].reset_index(drop=True),
        unconfirmed=lines[unconfirmed].reset_index(drop=True),
        plan=tables.conform(plan[plan["removed"] != 1], tables.PLAN),
        events=tables.conform(by_rank("events", tables.EVENTS), tables.EVENTS),
        overrides=of_stores("verdicts", tables.OVERRIDES),
        uplifts=tables.conform(by_rank("uplifts", tables.UPLIFTS), tables.UPLIFTS),
        dismissals=merged.stores.place(select(db, "SELECT * FROM dismissals", tables.DISMISSALS)),
        edits=tables.conform(latest_per_item("order_edits", tables.EDITS), tables.EDITS),
    )
    records = with_store_notes(with_counts(records, counts), merged.stores)
    linking = (records.products[["sku", "name", "replaces"]], records.recipes, records.plan[["sku", "date"]])
    state = [pd.util.hash_pandas_object(table, index=False).sum() for table in linking]
    return follow_links(records, merged.keeping("links", state, lambda: link_sales(records)))


def _load_suppliers(db: sqlite3.Connection, catalogue: Catalogue) -> pd.DataFrame:
    """One whose file was imported is a supplier, even before any of its lines is matched."""
    typed = _load_fields(db, "suppliers", ["supplier"], tables.SUPPLIERS)
    others = sorted({*catalogue.lines["supplier"].unique()} - {"", *typed["supplier"]})
    if not others:
        return typed
    return tables.conform(pd.concat([typed, pd.DataFrame({"supplier": others})]), tables.SUPPLIERS)


def _load_fields(
    db: sqlite3.Connection, table: str, keys: list[str], columns: tables.Columns
) -> pd.DataFrame:
    """From a table with a row for each field that was set."""
    rows: dict[tuple, dict] = {}
    for *key, field, value in db.execute(f"SELECT * FROM {table} ORDER BY 1, 2"):
        rows.setdefault(tuple(key), {})[field] = value
    named = [own | dict(zip(keys, key, strict=True)) for key, own in rows.items()]
    return tables.conform(pd.DataFrame(named), columns)
