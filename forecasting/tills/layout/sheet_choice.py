"""Workbooks with several sheets: which of them to read."""

from collections.abc import Sequence

from forecasting.i18n import tr
from forecasting.tills.formats.cells import unusable
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import SHEETS_ARE_STORES
from forecasting.tills.roles import COUNTS, DATES, ITEM
from forecasting.tills.vocabulary import is_word


def choose_sheets(layouts: Sequence[SheetLayout], wanted: str | None) -> list[SheetLayout]:
    """The sheets that hold tables of items, or else the one that comes closest."""
    if wanted and wanted != SHEETS_ARE_STORES and len(layouts) > 1:
        if not (named := [layout for layout in layouts if layout.sheet.name.casefold() == wanted.casefold()]):
            raise which_sheet(tr("It has no sheet called '{sheet}'.", sheet=wanted), layouts)
        return named
    if not layouts:
        raise unusable(tr("The file is empty."))
    if preferred := [layout for layout in layouts if layout.sheet.name == layout.header.till.sheet != ""]:
        return preferred
    usable = [layout for layout in layouts if layout.has(*ITEM) and _roles(layout) > 1 and _has_rows(layout)]
    usable = [
        each for each in usable if not (each.dates_across and is_word("about_money", each.sheet.name))
    ] or usable
    # A summary or a list of receipts beside the dated sales would count them twice.
    if any(_is_dated(layout) and layout.has(*COUNTS) for layout in usable):
        usable = [
            layout
            for layout in usable
            if (_is_dated(layout) and not _lists_receipts(layout))
            or layout.has("stock", "due")
            or not layout.has(*COUNTS, "revenue", "sales")
        ]
    return usable or [
        max(layouts, key=lambda layout: (_roles(layout), len(layout.sheet.top) * len(layout.fields)))
    ]


def which_sheet(cause: str, layouts: Sequence[SheetLayout], *more: Choice) -> Question:
    choices = (
        Choice(layout.sheet.name, tr("Only '{sheet}'", sheet=layout.sheet.name)) for layout in layouts[:12]
    )
    return Question("", cause, tr("Say which sheet to read."), "sheet", (*choices, *more))


def _roles(layout: SheetLayout) -> int:
    return len({field.role for field in layout.fields if field.role})


def _has_rows(layout: SheetLayout) -> bool:
    return any(field.sample for field in layout.fields)


def _is_dated(layout: SheetLayout) -> bool:
    return layout.has(*DATES) or layout.dates_across


def _lists_receipts(layout: SheetLayout) -> bool:
    return layout.has("receipt") and not layout.has(*COUNTS, "delivered")
