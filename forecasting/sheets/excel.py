"""Sheets as an Excel workbook, ready to print."""

import io
import locale
import re
import textwrap
import zipfile
from collections.abc import Sequence
from datetime import date
from math import ceil
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from forecasting.i18n import in_language, language, tr
from forecasting.sheets.model import Cell, Column, Sheet
from forecasting.sheets.tab_names import tab_names

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA_WITHOUT_VALUE = re.compile(rb"</f><v\s*(?:/>|></v>)")
_PAPER_CODES = {"Letter": 1, "A4": 9}
_SHORT_DATE = "mm-dd-yy"  # the built-in format that follows the computer's region
_FORMATS = {
    "text": "@",
    "quantity": "General",
    "blank": "General",
    "money": "#,##0.00##",
    "date": _SHORT_DATE,
}
_LINE_HEIGHT, _MOST_LINES = 15, 20
_RULE, _THIN, _THICK = Side("thin", color="BFBFBF"), Side("thin"), Side("medium")


def save_workbook(sheets: Sequence[Sheet], path: Path) -> None:
    book = Workbook(write_only=True)
    book.properties.creator = "Shelfcast"
    names = tab_names(sheet.name for sheet in sheets)
    results = []
    for name, sheet in zip(names, sheets, strict=True):
        with in_language(sheet.language):
            results.append(_Page(book.create_sheet(name), sheet).write())
    saved = io.BytesIO()
    book.save(saved)
    path.write_bytes(_with_results(saved, results) if any(results) else saved.getvalue())


class _Page:
    """Writes one sheet from top to bottom."""

    def __init__(self, tab: Any, sheet: Sheet) -> None:
        self._tab, self._sheet = tab, sheet
        self._letters = {
            column.key: get_column_letter(at) for at, column in enumerate(sheet.columns, start=1)
        }
        self._written = 0
        self._results: list[Cell] = []

    def write(self) -> list[Cell]:
        """Returns what its formulas come to, in order."""
        sheet = self._sheet
        above = bool(sheet.banner) + bool(sheet.title) + len(sheet.facts) + bool(sheet.instructions)
        header = above + 2 if above else 1
        self._set_up(header)
        if sheet.banner:
            self._across(sheet.banner, Font(name="Calibri", size=11, bold=True, italic=True))
        if sheet.title:
            self._across(sheet.title, Font(name="Calibri", size=16, bold=True))
        for label, value in sheet.facts:
            self._fact(label, value)
        if sheet.instructions:
            self._across(sheet.instructions, Font(name="Calibri", size=11))
        if above:
            self._append([])
        self._header()
        self._body()
        if sheet.totals:
            self._totals(sheet.totals, header + 1)
        if sheet.notes:
            self._append([])
        for note in sheet.notes:
            self._across(note, Font(name="Calibri", size=10))
        return self._results

    def _set_up(self, header: int) -> None:
        tab, sheet = self._tab, self._sheet
        for column in sheet.columns:
            letter = self._letters[column.key]
            tab.column_dimensions[letter].width = column.width
            if column.kind == "blank" and sheet.rows:
                numbers = DataValidation(
                    "decimal", "0", operator="greaterThanOrEqual", allow_blank=True, showErrorMessage=True,
                    error=tr("Type the number of units that you counted."),
                    sqref=f"{letter}{header + 1}:{letter}{header + len(sheet.rows)}",
                )  # fmt: skip
                tab.data_validations.append(numbers)
        tab.sheet_format.defaultRowHeight, tab.sheet_format.customHeight = _LINE_HEIGHT + 3, True
        tab.freeze_panes = f"A{header + 1}"
        tab.print_title_rows = f"{header}:{header}"
        tab.sheet_view.showGridLines = not sheet.title
        tab.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        tab.page_setup.fitToWidth, tab.page_setup.fitToHeight = 1, 0
        tab.page_setup.orientation = "landscape" if sheet.landscape else "portrait"
        tab.page_setup.paperSize = _PAPER_CODES[sheet.paper]
        tab.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.75, footer=0.4)
        tab.oddFooter.left.text, tab.oddFooter.right.text = (
            "&A",
            tr("Page {page} of {pages}", page="&P", pages="&N"),
        )
        tab.oddFooter.center.text = sheet.banner or None

    def _across(self, text: str, font: Font) -> None:
        """Text over the table's whole width. Excel does not fit a merged row's height, so we do."""
        row, size = self._written + 1, (font.size or 11) / 11
        width = sum(column.width for column in self._sheet.columns)
        self._tab.row_dimensions[row].height = _LINE_HEIGHT * size * ceil(len(text) * size / width) + 3
        self._merge(1, len(self._letters))
        self._append(
            [_fill(self._cell(font=font, alignment=Alignment(wrap_text=True, vertical="top")), text)]
        )

    def _fact(self, label: str, value: Cell) -> None:
        """One cell across the page. A date stays a date, labelled by its number format."""
        cell = self._cell(alignment=Alignment(horizontal="left"))
        if isinstance(value, date):
            cell.number_format = _labelled_date_format(label)
        self._merge(1, len(self._letters))
        self._append([_fill(cell, value if isinstance(value, date) else f"{label}: {value}")])

    def _header(self) -> None:
        style = {
            "font": _bold(),
            "fill": PatternFill("solid", fgColor="E7E7E7"),
            "border": Border(top=_THIN, bottom=_THIN),
        }
        self._fit_height([column.title for column in self._sheet.columns])
        self._append(
            [
                _fill(self._cell(alignment=_alignment(column, wrap=True), **style), column.title)
                for column in self._sheet.columns
            ]
        )

    def _body(self) -> None:
        # A row is written as soon as it is appended, so one styled cell per column serves every row.
        styled = [self._body_cell(column) for column in self._sheet.columns]
        for at, values in enumerate(self._sheet.rows):
            row = [_fill(cell, value) for cell, value in zip(styled, values, strict=True)]
            if formulas := self._sheet.formulas.get(at):
                names = {key: f"{letter}{self._written + 1}" for key, letter in self._letters.items()}
                self._put_formulas(
                    row,
                    values,
                    {key: text.format_map(names) for key, text in formulas.items() if key in names},
                )
            self._fit_height(values)
            self._append(row)

    def _fit_height(self, values: Sequence[Cell]) -> None:
        """Not every program fits a row to its wrapped text when it opens the file."""
        pairs = zip(values, self._sheet.columns, strict=True)
        lines = max(
            (_count_lines(value, column.width) for value, column in pairs if isinstance(value, str)),
            default=1,
        )
        if lines > 1:
            self._tab.row_dimensions[self._written + 1].height = _LINE_HEIGHT * min(lines, _MOST_LINES) + 3

    def _body_cell(self, column: Column) -> Any:
        box = Border(left=_THIN, right=_THIN, top=_THIN, bottom=_THIN)
        cell = self._cell(
            number_format=_FORMATS[column.kind],
            alignment=_alignment(column, wrap=column.kind == "text"),
            border=box if column.kind == "blank" else Border(bottom=_RULE),
        )
        if column.bold:
            cell.font = _bold()
        return cell

    def _totals(self, totals: Sequence[Cell], first: int) -> None:
        row, sums = [], {}
        for column, value in zip(self._sheet.columns, totals, strict=True):
            cell = self._body_cell(column)
            cell.font, cell.border = _bold(), Border(top=_THICK)
            row.append(_fill(cell, value))
            if isinstance(value, float) and self._sheet.rows:
                letter = self._letters[column.key]
                sums[column.key] = f"SUM({letter}{first}:{letter}{self._written})"
        self._put_formulas(row, totals, sums)
        self._fit_height(totals)
        self._append(row)

    def _put_formulas(self, row: list[Any], values: Sequence[Cell], formulas: dict[str, str]) -> None:
        for cell, value, key in zip(row, values, self._letters, strict=True):
            if key in formulas:
                cell.value = "=" + formulas[key]
                self._results.append(value)

    def _cell(self, **style: Any) -> Any:
        cell = WriteOnlyCell(self._tab)
        for name, value in style.items():
            setattr(cell, name, value)
        return cell

    def _merge(self, first: int, last: int) -> None:
        row = self._written + 1
        if last > first:
            self._tab.merged_cells.add(CellRange(min_col=first, max_col=last, min_row=row, max_row=row))

    def _append(self, row: list[Any]) -> None:
        self._tab.append(row)
        self._written += 1


