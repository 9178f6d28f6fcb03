"""Automatic backups, in a folder beside the shop file."""

import re
import sqlite3
import time
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from forecasting.errors import InputError
from forecasting.files import atomic_write, explain_write_error
from forecasting.i18n import tr
from forecasting.shop.blocks import check_blocks
from forecasting.shop.database import check_format, check_pages, connect
from forecasting.shop.problems import Backup, NotAShop

BEFORE_UPGRADE = "before upgrade"
LATEST_KEPT, DAYS_KEPT, MONTHS_KEPT = 8, 7, 6
_NAME = re.compile(r"(\d+) (\d{4}-\d\d-\d\d \d{6}) (.+)\.shelfcast")
_TIME = "%Y-%m-%d %H%M%S"
_ABANDONED_SECONDS = 3600


def backup_folder(path: Path) -> Path:
    return path.with_name(f"{path.name} backups")


def find_backups(path: Path) -> list[Backup]:
    """The latest first."""
    found = []
    for file in backup_folder(path).glob("*.shelfcast"):
        if parts := _NAME.fullmatch(file.name):
            with suppress(ValueError):
                found.append(Backup(file, int(parts[1]), datetime.strptime(parts[2], _TIME), parts[3]))
    return sorted(found, key=lambda backup: (backup.number, backup.made), reverse=True)


def latest_good_backup(path: Path) -> Backup | None:
    for backup in find_backups(path):
        with suppress(InputError), connect(backup.path) as db:
            check_whole(db, backup.path)
            return backup
    return None


def check_whole(db: sqlite3.Connection, path: Path) -> None:
    if not check_format(db, path):
        raise NotAShop(path)
    check_pages(db, path)
    check_blocks(db)


def write_copy(db: sqlite3.Connection, target: Path) -> None:
    """`db` must be in a transaction that has read something: the copy then never waits for a writer."""
    with atomic_write(target) as temporary, connect(temporary) as copy:
        try:
            db.backup(copy)
        except sqlite3.OperationalError as error:
            cause = tr("It could not be written whole: the disk is full or faulty.")
            raise InputError(target.name, cause, tr("Free some space, or choose another disk.")) from error


def make_backup(path: Path, reason: str) -> Backup:
    """The file is checked first, so that a damaged one never pushes out a good backup."""
    folder, earlier, now = backup_folder(path), find_backups(path), datetime.now().replace(microsecond=0)
    number = earlier[0].number + 1 if earlier else 1
    backup = Backup(folder / f"{number:04} {now:{_TIME}} {reason}.shelfcast", number, now, reason)
    with connect(path) as db:
        db.execute("BEGIN")
        check_whole(db, path)
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise explain_write_error(folder, error) from error
        write_copy(db, backup.path)
    _rotate(folder, [backup, *earlier])
    return backup


def _rotate(folder: Path, backups: list[Backup]) -> None:
    kept = {*backups[:LATEST_KEPT], *(backup for backup in backups if backup.reason == BEFORE_UPGRADE)}
    for period, count in (("%Y-%m-%d", DAYS_KEPT), ("%Y-%m", MONTHS_KEPT)):
        last_of_each = {f"{backup.made:{period}}": backup for backup in reversed(backups)}
        kept.update(list(last_of_each.values())[-count:])
    with suppress(OSError):  # the next backup tries again
        for backup in set(backups) - kept:
            backup.path.unlink()
        for leftover in folder.glob("~*.tmp.*"):
            if time.time() - leftover.stat().st_mtime > _ABANDONED_SECONDS:
                leftover.unlink()
