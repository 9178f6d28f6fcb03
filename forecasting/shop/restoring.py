"""Going back to a backup, and moving a shop to another PC."""

import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

from forecasting.errors import InputError
from forecasting.files import explain_write_error, free_name, temporary_beside
from forecasting.i18n import tr
from forecasting.shop.backups import check_whole, find_backups, make_backup, write_copy
from forecasting.shop.database import connect
from forecasting.shop.loading import load_settings
from forecasting.shop.problems import Backup, DamagedShop, ShopBusy
from forecasting.shop.shop_file import Shop


def list_backups(shop: Shop) -> list[Backup]:
    """The latest first."""
    return find_backups(shop.path)


def back_up_now(shop: Shop) -> Backup:
    _require_file(shop.path)
    return make_backup(shop.path, "on request")


def save_copy(shop: Shop, target: Path) -> None:
    """The whole shop as one file, safe to make while another process is writing."""
    _require_file(shop.path)
    target = Path(target)
    if target.exists() and target.samefile(shop.path):
        raise InputError(
            target.name, tr("That is the shop file itself."), tr("Choose another name or folder.")
        )
    with shop.reading() as db:
        check_whole(db, shop.path)
        write_copy(db, target)


def restore_backup(shop: Shop, source: Backup | Path) -> Path | None:
    """Makes the shop what a backup, or a copy from another PC, holds.

    Gives the place where the shop as it stood is kept, damaged or not; None if there was none.
    """
    path = source.path if isinstance(source, Backup) else Path(source)
    _require_file(path)
    try:
        shop.path.parent.mkdir(parents=True, exist_ok=True)
        # Working from a copy keeps the source safe from the rotation that the next backup sets off.
        with temporary_beside(shop.path) as copy:
            _copy_checked(path, copy)
            kept = _replace(shop, copy)
    except OSError as error:
        raise explain_write_error(shop.path, error) from error
    with shop.writing("after restore") as change:
        change.alters_forecast = change.alters_imports = True
    return kept


def set_aside(shop: Shop) -> Path:
    """Renames a damaged file, so that the shop can start afresh. Gives its new place."""
    kept = shop.path.with_stem(f"{shop.path.stem} damaged {datetime.now():%Y-%m-%d}")
    kept = free_name(kept) if kept.exists() else kept
    try:
        # A journal left behind would be played back into the next file of this name.
        for ending in ("-journal", ""):
            if (file := Path(f"{shop.path}{ending}")).exists():
                file.rename(f"{kept}{ending}")
    except OSError as error:
        raise explain_write_error(shop.path, error) from error
    return kept


def _copy_checked(source: Path, target: Path) -> None:
    try:
        with connect(source) as db:
            db.execute("BEGIN")
            check_whole(db, source)
            if load_settings(db).simulated:
                raise InputError(
                    source.name,
                    tr("It holds the simulated demo shop."),
                    tr("Choose a copy of your own shop."),
                )
            write_copy(db, target)
    except DamagedShop as error:
        raise InputError(
            source.name, tr("This copy is damaged. Nothing was changed."), tr("Choose another.")
        ) from error


def _replace(shop: Shop, copy: Path) -> Path | None:
    kept = None
    try:
        if shop.settings().simulated:
            raise InputError(
                "", tr("The demo shop cannot hold real data."), tr("Leave the demo, and try again.")
            )
        if shop.revision():
            kept = make_backup(shop.path, "before restore").path
    except DamagedShop:
        kept = set_aside(shop)

    def give_up_if_busy(status: int, remaining: int, total: int) -> None:
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise ShopBusy(shop.path)

    # Through SQLite, so that it is one transaction and waits for other processes.
    with connect(shop.path) as live, closing(sqlite3.connect(copy)) as db:
        db.backup(live, progress=give_up_if_busy)
    return kept


def _require_file(path: Path) -> None:
    if not path.exists():
        raise InputError(
            path.name, tr("There is no such shop file."), tr("Check the name, or import an export first.")
        )
