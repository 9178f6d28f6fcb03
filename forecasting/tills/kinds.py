"""What kind of file a layout is, and whether it has the columns that this kind needs."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from forecasting.tills.cells import unusable
from forecasting.tills.dates import parse_span
from forecasting.tills.fields import CHOSEN, Field
from forecasting.tills.layout import Layout, with_stores_across
from forecasting.tills.numbers import parse_number
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import KINDS, Kind
from forecasting.tills.roles import COUNTS, DATES, ITEM, ROLES
from forecasting.tills.vocabulary import is_word, key, mentions

_BY_ITEM = "Export a report of sales by item, with quantities."
_MOST_CHOICES = 4
_TOPICS = ("sales", "stock", "products", "plan", "buying")
_TAKINGS = ("revenue", "gross", "sales")


def settle_kind(layout: Layout, wanted: Kind | None, captions: Sequence[str]) -> tuple[Kind, Layout]:
    """The kind, and the layout with its quantity as "units" or "stock". `captions` are titles and names."""
    if refusal := layout.header.till.refusal:
        raise unusable(*refusal)
    if wanted == "weather" or not (wanted or layout.has(*ITEM) or not layout.has("temperature", "receipts")):
        _require(layout, DATES, "date")
        _require(layout, ("temperature", "receipts"), "temperature")
        return "weather", layout
    if layout.dates_across:
        _check_across(layout, captions)
    _require_items(layout)
    kind = wanted or _likely_kind(layout, captions)
    if kind == "sales":
        layout = _as_sales(layout)
    elif kind in ("stock", "products"):
        layout = _as_list(layout.with_role(_creation_dates(layout), ""), kind)
    elif kind == "on_order":
        _require(layout, COUNTS, "units")
        _require(layout, ("due", "date"), "due")
        layout = layout if layout.has("due") else layout.with_role(layout.of("date"), "due")
    elif kind == "plan":
        _require(layout, DATES, "date")
    layout = layout.with_role(layout.of(*COUNTS), "units" if kind in ("sales", "on_order") else "")
    kind = "products" if kind == "stock" and not layout.has("stock") else kind
    _check_ties(layout, kind)
    return kind, layout


def is_receipt_lines(layout: Layout) -> bool:
    times = {
        found[0] for f in layout.of(*DATES) for cell in f.sample if (found := re.search(r"\d\d?:\d\d", cell))
    }
    return layout.header.till.lines or layout.has("receipt", "time", "line_date") or len(times) > 1


def _likely_kind(layout: Layout, captions: Sequence[str]) -> Kind:
    about = {topic for topic in _TOPICS if any(mentions(f"about_{topic}", caption) for caption in captions)}
    dated, counts = layout.has(*DATES), layout.of(*COUNTS)
    if layout.has("stock") and counts and not any(field.sample for field in counts):
        return "stock"
    if layout.has("due") and counts and not (dated and layout.has("receipt", "revenue")):
        return "on_order"
    if layout.has("quantity"):
        return _kind_of_quantity(layout, about)
    if counts:
        is_unnamed = layout.dates_across and len(counts[0].stack) == 1 and counts[0].rank != CHOSEN
        if is_unnamed and about & {"stock", "sales"} == {"stock"} and not layout.header.till.name:
            raise _which_kind("sales", "stock")
        return "sales"
    if layout.has("stock"):
        return (
            "sales" if _has_many_dates(layout) and layout.has(*_TAKINGS) and "stock" not in about else "stock"
        )
    if dated and layout.has("price", "promo") and ("plan" in about or _lies_ahead(layout.of(*DATES)[0])):
        return "plan"
    if (dated and not _is_catalogue(layout)) or layout.has(*_TAKINGS) or "sales" in about:
        return "sales"
    if layout.has("supplier", "cost", "pack", "lead_days") or "products" in about:
        return "products"
    if _candidates(layout, "units") and not layout.header.till.name:
        _require(layout, COUNTS, "stock" if "stock" in about else "units")
    if sum(bool(field.role) for field in layout.fields) < 2:
        raise unusable("It lists items, with no quantities or anything else about them.", _BY_ITEM)
    return "products"


def _kind_of_quantity(layout: Layout, about: set[str]) -> Kind:
    """A plain "Quantity" may be sold, in stock or bought."""
    if "buying" in about and "sales" not in about:
        raise _which_kind("sales", "stock", "on_order")
    said = about & {"sales", "stock"}
    if said == {"sales"} or (_has_many_dates(layout) and key(layout.of("quantity")[0].header) == "units"):
        return "sales"
    if said == {"stock"}:
        if not _has_many_dates(layout):
            return "stock"
        if layout.has("stock", "receipt"):
            return "sales"
    elif (layout.has(*DATES) and not _is_catalogue(layout)) or layout.dates_across:
        return "sales"
    elif layout.has(*_TAKINGS):
        if not layout.has("cost"):
            return "sales"
    elif ("products" in about or layout.has("supplier", "cost")) and not layout.has("stock"):
        return "stock"
    raise _which_kind("sales", "stock")


def _has_many_dates(layout: Layout) -> bool:
    return any(len(set(field.sample)) > 1 for field in layout.of(*DATES))


def _creation_dates(layout: Layout) -> list[Field]:
    return [
        field for field in layout.of("date") if field.rank != CHOSEN and mentions("printed", field.header)
    ]


def _is_catalogue(layout: Layout) -> bool:
    """A list of products may say when each was created, which dates neither a sale nor a count."""
    return bool(_creation_dates(layout)) and layout.has("supplier", "cost") and not layout.has("receipt")


def _lies_ahead(dates: Field) -> bool:
    spans = [span for cell in dates.sample for order in ("dmy", "mdy") if (span := parse_span(cell, order))]
    return bool(spans) and all(span.first >= date.today() for span in spans)


def _which_kind(*kinds: Kind) -> Question:
    cause = "The file does not say what its quantities are."
    return Question(
        "", cause, "Say what kind of file it is.", "kind", tuple(Choice(k, KINDS[k]) for k in kinds)
    )


def _check_across(layout: Layout, captions: Sequence[str]) -> None:
    """Reports of money and of units often share one layout."""
    across = [field for field in layout.fields if field.when and field.role in (*COUNTS, "stock")]
    money = not across or any(map(_has_currency, across))
    if across and (expected := layout.header.till.after_dates):
        following = layout.fields[max(field.position for field in across) + 1 :]
        money |= not following or key(following[0].header) not in map(key, expected.split("|"))
    elif any(mentions("about_money", caption) for caption in captions):
        unnamed = [field for field in across if len(field.stack) == 1 and field.rank != CHOSEN]
        money |= any(re.search(r"[.,]\d?[1-9]0*$", cell) for field in unnamed for cell in field.sample)
    if money or _adds_up_to_money(layout, across):
        raise unusable("It has amounts of money, but no quantities sold.", _BY_ITEM)


def _adds_up_to_money(layout: Layout, across: list[Field]) -> bool:
    """Whether the first rows' dated figures add up to their revenue."""
    totals = [
        field for field in layout.of("revenue") if not field.when and not is_word("total", field.header)
    ]
    if not totals or layout.has("measure"):
        return False
    rows = [
        row
        for row in layout.sheet.top[layout.header.start :][:10]
        if len(row) > max(totals[0].position, across[-1].position)
    ]
    figures = np.nan_to_num(
        [[parse_number(row[f.position]).point for f in (totals[0], *across)] for row in rows]
    )
    return bool(
        len(rows) > 0 and figures.any() and np.allclose(figures[:, 0], figures[:, 1:].sum(axis=1), rtol=1e-3)
    )


