"""The tables of the shop file, and the steps from each format to the next.

A released step never changes. To change the schema, add a step: the format number is the count of steps.
"""

import sqlite3
from collections.abc import Callable

APPLICATION_ID = 0x53484C46  # "SHLF"

# Dates are ISO text. `rank` is the value of `state.clock` when the row was written, so that imports and the
# manager's entries have one order. A `value` column has no type, and keeps text as text. `lone_date` is
# "day" for a file of totals with one date, until later files show that it stood for a "week".
_FORMAT_1 = """
CREATE TABLE state (
    clock INTEGER NOT NULL, revision TEXT NOT NULL, forecast_revision TEXT NOT NULL,
    imports_revision TEXT NOT NULL);
INSERT INTO state VALUES (0, '', '', '');
CREATE TABLE settings (name TEXT PRIMARY KEY NOT NULL, json TEXT NOT NULL);
CREATE TABLE layouts (fingerprint TEXT PRIMARY KEY NOT NULL, json TEXT NOT NULL);

CREATE TABLE imports (
    rank INTEGER PRIMARY KEY, file_name TEXT NOT NULL, kind TEXT NOT NULL, imported TEXT NOT NULL,
    first TEXT, last TEXT, stores INTEGER NOT NULL, items INTEGER NOT NULL, units REAL NOT NULL,
    left_out_json TEXT NOT NULL, notes_json TEXT NOT NULL, lone_date TEXT);
CREATE TABLE blocks (id INTEGER PRIMARY KEY, sha256 BLOB NOT NULL UNIQUE, data BLOB NOT NULL);
CREATE TABLE import_blocks (
    rank INTEGER NOT NULL REFERENCES imports ON DELETE CASCADE, part TEXT NOT NULL,
    block INTEGER NOT NULL REFERENCES blocks, PRIMARY KEY (block, rank, part)) WITHOUT ROWID;

CREATE TABLE product_edits (
    sku TEXT NOT NULL, field TEXT NOT NULL, value, rank INTEGER NOT NULL, PRIMARY KEY (sku, field));
CREATE TABLE group_terms (
    scope TEXT NOT NULL, name TEXT NOT NULL, field TEXT NOT NULL, value, PRIMARY KEY (scope, name, field));
CREATE TABLE stock_counts (
    store TEXT NOT NULL, sku TEXT NOT NULL, stock REAL, date TEXT NOT NULL, rank INTEGER NOT NULL,
    PRIMARY KEY (store, sku));
CREATE TABLE order_edits (
    store TEXT NOT NULL, sku TEXT NOT NULL, units REAL, date TEXT NOT NULL, rank INTEGER NOT NULL,
    PRIMARY KEY (store, sku));
CREATE TABLE plan (
    date TEXT NOT NULL, store TEXT NOT NULL, sku TEXT NOT NULL, price REAL, promo REAL,
    removed INTEGER NOT NULL, rank INTEGER NOT NULL, PRIMARY KEY (date, store, sku));
CREATE TABLE events (
    first TEXT NOT NULL, last TEXT NOT NULL, store TEXT NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL,
    rank INTEGER NOT NULL, PRIMARY KEY (first, last, store, kind, name));
CREATE TABLE verdicts (
    store TEXT NOT NULL, sku TEXT NOT NULL, first TEXT NOT NULL, last TEXT NOT NULL, kind TEXT NOT NULL,
    rank INTEGER NOT NULL, PRIMARY KEY (store, sku, first, last, kind));

CREATE TABLE orders (
    order_id INTEGER PRIMARY KEY AUTOINCREMENT, supplier TEXT NOT NULL, placed TEXT,
    rank INTEGER REFERENCES imports ON DELETE CASCADE);
CREATE TABLE order_lines (
    id INTEGER PRIMARY KEY, order_id INTEGER NOT NULL REFERENCES orders ON DELETE CASCADE,
    store TEXT NOT NULL, sku TEXT NOT NULL, status TEXT NOT NULL, units REAL, due TEXT, suggested REAL,
    ordered REAL, promised TEXT);
CREATE INDEX lines_by_order ON order_lines (order_id)
"""


# Every count is kept, one a day. In format 1, a row with no figure took back the item's typed count.
_FORMAT_2 = """
CREATE TABLE counts (
    store TEXT NOT NULL, sku TEXT NOT NULL, stock REAL NOT NULL, date TEXT NOT NULL, rank INTEGER NOT NULL,
    PRIMARY KEY (store, sku, date));
INSERT INTO counts SELECT * FROM stock_counts AS own WHERE stock IS NOT NULL AND NOT EXISTS (
    SELECT 1 FROM stock_counts WHERE sku = own.sku AND own.store = '' AND stock IS NULL AND rank > own.rank);
DROP TABLE stock_counts;
CREATE TABLE waste (
    store TEXT NOT NULL, sku TEXT NOT NULL, units REAL NOT NULL, date TEXT NOT NULL, rank INTEGER NOT NULL,
    PRIMARY KEY (store, sku, date));
CREATE TABLE uplifts (
    first TEXT NOT NULL, last TEXT NOT NULL, scope TEXT NOT NULL, name TEXT NOT NULL, factor REAL NOT NULL,
    rank INTEGER NOT NULL, PRIMARY KEY (first, last, scope, name));
CREATE TABLE dismissals (
    store TEXT NOT NULL, sku TEXT NOT NULL, flag INTEGER NOT NULL, date TEXT NOT NULL,
    PRIMARY KEY (store, sku, flag));

CREATE TABLE suppliers (name TEXT NOT NULL, field TEXT NOT NULL, value, PRIMARY KEY (name, field));
CREATE TABLE supplier_names (earlier TEXT PRIMARY KEY NOT NULL, name TEXT NOT NULL);
CREATE TABLE offer_edits (
    sku TEXT NOT NULL, supplier TEXT NOT NULL, field TEXT NOT NULL, value, rank INTEGER NOT NULL,
    PRIMARY KEY (sku, supplier, field));
CREATE TABLE matches (
    supplier TEXT NOT NULL, key TEXT NOT NULL, sku TEXT NOT NULL, PRIMARY KEY (supplier, key));
CREATE TABLE recipes (
    sku TEXT NOT NULL, ingredient TEXT NOT NULL, amount REAL NOT NULL, rank INTEGER NOT NULL,
    PRIMARY KEY (sku, ingredient))
"""


def _run(db: sqlite3.Connection, script: str) -> None:
    for statement in script.split(";"):  # `executescript` would commit the transaction
        db.execute(statement)


def _create_format_1(db: sqlite3.Connection) -> None:
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    _run(db, _FORMAT_1)


STEPS: list[Callable[[sqlite3.Connection], None]] = [_create_format_1, lambda db: _run(db, _FORMAT_2)]


def format_of(db: sqlite3.Connection) -> int:
    return db.execute("PRAGMA user_version").fetchone()[0]


def take_step(db: sqlite3.Connection) -> None:
    """Brings the file one format on, within the caller's transaction."""
    version = format_of(db)
    STEPS[version](db)
    db.execute(f"PRAGMA user_version = {version + 1}")
