"""Lines of a receipt that are not goods, or that hide which goods they are."""

import re
from functools import partial

import numpy as np

from forecasting.i18n import tr
from forecasting.tills.formats.cells import Cells, unusable
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.omissions import Omission
from forecasting.tills.values.contents import share
from forecasting.tills.vocabulary import is_word, mentions

_LISTED = re.compile(r"\s*[,;+]\s*")
_COUNTED = re.compile(r"\d+(?:[.,]\d+)? ?[x×] (?=\D)")


def remove_non_goods(body: Body) -> None:
    """By their names: fees, postage, open-price lines, and voids that are marked there."""
    if body.has("name"):
        voided = body.text("name").each(
            lambda text: text.endswith(")") and is_word("voided", text[:-1].rpartition("(")[2])
        )
        body.leave_out(voided, Omission.VOIDED)
        is_unnamed = body.text("name").each(partial(is_word, "no_name"))
        body.leave_out(is_unnamed & ~body.text("sku").filled & ~body.text("barcode").filled, Omission.NO_ITEM)
        body.leave_out(body.text("name").each(partial(is_word, "fee")), Omission.FEES)
        body.leave_out(body.text("name").each(partial(is_word, "open_price")), Omission.OPEN_PRICE)


def settle_money_back(body: Body) -> None:
    """A line that gives money back is a refund if its item is also sold, and otherwise a discount."""
    money = [field for field in body.layout.of("revenue", "gross", "price") if not field.when][:1]
    if not money or not body.has("name") or not len(body):
        return
    figures, codes = body.figures(money[0]), body.column(money[0]).codes
    sign = np.sign(figures.values("point"))[codes]
    if not 0 < (sign < 0).sum() < len(body) / 2:
        return
    units = body.amounts()
    _name_refunds_after_goods(body, (sign < 0) & ((units < 0) | body.text("is_refund").filled))
    names = body.text("name").map()
    is_sold = (np.bincount(names.codes, sign >= 0, len(names.texts)) > 0)[names.codes]
    is_marked = (units <= 0) | body.text("is_refund").filled
    if body.layout.is_receipt_lines and not body.has("refunded"):
        mark_refunds(body, (sign < 0) & is_sold & ~is_marked)
    has_code = body.text("sku").filled | body.text("barcode").filled
    says_refund = names.each(partial(mentions, "refund"))
    is_no_goods = (~is_marked & (~has_code | body.layout.is_receipt_lines)) | (says_refund & ~has_code)
    body.leave_out((sign < 0) & ~is_sold & is_no_goods, Omission.DISCOUNTS)


def _name_refunds_after_goods(body: Body, refunds: np.ndarray) -> None:
    """ "Refund for: A2 - Tea" is a refund of tea."""

    def goods(text: str) -> str:
        if text in sold or not mentions("refund", text):
            return text
        endings = [text[mark.end() :] for mark in re.finditer(r" [-–—] |: ", text)]
        return next((ending for ending in endings if ending in sold), text)

    if refunds.any():
        field = body.layout.of("name")[0]
        names = body.column(field)
        sold = set(names.take(~refunds).map().texts)
        body.set_column(field, names.where(~refunds, names.map(goods)))


def mark_refunds(body: Body, rows: np.ndarray) -> None:
    if rows.any():
        body.set_text("is_refund", Cells.repeat("yes", len(body)).where(rows, body.text("is_refund")))


def refuse_items_in_one_cell(body: Body) -> None:
    """ "Tea, Bun" is a whole receipt if both are also items; "Tea, large" is not."""
    if body.has("sku") and body.text("sku").filled.any():
        return
    texts = [text for text in body.text("name").map().texts if text]
    lists = [[_COUNTED.sub("", part) for part in _LISTED.split(text)] for text in texts]
    firsts = {parts[0] for parts in lists}
    several = sum(len(parts) > 1 and firsts.issuperset(parts) for parts in lists)
    is_counted = share(_COUNTED.match, texts) > 0.9
    if not body.quantity_fields:  # "2 x Tea" beside "Tea"
        is_counted |= any(_COUNTED.match(text) and _COUNTED.sub("", text) in texts for text in texts[:500])
    if is_counted or (body.layout.is_receipt_lines and several >= max(2, 0.25 * len(texts))):
        raise unusable(
            tr("It has one row for each receipt, with all its items in one cell."),
            tr("Export the report with a row for each item sold, such as 'Receipts by item'."),
        )
