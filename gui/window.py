"""The frame of the window. It shows at once, and fills with the workspace when that has been imported."""

import gc
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.progress import Progress
from gui.dialogs.messages import show_error
from gui.dropped import files_dropped, may_hold_files
from gui.garbage import GarbageCollector
from gui.language import choose_language, use_language
from gui.look.icons import app_icon
from gui.preferences import recall_bytes, remember
from gui.tasks import TaskRunner, stop_all_tasks
from gui.widgets.empty_state import EmptyState

if TYPE_CHECKING:
    from gui.workspace import Workspace

USUAL_SIZE = (1366, 697)  # a 1366x768 screen, less the taskbar and the title bar
SMALLEST_SIZE = (860, 420)  # under what that screen leaves at 150%


class Window(QMainWindow):
    filled = Signal()

    def __init__(
        self,
        shop: Path | None = None,
        demo: bool = False,
        today: Callable[[], date] = date.today,
        files: Sequence[Path] = (),
    ) -> None:
        super().__init__()
        self.workspace: Workspace | None = None
        self._shop, self._demo, self._today = shop, demo, today
        self._dropped = list(files)
        self.setMinimumSize(*SMALLEST_SIZE)
        self.setWindowTitle("Shelfcast")
        self.setAcceptDrops(True)
        self.setCentralWidget(EmptyState("Shelfcast", tr("Opening your shop…"), app_icon()))
        self._restore_size()
        self._garbage = GarbageCollector(self)
        self._loader = TaskRunner(self)
        QTimer.singleShot(0, self, lambda: self._loader.run(_import_workspace, self._fill))

    def come_forward(self, shop: Path | None, demo: bool, files: Sequence[Path] = ()) -> None:
        """Answers a second launch."""
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.raise_()
        self.activateWindow()
        if (shop or demo) and not QApplication.activeModalWidget():
            self._shop, self._demo = shop, demo
            if self.workspace:
                self.workspace.open_shop(shop, demo)
        self._dropped += files
        self._offer_files()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if may_hold_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        try:
            self._dropped += files_dropped(event.mimeData())
        except InputError as error:
            QTimer.singleShot(0, self, partial(show_error, self, error))
            return
        QTimer.singleShot(0, self, self._offer_files)  # Explorer is frozen until the drop returns

    def closeEvent(self, event: QCloseEvent) -> None:
        remember("geometry", self.saveGeometry())
        unsaved = self.workspace.shut_down() if self.workspace else []
        if unsaved:
            event.ignore()
            show_error(self, unsaved[0])
            return
        self.hide()
        stop_all_tasks()
        self._garbage.stop()

    def _restore_size(self) -> None:
        if self.restoreGeometry(recall_bytes("geometry")):
            return
        room = self.screen().availableSize()
        self.resize(*USUAL_SIZE)
        if room.width() <= USUAL_SIZE[0] or room.height() <= USUAL_SIZE[1]:
            self.resize(self.size().boundedTo(room))
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _fill(self, make: "type[Workspace]") -> None:
        self.workspace = make(self.menuBar(), self._today)
        self.workspace.windowTitleChanged.connect(self.setWindowTitle)
        self.workspace.language_chosen.connect(self._speak, Qt.ConnectionType.QueuedConnection)
        self.setCentralWidget(self.workspace)
        self.workspace.open_shop(self._shop, self._demo)
        self.filled.emit()
        self._offer_files()

    def _speak(self, code: str) -> None:
        """Builds everything again in this language, since notes and reasons are worked out in words."""
        assert self.workspace is not None
        if unsaved := self.workspace.shut_down():
            show_error(self, unsaved[0])
            return
        stop_all_tasks()
        choose_language(code)
        use_language(code)
        self._demo = self.workspace.session.is_demo
        for menu in self.menuBar().findChildren(QMenu):
            menu.deleteLater()
        self.menuBar().clear()
        self._fill(type(self.workspace))

    def _offer_files(self) -> None:
        """Those that were dropped, or else any that wait in the till's folder."""
        if self.workspace and self._dropped:
            paths, self._dropped = self._dropped, []
            self.workspace.import_files(paths)
        elif self.workspace:
            self.workspace.importer.look_in_watched_folder()


def _import_workspace(progress: Progress) -> "type[Workspace]":
    from gui.workspace import Workspace

    if not gc.get_freeze_count():
        gc.freeze()  # or each full collection would walk the libraries, with the window held still
    return Workspace
