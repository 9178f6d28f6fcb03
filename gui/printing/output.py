"""Draw pages on the screen, into a PDF or on a printer. All of it may run off the GUI thread."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter, QPen
from PySide6.QtPrintSupport import QPrinter

from forecasting.errors import InputError
from forecasting.files import atomic_write
from forecasting.i18n import tr
from forecasting.progress import SILENT, Cancelled, Progress
from gui.printing.layout import PAPERS, UNITS_PER_POINT, Page, page_font

_Orientation = QPageLayout.Orientation


def draw_page(painter: QPainter, page: Page, area: QRectF) -> None:
    """As large as fits the area."""
    painter.save()
    scale = min(area.width() / page.size.width(), area.height() / page.size.height())
    painter.translate(area.topLeft())
    painter.scale(scale, scale)
    for line, weight in page.rules:
        painter.setPen(QPen(Qt.GlobalColor.black, weight))
        painter.drawLine(line)
    painter.setPen(Qt.GlobalColor.black)
    font = cache(page_font)
    for box, text, size, bold, flags in page.texts:
        painter.setFont(font(size, bold))
        # Text of one line is never clipped: a printer's letters may be a hair wider than measured.
        wraps = flags & (Qt.TextFlag.TextWordWrap | Qt.TextFlag.TextWrapAnywhere)
        painter.drawText(
            box.adjusted(0, 0, 0, size / 3), flags | (0 if wraps else Qt.TextFlag.TextDontClip), text
        )
    painter.restore()


def write_pdf(pages: Sequence[Page], paper: str, path: Path, progress: Progress = SILENT) -> None:
    # In memory first: QPdfWriter does not report a full disk.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("Shelfcast")
    writer.setTitle(path.stem)
    writer.setResolution(72 * UNITS_PER_POINT)
    writer.setPageLayout(_layout_for(pages[0], paper))
    with QPainter(writer) as painter:
        for place, page in enumerate(pages):
            progress.report(place / len(pages), tr("Saving {file}", file=path.name))
            if place:
                writer.setPageLayout(_layout_for(page, paper))
                writer.newPage()
            draw_page(painter, page, QRectF(0, 0, page.size.width(), page.size.height()))
    with atomic_write(path) as temporary:
        temporary.write_bytes(bytes(buffer.data().data()))


def print_pages(pages: Sequence[Page], printer: QPrinter, progress: Progress = SILENT) -> None:
    """Honours the page range and the copies chosen in the system's dialog."""
    ranges = printer.pageRanges()
    pages = [page for number, page in enumerate(pages, 1) if ranges.isEmpty() or ranges.contains(number)]
    pages *= 1 if printer.supportsMultipleCopies() else printer.copyCount()
    printer.setFullPage(True)
    painter = QPainter()
    if not painter.begin(printer):
        raise _printer_problem(printer)
    try:
        for place, page in enumerate(pages):
            progress.report(place / len(pages), tr("Printing"))
            if place and not printer.newPage():
                raise _printer_problem(printer)
            _draw_turned(painter, page, printer.paperRect(QPrinter.Unit.DevicePixel))
    except Cancelled:
        printer.abort()
        raise
    finally:
        painter.end()
    if printer.printerState() == QPrinter.PrinterState.Error:
        raise _printer_problem(printer)


def _draw_turned(painter: QPainter, page: Page, paper: QRectF) -> None:
    """Not every printer driver can change the orientation in the middle of a job, so the drawing turns."""
    painter.save()
    if _is_wide(page) != (paper.width() > paper.height()):
        painter.translate(0, paper.height())
        painter.rotate(-90)
        paper = paper.transposed()
    draw_page(painter, page, QRectF(0, 0, paper.width(), paper.height()))
    painter.restore()


def _is_wide(page: Page) -> bool:
    return page.size.width() > page.size.height()


def _layout_for(page: Page, paper: str) -> QPageLayout:
    orientation = _Orientation.Landscape if _is_wide(page) else _Orientation.Portrait
    return QPageLayout(QPageSize(PAPERS[paper]), orientation, QMarginsF())


def _printer_problem(printer: QPrinter) -> InputError:
    remedy = tr("Check that it is on and connected, or save as PDF.")
    return InputError(printer.printerName(), tr("The printer did not take the pages."), remedy)
