"""Fitting a layout to its kind of file: the columns that this kind needs, in the roles that it reads."""

from collections.abc import Sequence

from forecasting.i18n import tr
from forecasting.tills.formats.cells import unusable
from forecasting.tills.layout.assigning import with_stores_across
from forecasting.tills.layout.blocks import item_columns
from forecasting.tills.layout.fields import CHOSEN
from forecasting.tills.layout.guesses import suitable_columns, with_arithmetic, with_plain_values
from forecasting.tills.layout.likely_kind import creation_dates, likely_kind
from forecasting.tills.layout.missing import (
    BY_ITEM,
    MONEY_ONLY,
    check_ties,
    check_undated,
    require,
    require_items,
    require_units_sold,
)
from forecasting.tills.layout.money_reports import is_money_only
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.layout.supplier_files import as_supplier_file
from forecasting.tills.reading import SUPPLIER_KINDS, Kind, ReadOptions
from forecasting.tills.roles import COUNTS, DATES, ITEM, TAKINGS, WEATHER
from forecasting.tills.values.contents import goes_with, number_of


def settle_kind(
    layout: SheetLayout, options: ReadOptions, captions: Sequence[str]
) -> tuple[Kind, SheetLayout]:
    """The kind, and the layout with its quantity as "units", "stock", "delivered" or "amount".

    `captions` are titles and names.
    """
    has_days_only = layout.has(*WEATHER, "receipts") and not layout.has(*ITEM)
    has_days_only &= not (layout.has("price", *TAKINGS) and item_columns(layout))
    if options.kind == "weather" or (has_days_only and not options.kind):
        return "weather", require(require(layout, DATES, "date"), (*WEATHER, "receipts"), "temperature")
    if is_money_only(layout, captions):
        raise unusable(tr(MONEY_ONLY), tr(BY_ITEM))
    layout = _with_items(layout, options)
    kind = options.kind or likely_kind(layout, options, captions)
    require_items(layout)
    if kind == "sales":
        layout = _as_sales(layout)
    elif kind in ("stock", "products"):
        layout = _as_list(
            layout.with_role(creation_dates(layout) + [f for f in layout.of("date") if f.is_guess], ""), kind
        )
    elif kind in SUPPLIER_KINDS:
        layout = as_supplier_file(layout, kind)
    elif kind == "on_order":
        layout = require(require(layout, COUNTS, "units"), ("due", "date"), "due")
        layout = layout if layout.has("due") else layout.with_role(layout.of("date"), "due")
    elif kind == "plan":
        layout = require(layout, DATES, "date")
    elif kind == "recipes":
        layout = require(layout, ["ingredient"], "ingredient")
        amounts = [] if layout.has("amount") else layout.of("sales", *COUNTS)[:1]
        layout = require(layout.with_role(amounts, "amount"), ["amount"], "amount")
    layout = layout.with_role(layout.of(*COUNTS), "units" if kind in ("sales", "on_order") else "")
    layout = layout if kind == "delivery" else layout.with_role(layout.of("delivered"), "")
    kind = "products" if kind == "stock" and not layout.has("stock") else kind
    return kind, check_ties(layout, kind)


def _with_items(layout: SheetLayout, options: ReadOptions) -> SheetLayout:
    """The item's columns where they go by another name, or by none."""
    if layout.has(*ITEM) and not any(field.sample for field in layout.of(*ITEM)) and layout.unknown:
        layout = layout.with_role([field for field in layout.of(*ITEM) if field.rank != CHOSEN], "")
    if not layout.has(*ITEM):
        layout = layout.with_role(layout.of("ingredient"), "name").with_role(
            layout.of("supplier_code"), "sku"
        )
    for field in layout.of("brand") if not layout.has("sku", "barcode") and layout.has("name") else ():
        numbers, names = layout.side_by_side(field, layout.of("name")[0])
        if (
            numbers
            and field.rank != CHOSEN
            and all(number_of(cell) % 1 == 0 for cell in numbers)
            and goes_with(names, numbers)
        ):
            layout = layout.with_guess(field, "sku")  # the drinks trade numbers its items as "brands"
    if layout.is_foreign and (options.kind or not layout.has(*ITEM)):
        layout = with_plain_values(layout)
        if not any(field.is_figures for field in layout.fields):
            raise unusable(tr("It has no table of items with quantities or prices."), tr(BY_ITEM))
        texts = suitable_columns(layout, "name")
        if not texts or (texts[0].is_figures and item_columns(layout)):
            require_items(layout)
    elif not layout.is_foreign:
        require_items(layout)
    return with_arithmetic(layout)


def _as_list(layout: SheetLayout, kind: Kind) -> SheetLayout:
    worded = [field for field in layout.of("stock") if not field.mostly("numbers") and field.rank != CHOSEN]
    if worded and layout.has("price", "cost"):  # a price list that says "plenty"
        return layout.with_role(worded, None)
    if kind == "products" and not layout.header.till.name:  # a till's "Margin" is a result, often in money
        layout = layout.with_role(
            [f for f in layout.fields if f.header == "margin" and f.rank != CHOSEN], "margin"
        )
    if kind == "products" and layout.is_foreign:
        return require(layout, ("price", "cost"), "price")
    if kind == "products" or layout.has("stock"):
        return layout
    counts = [f for f in layout.of(*COUNTS) if f.role == "quantity" or f.when or f.rank == CHOSEN]
    layout = with_stores_across(layout.with_role(counts, "stock"))
    return require(layout, ["stock"], "stock")


def _as_sales(layout: SheetLayout) -> SheetLayout:
    check_undated(layout)
    layout = require_units_sold(layout)
    layout = layout.with_role(
        [f for f in layout.of("country", "tax_rate") if f.rank != CHOSEN], ""
    )  # of the sale
    if layout.has("net_units"):
        layout = layout.with_role(layout.of("refunded"), "")
    return layout.with_role(layout.of("sales"), "" if layout.has("revenue") else "revenue")
