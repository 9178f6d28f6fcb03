"""Bringing files in, and what follows an import."""

import time
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from forecasting.places import data_folder, default_shop_path
from gui.dialogs.first_order.dialog import ask_for_facts
from gui.dialogs.import_files import ImportDialog
from gui.dialogs.suppliers.review import review_after_import
from gui.pages.data.backups import bring_shop
from gui.state.session import Session
from gui.state.watched_folder import last_seen, mark_seen, new_exports, watched_folder
from gui.tasks import TaskRunner


class Importer(QObject):
    storing = Signal()  # the manager has pressed Import, and nothing is stored yet
    sales_came = Signal(bool)  # whether they are the first

    def __init__(self, parent: QWidget, session: Session, today: Callable[[], date]) -> None:
        super().__init__(parent)
        self._parent, self._session, self._today = parent, session, today
        self._looking = TaskRunner(self)

    def offer(self, paths: Sequence[Path]) -> None:
        self._looking.abandon()
        if paths[0].suffix == default_shop_path().suffix:
            bring_shop(self._parent, self._session, paths[0])
            return
        dialog = ImportDialog(self._parent, self._session, paths, self._today())
        dialog.accepted.connect(lambda: self._store(dialog, paths[0]))
        dialog.open()

    def look_in_watched_folder(self) -> None:
        """Each new export is offered once."""

        def found(paths: list[Path]) -> None:
            if paths and not QApplication.activeModalWidget() and shop is self._session.shop:
                mark_seen(now)
                self.offer(paths)

        folder, shop, since, now = watched_folder(), self._session.shop, last_seen(), time.time()
        if folder and not self._session.is_demo:
            self._looking.run(lambda progress: new_exports(shop, folder, since, progress), found)

    def _store(self, dialog: ImportDialog, first: Path) -> None:
        session, folder = self._session, first if first.is_dir() else first.parent
        had_sales = bool(session.snapshot and session.snapshot.has_sales)
        self.storing.emit()
        session.apply(dialog.edit())
        review_after_import(self._parent, session)
        if folder == watched_folder():
            mark_seen(time.time())
        if any(draft.reading and draft.reading.kind == "sales" for draft in dialog.drafts):
            session.after_edits(lambda: self._follow_sales(had_sales, folder))

    def _follow_sales(self, had_sales: bool, folder: Path) -> None:
        if not (self._session.snapshot and self._session.snapshot.has_sales):
            return
        self.sales_came.emit(not had_sales)
        if not had_sales:  # an attachment was saved in the data folder, which is not the till's
            ask_for_facts(
                self._parent, self._session, folder=None if folder.is_relative_to(data_folder()) else folder
            )
