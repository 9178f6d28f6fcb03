"""What kind of file a layout is, by its columns, titles and names. Asks where it could be several."""

from collections.abc import Sequence
from datetime import date

from forecasting import tables
from forecasting.i18n import tr
from forecasting.tills.formats.cells import unusable
from forecasting.tills.layout.fields import CHOSEN, Field
from forecasting.tills.layout.guesses import suitable_columns
from forecasting.tills.layout.missing import BY_ITEM
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import KINDS, Kind, ReadOptions
from forecasting.tills.roles import COUNTS, DATES, ITEM, TAKINGS
from forecasting.tills.values.contents import number_of
from forecasting.tills.values.dates import find_spans, parse_span
from forecasting.tills.vocabulary import is_word, key, mentions

_TOPICS = ("sales", "stock", "products", "plan", "buying", "price_list", "delivery", "invoice")
_MAIN_KINDS: tuple[Kind, ...] = ("sales", "stock", "products", "price_list", "delivery")


def likely_kind(layout: SheetLayout, options: ReadOptions, captions: Sequence[str]) -> Kind:
    about = _topics(layout, captions, options)
    if layout.is_foreign and not any(field.rank == CHOSEN and field.role in ITEM for field in layout.fields):
        raise which_kind(*_by_likelihood(layout, about))
    if (
        layout.has("ingredient")
        and layout.has("sales", "amount", *COUNTS)
        and not layout.has("stock", "price", *DATES)
    ):
        return "recipes"
    return _supplier_kind(layout, about, options) or _shop_kind(layout, about)


def _topics(layout: SheetLayout, captions: Sequence[str], options: ReadOptions) -> set[str]:
    """What the titles and names are about. A range of dates alone suggests sales."""
    about = {topic for topic in _TOPICS if any(mentions(f"about_{topic}", caption) for caption in captions)}
    if "delivery" in about or ("invoice" in about and "sales" not in about and not layout.has(*DATES)):
        about |= {"buying"}
    # "Requisition date" says what the rows are; a further column of figures, such as "Waste", does not.
    telling = [f for f in layout.fields if f.sample and (f.role in COUNTS or not f.is_figures)]
    if not layout.header.till.name and any(mentions("about_buying", field.header) for field in telling):
        about |= {"buying"}
    has_range = options.period or any(len(find_spans(caption, "dmy").spans) == 2 for caption in captions)
    return about | {"sales"} if has_range and not about & {"stock", "buying", "plan", "price_list"} else about


def _by_likelihood(layout: SheetLayout, about: set[str]) -> list[Kind]:
    has_counts = layout.has(*COUNTS) or bool(suitable_columns(layout, "units"))
    signs = {"sales": layout.has(*DATES), "stock": has_counts, "price_list": not has_counts}
    return sorted(_MAIN_KINDS, key=lambda kind: (kind not in about, not signs.get(kind)))


def _supplier_kind(layout: SheetLayout, about: set[str], options: ReadOptions) -> Kind | None:
    """A supplier's goods, stock and prices must never pass for the shop's, so any sign is asked about."""
    counts = [field for field in layout.of(*COUNTS, "delivered") if any(map(number_of, field.sample))]
    is_awaited = layout.has("due") and layout.has(*COUNTS) and "delivery" not in about
    is_unnamed = layout.dates_across and all(len(field.stack) == 1 for field in counts)
    if is_unnamed and "buying" in about and "sales" not in about:
        raise which_kind("delivery")
    if is_awaited or layout.has("units", "net_units") or layout.dates_across:
        return None
    if not counts or ("price_list" in about and "delivery" not in about):
        if "buying" in about and "sales" not in about and not counts and suitable_columns(layout, "units"):
            raise which_kind("delivery")
        if _may_be_price_list(layout, about, options):
            if "price_list" in about and not layout.has("stock") and _has_suggested_price(layout):
                return "price_list"
            raise which_kind("stock" if "stock" in about else "price_list", "price_list", "products")
    elif not layout.has("stock"):
        if counts[0].role == "delivered" and ("buying" in about or not layout.has(*TAKINGS)):
            return "delivery"
        if "sales" not in about and (
            "buying" in about or options.supplier or _may_be_purchases(layout, counts)
        ):
            raise which_kind("delivery", "sales", "stock", "on_order")
    return None


def _may_be_purchases(layout: SheetLayout, counts: list[Field]) -> bool:
    if layout.is_receipt_lines or key(counts[0].header) == "units":  # a till's file, or our own
        return False
    has_only_costs = layout.has("cost", "case_cost", "total_cost") and not layout.has("price", *TAKINGS)
    is_history = _has_many_dates(layout) and not _is_catalogue(layout)
    return (is_history and (layout.has("supplier") or has_only_costs)) or counts[-1].role == "delivered"


def _may_be_price_list(layout: SheetLayout, about: set[str], options: ReadOptions) -> bool:
    till = layout.header.till
    if (
        layout.has("supplier")
        or (till.name and not till.of_suppliers_too)
        or _has_many_dates(layout)
        or "plan" in about
    ):
        return False
    signs = (
        options.supplier,
        any(is_word("to_order", f.header) and not any(map(number_of, f.sample)) for f in layout.fields),
        not layout.has("price") and any(mentions("about_price_list", f.header) for f in layout.of("cost")),
        _has_suggested_price(layout),
        not layout.has("stock", "cost", *DATES, *TAKINGS) and not layout.named("sku"),
    )
    return "price_list" in about or (layout.has("price", "cost", "case_cost") and any(signs))


