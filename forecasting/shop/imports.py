"""Adding files to the shop, listing them, and taking them out again."""

import json
import sqlite3
from collections.abc import Sequence
from contextlib import closing
from dataclasses import astuple, dataclass, replace
from datetime import date, datetime

import pandas as pd

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.progress import SILENT, Progress
from forecasting.shop.backups import check_whole, make_backup
from forecasting.shop.blocks import drop_unused_blocks, store_part
from forecasting.shop.deliveries import listed_lines
from forecasting.shop.fitting import fit_readings
from forecasting.shop.layers import PARTS, parts_of
from forecasting.shop.layouts import store_options
from forecasting.shop.loading import load_imports, load_known, load_records, load_settings
from forecasting.shop.orders import store_order
from forecasting.shop.products import FORECAST_FIELDS, is_known, latest_known
from forecasting.shop.records import Records
from forecasting.shop.shop_file import Change, Shop
from forecasting.tills import Kind, LeftOut, Reading, ReadOptions, Summary


@dataclass(frozen=True)
class Import:
    id: int
    file_name: str
    kind: Kind
    imported: datetime
    summary: Summary
    left_out: tuple[LeftOut, ...]
    notes: tuple[str, ...]


def add_imports(
    shop: Shop,
    readings: Sequence[Reading],
    options: Sequence[ReadOptions] = (),
    progress: Progress = SILENT,
    now: datetime | None = None,
) -> list[Import]:
    """Stores all of the readings or none. `options`, one per reading, are remembered for their layouts.

    Raises Question if a file names no store and the shop has several.
    """
    with shop.writing("after import") as change:
        refuse_if_simulated(load_settings(change.db).simulated, readings)
        check_whole(change.db, shop.path)
        added = store_readings(change, readings, now or datetime.now(), progress)
        for reading, answers in zip(readings, options, strict=False):
            store_options(change.db, reading.fingerprint, answers)
    return added


def load_with(shop: Shop, readings: Sequence[Reading], now: datetime | None = None) -> Records:
    """The records as they would be had these been imported too. Nothing is stored, so the demo allows it."""
    with closing(sqlite3.connect(":memory:")) as scratch:
        with shop.reading() as db:
            shop.merged_imports(db)  # so that any damage is reported as the shop's
            db.backup(scratch)
        store_readings(Change(scratch), readings, now or datetime.now())
        return load_records(scratch, load_imports(scratch))


def refuse_if_simulated(is_simulated: bool, readings: Sequence[Reading]) -> None:
    if is_simulated and readings:
        cause = tr("The demo shop is simulated, and never mixes with real data.")
        raise InputError(
            readings[0].file_name, cause, tr("Leave the demo, and add the file to your own shop.")
        )


def store_readings(
    change: Change, readings: Sequence[Reading], now: datetime, progress: Progress = SILENT
) -> list[Import]:
    held = load_known(change.db)
    fitted = fit_readings(readings, held)
    readings, products = fitted.readings, held.products
    if fitted.found_weeks:
        change.db.execute(
            "UPDATE imports SET lone_date = 'week', last = date(first, '+6 days') WHERE lone_date = 'day'"
        )
    added = []
    for done, reading in enumerate(readings):
        part = progress.part(done / len(readings), (done + 1) / len(readings))
        part.report(0, tr("Saving {file}", file=reading.file_name))
        counted = reading.stock["date"].fillna(pd.Timestamp(now.date()))
        lines = reading.supplier_lines
        days = lines["date"].fillna(pd.Timestamp(now.date()))
        came = days if reading.kind == "delivery" else days[:0]
        dated = replace(
            reading, stock=reading.stock.assign(date=counted), supplier_lines=lines.assign(date=days)
        )
        added.append(_store(change, dated, now, part))
        if len(reading.on_order):
            known = latest_known(pd.concat([products, *(each.products for each in readings)]), ["sku"])
            lines = listed_lines(reading.on_order.assign(rank=0), known)
            for (_, supplier), own in lines.groupby(["order_id", "supplier"]):
                store_order(change.db, supplier, own, import_rank=added[-1].id)
        change.alters_shelf_on(pd.concat([counted, came, reading.on_order["due"]]).dropna().unique())
        change.alters_forecast |= _alters_forecast(reading, products)
    change.alters_imports = True
    return added


def list_imports(shop: Shop) -> list[Import]:
    """The latest first."""
    with shop.reading() as db:
        rows = db.execute("SELECT * FROM imports ORDER BY rank DESC").fetchall()
    return [
        Import(
            rank,
            name,
            kind,
            datetime.fromisoformat(imported),
            Summary(first and date.fromisoformat(first), last and date.fromisoformat(last), *counts),
            tuple(LeftOut(*entry) for entry in json.loads(left_out)),
            tuple(json.loads(notes)),
        )
        for rank, name, kind, imported, first, last, *counts, left_out, notes, _ in rows
    ]


def undo_import(shop: Shop, import_id: int) -> None:
    """Whatever that import replaced comes back. The shop as it stood is kept as a backup."""
    if shop.exists() and not shop.settings().simulated:
        make_backup(shop.path, "before undo")
    with shop.writing("after undo") as change:
        if not change.db.execute("DELETE FROM imports WHERE rank = ?", (import_id,)).rowcount:
            raise InputError(
                "", tr("That import is no longer in the shop."), tr("It may have been undone already.")
            )
        drop_unused_blocks(change.db)
        change.alters_forecast = change.alters_imports = True


def _store(change: Change, reading: Reading, now: datetime, progress: Progress) -> Import:
    rank, summary, now = change.next_rank(), reading.summary, now.replace(microsecond=0)
    name = reading.file_name.encode(errors="replace").decode()  # Linux allows names that are not text
    span = [day and day.isoformat() for day in (summary.first, summary.last)]
    counts = int(summary.stores), int(summary.items), summary.units
    left_out = json.dumps(
        [astuple(entry) for entry in reading.left_out], default=lambda number: number.item()
    )
    lone_date = "day" if reading.lone_day else None
    change.db.execute(
        "INSERT INTO imports VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            rank,
            name,
            reading.kind,
            now.isoformat(),
            *span,
            *counts,
            left_out,
            json.dumps(reading.notes),
            lone_date,
        ),
    )
    for part, table in parts_of(reading).items():
        store_part(change.db, rank, part, table, PARTS[part], progress if part == "sales" else SILENT)
    return Import(rank, name, reading.kind, now, summary, reading.left_out, reading.notes)


def _alters_forecast(reading: Reading, products: pd.DataFrame) -> bool:
    if len(reading.covered) or len(reading.plan) or len(reading.store_days) or len(reading.recipes):
        return True
    given = reading.products
    held = tables.conform(given[["sku"]].merge(products, how="left"), tables.PRODUCTS)
    return any(
        (is_known(given[name]) & (given[name].array != held[name].array)).any() for name in FORECAST_FIELDS
    )
