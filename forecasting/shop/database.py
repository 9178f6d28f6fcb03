"""Opening a shop file, checking it, and putting SQLite's errors in plain words."""

import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

import pandas as pd

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop import schema
from forecasting.shop.problems import DamagedShop, NewerShop, NotAShop, ShopBusy

BUSY_SECONDS = 10.0
_MISSING_FROM_SCHEMA = ("no such table", "no such column", "unsupported file format", "has no column named")


@contextmanager
def connect(path: Path) -> Iterator[sqlite3.Connection]:
    """A connection that lasts for the block. Whatever is not committed by then is rolled back."""
    if path.is_dir():
        raise NotAShop(path)
    try:
        with closing(sqlite3.connect(path.absolute(), timeout=BUSY_SECONDS, isolation_level=None)) as db:
            db.text_factory = bytes.decode  # so that damaged text raises an error of its own kind
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("PRAGMA trusted_schema = OFF")
            yield db
    except UnicodeDecodeError as error:
        raise DamagedShop(path) from error
    except sqlite3.Error as error:
        explained = _explain(path, error)
        if explained is None:
            raise
        raise explained from error


def _explain(path: Path, error: sqlite3.Error) -> InputError | None:
    match getattr(error, "sqlite_errorcode", 0) & 0xFF:
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
            return ShopBusy(path)
        case sqlite3.SQLITE_NOTADB:
            return NotAShop(path)
        case sqlite3.SQLITE_CORRUPT:
            return DamagedShop(path)
        case sqlite3.SQLITE_ERROR if any(words in str(error) for words in _MISSING_FROM_SCHEMA):
            return DamagedShop(path)
        case sqlite3.SQLITE_FULL:
            return InputError(
                path.name, tr("The disk is full. Nothing was changed."), tr("Free some space and try again.")
            )
        case sqlite3.SQLITE_IOERR:
            cause = tr("The disk is full, faulty or unplugged. Nothing was changed.")
            return InputError(path.name, cause, tr("Check the disk and try again."))
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
            cause = tr("The shop file or its folder is read-only, or out of reach. Nothing was changed.")
            return InputError(path.name, cause, tr("Keep the shop file in a folder that you can save to."))
    return None


def check_format(db: sqlite3.Connection, path: Path) -> int:
    """The file's format, which is 0 for an empty file. Raises NotAShop or NewerShop."""
    (application,) = db.execute("PRAGMA application_id").fetchone()
    version = schema.format_of(db)
    if (application, version) == (0, 0) and not path.stat().st_size:
        return 0
    if application != schema.APPLICATION_ID or version < 1:
        raise NotAShop(path)
    if version > len(schema.STEPS):
        raise NewerShop(path)
    return version


def check_pages(db: sqlite3.Connection, path: Path) -> None:
    if db.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
        raise DamagedShop(path)


def select(db: sqlite3.Connection, query: str, columns: Mapping[str, str]) -> pd.DataFrame:
    """The query's rows. Those of its columns that `columns` names get their type from there."""
    cursor = db.execute(query)
    names = [column[0] for column in cursor.description]
    values = list(zip(*cursor.fetchall(), strict=True)) or [()] * len(names)
    kinds = {"rank": tables.NUMBER, **columns}
    return pd.DataFrame(
        {name: pd.Series(own, dtype=kinds.get(name, object)) for name, own in zip(names, values, strict=True)}
    )


def put(db: sqlite3.Connection, table: str, rows: pd.DataFrame) -> None:
    """Writes the rows over any with the same key."""
    marks = ", ".join("?" * rows.shape[1])
    db.executemany(f"INSERT OR REPLACE INTO {table} ({', '.join(rows)}) VALUES ({marks})", _plain(rows))


def delete(db: sqlite3.Connection, table: str, keys: pd.DataFrame) -> None:
    db.executemany(f"DELETE FROM {table} WHERE {' AND '.join(f'{name} = ?' for name in keys)}", _plain(keys))


def _plain(rows: pd.DataFrame) -> Iterator[tuple]:
    columns = (own.dt.strftime("%Y-%m-%d") if own.dtype.kind == "M" else own for _, own in rows.items())
    return zip(*(own.astype(object).where(own.notna(), None) for own in columns), strict=True)
