"""Cross-tabs that stand one under another on a sheet, each for its own week or month."""

from collections.abc import Sequence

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
    def __init__(self, sheet: FileSheet, rows: list[list[str]], first_row: int) -> None:
        super().__init__(f"{sheet.name}!A{first_row + 1}".lstrip("!"), rows)
        self.separator, self.notes, self._first_row = sheet.separator, sheet.notes, first_row

    def places(self, start: int, count: int) -> np.ndarray:
        return super().places(start + self._first_row, count)


def tables_of(sheet: FileSheet) -> list[tuple[FileSheet, SheetHeader]]:
    """Each as a sheet of its own. A header that merely starts a new page does not start a table."""
    header = find_header(sheet)
    names = header.named_row
    if not _has_periods(names) or not any(_is_like(row, names) for row in sheet.top[header.start :]):
        return [(sheet, header)]
    width = max(map(len, sheet.top))
    columns = sheet.columns(range(width), 0, width, SILENT)
    rows = [list(row) for row in zip(*(column.texts[column.codes] for column in columns), strict=True)]
    starts = [0]
    for at in (at for at in range(header.start, len(rows)) if _is_like(rows[at], names)):
        first = at
        while first > starts[-1] and not _has_figures(rows[first - 1]):
            first -= 1
        titles = {" ".join(filter(None, row)) for row in rows[first:at]} - {*header.titles}
        if _filled(rows[at]) != _filled(names) or any(map(_names_a_period, titles)):
            starts.append(first)
    if len(starts) == 1:
        return [(sheet, header)]
    parts = [_Part(sheet, rows[a:b], a) for a, b in zip(starts, [*starts[1:], len(rows)], strict=True)]
    return [(part, find_header(part)) for part in parts]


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


def _names_a_period(title: str) -> bool:
    return (
        any(find_spans(title, order).spans for order in ORDERS)
        and not mentions("printed", title)
        and not TIME.search(title)
    )


def _filled(row: Sequence[str]) -> list[str]:
    return [cell for cell in row if cell]
