"""Finding the columns that repeat across a sheet: for each item, for each store, or to fill the page."""

from dataclasses import replace
from statistics import median

import numpy as np

from forecasting.tills.layout.fields import CHOSEN, Field
from forecasting.tills.layout.header import is_unit_label
from forecasting.tills.layout.sheet_layout import Block, SheetLayout
from forecasting.tills.roles import COUNTS, DATES, ITEM, MEASURES, MONEY, TAKINGS, WEATHER
from forecasting.tills.values.contents import are_money, number_of
from forecasting.tills.values.dates import is_date, lacks_year
from forecasting.tills.vocabulary import key, mentions, role_name

_FEWEST_ITEMS = 3  # columns; with fewer, the user must say that they are items


def with_blocks(layout: SheetLayout) -> SheetLayout:
    return _items_across(layout) or _tables_side_by_side(layout) or _groups_across(layout) or layout


def item_columns(layout: SheetLayout) -> list[Field]:
    """In a table with a row for each day or receipt and no item column, those that may be an item each."""
    dates = layout.of(*DATES)[:1] or [field for field in layout.unknown[:1] if field.has_dates]
    if not dates or layout.has(*ITEM) or layout.dates_across or not layout.header.named_row:
        return []
    if layout.has("price") and any(not field.is_guess for field in layout.of(*COUNTS)):
        return []  # a row with a quantity and a price is about one item
    rows = layout.sample_rows([*dates, *layout.of("time", "store", "receipt", "day", "year")])
    if len(set(rows)) < 0.8 * len(rows):
        return []
    # "Chicken pieces" is an item here, though its last word made it look like the quantity.
    free = [f for f in layout.fields if (f.role is None or f.is_guess) and f.stack and f is not dates[0]]
    columns = [f for f in free if f.named not in MONEY and f.mostly("numbers") and not f.has_currency]
    columns = [f for f in columns if not mentions("total", f.header) and not mentions("tax", f.header)]
    filled = [field.sample for field in columns if field.sample]
    is_money = [
        are_money(sample) or median(map(abs, map(number_of, sample))) >= 1000 for sample in filled[:100]
    ]
    return columns if sum(is_money) < len(is_money) * 2 / 3 else []


def _items_across(layout: SheetLayout) -> SheetLayout | None:
    columns = item_columns(layout)
    is_weather = layout.has("temperature") or len(layout.of(*WEATHER)) > 1
    is_plain = (
        len(columns) >= _FEWEST_ITEMS
        and not layout.has("stock")
        and (not is_weather or layout.has("price", *TAKINGS))
    )
    if not is_plain and not layout.has("item_units"):
        return None
    for field in [] if layout.has(*DATES) else layout.unknown[:1]:
        layout = layout.with_guess(field, "date") if field.has_dates else layout
    columns = sorted(columns + layout.of("item_units"), key=lambda field: field.position)
    names = [next((p for p in reversed(f.stack) if not is_unit_label(p)), f.header) for f in columns]
    names = names if len(set(names)) == len(names) else [field.header for field in columns]
    blocks = [Block(name, {columns[0].position: f.position}) for name, f in zip(names, columns, strict=True)]
    layout = layout.with_role(layout.of(*WEATHER[1:]), None)  # "Rain" might as well be an item
    layout = layout.with_role(layout.of(*MEASURES), "")  # these are of the whole row
    layout = layout.with_field(
        replace(columns[0], role="quantity", is_guess=False, sample=sum((f.sample for f in columns[:40]), ()))
    )
    return _blocked(layout, blocks, "name")


def _tables_side_by_side(layout: SheetLayout) -> SheetLayout | None:
    """Lists folded to fill a page. A table beside them with other figures is about something else."""
    names = [_name(field) for field in layout.fields]
    items = [field.position for field in layout.of(*ITEM) if field.rank != CHOSEN]
    starts = [
        f.position
        for f in layout.fields
        if items and names[f.position] == names[items[0]] and f.rank != CHOSEN
    ]
    if len(starts) < 2:
        return None
    first = [f for f in layout.fields if names.index(names[f.position]) == f.position < starts[1] and f.stack]
    figures = {field.position for field in first if field.role in MEASURES}
    if not figures:
        return _without_other_tables(layout)
    blocks = []
    for offset in (start - starts[0] for start in starts):
        places = ((field.position, field.position + offset) for field in first)
        twins = {at: twin for at, twin in places if names[twin : twin + 1] == [names[at]]}
        if figures <= twins.keys():
            above = [part for twin in twins.values() for part in layout.fields[twin].stack[:-1]]
            blocks.append(Block(above[0] if above else "", twins))
    if len(blocks) < 2:
        return _without_other_tables(layout)
    repeats = [
        f
        for f in layout.fields
        if f.role and f.rank != CHOSEN and f.position >= starts[1] and _name(f) in names[: starts[1]]
    ]
    layout = layout.with_role(repeats, None)
    own = {at for block in blocks[1:] for at in block.twins}  # the others, such as a date, serve all blocks
    blocks[0] = Block(blocks[0].label, {at: at for at in sorted(own)})
    if (role := _role_of_labels(layout, blocks, starts)) == "date":
        layout = replace(layout, fields=tuple(replace(field, when="") for field in layout.fields))
    return _blocked(layout, blocks, role)


