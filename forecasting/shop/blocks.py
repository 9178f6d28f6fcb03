"""Imported tables as compressed blocks of columns, each stored once however many imports hold it.

Sales are cut into one block per store and week. Importing the same year again then adds next to nothing,
and any import can still be undone. `docs/shop-file.md` gives the layout of a block.
"""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting import tables
from forecasting.progress import SILENT, Progress
from forecasting.shop.products import is_known
from forecasting.shop.spans import day_numbers

# By the column's type: its name in a block, and how each value is laid out.
_TYPES = {tables.TEXT: "text", tables.NUMBER: "number", tables.DATE: "date", "int64": "integer"}
_LAYOUTS = {"text": "<i4", "number": "<f8", "date": "<M8[D]", "integer": "<i4"}
_UNKNOWN = {tables.TEXT: "", tables.NUMBER: np.nan, tables.DATE: np.datetime64("NaT"), "int64": 1}
_MONDAY = 4  # 5 January 1970
# Other parts say which days an import speaks for, so each import needs its own.
_SUPERSEDED_WHEN_REPEATED = ("sales", "store_days", "stock", "plan")


def store_part(
    db: sqlite3.Connection,
    rank: int,
    part: str,
    table: pd.DataFrame,
    columns: tables.Columns,
    progress: Progress = SILENT,
) -> None:
    if table.empty:
        return
    values = {
        name: _encode(table[name], kind) for name, kind in columns.items() if is_known(table[name]).any()
    }
    batches = _weeks(table, values) if part == "sales" else [np.arange(len(table))]
    for done, rows in enumerate(batches):
        progress.report(done / len(batches))
        content = _pack(values, columns, rows)
        digest = hashlib.sha256(content).digest()
        found = db.execute("SELECT id FROM blocks WHERE sha256 = ?", (digest,)).fetchone()
        if found is None:
            added = db.execute(
                "INSERT INTO blocks (sha256, data) VALUES (?, ?)", (digest, zlib.compress(content, 3))
            )
            found = (added.lastrowid,)
        db.execute("INSERT INTO import_blocks VALUES (?, ?, ?)", (rank, part, *found))


def load_part(db: sqlite3.Connection, part: str, columns: tables.Columns) -> pd.DataFrame:
    """This part of every import, stacked, with its `rank`. Raises sqlite3.DatabaseError if damaged."""
    same = "block" if part in _SUPERSEDED_WHEN_REPEATED else "block, rank"
    links = db.execute(
        f"SELECT max(rank), block FROM import_blocks WHERE part = ? GROUP BY {same} ORDER BY 1, 2", (part,)
    ).fetchall()
    if not links:
        return tables.empty({**columns, "rank": "int32"})
    contents = [_content(db, block).partition(b"\n") for _, block in links]
    sizes, arrays = [], []
    texts: dict[str, str] = {}
    for header, _, body in contents:
        described = json.loads(header)
        sizes.append(described["rows"])
        arrays.append(dict(_unpack(described, body, texts)))
    stacked = {name: _join([own.get(name) for own in arrays], sizes, kind) for name, kind in columns.items()}
    ranks = np.repeat(np.array([rank for rank, _ in links], np.int32), np.array(sizes, int))
    return pd.DataFrame({**stacked, "rank": ranks}, copy=False)


def check_blocks(db: sqlite3.Connection) -> None:
    for (block,) in db.execute("SELECT DISTINCT block FROM import_blocks").fetchall():
        _content(db, block)


def drop_unused_blocks(db: sqlite3.Connection) -> None:
    db.execute("DELETE FROM blocks WHERE id NOT IN (SELECT block FROM import_blocks)")


def _encode(column: pd.Series, kind: str) -> tuple[NDArray, NDArray | None]:
    """The values and None; or, for text, places in a sorted list of the texts, and that list."""
    if kind != tables.TEXT:
        return column.to_numpy().astype(_LAYOUTS[_TYPES[kind]], copy=False), None
    places, texts = pd.factorize(column, sort=True)
    return places.astype(np.int32), texts.to_numpy(dtype=object)


def _weeks(sales: pd.DataFrame, values: dict[str, tuple[NDArray, NDArray | None]]) -> list[NDArray]:
    """The rows of each store and week, in an order that does not depend on the file's."""
    day = day_numbers(sales["date"])
    store, sku = (
        values[name][0] if name in values else np.zeros(len(day), np.int32) for name in ("store", "sku")
    )
    order = np.lexsort((sku, day, store))
    week = (day[order] - _MONDAY) // 7
    return np.split(order, np.flatnonzero((np.diff(store[order]) != 0) | (np.diff(week) != 0)) + 1)


def _pack(values: dict[str, tuple[NDArray, NDArray | None]], columns: tables.Columns, rows: NDArray) -> bytes:
    described, body = [], []
    for name, (column, texts) in values.items():
        own, kind = column[rows], _TYPES[columns[name]]
        about: dict[str, object] = {"name": name, "type": kind}
        if texts is not None:
            used, own = np.unique(own, return_inverse=True)
            about["texts"] = texts[used].tolist()
        described.append(about)
        body.append(own.astype(_LAYOUTS[kind]).tobytes())
    return json.dumps({"rows": len(rows), "columns": described}).encode("ascii") + b"\n" + b"".join(body)


def _content(db: sqlite3.Connection, block: int) -> bytes:
    try:
        digest, data = db.execute("SELECT sha256, data FROM blocks WHERE id = ?", (block,)).fetchone()
        content = zlib.decompress(data)
        if hashlib.sha256(content).digest() == digest:
            return content
    except (zlib.error, TypeError):
        pass
    damage = sqlite3.DatabaseError("a block does not match its checksum")
    damage.sqlite_errorcode = sqlite3.SQLITE_CORRUPT
    raise damage


def _unpack(described: dict, body: bytes, texts: dict[str, str]) -> Iterator[tuple[str, NDArray]]:
    """`texts` lets all blocks share one copy of each text."""
    offset = 0
    for column in described["columns"]:
        values = np.frombuffer(body, _LAYOUTS[column["type"]], described["rows"], offset)
        offset += values.nbytes
        if column["type"] == "text":
            values = np.array(list(map(texts.setdefault, column["texts"], column["texts"])), object)[values]
        yield column["name"], values


def _join(pieces: Sequence[NDArray | None], sizes: Sequence[int], kind: str) -> pd.Series:
    joined = np.empty(sum(sizes), object if kind == tables.TEXT else kind)
    start = 0
    for piece, size in zip(pieces, sizes, strict=True):
        joined[start : start + size] = _UNKNOWN[kind] if piece is None else piece
        start += size
    return pd.Series(joined, dtype=kind, copy=False)
