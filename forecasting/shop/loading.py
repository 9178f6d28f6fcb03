"""Reading the shop file: the imports, with the manager's entries laid over them."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace

import pandas as pd

from forecasting import tables
from forecasting.shop.blocks import load_part
from forecasting.shop.database import select
from forecasting.shop.deliveries import settle_deliveries
from forecasting.shop.fitting import Known
from forecasting.shop.layers import PARTS, Layers, as_weeks
from forecasting.shop.merge import (
    Merged,
    daily_counts,
    latest_plan,
    merge_layers,
    with_counts,
    with_store_notes,
)
from forecasting.shop.products import apply_edits, last_listed, merge_products
from forecasting.shop.records import Records, Settings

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
    """Without the cost of reading the sales."""
    parts = _load_parts(db, ("products", "covered", "periods"))
    layers, covered = parts["products"], parts["covered"]
    products = _edited(db, merge_products(layers, covered), last_listed(layers, _kinds(db)))
    lone_days = db.execute("SELECT DISTINCT first FROM imports WHERE lone_date = 'day'")
    return Known(products, covered, parts["periods"], [pd.Timestamp(day) for (day,) in lone_days])


def _load_parts(db: sqlite3.Connection, names: Iterable[str]) -> Mapping[str, pd.DataFrame]:
    weeks = [rank for (rank,) in db.execute("SELECT rank FROM imports WHERE lone_date = 'week'")]
    return as_weeks({name: load_part(db, name, PARTS[name]) for name in names}, weeks)


def _kinds(db: sqlite3.Connection) -> dict[int, str]:
    return dict(db.execute("SELECT rank, kind FROM imports"))


def _edited(db: sqlite3.Connection, products: pd.DataFrame, listed: pd.DataFrame) -> pd.DataFrame:
    return apply_edits(products, listed, select(db, "SELECT * FROM product_edits", {"sku": tables.TEXT}))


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
    unconfirmed = lines["status"] == "unconfirmed"
    imported = merged.records
    records = replace(
        imported,
        settings=load_settings(db),
        # `merged` is kept for the next load, so callers get tables of their own.
        sales=imported.sales.copy(deep=False),
        covered=imported.covered.copy(),
        store_days=imported.store_days.copy(),
        products=_edited(db, imported.products, merged.listed).copy(deep=False),
        group_terms=_load_group_terms(db),
        waste=of_stores("waste", tables.WASTE),
        deliveries=settle_deliveries(lines[~unconfirmed], merged.covered),
        unconfirmed=tables.conform(lines[unconfirmed], tables.DELIVERIES),
        plan=tables.conform(plan[plan["removed"] != 1], tables.PLAN),
        events=tables.conform(by_rank("events", tables.EVENTS), tables.EVENTS),
        overrides=of_stores("verdicts", tables.OVERRIDES),
        uplifts=tables.conform(by_rank("uplifts", tables.UPLIFTS), tables.UPLIFTS),
        dismissals=merged.stores.place(select(db, "SELECT * FROM dismissals", tables.DISMISSALS)),
        edits=tables.conform(latest_per_item("order_edits", tables.EDITS), tables.EDITS),
    )
    return with_store_notes(with_counts(records, counts), merged.stores)


def _load_group_terms(db: sqlite3.Connection) -> pd.DataFrame:
    groups: dict[tuple[str, str], dict] = {}
    for scope, name, field, value in db.execute("SELECT * FROM group_terms ORDER BY scope, name"):
        groups.setdefault((scope, name), {"scope": scope, "name": name})[field] = value
    return tables.conform(pd.DataFrame(list(groups.values())), tables.GROUP_TERMS)