def _has_currency(field: Field) -> bool:
    return any(is_word("currency", parse_number(cell).unit) for cell in field.sample[:40])


def _as_list(layout: Layout, kind: Kind) -> Layout:
    worded = [field for field in layout.of("stock") if not field.mostly("numbers") and field.rank != CHOSEN]
    if worded and layout.has("price", "cost"):  # a price list that says "plenty"
        return layout.with_role(worded, None)
    if kind == "products" or layout.has("stock"):
        return layout
    counts = [f for f in layout.of(*COUNTS) if f.role == "quantity" or f.when or f.rank == CHOSEN]
    layout = with_stores_across(layout.with_role(counts, "stock"))
    _require(layout, ["stock"], "stock")
    return layout


def _as_sales(layout: Layout) -> Layout:
    if not layout.has(*DATES) and not layout.dates_across:
        dates = [field for field in _candidates(layout, "date") if len(set(field.sample)) > 1]
        if dates and not layout.header.till.name:
            extra = Choice({field.header: "" for field in dates}, "None of them")
            raise _which_column(
                "No column has a name that we know for the date of sale.", dates, "date", layout, extra
            )
    if not layout.has(*COUNTS, "line_date"):
        _check_one_unit_a_row(layout)
    if layout.has("net_units"):
        layout = layout.with_role(layout.of("refunded"), "")
    return layout.with_role(layout.of("sales"), "" if layout.has("revenue") else "revenue")


