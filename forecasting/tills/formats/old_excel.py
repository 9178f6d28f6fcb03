"""Excel 95 and 97-2003 files. Only xlrd gives their outlines, error cells and code pages."""

import io
from contextlib import suppress
from functools import partial
from typing import Any

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.tills.formats import encoding
from forecasting.tills.formats.cells import FileSheet, LoadedSheet, unusable
from forecasting.tills.formats.workbooks import damaged, depths_of_rows
from forecasting.tills.limits import check_bounds

_BIFF8 = 80  # from this version on, xls files hold Unicode
_BYTES = "latin-1"  # keeps every byte of older text, to be decoded once the code page is known


def read_xls(data: bytes, chosen_encoding: str | None) -> list[FileSheet]:
    """The visible sheets."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise _locked()
    try:
        book, is_sound = _open(data)
        code_page = _code_page(book, chosen_encoding) if book.biff_version < _BIFF8 else None
        sheets = [_sheet(book, sheet, code_page) for sheet in book.sheets() if not sheet.visibility]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # xlrd lets any kind of error through
        raise (_locked() if "encrypted" in str(error) else damaged()) from error
    for sheet in () if is_sound else sheets:
        sheet.notes = (tr("The workbook is not well formed, but could be read. Check its totals."),)
    return sheets


def _locked() -> InputError:
    return unusable(tr("The workbook is locked with a password."), tr("Save a copy without the password."))


def _open(data: bytes) -> tuple[Any, bool]:
    """The workbook, and whether it is sound. Web shops' exporters write sloppy containers and styles."""
    import xlrd

    open_book = partial(
        xlrd.open_workbook,
        file_contents=data,
        logfile=io.StringIO(),
        encoding_override=_BYTES,
        ragged_rows=True,
    )
    with suppress(Exception):
        return open_book(formatting_info=True), True
    with suppress(Exception):
        return open_book(formatting_info=True, ignore_workbook_corruption=True), False
    return open_book(ignore_workbook_corruption=True), False


def _code_page(book: Any, chosen: str | None) -> str:
    """Old exporters state no code page, or the Western one whatever they write."""
    if book.codepage in (932, 936, 949, 950, 1250, 1251, *range(1253, 1259)):
        return f"cp{book.codepage}"
    cells = (cell for sheet in book.sheets() for row in range(sheet.nrows) for cell in sheet.row_values(row))
    texts = dict.fromkeys(cell for cell in cells if isinstance(cell, str) and not cell.isascii())
    if chosen or not texts:
        return encoding.codec(chosen or "cp1252")
    return encoding.code_page("\n".join(list(texts)[:1000]).encode(_BYTES, "ignore"))


def _sheet(book: Any, sheet: Any, code_page: str | None) -> FileSheet:
    import xlrd

    def decoded(text: str) -> str:
        return text.encode(_BYTES, "replace").decode(code_page, "replace") if code_page else text

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_TEXT:
            return decoded(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 100_000:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def indent(row: list[Any]) -> int:
        first = next((cell for cell in row if cell.value != ""), None)
        return book.xf_list[first.xf_index].alignment.indent_level if first and book.formatting_info else 0

    check_bounds(sheet.nrows, sheet.ncols)
    rows = list(sheet.get_rows())
    levels = depths_of_rows({row: info.outline_level for row, info in sheet.rowinfo_map.items()}, len(rows))
    if levels is None:
        levels = depths_of_rows(dict(enumerate(map(indent, rows))), len(rows))
    return LoadedSheet(decoded(sheet.name), [[value(cell) for cell in row] for row in rows], levels)