def _labelled_date_format(label: str) -> str:
    """With the Windows number of the page's language, or Excel would name the day in the reader's."""
    own = sorted(number for number, name in locale.windows_locale.items() if name[:3] == f"{language()[:2]}_")
    return "".join(f"[$-{number:X}]" for number in own[:1]) + '"{}: "ddd d mmm yyyy'.format(
        label.replace('"', "")
    )


def _fill(cell: Any, value: Cell) -> Any:
    if isinstance(value, str):
        cell.value = _UNWRITABLE.sub(" ", value)
        cell.data_type = "s"  # also when it starts with "=" or spells an error
    else:
        cell.value = value
    return cell


def _count_lines(text: str, width: int) -> int:
    narrow = text.isascii() and not text.isupper()  # than the digits in which widths are measured
    room = max(int((width - 2) * (1.12 if narrow else 1)), 1)
    if len(text) <= room and "\n" not in text:
        return 1
    return sum(len(textwrap.wrap(part, room)) for part in text.splitlines())


def _bold() -> Font:
    return Font(name="Calibri", size=11, bold=True)


def _alignment(column: Column, wrap: bool) -> Alignment:
    side = "left" if column.kind == "text" else "right"
    return Alignment(horizontal=side, vertical="center", wrap_text=wrap, indent=1)


def _result(value: Cell) -> bytes:
    return b"</f>" if value is None else f"</f><v>{value}</v>".encode()


def _with_results(saved: io.BytesIO, results: list[list[Cell]]) -> bytes:
    """openpyxl stores formulas without results, and a preview in mail or on a phone works none out."""
    by_part = {f"xl/worksheets/sheet{at}.xml": values for at, values in enumerate(results, start=1) if values}
    filled = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = source.read(name)
            if name in by_part:
                *pieces, rest = _FORMULA_WITHOUT_VALUE.split(content)
                pairs = zip(pieces, by_part[name], strict=True)
                content = b"".join(piece + _result(value) for piece, value in pairs) + rest
            target.writestr(name, content)
    return filled.getvalue()
