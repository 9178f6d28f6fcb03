"""Zipped workbooks: xlsx, xlsb and ods."""

import io
import re
import zipfile
from xml.etree import ElementTree

import numpy as np

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.progress import Cancelled, Progress
from forecasting.tills.formats.cells import FileSheet, LoadedSheet, unusable
from forecasting.tills.limits import check_bounds

_ROW_LEVEL = re.compile(rb'<(?:\w+:)?row (?=[^>]*\boutlineLevel="([1-9])")[^>]*?\br="(\d{1,7})"')
_FAR_RIGHT = re.compile(rb' r="([A-Z]{2,})\d+"[^>/]*>')
_FAR_DOWN = re.compile(rb' r="[A-Z]+(\d{7,})"[^>/]*>')
_ROWS_REPEATED = re.compile(rb'number-rows-repeated="(\d{1,18})')
_COLUMNS_REPEATED = re.compile(rb'number-columns-repeated="(\d{1,18})')
_ERROR_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*?\br="([A-Z]+)(\d+)"[^>/]*>(?:(?!</(?:\w+:)?c>).)*?v>(#[^<]*)<',
    re.DOTALL,
)
_FIRST_VALUE = re.compile(rb'<(?:\w+:)?row [^>]*>(?:<[^>]*/>)*+<(?:\w+:)?c r="[A-Z]+(\d+)"[^>]*? s="(\d+)"')


def damaged() -> InputError:
    return unusable(tr("The workbook is damaged or incomplete."), tr("Export or download it again."))


def read_zipped(data: bytes, archive: zipfile.ZipFile, progress: Progress) -> list[FileSheet]:
    """The visible sheets of an xlsx, xlsb or ods file."""
    import python_calamine as calamine

    try:
        if "content.xml" in archive.namelist():
            _check_open_document(archive.read("content.xml"))
        hidden = _what_calamine_drops(archive)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = (calamine.SheetVisibleEnum.Visible, calamine.SheetTypeEnum.WorkSheet)
        names = [sheet.name for sheet in book.sheets_metadata if (sheet.visible, sheet.typ) == shown]
        sheets: list[FileSheet] = []
        for done, name in enumerate(names):
            progress.report(done / len(names))
            cells = book.get_sheet_by_name(name)
            check_bounds(*(bound + 1 for bound in cells.end or (0, 0)))
            rows = cells.to_python(skip_empty_area=False)
            levels, errors = hidden.get(name, ({}, {}))
            for (row, column), text in errors.items():
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = text
            sheets.append(LoadedSheet(name, rows, depths_of_rows(levels, len(rows))))
    except (InputError, Cancelled, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a Rust panic is no Exception
        raise damaged() from error
    return sheets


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


def _what_calamine_drops(
    archive: zipfile.ZipFile,
) -> dict[str, tuple[dict[int, int], dict[tuple[int, int], str]]]:
    """For each sheet, the rows' outline levels or else indents, and the error cells by row and column.

    Also checks the bounds: calamine allocates a sheet's whole rectangle, and ends the process if it can't.
    """
    found, indents, cells, filled = {}, _indents_by_style(archive), 0, 0
    for name, part in _sheet_parts(archive).items():
        xml = archive.read(part)
        height, width = _bounds(xml)
        cells, filled = cells + height * width, filled + xml.count(b"v>") // 2 + xml.count(b"is>") // 2
        check_bounds(cells // width, width, filled)
        outline = _ROW_LEVEL.findall(xml) if b"outlineLevel=" in xml else []
        levels = {int(row) - 1: int(level) for level, row in outline}
        if indents and not levels:
            levels = {int(row) - 1: indents.get(int(style), 0) for row, style in _FIRST_VALUE.findall(xml)}
        errors = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
        found[name] = levels, {(int(r) - 1, _column_number(c) - 1): text.decode() for c, r, text in errors}
    return found


def _indents_by_style(archive: zipfile.ZipFile) -> dict[int, int]:
    if "xl/styles.xml" not in archive.namelist() or b"indent=" not in (xml := archive.read("xl/styles.xml")):
        return {}
    styles = ElementTree.fromstring(xml).iterfind("{*}cellXfs/{*}xf")
    alignments = (style.find("{*}alignment") for style in styles)
    indents = (0 if each is None else int(float(each.get("indent", 0))) for each in alignments)
    return {style: indent for style, indent in enumerate(indents) if indent}


def _bounds(xml: bytes) -> tuple[int, int]:
    """A sheet's height and width. The size that it declares is often wrong."""
    last_value = max(xml.rfind(b"v>"), xml.rfind(b"is>"), 0)
    last_cells = re.findall(rb' r="([A-Z]+)(\d+)"', xml[max(0, last_value - 40_000) : last_value])
    columns = {*_FAR_RIGHT.findall(xml), *(column for column, _ in last_cells)}
    rows = [*_FAR_DOWN.findall(xml), *(row for _, row in last_cells)]
    return max((int(row[:12]) for row in rows), default=1), max(map(_column_number, columns), default=1)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1][:8]))


def _check_open_document(xml: bytes) -> None:
    """An ods file can say in a few bytes that a cell is repeated a billion times."""
    for table in xml.split(b"<table:table ")[1:]:
        height = width = cells = 0
        for row in table.split(b"<table:table-row")[1:]:
            height += sum(map(int, _ROWS_REPEATED.findall(row))) or 1
            if (end := row.rfind(b"value-type")) >= 0:
                filled = row[: row.find(b">", end)]
                repeats = sum(int(count) - 1 for count in _COLUMNS_REPEATED.findall(filled))
                width = max(width, repeats + filled.count(b"<table:table-cell"))
                cells += filled.count(b"value-type")
                check_bounds(height, width, cells)


def depths_of_rows(levels: dict[int, int], height: int) -> np.ndarray | None:
    return np.array([levels.get(row, 0) for row in range(height)]) if any(levels.values()) else None
