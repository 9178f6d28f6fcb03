"""The answers given for each layout of file, so that next week's export needs none."""

import json
import sqlite3

from forecasting.shop.shop_file import Shop
from forecasting.tills import ReadOptions


def remember_options(shop: Shop, fingerprint: str, options: ReadOptions) -> None:
    with shop.writing() as change:
        store_options(change.db, fingerprint, options)


def store_options(db: sqlite3.Connection, fingerprint: str, options: ReadOptions) -> None:
    kept = vars(options.for_next_file()) | {"columns": dict(options.columns)}
    answers = {name: answer for name, answer in kept.items() if answer}
    db.execute("INSERT OR REPLACE INTO layouts VALUES (?, ?)", (fingerprint, json.dumps(answers)))


def recall_options(shop: Shop, fingerprint: str) -> ReadOptions | None:
    """None for a layout never seen."""
    with shop.reading() as db:
        found = db.execute("SELECT json FROM layouts WHERE fingerprint = ?", (fingerprint,)).fetchone()
    return ReadOptions(**json.loads(found[0])) if found else None
