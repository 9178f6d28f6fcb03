"""Imports, backups and copies. They end the undo history, and have their own ways back on the Data page."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from forecasting import shop as shops
from forecasting.i18n import tr, tr_count
from forecasting.shop import Backup
from forecasting.tills import Reading, ReadOptions
from gui.state.edits import Context, Edit


def add_imports(readings: Sequence[Reading], options: Sequence[ReadOptions]) -> Edit:
    def run(at: Context) -> None:
        now = datetime.combine(at.today, datetime.now().time())
        shops.add_imports(at.shop, readings, options, at.progress, now)

    if len(readings) == 1:
        return Edit("", tr("Imported {file}.", file=readings[0].file_name), run)
    return Edit("", tr_count("Imported {count} file.", "Imported {count} files.", len(readings)), run)


def undo_import(import_id: int) -> Edit:
    return Edit("", tr("The import is undone."), lambda at: shops.undo_import(at.shop, import_id))


def back_up() -> Edit:
    def run(at: Context) -> None:
        shops.back_up_now(at.shop)

    return Edit("", tr("A backup was made."), run, skus=())


def save_copy(target: Path) -> Edit:
    outcome = tr("Saved a copy of the shop as {file}.", file=target.name)
    return Edit("", outcome, lambda at: shops.save_copy(at.shop, target), skus=())


def restore(source: Backup | Path) -> Edit:
    def run(at: Context) -> None:
        shops.restore_backup(at.shop, source)

    return Edit("", tr("The shop is restored. What it held before is kept too."), run, needs_shop=False)


def start_afresh() -> Edit:
    def run(at: Context) -> None:
        shops.set_aside(at.shop)

    return Edit("", tr("The damaged file is kept beside the new one."), run, needs_shop=False)
