"""Finding where a sheet's titles end, which rows are its header, and where its data starts."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

from forecasting.tills.formats.cells import FileSheet, by_column
from forecasting.tills.roles import DATES, ITEM, MEASURES
from forecasting.tills.values.dates import are_days_of_a_month, is_date, lacks_year
from forecasting.tills.values.numbers import is_number
from forecasting.tills.vocabulary import (
    ANY_TILL,
    Till,
    find_till,
    is_unit,
    mentions,
    role_name,
    roles_within,
    tills,
)

LAST_HEADER_ROW = 60
MOST_HEADER_ROWS = 5
_GROUPINGS = (*ITEM, *DATES, "store", "category")


@dataclass(frozen=True)
class SheetHeader:
    """`stacks` has, for each column, its header cells from the top down."""

    titles: tuple[str, ...]
    stacks: tuple[tuple[str, ...], ...]
    start: int
    till: Till
    named_row: tuple[str, ...] = ()  # the row with most of the names, which a long report may repeat


def find_header(sheet: FileSheet) -> SheetHeader:
    rows = sheet.top
    if known := _headerless_till(sheet):
        return known
    merits = [_merit(row) for row in rows[:LAST_HEADER_ROW]]
    best = merits.index(max(merits)) if max(merits, default=0) >= 2 else _first_full_row(rows)
    if not rows or _has_numbers(rows[best]) or (max(merits) < 2 and any(map(is_date, rows[best]))):
        width = max(map(len, rows), default=0)
        return SheetHeader(
            _lines(rows[:best]), tuple((f"Column {n + 1}",) for n in range(width)), best, ANY_TILL
        )
    first = last = best
    while first > 0 and last - first < MOST_HEADER_ROWS and _heads_columns(rows[first - 1], rows[first]):
        first -= 1
    while (
        last + 1 < len(rows)
        and last - first < MOST_HEADER_ROWS
        and _continues(rows[first : last + 1], rows[last + 1])
    ):
        last += 1
    width = max(map(len, rows[first : last + 1] if sheet.separator else rows))
    till = find_till(cell for row in rows[first : last + 1] for cell in row)
    return SheetHeader(
        _lines(rows[:best]), _stacks(rows[first : last + 1], width), last + 1, till, tuple(rows[best])
    )


def is_unit_label(cell: str) -> bool:
    return bool(re.fullmatch(r"\(.*\)|\[.*\]|[-–—]", cell)) or is_unit(cell)


def _headerless_till(sheet: FileSheet) -> SheetHeader | None:
    opening = "\n".join(sheet.separator.join(row) for row in sheet.top[:5])
    for till in tills() if any(len(row) > 1 for row in sheet.top) else ():
        if till.first_lines and re.match(till.first_lines, opening):
            start = next(n for n, row in enumerate(sheet.top) if len(row) > 1)
            spare = range(len(till.headers), 2 * max(map(len, sheet.top)))  # records differ in length
            names = [*till.headers, *(f"Field {n + 1}" for n in spare)]
            return SheetHeader((), tuple((name,) for name in names), start, till)
    return None


def _has_numbers(row: list[str]) -> bool:
    """Dates may head columns, and so may one or two odd numbers among many names."""
    cells = [cell for cell in row[:100] if cell]
    figures = [cell for cell in cells if not re.fullmatch(r"[A-Za-z]+\d+", cell)]  # R03 is a code, not rand
    numbers = sum(is_number(cell) and not is_date(cell) and not lacks_year(cell) for cell in figures)
    if are_days_of_a_month(cells) and any(role_name(cell) in ITEM for cell in cells):
        return False
    return numbers > sum(bool(role_name(cell)) for cell in cells) // 4


def _is_setting(row: list[str]) -> bool:
    """A line such as "Store: High Street"."""
    cells = [cell for cell in row if cell]
    return (
        bool(cells)
        and ":" in re.sub(r"\d:\d", "", cells[0].replace("：", ":"))
        and not (len(cells) > 1 and cells[-1].endswith(":"))
    )


def _merit(row: list[str]) -> float:
    """How much the row looks like a header: about a point for each role that it names."""
    cells = [cell for cell in row[:100] if cell]
    if not cells or _has_numbers(row) or _is_setting(row):
        return 0
    till = find_till(cells)
    roles = {role_name(cell, till) for cell in cells} - {None}
    names_items = bool(roles & set(ITEM))
    dates = min(sum(map(is_date, cells[:20])), 3)
    if len(cells) == 1:
        return 0.5 * names_items
    hinted = {role for cell in cells if not role_name(cell, till) for role in roles_within(cell)}
    hints = len(hinted & {*_GROUPINGS, *MEASURES} - roles) if len(cells) > 2 else 0
    dated = dates if names_items or dates >= max(2, len(cells[:20]) - 1) or dates > 2 else 0
    return (
        len(roles)
        + 0.7 * hints
        + 1.5 * names_items
        + dated
        + (2 if till.name else 0)
        + min(len(cells), 50) / 100
    )


def _first_full_row(rows: list[list[str]]) -> int:
    counts = [sum(map(bool, row)) for row in rows]
    usual = Counter([count for count in counts if count > 1] or filter(None, counts)).most_common(1)
    return next((n for n, count in enumerate(counts) if usual and count >= 0.7 * usual[0][0]), 0)


def _heads_columns(row: list[str], below: list[str]) -> bool:
    """Whether the row above the header has group names, as opposed to a title."""
    cells = [cell for cell in row if cell]
    if not cells or _has_numbers(row) or _is_setting(row) or mentions("printed", cells[0]):
        return False
    if len(cells) < sum(map(bool, below)) and any(
        _is_setting([cell]) and not cell.endswith(":") for cell in cells
    ):
        return False
    if _is_label_and_value(row, below):
        return False
    left = next((n for n, cell in enumerate(below) if cell), 0)
    if len(cells) == 1 and any(row[: left + 1]):
        return role_name(cells[0]) in (*_GROUPINGS, "other") and any(
            role_name(cell) in ITEM for cell in below[: left + 1]
        )
    return len(cells) > 1 or bool(role_name(cells[0])) or is_date(cells[0])


def _is_label_and_value(row: list[str], below: list[str]) -> bool:
    """A title in two cells, such as "Outlet | High Street". As a heading, it would be over figures."""
    (under_label, label), *rest = [
        (cell_below, cell) for cell, cell_below in zip_longest(row, below, fillvalue="") if cell
    ]
    if not (rest and under_label) or role_name(label) not in (*DATES, "due", "store", "supplier", "other"):
        return False
    under_value, value = rest[0]
    if role_name(label) == "due":
        return True
    return bool(under_value) and not role_name(value) and role_name(under_value) not in MEASURES


def _continues(header: list[list[str]], row: list[str]) -> bool:
    """Whether the row under the header is more header: further names, units, dates or stores."""
    numbering = [cell for cell in row if cell]
    if len(numbering) > 3 and numbering == [str(n + 1) for n in range(len(numbering))]:
        return True  # official forms number their columns
    if not any(row) or any(is_number(cell) and not is_date(cell) for cell in row):
        return False
    above = [{role_name(cell) for cell in column} - {None} for column in by_column(header, len(row))]
    filled = [(cell, roles) for cell, roles in zip(row, above, strict=True) if cell]
    if len(filled) == 1 and not is_unit_label(filled[0][0]):
        cell, roles = filled[0]
        measures = () if roles & set(ITEM) else MEASURES
        return role_name(cell) in {*_GROUPINGS, "variant", "other", "quantity", *measures} - roles
    if sum(bool(role_name(cell)) or is_unit_label(cell) for cell, _ in filled) > len(filled) / 2:
        return not any(is_date(cell) and roles & set(DATES) for cell, roles in filled)
    return all(roles <= {*MEASURES, "other"} or is_unit_label(cell) for cell, roles in filled) and any(
        roles_within(cell) & set(ITEM) or role_name(cell) in ITEM for line in header for cell in line[:100]
    )


def _stacks(rows: list[list[str]], width: int) -> tuple[tuple[str, ...], ...]:
    """A merged cell has its text in its first column only, so group names are spread to the right."""
    grid = [
        [*row, *[""] * (width - len(row))]
        for row in rows
        if not all(map(str.isdigit, filter(None, row))) or len(rows) == 1 or are_days_of_a_month(row)
    ]
    for level, row in enumerate(grid[:-1]):
        carried = ""
        headed: set[tuple[str, ...]] = set()
        for column, cell in enumerate(list(row)):
            has_names_below = any(lower[column] for lower in grid[level + 1 :])
            names_below = tuple(lower[column] for lower in grid[level + 1 :])
            if not cell and level == len(grid) - 2 and names_below in headed:
                carried = ""  # a name that comes again is in another group
            headed = set() if cell else headed
            headed.add(names_below)
            if cell:
                carried = cell if has_names_below and role_name(cell) not in _GROUPINGS else ""
            elif level and rows[level - 1][column : column + 1] not in ([], [""]):
                carried = ""
            elif has_names_below:
                row[column] = carried
    return tuple(tuple(dict.fromkeys(cell for cell in column if cell)) for column in zip(*grid, strict=True))


def _lines(rows: list[list[str]]) -> tuple[str, ...]:
    return tuple(" ".join(cell for cell in row if cell) for row in rows if any(row))
