"""Getting one order to its supplier. The app opens no connection: the manager's own programs do the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices, QGuiApplication
from PySide6.QtWidgets import QWidget

from forecasting import sheets
from forecasting.files import explain_write_error, free_name
from forecasting.i18n import tr
from forecasting.ordering import OrderPlan
from forecasting.progress import Progress
from forecasting.sheets.supplier_sheet import in_language_of
from gui.dialogs.print_preview import PrintPreview, lay_out_pages
from gui.preferences import recall_text
from gui.printing.output import write_pdf
from gui.state.order_edits import Supplier
from gui.state.session import Session

SUFFIXES = {"pdf": ".pdf", "excel": ".xlsx", "csv": ".csv", "email": ".pdf"}


@dataclass(frozen=True)
class Courier:
    parent: QWidget
    session: Session
    plan: OrderPlan
    order: Supplier
    note: str = ""

    def send(self, way: str, then: Callable[[str], object], email: str = "") -> None:
        """`way` is of `sheets.WAYS`. `then` is told what was done, once it is."""
        session = self.session

        def saved(path: Path) -> None:
            address = QUrl.fromLocalFile(str(path))
            said = tr("Saved {file} in {folder}.", file=path.name, folder=path.parent)
            if way == "email":
                said = (
                    tr("The e-mail is ready in your mail program. Press Send there.")
                    if QDesktopServices.openUrl(address)
                    else tr(
                        "No mail program opened. Attach the PDF in {folder} yourself.", folder=path.parent
                    )
                )
            session.announce(said, tr("Open the folder"), open_orders_folder)
            then(said)

        if way == "print":
            PrintPreview(
                self.parent, session, self._stem(), self._sheets, lambda: then(tr("Printed or saved."))
            ).open()
        elif way == "text":
            QGuiApplication.clipboard().setText(sheets.order_text(self.plan, *self.order, self.note))
            session.announce(said := tr("The order is copied. Paste it into your chat app."))
            then(said)
        else:
            folder = _orders_folder()
            session.exporter.queue(
                lambda progress: self._write(way, folder, email, progress), saved, session.failed.emit
            )

    def _sheets(self) -> list[sheets.Sheet]:
        return sheets.order_sheets(self.plan, [self.order], self.note)

    def _stem(self) -> str:
        store, supplier = self.order
        with in_language_of(self.plan.records, supplier):
            name = tr("Order {supplier}", supplier=f"{supplier} {store * self.plan.has_several_stores}")
            name = tr("Simulated {name}", name=name) if self.plan.settings.simulated else name
        return f"{sheets.file_stem(name)} {self.plan.order_date:%Y-%m-%d}"

    def _write(self, way: str, folder: Path, email: str, progress: Progress) -> Path:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise explain_write_error(folder, error) from error
        path = _unused(folder / f"{self._stem()}{SUFFIXES[way]}")
        if way == "csv":
            sheets.write_table(sheets.web_shop_table(self.plan, *self.order), path, sheets.FOR_EXCEL)
        elif way == "excel":
            sheets.write_sheets(self._sheets(), path)
        else:
            paper, pages = lay_out_pages(self._sheets, progress.part(0, 0.4))
            write_pdf(pages, paper, path, progress.part(0.4, 1))
        if way != "email":
            return path
        draft = _unused(path.with_suffix(".eml"))
        sheets.write_draft(self.plan, self._sheets()[0], email, path, draft)
        return draft


def open_orders_folder() -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(_orders_folder())))


def _orders_folder() -> Path:
    """Where the manager last saved something, so that sending needs no question."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    last = recall_text("folders/save")
    return Path(last) if last and Path(last).is_dir() else Path(documents, "Shelfcast")


def _unused(path: Path) -> Path:
    return free_name(path) if path.exists() else path
