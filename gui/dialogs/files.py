"""Choosing files to open, and saving to a file that the manager chooses."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QWidget

from forecasting.files import FileInUse, free_name
from forecasting.i18n import tr, tr_later
from forecasting.progress import Progress
from gui.dialogs.messages import ask, show_error
from gui.preferences import recall_text, remember
from gui.state.session import Session
from gui.widgets.basics import Line, button, row

_EXPORTS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.htm *.html"
_TYPES = {".xlsx": tr_later("Excel workbook"), ".pdf": "PDF", ".shelfcast": tr_later("Shelfcast shop")}
_LONGEST_STEM = 100
Write = Callable[[Path, Progress], object]


class FolderField(QWidget):
    def __init__(self, folder: Path | None) -> None:
        super().__init__()
        self._name = Line()
        self._clear = button(tr("Stop"), lambda: self._show(None), "link")
        choose = button(tr("Choose…"), lambda: self._show(next(iter(choose_folder(self)), self.folder)))
        self.setLayout(row(self._name, self._clear, choose, grow=self._name))
        self.setFocusProxy(choose)
        self._show(folder)

    def _show(self, folder: Path | None) -> None:
        self.folder = folder
        self._name.setText(str(folder) if folder else tr("No folder"))
        self._clear.setVisible(folder is not None)


def choose_exports(parent: QWidget) -> list[Path]:
    kinds = "{} ({});;{} (*)".format(tr("Excel and CSV"), _EXPORTS, tr("All files"))
    names, _ = QFileDialog.getOpenFileNames(parent, tr("Import"), str(_last_folder("import")), kinds)
    return _noted("import", names)


def choose_folder(parent: QWidget) -> list[Path]:
    return _noted(
        "import", [QFileDialog.getExistingDirectory(parent, tr("Import"), str(_last_folder("import")))]
    )


def choose_shop(parent: QWidget) -> Path | None:
    title, folder = tr("Choose the copy of your shop"), str(_last_folder("save"))
    name, _ = QFileDialog.getOpenFileName(parent, title, folder, _file_type(".shelfcast"))
    return Path(name) if name else None


def choose_target(parent: QWidget, stem: str, suffix: str) -> Path | None:
    stem = re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", stem)[:_LONGEST_STEM].strip()
    suggested = _last_folder("save") / f"{stem}{suffix}"
    name, _ = QFileDialog.getSaveFileName(parent, tr("Save as"), str(suggested), _file_type(suffix))
    if not name:
        return None
    (path,) = _noted("save", [name])
    if path.suffix.lower() in ((suffix, ".csv") if suffix == ".xlsx" else (suffix,)):
        return path
    # The dialog did not ask about replacing a file of the completed name.
    path = path.with_name(path.name + suffix)
    return free_name(path) if path.exists() else path


def save_file(
    parent: QWidget, session: Session, path: Path, write: Write, then: Callable[[], object] | None = None
) -> None:
    """Writes off the GUI thread. If the file is open in Excel, another name is offered."""
    parent = parent.window()  # the page may be gone by the end

    def done(result: object) -> None:
        opening = QUrl.fromLocalFile(str(path))
        session.announce(
            tr("Saved {file}.", file=path.name), tr("Open it"), lambda: QDesktopServices.openUrl(opening)
        )
        if then:
            then()

    def failed(error: Exception) -> None:
        if isinstance(error, FileInUse):
            other = error.suggestion
            title, offer = tr("That file is open"), tr("Save under that name")
            ask(parent, title, str(error), offer, lambda: save_file(parent, session, other, write, then))
        else:
            show_error(parent, error)

    def work(progress: Progress) -> None:
        progress.report(0, tr("Saving {file}", file=path.name))
        write(path, progress)

    session.exporter.queue(work, done, failed)


def _file_type(suffix: str) -> str:
    return f"{tr(_TYPES[suffix])} (*{suffix})"


def _last_folder(purpose: str) -> Path:
    places = QStandardPaths.StandardLocation
    usual = places.DownloadLocation if purpose == "import" else places.DocumentsLocation
    return Path(recall_text(f"folders/{purpose}", QStandardPaths.writableLocation(usual)))


def _noted(purpose: str, names: list[str]) -> list[Path]:
    paths = [Path(name) for name in names if name]
    if paths:
        remember(f"folders/{purpose}", str(paths[0].parent))
    return paths