def _has_suggested_price(layout: SheetLayout) -> bool:
    return any(mentions("suggested_price", f.header) for f in layout.fields if f.named == "price")


def _shop_kind(layout: SheetLayout, about: set[str]) -> Kind:
    dated, counts = layout.has(*DATES), layout.of(*COUNTS)
    if layout.has("stock") and counts and not counts[0].sample and not _has_many_dates(layout):
        return "stock"
    if (
        layout.has("due")
        and counts
        and not (dated and (layout.has("receipt", "revenue") or "sales" in about))
    ):
        if dated and "buying" not in about:
            raise which_kind("on_order", "sales")
        return "on_order"
    if layout.has("quantity"):
        return _kind_of_quantity(layout, about)
    if counts:
        is_unnamed = layout.dates_across and len(counts[0].stack) == 1 and counts[0].rank != CHOSEN
        if is_unnamed and about & {"stock", "sales"} == {"stock"} and not layout.header.till.name:
            raise which_kind("sales", "stock")
        return "sales"
    if layout.has("stock"):
        may_be_sales = layout.has(*TAKINGS) or suitable_columns(layout, "units") or "sales" in about
        items = layout.sample_rows(layout.of(*ITEM, "variant", "store"))
        is_history = _has_many_dates(layout) and (
            len(set(items)) < len(items) or "sales" in about or (len(items) > 150 and not layout.has("cost"))
        )
        return "sales" if is_history and may_be_sales and "stock" not in about else "stock"
    if dated and layout.has("price", "promo") and ("plan" in about or _lies_ahead(layout.of(*DATES)[0])):
        return "plan"
    if (dated and not _is_catalogue(layout)) or layout.has(*TAKINGS) or "sales" in about:
        return "sales"
    has_counts = bool(suitable_columns(layout, "units")) and not layout.header.till.name
    if layout.has("supplier", "cost", "case_cost", *tables.TERMS, "replaces") or "products" in about:
        if has_counts and "stock" in about:
            raise which_kind("stock", "products")
        return "products"
    if has_counts:
        if "stock" in about:
            return "stock"
        raise which_kind("stock", "sales", "products", "delivery")
    if sum(bool(field.role) for field in layout.fields) < 2:
        raise unusable(tr("It lists items, with no quantities or anything else about them."), tr(BY_ITEM))
    return "products"


def _kind_of_quantity(layout: SheetLayout, about: set[str]) -> Kind:
    """A plain "Quantity" may be sold, in stock or bought."""
    said = about & {"sales", "stock"}
    if said == {"sales"} or (_has_many_dates(layout) and key(layout.of("quantity")[0].header) == "units"):
        return "sales"
    if said == {"stock"}:
        if not _has_many_dates(layout):
            return "stock"
        if layout.has("stock", "receipt"):
            return "sales"
    elif creation_dates(layout) and not _is_catalogue(layout) and _lists_items_once(layout):
        raise which_kind("stock", "sales")
    elif (layout.has(*DATES) and not _is_catalogue(layout)) or layout.dates_across:
        return "sales"
    elif layout.has(*TAKINGS):
        if not layout.has("cost"):
            return "sales"
    elif ("products" in about or layout.has("supplier", "cost")) and not layout.has("stock"):
        return "stock"
    raise which_kind(
        "stock" if said == {"stock"} and _lists_items_once(layout) else "sales", "sales", "stock", "delivery"
    )


def _lists_items_once(layout: SheetLayout) -> bool:
    items = layout.sample_rows(layout.of(*ITEM, "variant", "store"))
    return len(set(items)) == len(items) and not layout.has("receipt", *TAKINGS)


def _has_many_dates(layout: SheetLayout) -> bool:
    return any(len(set(field.sample)) > 1 for field in layout.of(*DATES))


def creation_dates(layout: SheetLayout) -> list[Field]:
    dates = layout.of("date") if layout.has(*DATES) else [f for f in layout.unknown[:60] if f.has_dates]
    return [field for field in dates if field.rank != CHOSEN and mentions("printed", field.header)]


def _is_catalogue(layout: SheetLayout) -> bool:
    """A list of products may say when each was created, which dates neither a sale nor a count."""
    return bool(creation_dates(layout)) and layout.has("supplier", "cost") and not layout.has("receipt")


def _lies_ahead(dates: Field) -> bool:
    spans = [span for cell in dates.sample for order in ("dmy", "mdy") if (span := parse_span(cell, order))]
    return bool(spans) and all(span.first >= date.today() for span in spans)


def which_kind(*likeliest: Kind) -> Question:
    """The other main kinds follow, so that the true answer is never missing."""
    choices = tuple(Choice(kind, tr(KINDS[kind])) for kind in dict.fromkeys((*likeliest, *_MAIN_KINDS)))
    return Question(
        "", tr("It can be read in more than one way."), tr("Say what kind of file it is."), "kind", choices
    )
