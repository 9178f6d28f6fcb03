"""The pages as they will be printed, with the choice of paper, the printer and PDF."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPageSize, QPainter, QPaintEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from forecasting.i18n import tr, tr_count
from forecasting.progress import Progress
from forecasting.sheets import Sheet
from gui.dialogs.base import Dialog
from gui.dialogs.files import choose_target, save_file
from gui.look.colours import colours
from gui.preferences import recall_text, remember
from gui.printing.layout import PAPERS, Page, paginate
from gui.printing.output import draw_page, print_pages, write_pdf
from gui.state.session import Session
from gui.tasks import TaskRunner
from gui.widgets.basics import button, choice_box, label

_GAP = 16
_LARGEST_SCALE = 0.135
MakeSheets = Callable[[], Sequence[Sheet]]


class PagesView(QAbstractScrollArea):
    """Draws only the pages that are in sight."""

    def __init__(self) -> None:
        super().__init__()
        self.pages: Sequence[Page] = ()
        self.setAccessibleName(tr("Pages to print"))
        self.setFrameShape(self.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)

    def paintEvent(self, event: QPaintEvent) -> None:
        view, bar = self.viewport(), self.verticalScrollBar()
        widest = max((page.size.width() for page in self.pages), default=1)
        scale = min((view.width() - 2 * _GAP) / widest, _LARGEST_SCALE)
        tops = list(
            accumulate((page.size.height() * scale + _GAP for page in self.pages), initial=float(_GAP))
        )
        bar.setRange(0, max(round(tops[-1]) - view.height(), 0))
        bar.setPageStep(view.height())
        with QPainter(view) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(view.rect(), QColor(colours().edge))
            for page, top in zip(self.pages, tops, strict=False):
                size = page.size * scale
                area = QRectF(
                    (view.width() - size.width()) / 2, top - bar.value(), size.width(), size.height()
                )
                if area.intersects(QRectF(view.rect())):
                    painter.fillRect(area, Qt.GlobalColor.white)
                    draw_page(painter, page, area)


class PrintPreview(Dialog):
    """`then` is called once the pages are printed or saved."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        name: str,
        make: MakeSheets,
        then: Callable[[], object] | None = None,
    ) -> None:
        super().__init__(parent, name, tr("Print…"), tr("Close"))
        self._owner, self._session, self._name, self._make, self._then = parent, session, name, make, then
        self.view, self._count = PagesView(), label(tr("Laying out the pages…"), "muted")
        self.paper = choice_box(tr("Paper"), {paper: paper for paper in PAPERS})
        self.paper.activated.connect(self._change_paper)
        self.pdf_button = button(tr("Save as PDF…"), self._save_pdf)
        self.lay_out(
            self.view, grow=self.view, foot=(label(tr("Paper")), self.paper, self.pdf_button, self._count)
        )
        self.fit(940, 900)
        self._runner = TaskRunner(self)
        self.finished.connect(self._runner.abandon)
        self._lay_out_pages()

    def confirm(self) -> None:
        printer = choose_printer(self, self._name, self.paper.currentData(), len(self.view.pages))
        if printer is None:
            return
        pages, session, then = self.view.pages, self._session, self._then

        def done(result: None) -> None:
            session.announce(tr("Sent to the printer."))
            if then:
                then()

        session.exporter.queue(
            lambda progress: print_pages(pages, printer, progress), done, session.failed.emit
        )
        self.accept()

    def _change_paper(self) -> None:
        remember("paper", self.paper.currentData())
        self._lay_out_pages()

    def _lay_out_pages(self) -> None:
        make = self._make
        self._allow_output(False)
        self._runner.run(lambda progress: lay_out_pages(make, progress), self._show_pages)

    def _show_pages(self, result: tuple[str, list[Page]]) -> None:
        paper, self.view.pages = result
        self.paper.setCurrentText(paper)
        self._count.setText(tr_count("{count} page", "{count} pages", len(self.view.pages)))
        self._allow_output(bool(self.view.pages))
        self.view.viewport().update()

    def _allow_output(self, allowed: bool) -> None:
        self.accept_button.setEnabled(allowed)
        self.pdf_button.setEnabled(allowed)

    def _save_pdf(self) -> None:
        if save_pdf(self._owner, self._session, self._name, self._make, self._then):
            self.accept()


def save_pdf(
    parent: QWidget, session: Session, name: str, make: MakeSheets, then: Callable[[], object] | None = None
) -> bool:
    """False if the manager chose no file."""

    def write(path: Path, progress: Progress) -> None:
        paper, pages = lay_out_pages(make, progress.part(0, 0.4))
        write_pdf(pages, paper, path, progress.part(0.4, 1))

    target = choose_target(parent, name, ".pdf")
    if target:
        save_file(parent, session, target, write, then)
    return target is not None


def choose_printer(parent: QWidget, name: str, paper: str, pages: int) -> QPrinter | None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(name)
    printer.setPageSize(QPageSize(PAPERS[paper]))
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, pages)
    return printer if dialog.exec() else None


def lay_out_pages(make: MakeSheets, progress: Progress) -> tuple[str, list[Page]]:
    """On the paper that was last chosen, or else that of the shop's country."""
    sheets, chosen = make(), recall_text("paper")
    paper = chosen if chosen in PAPERS else sheets[0].paper
    return paper, paginate(sheets, paper, progress)
