"""Lay sheets out on pages. Lengths are in tenths of a point, whatever the device."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPageSize

from forecasting.i18n import in_language, tr
from forecasting.i18n.formats import weekday_name
from forecasting.progress import SILENT, Progress
from forecasting.sheets import Cell, Column, Sheet
from gui import formats

UNITS_PER_POINT = 10
PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
_WRAPPED = int(Qt.TextFlag.TextWordWrap)
_BROKEN = int(Qt.TextFlag.TextWrapAnywhere)
_RIGHT = int(Qt.AlignmentFlag.AlignRight)
_MARGIN, _FOOT, _PADDING, _GAP = 400, 220, 32, 110
_TITLE, _BODY, _SMALL, _SMALLEST = 170, 95, 80, 60
_TALLEST_ROW = 1500
_MOST_STRETCH = 1.5


class Text(NamedTuple):
    area: QRectF
    text: str
    size: int
    bold: bool
    flags: int


class Rule(NamedTuple):
    line: QLineF
    weight: float


@dataclass
class Page:
    size: QSizeF
    texts: list[Text] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)


def page_font(size: int, bold: bool) -> QFont:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def paginate(sheets: Sequence[Sheet], paper: str, progress: Progress = SILENT) -> list[Page]:
    """Each sheet starts a page and numbers its own, since each goes to a different supplier."""
    pages = []
    for place, sheet in enumerate(sheets):
        part = progress.part(place / len(sheets), (place + 1) / len(sheets))
        with in_language(sheet.language):
            pages += _SheetLayout(sheet, paper).lay_out(part)
    return pages


def cell_text(value: Cell, kind: str = "text") -> str:
    if value is None or isinstance(value, str):
        return " ".join((value or "").split())
    if isinstance(value, date):
        return f"{weekday_name(value.weekday())} {formats.short_date(value)}"
    if kind != "money":
        return formats.quantity(value)
    # A unit's share of a case price may need more than cents for the line's value to add up.
    return formats.fixed(value, max(len(f"{value:.4f}".rstrip("0").partition(".")[2]), 2))


class _SheetLayout:
    def __init__(self, sheet: Sheet, paper: str) -> None:
        self._sheet = sheet
        size = QPageSize(PAPERS[paper]).size(QPageSize.Unit.Point) * UNITS_PER_POINT
        self._size = size.transposed() if sheet.landscape else size
        self._width = self._size.width() - 2 * _MARGIN
        self._metrics: dict[tuple[int, bool], QFontMetricsF] = {}
        self._rows = [self._spelled(row) for row in sheet.rows]
        self._totals = self._spelled(sheet.totals) if sheet.totals else None
        self._body, self._widths = self._fit_columns()
        self._pages: list[Page] = []
        self._top = 0.0

    def lay_out(self, progress: Progress) -> list[Page]:
        sheet = self._sheet
        self._new_page()
        self._paragraph(sheet.title, _TITLE, bold=True)
        self._facts()
        if sheet.instructions:
            self._paragraph(sheet.instructions, _BODY)
        self._header()
        for place, row in enumerate(self._rows):
            if place % 200 == 0:
                progress.report(place / len(self._rows), tr("Laying out the pages"))
            is_last = place == len(self._rows) - 1
            # The total never stands alone on a page.
            self._row(row, keep=self._row_height(self._totals, True) if is_last and self._totals else 0)
        if self._totals:
            self._rule(9)
            self._place(self._totals, bold=True)
        self._top += _GAP
        for note in sheet.notes:
            self._paragraph(note, _BODY)
        self._footers()
        return self._pages

    def _spelled(self, row: Sequence[Cell]) -> list[str]:
        return [cell_text(value, column.kind) for value, column in zip(row, self._sheet.columns, strict=True)]

    def _measure(self, size: int, bold: bool) -> QFontMetricsF:
        if (size, bold) not in self._metrics:
            self._metrics[size, bold] = QFontMetricsF(page_font(size, bold))
        return self._metrics[size, bold]

    def _fit_columns(self) -> tuple[int, list[float]]:
        """Figures, dates and codes never wrap. Other text shares the rest; the type may shrink."""
        columns = self._sheet.columns
        for size in range(_BODY, _SMALLEST - 1, -5):
            least, wanted = zip(
                *(self._needs(at, column, size) for at, column in enumerate(columns)), strict=True
            )
            if sum(least) <= self._width:
                break
        spare, lacking = self._width - sum(least), sum(wanted) - sum(least)
        if spare <= 0:
            return size, [width * self._width / sum(least) for width in least]
        share = min(spare / lacking, 1) if lacking else 0
        widths = [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
        stretch = min(self._width / sum(widths), _MOST_STRETCH)
        widths = [width * stretch for width in widths]
        widths[widths.index(max(widths))] += self._width - sum(widths)
        return size, widths

    def _needs(self, at: int, column: Column, size: int) -> tuple[float, float]:
        """The least width for a column, and the width at which nothing in it wraps."""
        measure = self._measure(size, True).horizontalAdvance
        texts = {row[at] for row in (*self._rows, *([self._totals] if self._totals else []))}
        longest = max(map(measure, sorted(texts, key=len)[-20:]), default=0)
        words = column.title.split()
        cuts = range(len(words) + 1)  # a heading takes two lines at most
        title = min(max(measure(" ".join(words[:cut])), measure(" ".join(words[cut:]))) for cut in cuts)
        wanted = max(longest, title, 6 * size * (column.kind == "blank"))
        wraps = column.kind == "text" and column.key not in ("code", "sku", "supplier_code", "barcode")
        least = max(min(wanted, 13 * size), title) if wraps else wanted
        return least + 2 * _PADDING + 10, max(wanted, measure(column.title)) + 2 * _PADDING + 10

    def _height(self, text: str, width: float, size: int, bold: bool) -> tuple[float, int]:
        """With the flags that make it fit."""
        metrics = self._measure(size, bold)
        if metrics.horizontalAdvance(text) <= width:
            return metrics.height(), 0
        room = QRectF(0, 0, width, 0)
        flags = _WRAPPED if metrics.boundingRect(room, _WRAPPED, text).width() <= width else _BROKEN
        return metrics.boundingRect(room, flags, text).height(), flags

    def _row_height(self, row: Sequence[str], bold: bool) -> float:
        heights = (
            self._height(text, width - 2 * _PADDING, self._body, bold or column.bold)[0]
            for text, width, column in zip(row, self._widths, self._sheet.columns, strict=True)
            if bold or column.kind == "text"
        )
        return min(max(heights, default=self._body), _TALLEST_ROW) + 2 * _PADDING

    def _new_page(self) -> None:
        self._pages.append(Page(self._size))
        self._top = _MARGIN
        if self._sheet.banner:
            self._paragraph(self._sheet.banner, _BODY, bold=True)

    def _fits(self, height: float) -> bool:
        return self._top + height <= self._size.height() - _MARGIN - _FOOT

    def _paragraph(self, text: str, size: int, bold: bool = False) -> None:
        height, flags = self._height(text, self._width, size, bold)
        if not self._fits(height) and self._top > _MARGIN:
            self._new_page()
        self._pages[-1].texts.append(
            Text(QRectF(_MARGIN, self._top, self._width, height), text, size, bold, flags)
        )
        self._top += height + size / 2

    def _facts(self) -> None:
        left, height = 0.0, 0.0
        for name, value in self._sheet.facts:
            text = cell_text(value)
            natural = self._measure(_BODY, True).horizontalAdvance
            width = min(max(natural(text), natural(name)) + 10, self._width)
            if left + width > self._width:
                left, height, self._top = 0.0, 0.0, self._top + height + 2 * _PADDING
            own, flags = self._height(text, width, _BODY, True)
            self._pages[-1].texts += [
                Text(QRectF(_MARGIN + left, self._top, width, 1.5 * _SMALL), name, _SMALL, False, 0),
                Text(QRectF(_MARGIN + left, self._top + 1.5 * _SMALL, width, own), text, _BODY, True, flags),
            ]
            left, height = left + width + 2.5 * _GAP, max(height, own + 1.5 * _SMALL)
        self._top += height + _GAP

    def _header(self) -> None:
        self._place([column.title for column in self._sheet.columns], bold=True)
        self._rule(9)

    def _row(self, row: Sequence[str], keep: float) -> None:
        height = self._row_height(row, False)
        if not self._fits(height + keep):
            self._new_page()
            self._paragraph(tr("{title} (continued)", title=self._sheet.title), _BODY, bold=True)
            self._header()
        self._place(row, False, height)
        self._rule(2)

    def _place(self, row: Sequence[str], bold: bool, height: float | None = None) -> None:
        page, left = self._pages[-1], float(_MARGIN)
        height = height or self._row_height(row, bold)
        for text, width, column in zip(row, self._widths, self._sheet.columns, strict=True):
            area = QRectF(left + _PADDING, self._top + _PADDING, width - 2 * _PADDING, height - 2 * _PADDING)
            if text:
                strong = bold or column.bold
                flags = self._height(text, area.width(), self._body, strong)[1]
                side = 0 if column.kind in ("text", "date") else _RIGHT
                page.texts.append(Text(area, text, self._body, strong, flags | side))
            elif column.kind == "blank" and not bold:
                page.rules += [
                    Rule(QLineF(x, self._top, x, self._top + height), 4) for x in (left, left + width)
                ]
            left += width
        self._top += height

    def _rule(self, weight: float) -> None:
        self._pages[-1].rules.append(
            Rule(QLineF(_MARGIN, self._top, _MARGIN + self._width, self._top), weight)
        )

    def _footers(self) -> None:
        area = QRectF(_MARGIN, self._size.height() - _MARGIN - 1.5 * _SMALL, self._width, 1.5 * _SMALL)
        name = self._measure(_SMALL, False).elidedText(
            cell_text(self._sheet.name), Qt.TextElideMode.ElideRight, 0.75 * self._width
        )
        for number, page in enumerate(self._pages, 1):
            page.texts += [
                Text(area, name, _SMALL, False, 0),
                Text(
                    area,
                    tr("Page {page} of {pages}", page=number, pages=len(self._pages)),
                    _SMALL,
                    False,
                    _RIGHT,
                ),
            ]
