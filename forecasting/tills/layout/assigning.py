"""Giving each column of a sheet its role."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from forecasting import tables
from forecasting.i18n import tr
from forecasting.tills.formats.cells import FileSheet, by_column, unusable
from forecasting.tills.layout.blocks import with_blocks
from forecasting.tills.layout.fields import CHOSEN, Field, describe
from forecasting.tills.layout.header import SheetHeader
from forecasting.tills.layout.longer_names import with_longer_names
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.roles import COUNTS, DATES, ITEM, MEASURES, MONEY, REPEATABLE, ROLES, WEATHER
from forecasting.tills.values.contents import are_counts, are_round_thousands, are_statuses, is_code, share
from forecasting.tills.values.dates import (
    are_days_of_a_month,
    is_date,
    is_day_or_month_name,
    lacks_year,
    weekday_number,
)
from forecasting.tills.values.packs import is_size
from forecasting.tills.vocabulary import INEXACT, is_unit, is_word, key, role_name

_NUMERIC = {*MEASURES, "days", "receipts", *WEATHER, "weight"} | {
    name for name, kind in tables.TERMS.items() if kind == tables.NUMBER and name != "do_not_order"
}
_ESSENTIAL = (
    *COUNTS,
    "stock",
    "date",
    "due",
    "temperature",
    "delivered",
    *tables.TERMS.keys() - {"tax_rate"},
)


def find_layout(sheet: FileSheet, header: SheetHeader, chosen: Mapping[str, str]) -> SheetLayout:
    """Roles by the headers, checked against the contents; the user's choices overrule both."""
    for role in chosen.values():
        if role and role not in ROLES:
            raise unusable(
                tr("'{role}' is not a role that a column can have.", role=role),
                tr("Use one of: {roles}.", roles=", ".join(ROLES)),
            )
    blank = _blank_fields(sheet, header)
    fields = _with_day_column([describe(field, header.till, dates_across=False) for field in blank])
    if not any(field.role in DATES and field.sample and field.mostly("dates") for field in fields):
        across = [describe(field, header.till, dates_across=True) for field in blank]
        fields = _with_day_column(_with_named_periods(across))
    has_year = any(field.role == "year" for field in fields)
    checked = tuple(f if has_year and f.role in ("month", "week_start") else _checked(f) for f in fields)
    by_key = {key(name): role for name, role in chosen.items()}
    layout = _with_measure_column(_with_item_column(SheetLayout(sheet, header, checked)))
    picked = tuple(
        replace(field, role=by_key[key(field.header)], rank=CHOSEN) if key(field.header) in by_key else field
        for field in layout.fields
    )
    layout = _with_corner_as_item(with_longer_names(replace(layout, fields=picked)))
    return _without_rivals(with_blocks(layout))


def _blank_fields(sheet: FileSheet, header: SheetHeader) -> list[Field]:
    samples = by_column(sheet.top[header.start :], len(header.stacks))
    seen: Counter[str] = Counter()
    fields = []
    for position, (stack, sample) in enumerate(zip(header.stacks, samples, strict=True)):
        name = " / ".join(stack) or f"Column {position + 1}"
        seen[key(name)] += 1
        name += f" ({seen[key(name)]})" if seen[key(name)] > 1 else ""
        fields.append(Field(position, name, stack, tuple(filter(None, sample))))
    return fields


def _with_day_column(fields: list[Field]) -> list[Field]:
    """A "Day" holds dates, or the day's place in the month or week of another column. A "Tag" may not."""
    roles = {field.role for field in fields if field.sample}

    def settled(field: Field) -> Field:
        if not field.sample or not is_word("day_of_period", field.header):
            return field
        if field.mostly("dates"):
            return field if field.role else replace(field, role="date", rank=INEXACT)
        numbers = sum(cell.isdecimal() and 1 <= int(cell) <= 31 for cell in field.sample if len(cell) <= 2)
        weekdays = sum(weekday_number(cell) > 0 for cell in field.sample)
        places = numbers * ("month" in roles) + weekdays * bool(roles & {"week_start", "week_end"})
        return replace(field, role="day") if places > len(field.sample) / 2 else field

    return [settled(field) for field in fields]


def _checked(field: Field) -> Field:
    """A name that the contents belie loses its role. An essential one only loses to a rival, so that
    damage in its column is reported."""
    role = field.role
    if role == "time" and field.sample and field.mostly("dates"):
        return replace(field, role="date", rank=INEXACT)
    if (
        role == "name"
        and is_word("name_or_count", field.header)
        and field.sample
        and are_counts(field.sample)
    ):
        return replace(field, role="quantity", rank=INEXACT)  # "Items" may name them or count them
    if role == "name" and field.has_dates and all(map(_is_date_or_total, field.sample)):
        return replace(field, role="date", rank=INEXACT)  # a pivot's row labels
    if role == "quantity" and are_round_thousands(field.sample) and is_word("count_or_sum", field.header):
        return replace(field, role="revenue", rank=INEXACT)
    if role is None and field.stack and are_statuses(field.sample[:40]):
        return replace(field, role="status", rank=INEXACT, is_guess=True)
    if role == "quantity" and field.sample and all(map(is_unit, field.sample)):
        return replace(field, role="unit")
    if role == "pack" and share(is_size, field.sample) > 0.5:
        return replace(field, role=None)  # "415 g" is the size of one unit
    if role == "delivery_days" and field.is_figures:
        return replace(field, role="lead_days", rank=INEXACT)
    if role == "delivered" and field.has_dates:
        return replace(field, role="due", rank=INEXACT)
    if role == "preferred" and not field.mostly("flags"):
        return replace(field, role="supplier", rank=INEXACT)
    if role == "delivered" and not field.mostly("numbers"):
        return replace(field, role=None)
    if role in _NUMERIC:
        fits = bool(field.when) or field.mostly("numbers")
    elif role in (*DATES, "end_date", "due"):
        fits = field.mostly("dates") and (bool(field.sample) or role in ("date", "due", "end_date"))
    elif role == "refund" or (role == "void" and field.mostly("numbers")):
        fits = field.mostly("flags") and not any(re.search(r"[2-9]", cell) for cell in field.sample)
    else:
        fits = True
    if not fits and role not in _ESSENTIAL:
        return replace(field, role=None)
    is_weak = not fits or not (
        field.sample or field.when or field.store or field.qualifier or role in REPEATABLE
    )
    return replace(field, rank=field.rank + 4 * INEXACT * is_weak)


