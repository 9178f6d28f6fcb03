"""Cross-tabs that stand one under another on a sheet, each for its own week or month."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from forecasting.progress import SILENT
from forecasting.tills.formats.cells import FileSheet, LoadedSheet
from forecasting.tills.layout.header import SheetHeader, find_header
from forecasting.tills.values.dates import (
    ORDERS,
    TIME,
    are_days_of_a_month,
    find_spans,
    is_date,
    is_day_or_month_name,
    lacks_year,
)
from forecasting.tills.values.numbers import is_number
from forecasting.tills.vocabulary import mentions


class _Part(LoadedSheet):
    def __init__(self, name: str, rows: list[list[str]], whole: FileSheet, first_row: int) -> None:
        super().__init__(name, rows)
        self.separator, self.notes, self._first_row = whole.separator, whole.notes, first_row

    def places(self, start: int, count: int) -> np.ndarray:
        return super().places(start + self._first_row, count)


def tables_of(sheet: FileSheet) -> list[tuple[FileSheet, SheetHeader]]:
    """Each as a sheet of its own, named by its title."""
    header = find_header(sheet)
    names = header.named_row
    if not _has_periods(names) or not any(_is_like(row, names) for row in sheet.top[header.start :]):
        return [(sheet, header)]
    width = max(map(len, sheet.top))
    columns = sheet.columns(range(width), 0, width, SILENT)
    rows = [list(row) for row in zip(*(column.texts[column.codes] for column in columns), strict=True)]
    if len(starts := _starts(rows, header)) == 1:
        return [(sheet, header)]
    tables: dict[str, tuple[FileSheet, SheetHeader]] = {}
    for first, end in pairwise([*starts, len(rows)]):
        part = _Part("", rows[first:end], sheet, first)
        own = find_header(part)
        is_named = own.titles and own.titles[-1] not in tables
        part.name = own.titles[-1] if is_named else f"{sheet.name}!A{first + 1}".lstrip("!")
        shared = (
            ()
            if any(map(_has_date, own.titles))
            else (*header.titles[:-1], *filter(_has_date, header.titles), sheet.name)
        )
        tables[part.name] = part, replace(own, titles=tuple(dict.fromkeys((*own.titles, *shared))))
    return list(tables.values())


def _starts(rows: list[list[str]], header: SheetHeader) -> list[int]:
    """A header that comes again with no title of its own merely starts a new page."""
    starts = [0]
    for at in (at for at in range(header.start, len(rows)) if _is_like(rows[at], header.named_row)):
        first = at
        while first > starts[-1] and not _has_figures(rows[first - 1]):
            first -= 1
        titles = {" ".join(_filled(row)) for row in rows[first:at]} - {"", *header.titles}
        if _filled(rows[at]) != _filled(header.named_row) or not all(map(_is_page_note, titles)):
            starts.append(first)
    return starts


def _has_periods(row: Sequence[str]) -> bool:
    cells = _filled(row)[:40]
    dates = (
        is_day_or_month_name(cell) or lacks_year(cell) or (is_date(cell) and not is_number(cell))
        for cell in cells
    )
    return sum(dates) >= 3 or are_days_of_a_month(cells)


def _is_like(row: Sequence[str], names: Sequence[str]) -> bool:
    return row[:1] == list(names[:1]) and _has_periods(row)


def _has_figures(row: Sequence[str]) -> bool:
    return any(map(is_number, row[1:]))


def _has_date(title: str) -> bool:
    return any(find_spans(title, order).spans for order in ORDERS)


def _is_page_note(title: str) -> bool:
    return mentions("printed", title) or mentions("page", title) or bool(TIME.search(title))


def _filled(row: Sequence[str]) -> list[str]:
    return [cell for cell in row if cell]
