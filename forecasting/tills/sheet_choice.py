"""Workbooks with several sheets: which of them to read, and how their contents go together."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from forecasting import tables
from forecasting.tills.cells import unusable
from forecasting.tills.layout import Layout
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import KINDS, SHEETS_ARE_STORES, LeftOut, Reading
from forecasting.tills.roles import COUNTS, DATES, ITEM

_TABLES = ("sales", "covered", "store_days", "stock", "on_order", "plan")


def choose_sheets(layouts: Sequence[Layout], wanted: str | None) -> list[Layout]:
    """The sheets that hold tables of items, or else the one that comes closest."""
    if wanted and wanted != SHEETS_ARE_STORES and len(layouts) > 1:
        if not (named := [layout for layout in layouts if layout.sheet.name.casefold() == wanted.casefold()]):
            raise _which_sheet(f"It has no sheet called '{wanted}'.", layouts)
        return named
    if not layouts:
        raise unusable("The file is empty.")
    if preferred := [layout for layout in layouts if layout.sheet.name == layout.header.till.sheet != ""]:
        return preferred
    usable = [layout for layout in layouts if layout.has(*ITEM) and _roles(layout) > 1 and _has_rows(layout)]
    # A summary beside the dated sales would count them twice.
    if any(_is_dated(layout) and layout.has(*COUNTS) for layout in usable):
        usable = [
            layout
            for layout in usable
            if _is_dated(layout) or layout.has("stock", "due") or not layout.has(*COUNTS, "revenue", "sales")
        ]
    return usable or [
        max(layouts, key=lambda layout: (_roles(layout), len(layout.sheet.top) * len(layout.fields)))
    ]


def merge_sheets(layouts: Sequence[Layout], readings: Sequence[Reading]) -> Reading:
    """All the sheets as one reading. Asks if two of them give figures for the same thing."""
    if len(readings) == 1:
        return readings[0]
    merged = {name: pd.concat([getattr(r, name) for r in readings], ignore_index=True) for name in _TABLES}
    if _overlap(readings) or merged["stock"].duplicated(["store", "sku"]).any():
        cause = "Several of its sheets give figures for the same items."
        raise _which_sheet(cause, layouts, Choice(SHEETS_ARE_STORES, "All of them: each sheet is a store"))
    merged["covered"] = merged["covered"].drop_duplicates(ignore_index=True)
    merged["store_days"] = merged["store_days"].drop_duplicates(["store", "date"], ignore_index=True)
    products = pd.concat([reading.products for reading in readings]).replace("", None)
    merged["products"] = tables.conform(
        products.groupby("sku", as_index=False, sort=False).last(), tables.PRODUCTS
    )
    parts = [part for reading in readings for part in reading.left_out]
    left_out = tuple(
        LeftOut(
            reason,
            sum(p.rows for p in parts if p.reason == reason),
            sum(p.units for p in parts if p.reason == reason),
        )
        for reason in dict.fromkeys(part.reason for part in parts)
    )
    main = min(readings, key=lambda reading: list(KINDS).index(reading.kind))
    notes = tuple(dict.fromkeys(note for reading in readings for note in reading.notes))
    return replace(main, **merged, left_out=left_out, notes=notes, lone_day=False)


def _overlap(readings: Sequence[Reading]) -> bool:
    spans = [
        reading.sales.assign(end=reading.sales["date"] + pd.to_timedelta(reading.sales["days"], unit="D"))
        .groupby(["store", "sku"])
        .agg(start=("date", "min"), end=("end", "max"))
        for reading in readings
    ]
    both = pd.concat(spans).sort_values("start")
    return bool((both["start"] < both.groupby(level=[0, 1])["end"].shift()).any())


def _which_sheet(cause: str, layouts: Sequence[Layout], *more: Choice) -> Question:
    choices = (Choice(layout.sheet.name, f"Only '{layout.sheet.name}'") for layout in layouts[:12])
    return Question("", cause, "Say which sheet to read.", "sheet", (*choices, *more))


def _roles(layout: Layout) -> int:
    return len({field.role for field in layout.fields if field.role})


def _has_rows(layout: Layout) -> bool:
    return any(field.sample for field in layout.fields)


def _is_dated(layout: Layout) -> bool:
    return layout.has(*DATES) or layout.dates_across