def _is_date_or_total(cell: str) -> bool:
    return (is_date(cell) and not cell.isdigit()) or is_word("total", cell)


def _with_item_column(layout: SheetLayout) -> SheetLayout:
    """The item's column, where no header names it plainly."""
    if not layout.has("name"):
        # In a printed report one column holds the groups, the items and their details, and names them all.
        for field in layout.fields:
            above = field.stack[:-1] if layout.has(*ITEM) else field.stack
            if field.role not in ITEM and field.named != "name" and "name" in map(role_name, above):
                return layout.with_role([field], "name")
    names = layout.of("name")
    if layout.has("contact") and layout.has(*DATES):
        return layout.with_role([field for field in names if key(field.header) == "name"], "")
    coded = [f for f in names if f.sample and all(map(is_code, f.sample))]
    if len(coded) == 1 < len(names) and not layout.has("sku"):  # "Item" beside "Description"
        return layout.with_role(coded, "sku")
    return layout


def _with_corner_as_item(layout: SheetLayout) -> SheetLayout:
    """A pivot table leaves the cell above its row labels empty."""
    if not layout.has(*COUNTS, "stock") or layout.has(*ITEM):
        return layout
    corner = [field for field in layout.fields if field.sample][:1]
    return layout.with_role(
        [f for f in corner if not f.stack and not all(map(is_date, f.sample[:40]))], "name"
    )


def _with_named_periods(fields: list[Field]) -> list[Field]:
    """Columns headed Mon, Jan, 3 Mar or 1 to 31. Which ones they are must come from the file's period."""
    headed = [f for f in fields if f.stack]
    named = [f for f in headed if is_day_or_month_name(f.stack[-1]) or lacks_year(f.stack[-1])]
    if are_days_of_a_month([f.stack[-1] for f in headed]):
        named = [f for f in headed if f.stack[-1].isdigit()]
    positions = {field.position for field in named} if len(named) >= 3 else ()
    return [
        replace(f, role="units", rank=0, when=f.stack[-1]) if f.position in positions else f for f in fields
    ]


def _with_measure_column(layout: SheetLayout) -> SheetLayout:
    """The column that says, in a cross-tab, which rows hold quantities and which money."""
    for field in layout.fields if layout.dates_across else ():
        roles = set() if field.when else set(map(role_name, field.sample[:40]))
        if roles & set(COUNTS) and roles & set(MONEY) and field.role not in (*ITEM, "category"):
            return layout.with_role([field], "measure")
    return layout


def _without_rivals(layout: SheetLayout) -> SheetLayout:
    """Keeps the best column for each role. Equally good ones all stay, for `kinds` to ask about."""
    layout = with_stores_across(layout)
    groups = [COUNTS, DATES, ("revenue",)] + [
        (role,)
        for role in {f.role for f in layout.fields if f.role} - {*COUNTS, *DATES, *REPEATABLE, "revenue"}
    ]
    for group in groups:
        rivals = layout.of(*group)
        if across := [field for field in rivals if field.when or field.store]:
            layout = layout.with_role([f for f in rivals if not (f.when or f.store)], "")
            rivals = across
        best: dict[tuple[str, str], tuple[bool, int, int, int]] = {}
        merits = [(f.rank != CHOSEN, max(f.rank // INEXACT, 0), group.index(f.role), f.rank) for f in rivals]
        for field, merit in zip(rivals, merits, strict=True):
            best[field.when, field.store] = min(merit, best.get((field.when, field.store), merit))
        layout = layout.with_role(
            [f for f, m in zip(rivals, merits, strict=True) if m > best[f.when, f.store]], ""
        )
    return layout


def with_stores_across(layout: SheetLayout) -> SheetLayout:
    """Several stock columns that differ only by an unknown word are one for each store."""
    stock = [field for field in layout.of("stock") if not field.when]
    named = [f for f in stock if f.qualifier and f.rank == min(s.rank for s in stock if s.qualifier)]
    if len({field.qualifier for field in named}) < 2 or any(field.qualifier.isdigit() for field in named):
        return layout
    if balance := layout.balance_among(named):
        return layout.with_role([field for field in stock if field is not balance], "")
    layout = layout.with_role([field for field in stock if field not in named], "")
    return replace(
        layout, fields=tuple(replace(f, store=f.qualifier) if f in named else f for f in layout.fields)
    )
