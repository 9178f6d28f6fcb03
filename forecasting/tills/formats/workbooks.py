"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from typing import Any
from xml.etree import ElementTree

import numpy as np

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.progress import Cancelled, Progress
from forecasting.tills.formats import encoding
from forecasting.tills.formats.cells import FileSheet, LoadedSheet, check_bounds, unusable

_ROW_LEVEL = re.compile(rb'<(?:\w+:)?row (?=[^>]*\boutlineLevel="([1-9])")[^>]*?\br="(\d{1,7})"')
_FAR_RIGHT = re.compile(rb' r="([A-Z]{2,})\d+"[^>/]*>')
_FAR_DOWN = re.compile(rb' r="[A-Z]+(\d{7,})"[^>/]*>')
_ROWS_REPEATED = re.compile(rb'number-rows-repeated="(\d{1,18})')
_COLUMNS_REPEATED = re.compile(rb'number-columns-repeated="(\d{1,18})')
_BIFF8 = 80  # from this version on, xls files hold Unicode


def damaged() -> InputError:
    return unusable(tr("The workbook is damaged or incomplete."), tr("Export or download it again."))


def read_zipped(data: bytes, archive: zipfile.ZipFile, progress: Progress) -> list[FileSheet]:
    """The visible sheets of an xlsx, xlsb or ods file."""
    import python_calamine as calamine

    try:
        if "content.xml" in archive.namelist():
            _check_open_document(archive.read("content.xml"))
        levels = {name: _inspect(archive.read(part)) for name, part in _sheet_parts(archive).items()}
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = (calamine.SheetVisibleEnum.Visible, calamine.SheetTypeEnum.WorkSheet)
        names = [sheet.name for sheet in book.sheets_metadata if (sheet.visible, sheet.typ) == shown]
        sheets: list[FileSheet] = []
        for done, name in enumerate(names):
            progress.report(done / len(names))
            cells = book.get_sheet_by_name(name)
            check_bounds(*(bound + 1 for bound in cells.end or (0, 0)))
            rows = cells.to_python(skip_empty_area=False)
            sheets.append(LoadedSheet(name, rows, _depths(levels.get(name, {}), len(rows))))
    except (InputError, Cancelled, KeyboardInterrupt):
        raise
    except BaseException as error:  # a Rust panic is no Exception
        raise damaged() from error
    return sheets


def read_xls(data: bytes, chosen_encoding: str | None) -> list[FileSheet]:
    """The visible sheets of an Excel 95 or 97-2003 file. Only xlrd gives their outlines and code pages."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise _locked()
    try:
        book = _open_xls(data, "latin-1")
        if book.biff_version < _BIFF8:
            book = _open_xls(data, _code_page(book, chosen_encoding))
        return [_xls_sheet(book, sheet) for sheet in book.sheets() if not sheet.visibility]
    except InputError:
        raise
    except Exception as error:  # xlrd lets any kind of error through
        raise (_locked() if "encrypted" in str(error) else damaged()) from error


def _locked() -> InputError:
    return unusable(tr("The workbook is locked with a password."), tr("Save a copy without the password."))


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's name and its XML part; nothing for other kinds of workbook."""
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    if "xl/workbook.xml" not in parts:
        return {}
    links = ElementTree.fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    targets = {
        link.get("Id"): link.get("Target", "").lower().lstrip("/").removeprefix("xl/") for link in links
    }
    return {
        sheet.get("name", ""): parts[f"xl/{targets[link]}"]
        for sheet in ElementTree.fromstring(archive.read(parts["xl/workbook.xml"])).iterfind(".//{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and f"xl/{targets.get(link)}" in parts
    }


def _inspect(xml: bytes) -> dict[int, int]:
    """The outline level of each row that has one.

    Also checks the sheet's bounds: calamine allocates the whole rectangle, and ends the process if it can't.
    """
    letters = max(set(_FAR_RIGHT.findall(xml)), key=lambda name: (len(name), name), default=b"Z")
    width = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1][:8]))
    last_value = max(xml.rfind(b"v>"), xml.rfind(b"is>"), 0)
    rows = re.findall(rb' r="[A-Z]+(\d+)"', xml[max(0, last_value - 40_000) : last_value])
    height = max((int(row[:12]) for row in rows + _FAR_DOWN.findall(xml)), default=1)
    check_bounds(height, width)
    if b"outlineLevel=" not in xml:
        return {}
    return {int(row) - 1: int(level) for level, row in _ROW_LEVEL.findall(xml)}


def _check_open_document(xml: bytes) -> None:
    """An ods file can say in a few bytes that a cell is repeated a billion times."""
    for table in xml.split(b"<table:table ")[1:]:
        height = width = 0
        for row in table.split(b"<table:table-row")[1:]:
            height += sum(map(int, _ROWS_REPEATED.findall(row))) or 1
            if (end := row.rfind(b"value-type")) >= 0:
                filled = row[: row.find(b">", end)]
                repeats = sum(int(count) - 1 for count in _COLUMNS_REPEATED.findall(filled))
                width = max(width, repeats + filled.count(b"<table:table-cell"))
                check_bounds(height, width)


def _depths(levels: dict[int, int], height: int) -> np.ndarray | None:
    return np.array([levels.get(row, 0) for row in range(height)]) if any(levels.values()) else None


def _open_xls(data: bytes, code_page: str) -> Any:
    import xlrd

    return xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        encoding_override=code_page,
        formatting_info=True,
        ragged_rows=True,
    )


def _code_page(book: Any, chosen: str | None) -> str:
    """Old exporters state no code page, or the Western one whatever they write."""
    if book.codepage in (932, 936, 949, 950, 1250, 1251, *range(1253, 1259)):
        return f"cp{book.codepage}"
    cells = (cell for sheet in book.sheets() for row in range(sheet.nrows) for cell in sheet.row_values(row))
    texts = dict.fromkeys(cell for cell in cells if isinstance(cell, str) and not cell.isascii())
    if chosen or not texts:
        return encoding.codec(chosen or "cp1252")
    return encoding.code_page("\n".join(list(texts)[:1000]).encode("latin-1", "ignore"))


def _xls_sheet(book: Any, sheet: Any) -> FileSheet:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 100_000:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def indent(row: list[Any]) -> int:
        first = next((cell for cell in row if cell.value != ""), None)
        return book.xf_list[first.xf_index].alignment.indent_level if first else 0

    check_bounds(sheet.nrows, sheet.ncols)
    rows = list(sheet.get_rows())
    levels = _depths({row: info.outline_level for row, info in sheet.rowinfo_map.items()}, len(rows))
    if levels is None:
        levels = _depths(dict(enumerate(map(indent, rows))), len(rows))
    return LoadedSheet(sheet.name, [[value(cell) for cell in row] for row in rows], levels)
