"""Rows that only head others: the name of a group, or of a product above its variants."""

import numpy as np

from forecasting.tills.formats.cells import Cells
from forecasting.tills.roles import DATES, ITEM, MEASURES, TAKINGS
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.omissions import Omission
from forecasting.tills.rows.totals import item_labels
from forecasting.tills.values.contents import is_code
from forecasting.tills.values.dates import is_date


def name_variants(body: Body) -> None:
    """Product lists name a product on its first variant only, or on a row of its own above them."""
    if body.has("handle"):
        products = body.text("handle").map()
        groups, is_variant = (
            products.codes,
            products.filled
            & np.any([body.column(f).filled for f in body.layout.of(*ITEM, "variant")], axis=0),
        )
    elif body.has("variant") and body.has("name") and not body.layout.has(*DATES):
        groups, is_variant = (
            np.cumsum(body.text("name").filled),
            body.text("variant").filled & ~body.text("name").filled,
        )
    else:
        return
    for field in body.layout.of("name", "category", "supplier", "brand"):
        column = body.column(field)
        shared = column.last_filled(groups, int(groups.max()) + 1).take(groups)
        body.set_column(field, column.where(column.filled | ~is_variant, shared))


def hand_down_dates(body: Body) -> None:
    """Dates in the item column, with no figures beside them, are those of the rows below."""
    labels = item_labels(body)
    if any(map(body.has, DATES)) or not len(body) or body.layout.dates_across or not is_date(labels[0]):
        return
    is_heading = labels.each(lambda text: not text.isdigit() and is_date(text)) & np.isnan(body.amounts())
    if is_heading[0]:
        body.set_text("date", _from_above(labels, is_heading))
        body.leave_out(is_heading, Omission.HEADINGS)


def _from_above(labels: Cells, is_heading: np.ndarray) -> Cells:
    return labels.take(np.maximum.accumulate(np.where(is_heading, np.arange(len(is_heading)), 0)))


def remove_headings(body: Body) -> None:
    """In a list, leaves out the rows that have no figures of their own and head the rows below."""
    fields = [field for field in body.layout.fields if field.position in body.columns]
    figures = [
        body.column(f).filled
        for f in fields
        if f.role in (*MEASURES, "amount") and f.role not in ("revenue", "sales", "total_cost")
    ]
    if body.kind == "sales" or not figures or not len(body):
        return
    labels, has_figures = item_labels(body), np.any(figures, axis=0)
    filled = sum((body.column(f).filled for f in fields if f.role not in TAKINGS), np.zeros(len(body), int))
    is_group = np.zeros(len(body), bool)
    # In a table of names and counts, a name alone is an item that was not counted.
    if (
        body.has("name")
        and has_figures.any()
        and (np.median(filled[has_figures]) > 2 or body.till.blank_quantity == 0)
    ):
        is_group = (filled == 1) & labels.filled & ~labels.each(is_code)
    if (
        is_group.any()
        and not body.has("category")
        and is_group[labels.filled.argmax()]
        and is_group.sum() > 1
    ):
        body.set_text("category", _from_above(labels, is_group))
    body.leave_out(is_group | _heads_variants(body, has_figures), Omission.HEADINGS)


def _heads_variants(body: Body, has_figures: np.ndarray) -> np.ndarray:
    """A name with no figures, which the next row carries on: "Cider" above "Cider Dry"."""
    names, variants = body.text("name"), body.text("variant")
    has_code = body.text("sku").filled | body.text("barcode").filled
    heads = np.zeros(len(body), bool)
    for row in np.flatnonzero((names.filled & ~has_figures & ~variants.filled)[:-1] & has_figures[1:]):
        name, below = names[row], names[row + 1]
        if has_code[row]:
            heads[row] = below.startswith(f"{name} - ")
        else:
            heads[row] = (below == name and bool(variants[row + 1])) or (
                below.startswith(f"{name} ") and has_code[row + 1]
            )
    return heads
