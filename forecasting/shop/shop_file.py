"""The shop file: transactions, upgrades and revisions."""

import secrets
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from pathlib import Path

from forecasting.errors import InputError
from forecasting.files import explain_write_error
from forecasting.i18n import language, tr
from forecasting.shop import schema
from forecasting.shop.backups import BEFORE_UPGRADE, find_backups, latest_good_backup, make_backup
from forecasting.shop.database import check_format, check_pages, connect
from forecasting.shop.loading import load_imports, load_records, load_settings
from forecasting.shop.merge import Merged
from forecasting.shop.problems import DamagedShop, NotAShop
from forecasting.shop.records import Records, Settings

BACKUP_EVERY = timedelta(hours=1)


@dataclass
class Change:
    """A write in progress. Its author says how far it reaches."""

    db: sqlite3.Connection
    alters_forecast: bool = False
    alters_imports: bool = False

    def next_rank(self) -> int:
        self.db.execute("UPDATE state SET clock = clock + 1")
        return self.db.execute("SELECT clock FROM state").fetchone()[0]

    def alters_shelf_on(self, days: Iterable[date]) -> None:
        """What was on the shelf during the imported sales tells which of them were sell-outs."""
        (last,) = self.db.execute("SELECT max(last) FROM imports WHERE kind = 'sales'").fetchone()
        self.alters_forecast |= any(f"{day:%Y-%m-%d}" <= (last or "") for day in days)


class Shop:
    """A shop file, which need not exist until the first write.

    No handle stays open between calls, so any thread or process may use it, and each call is all or nothing.
    Every call can raise InputError: DamagedShop, NewerShop, NotAShop and ShopBusy are kinds of it.
    """

    def __init__(self, path: Path) -> None:
        self.path = Path(path).absolute()
        self._merged: tuple[str, Merged] | None = None
        self._backup_notes: tuple[str, ...] = ()

    def exists(self) -> bool:
        try:
            return self.path.exists()
        except OSError as error:
            cause = tr("It cannot be reached ({reason}).", reason=error.strerror)
            raise InputError(self.path.name, cause, tr("Check the name and the folder.")) from error

    def load(self) -> Records:
        """All that the file holds. Repeating it is quick until the imports change."""
        with self.reading() as db:
            records = load_records(db, self.merged_imports(db))
        return replace(records, notes=records.notes + self._backup_notes)

    def settings(self) -> Settings:
        with self.reading() as db:
            return load_settings(db)

    def revision(self) -> str:
        """Differs after any write, after a restore, and between shops."""
        with self.reading() as db:
            return db.execute("SELECT revision FROM state").fetchone()[0]

    def forecast_revision(self) -> str:
        """Like `revision`, but stays the same through terms, and counts and orders after the sales end."""
        with self.reading() as db:
            return db.execute("SELECT forecast_revision FROM state").fetchone()[0]

    def merged_imports(self, db: sqlite3.Connection) -> Merged:
        (revision,) = db.execute("SELECT imports_revision FROM state").fetchone()
        kept, revision = self._merged, f"{revision} {language()}"  # its notes are in words
        if kept is None or kept[0] != revision:
            check_pages(db, self.path)
            kept = self._merged = (revision, load_imports(db))
        return kept[1]

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """One consistent view. A shop with no file reads as empty."""
        with self._offering_backup():
            if self._bring_up_to_date():
                with connect(self.path) as db:
                    db.execute("BEGIN")
                    check_format(db, self.path)
                    yield db
            else:
                with closing(sqlite3.connect(":memory:", isolation_level=None)) as db:
                    _create(db)
                    yield db

    @contextmanager
    def writing(self, backup_reason: str = "") -> Iterator[Change]:
        """One transaction. A backup follows if there is a reason for one, or the last is an hour old."""
        with self._offering_backup():
            self._bring_up_to_date()
            with self._making_room(), connect(self.path) as db:
                db.execute("PRAGMA cache_spill = OFF")  # others can go on reading until the commit
                db.execute("BEGIN IMMEDIATE")
                is_new = not check_format(db, self.path)
                if is_new:
                    _create(db)
                change = Change(db, alters_forecast=is_new, alters_imports=is_new)
                yield change
                _renew_revisions(change)
                is_simulated = load_settings(db).simulated
                db.execute("COMMIT")
        if not is_simulated and (backup_reason or self._is_backup_due()):
            self._try_backup(backup_reason or "after edits")

    def _is_backup_due(self) -> bool:
        backups = find_backups(self.path)
        return not backups or abs(datetime.now() - backups[0].made) > BACKUP_EVERY

    def _try_backup(self, reason: str) -> None:
        """The change itself is saved by now, so a failure here is a note, not an error."""
        try:
            make_backup(self.path, reason)
            self._backup_notes = ()
        except InputError as error:
            self._backup_notes = (tr("The last automatic backup failed. {cause}", cause=error.cause),)
            self._merged = None  # the next load checks the file

    def _bring_up_to_date(self) -> bool:
        """Upgrades an older file. False if there is no shop in it yet."""
        if not self.exists():
            return False
        with connect(self.path) as db:
            db.execute("BEGIN")
            version = check_format(db, self.path)
            # An empty file with backups has lost its contents, unless its first write is under way.
            if not version and find_backups(self.path) and not self._journal().exists():
                raise DamagedShop(self.path)
            db.execute("COMMIT")
            if 0 < version < len(schema.STEPS):
                make_backup(self.path, BEFORE_UPGRADE)
                _upgrade(db, self.path)
        return version > 0

    @contextmanager
    def _making_room(self) -> Iterator[None]:
        """Makes the folder, and leaves no empty file behind if the first write fails."""
        existed = self.exists()
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise explain_write_error(self.path, error) from error
        try:
            yield
        except BaseException:
            with suppress(OSError):
                if not existed and not self.path.stat().st_size and not self._journal().exists():
                    self.path.unlink()
            raise

    def _journal(self) -> Path:
        return self.path.with_name(f"{self.path.name}-journal")

    @contextmanager
    def _offering_backup(self) -> Iterator[None]:
        try:
            yield
        except (DamagedShop, NotAShop) as error:
            # A file that has backups was a shop file once.
            if isinstance(error, NotAShop) and not find_backups(self.path):
                raise
            raise DamagedShop(self.path, latest_good_backup(self.path)) from error


def _create(db: sqlite3.Connection) -> None:
    for _ in schema.STEPS:
        schema.take_step(db)


def _upgrade(db: sqlite3.Connection, path: Path) -> None:
    db.execute("PRAGMA foreign_keys = OFF")  # or rebuilding a table would delete the rows that refer to it
    while True:
        db.execute("BEGIN IMMEDIATE")
        if check_format(db, path) == len(schema.STEPS):  # another process may have done it meanwhile
            return
        schema.take_step(db)
        _renew_revisions(Change(db, alters_forecast=True, alters_imports=True))
        db.execute("COMMIT")


def _renew_revisions(change: Change) -> None:
    names = {
        "revision": True,
        "forecast_revision": change.alters_forecast,
        "imports_revision": change.alters_imports,
    }
    for name in (name for name, is_altered in names.items() if is_altered):
        change.db.execute(f"UPDATE state SET {name} = ?", (secrets.token_hex(8),))
