"""What kind of file a layout is, and whether it has the columns that this kind needs."""

from collections.abc import Sequence
from datetime import date

from forecasting.i18n import tr
from forecasting.tills.formats.cells import unusable
from forecasting.tills.layout.fields import CHOSEN, Field
from forecasting.tills.layout.missing import (
    BY_ITEM,
    MONEY_ONLY,
    check_one_unit_a_row,
    check_ties,
    check_undated,
    require,
    require_items,
    suitable_columns,
)
from forecasting.tills.layout.money_reports import is_money_only
from forecasting.tills.layout.sheet_layout import SheetLayout, with_stores_across
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import KINDS, Kind, ReadOptions
from forecasting.tills.roles import COUNTS, DATES, ITEM, TAKINGS
from forecasting.tills.values.dates import find_spans, parse_span
from forecasting.tills.vocabulary import key, mentions

_TOPICS = ("sales", "stock", "products", "plan", "buying")


def settle_kind(
    layout: SheetLayout, options: ReadOptions, captions: Sequence[str]
) -> tuple[Kind, SheetLayout]:
    """The kind, and the layout with its quantity as "units" or "stock". `captions` are titles and names."""
    if layout.header.till.items_in_one_cell:
        cause = tr("It has one row for each receipt, with all its items in one cell.")
        raise unusable(cause, tr("In Loyverse, export 'Receipts by item' instead."))
    has_days_only = layout.has("temperature", "receipts") and not layout.has(*ITEM)
    if options.kind == "weather" or (has_days_only and not options.kind):
        require(layout, DATES, "date")
        require(layout, ("temperature", "receipts"), "temperature")
        return "weather", layout
    if layout.dates_across and is_money_only(layout, captions):
        raise unusable(tr(MONEY_ONLY), tr(BY_ITEM))
    require_items(layout)
    kind = options.kind or _likely_kind(layout, _topics(captions, options))
    if kind == "sales":
        layout = _as_sales(layout)
    elif kind in ("stock", "products"):
        layout = _as_list(layout.with_role(_creation_dates(layout), ""), kind)
    elif kind == "on_order":
        require(layout, COUNTS, "units")
        require(layout, ("due", "date"), "due")
        layout = layout if layout.has("due") else layout.with_role(layout.of("date"), "due")
    elif kind == "plan":
        require(layout, DATES, "date")
    layout = layout.with_role(layout.of(*COUNTS), "units" if kind in ("sales", "on_order") else "")
    kind = "products" if kind == "stock" and not layout.has("stock") else kind
    check_ties(layout, kind)
    return kind, layout


def _topics(captions: Sequence[str], options: ReadOptions) -> set[str]:
    """What the titles and names are about. A range of dates alone suggests sales."""
    about = {topic for topic in _TOPICS if any(mentions(f"about_{topic}", caption) for caption in captions)}
    has_range = options.period or any(len(find_spans(caption, "dmy").spans) == 2 for caption in captions)
    return about | {"sales"} if has_range and not about & {"stock", "buying", "plan"} else about


def _likely_kind(layout: SheetLayout, about: set[str]) -> Kind:
    dated, counts = layout.has(*DATES), layout.of(*COUNTS)
    if layout.has("stock") and counts and not counts[0].sample and not _has_many_dates(layout):
        return "stock"
    if (
        layout.has("due")
        and counts
        and not (dated and (layout.has("receipt", "revenue") or "sales" in about))
    ):
        if dated and "buying" not in about:
            raise _which_kind("on_order", "sales")
        return "on_order"
    if layout.has("quantity"):
        return _kind_of_quantity(layout, about)
    if counts:
        is_unnamed = layout.dates_across and len(counts[0].stack) == 1 and counts[0].rank != CHOSEN
        if is_unnamed and about & {"stock", "sales"} == {"stock"} and not layout.header.till.name:
            raise _which_kind("sales", "stock")
        return "sales"
    if layout.has("stock"):
        may_be_sales = layout.has(*TAKINGS) or suitable_columns(layout, "units") or "sales" in about
        return "sales" if _has_many_dates(layout) and may_be_sales and "stock" not in about else "stock"
    if dated and layout.has("price", "promo") and ("plan" in about or _lies_ahead(layout.of(*DATES)[0])):
        return "plan"
    if (dated and not _is_catalogue(layout)) or layout.has(*TAKINGS) or "sales" in about:
        return "sales"
    if layout.has("supplier", "cost", "pack", "lead_days") or "products" in about:
        return "products"
    if suitable_columns(layout, "units") and not layout.header.till.name:
        require(layout, COUNTS, "stock" if "stock" in about else "units")
    if sum(bool(field.role) for field in layout.fields) < 2:
        raise unusable(tr("It lists items, with no quantities or anything else about them."), tr(BY_ITEM))
    return "products"


def _kind_of_quantity(layout: SheetLayout, about: set[str]) -> Kind:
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
    elif layout.has(*TAKINGS):
        if not layout.has("cost"):
            return "sales"
    elif ("products" in about or layout.has("supplier", "cost")) and not layout.has("stock"):
        return "stock"
    raise _which_kind("sales", "stock")


def _has_many_dates(layout: SheetLayout) -> bool:
    return any(len(set(field.sample)) > 1 for field in layout.of(*DATES))


def _creation_dates(layout: SheetLayout) -> list[Field]:
    return [
        field for field in layout.of("date") if field.rank != CHOSEN and mentions("printed", field.header)
    ]


def _is_catalogue(layout: SheetLayout) -> bool:
    """A list of products may say when each was created, which dates neither a sale nor a count."""
    return bool(_creation_dates(layout)) and layout.has("supplier", "cost") and not layout.has("receipt")


def _lies_ahead(dates: Field) -> bool:
    spans = [span for cell in dates.sample for order in ("dmy", "mdy") if (span := parse_span(cell, order))]
    return bool(spans) and all(span.first >= date.today() for span in spans)


def _which_kind(*kinds: Kind) -> Question:
    cause = tr("The file does not say what its quantities are.")
    return Question(
        "", cause, tr("Say what kind of file it is."), "kind", tuple(Choice(k, tr(KINDS[k])) for k in kinds)
    )


def _as_list(layout: SheetLayout, kind: Kind) -> SheetLayout:
    worded = [field for field in layout.of("stock") if not field.mostly("numbers") and field.rank != CHOSEN]
    if worded and layout.has("price", "cost"):  # a price list that says "plenty"
        return layout.with_role(worded, None)
    if kind == "products" or layout.has("stock"):
        return layout
    counts = [f for f in layout.of(*COUNTS) if f.role == "quantity" or f.when or f.rank == CHOSEN]
    layout = with_stores_across(layout.with_role(counts, "stock"))
    require(layout, ["stock"], "stock")
    return layout


def _as_sales(layout: SheetLayout) -> SheetLayout:
    check_undated(layout)
    if not layout.has(*COUNTS, "line_date"):
        check_one_unit_a_row(layout)
    if layout.has("net_units"):
        layout = layout.with_role(layout.of("refunded"), "")
    return layout.with_role(layout.of("sales"), "" if layout.has("revenue") else "revenue")