def _check_one_unit_a_row(layout: Layout) -> None:
    """With no quantity column, only receipt lines can be counted."""
    candidates = _candidates(layout, "units")
    small = [
        field
        for field in candidates
        if sorted(field.sample, key=len)[len(field.sample) // 2].lstrip("-")[3:4] in ("", ".", ",")
    ]
    if is_receipt_lines(layout) and layout.has(*DATES) and (layout.header.till.name or not small):
        return
    if not candidates and layout.has(*_TAKINGS) and not _repeats_items(layout):
        raise unusable("It has amounts of money, but no quantities sold.", _BY_ITEM)
    per_row = [
        Choice({field.header: "line_date"}, "Each row is one unit sold") for field in layout.of("date")
    ]
    if candidates and not (_repeats_items(layout) or is_receipt_lines(layout)):
        per_row = []
    if not candidates and not per_row:
        raise unusable("It has no column of quantities sold.", _BY_ITEM)
    raise _which_column(
        "No column has a name that we know for the quantity sold.", candidates, "units", layout, *per_row
    )


def _repeats_items(layout: Layout) -> bool:
    """Whether an item has several rows on one date, as in receipt lines."""
    positions = [field.position for field in layout.of(*ITEM, *DATES, "variant", "store")]
    rows = [
        tuple(row[p : p + 1] != [] and row[p] for p in positions)
        for row in layout.sheet.top[layout.header.start :]
        if any(row)
    ]
    return layout.has(*DATES) and len(set(rows)) < len(rows)


def _require_items(layout: Layout) -> None:
    if not layout.has(*ITEM):
        candidates = _candidates(layout, "name")
        dates = [field.sample for field in layout.of(*DATES)]
        if dates and len(set(dates[0])) == len(dates[0]) > 1 and all(f.mostly("numbers") for f in candidates):
            raise unusable("It has one row for each date, and no column that names the items.", _BY_ITEM)
        if not candidates or len(layout.fields) < 2:
            raise unusable("It has no column that names the items or gives their codes.", _BY_ITEM)
        raise _which_column("No column has a name that we know for the item.", candidates, "name", layout)


def _require(layout: Layout, roles: Sequence[str], role: str) -> None:
    if not layout.has(*roles):
        cause = f"No column has a name that we know for '{ROLES[role].lower()}'."
        if not (candidates := _candidates(layout, role)):
            raise unusable(cause, f"Add a column headed '{role}', or check that this is the right file.")
        raise _which_column(cause, candidates, role, layout)


def _candidates(layout: Layout, role: str) -> list[Field]:
    """The unknown columns whose contents would suit the role, the likeliest first."""
    free = [field for field in layout.fields if field.role in (None, "sales") and field.sample]
    if role in ("date", "due"):
        return [
            field
            for field in free
            if field.mostly("dates") and not all(c.isdigit() and len(c) == 5 for c in field.sample)
        ]
    free = [field for field in free if not field.mostly("dates")]
    if role == "name":
        named = [field for field in free if not field.mostly("numbers")]
        return sorted(named or free, key=lambda field: -len(set(field.sample)))
    numbers = [field for field in free if field.mostly("numbers") and not _has_currency(field)]
    return sorted(numbers, key=lambda field: sum(map(len, field.sample)) / len(field.sample))


def _which_column(cause: str, candidates: list[Field], role: str, layout: Layout, *more: Choice) -> Question:
    """One choice for each candidate. Each also fills the other gaps by contents, to save questions."""
    choices = []
    for field in candidates[:_MOST_CHOICES]:
        picks = {field.header: (role, field)}
        for other, known in (("date", DATES), ("units", (*COUNTS, "stock"))):
            rest = [f for f in _candidates(layout, other) if f.header not in picks]
            if role == "name" and not layout.has(*known) and len(rest) == 1:
                picks[rest[0].header] = (other, rest[0])
        label = "; ".join(f"{ROLES[r]}: '{f.header}', such as {f.sample[0][:30]}" for r, f in picks.values())
        choices.append(Choice({header: r for header, (r, _) in picks.items()}, label))
    return Question("", cause, "Say which column it is.", "columns", (*choices, *more))


def _check_ties(layout: Layout, kind: Kind) -> None:
    for role in ("stock" if kind == "stock" else "units", "date", "name"):
        rivals = [field for field in layout.of(role) if not (field.when or field.store)]
        if len({field.sample for field in rivals}) > 1:
            choices = tuple(
                Choice({f.header: role if f is field else "" for f in rivals}, f"'{field.header}'")
                for field in rivals[:_MOST_CHOICES]
            )
            cause = f"Several columns could be the {ROLES[role].lower()}."
            raise Question("", cause, "Say which one to use.", "columns", choices)
