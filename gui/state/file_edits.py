"""Imports, backups and copies. They end the undo history, and have their own ways back on the Data page."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from forecasting import shop as shops
from forecasting.shop import Backup
from forecasting.tills import Reading, ReadOptions
from gui.formats import counted
from gui.state.edits import Context, Edit


def add_imports(readings: Sequence[Reading], options: Sequence[ReadOptions]) -> Edit:
    def run(at: Context) -> None:
        now = datetime.combine(at.today, datetime.now().time())
        shops.add_imports(at.shop, readings, options, at.progress, now)

    what = readings[0].file_name if len(readings) == 1 else counted(len(readings), "file")
    return Edit("", f"Imported {what}.", run)


def undo_import(import_id: int) -> Edit:
    return Edit("", "The import is undone.", lambda at: shops.undo_import(at.shop, import_id))


def back_up() -> Edit:
    def run(at: Context) -> None:
        shops.back_up_now(at.shop)

    return Edit("", "A backup was made.", run, skus=())


def save_copy(target: Path) -> Edit:
    outcome = f"Saved a copy of the shop as {target.name}."
    return Edit("", outcome, lambda at: shops.save_copy(at.shop, target), skus=())


def restore(source: Backup | Path) -> Edit:
    def run(at: Context) -> None:
        shops.restore_backup(at.shop, source)

    return Edit("", "The shop is restored. What it held before is kept too.", run, needs_shop=False)


def start_afresh() -> Edit:
    def run(at: Context) -> None:
        shops.set_aside(at.shop)

    return Edit("", "The damaged file is kept beside the new one.", run, needs_shop=False)