def _without_other_tables(layout: SheetLayout) -> SheetLayout | None:
    """Of columns with one name, keeps that nearest to the quantity, or else to the price."""
    figures = layout.of(*COUNTS, "stock", "delivered", "price", "cost")[:1]
    if not figures:
        return None
    named = sorted(
        (f for f in layout.fields if f.role and f.rank != CHOSEN),
        key=lambda f: abs(f.position - figures[0].position + 0.5),
    )
    nearest = {_name(field): field for field in reversed(named)}
    return layout.with_role([field for field in named if nearest[_name(field)] is not field], None)


def _role_of_labels(layout: SheetLayout, blocks: list[Block], starts: list[int]) -> str:
    labels = {block.label for block in blocks}
    if len(labels) < len(blocks) or "" in labels:
        return ""
    if all(is_date(label) or lacks_year(label) for label in labels):
        return "date"
    one, other = (set(layout.fields[at].sample) for at in starts[:2])
    role = "store" if len(one & other) > len(other) / 2 else "category"
    return "" if layout.has(role) else role


def _groups_across(layout: SheetLayout) -> SheetLayout | None:
    """Quantities under different unknown names are items' if no column names those, or else stores' if
    another column adds them up."""
    counts = [field for field in layout.of(*COUNTS) if field.rank != CHOSEN and not field.when]
    parts = [field for field in counts if field.qualifier]
    is_distinct = len({field.qualifier for field in parts}) == len(parts) > 1
    label_role = "store"
    if chosen := layout.of("store_units"):
        parts = chosen
    elif (
        is_distinct
        and layout.has(*DATES)
        and not layout.has(*ITEM)
        and all(f.is_figures for f in layout.unknown)
    ):
        label_role = "name"
    elif (
        layout.has("store")
        or not is_distinct
        or not any(_adds_up(layout, parts, f) for f in counts if not f.qualifier)
    ):
        return None
    stores = [field.qualifier or field.header for field in parts]
    others = {
        (f.qualifier, f.role): f.position
        for f in reversed(layout.fields)
        if f.role in MEASURES and f.role not in COUNTS
    }
    roles = [
        role for store, role in others if store == stores[0] and all((s, role) in others for s in stores)
    ]
    blocks = [
        Block(
            store,
            {parts[0].position: part.position} | {others[stores[0], r]: others[store, r] for r in roles},
        )
        for store, part in zip(stores, parts, strict=True)
    ]
    layout = layout.with_role(
        [
            f
            for f in layout.of(*MEASURES)
            if f.position not in blocks[0].twins and (f.role not in ("price", "cost") or f.qualifier)
        ],
        "",
    )
    return _blocked(layout.with_role(parts[:1], "units" if chosen else parts[0].role), blocks, label_role)


def _adds_up(layout: SheetLayout, parts: list[Field], total: Field) -> bool:
    rows = np.nan_to_num([[*map(number_of, row)] for row in layout.sample_rows([total, *parts])[:40]])
    return bool(rows.any() and np.allclose(rows[:, 0], rows[:, 1:].sum(axis=1), atol=0.011))


def with_dates_as_blocks(layout: SheetLayout, role: str) -> SheetLayout:
    """The role's columns, one for each date, as one column beside a column of dates."""
    columns = [field for field in layout.of(role) if field.when]
    if not columns:
        return layout
    blocks = [Block(field.when, {columns[0].position: field.position}) for field in columns]
    layout = layout.with_role([f for f in layout.fields if f.when and f.role != role], "")
    layout = replace(layout, fields=tuple(replace(field, when="") for field in layout.fields))
    return _blocked(layout, blocks, "date")


def _name(field: Field) -> str:
    """Without the number of "Item 2"."""
    name = key(field.stack[-1]) if field.stack else ""
    return bare if role_name(bare := name.rstrip("0123456789")) in (*ITEM, *MEASURES) else name


def _blocked(layout: SheetLayout, blocks: list[Block], label_role: str) -> SheetLayout:
    later = [layout.fields[twin] for block in blocks[1:] for twin in block.twins.values()]
    labels = Field(len(layout.fields), "", (), tuple(block.label for block in blocks), label_role)
    layout = layout.with_role(later, "")
    return replace(layout, fields=(*layout.fields, labels), blocks=tuple(blocks))
