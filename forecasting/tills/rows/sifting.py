"""Deciding which rows count: totals, voids and fees go, and cells left blank under a block are filled."""

from functools import partial

import numpy as np

from forecasting.i18n import tr
from forecasting.tills.formats.cells import Cells, combinations, joined
from forecasting.tills.layout.fields import Field
from forecasting.tills.roles import COUNTS, DATES, ITEM, MEASURES
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.goods import (
    mark_refunds,
    refuse_items_in_one_cell,
    remove_non_goods,
    settle_money_back,
)
from forecasting.tills.rows.groups import remove_groups
from forecasting.tills.rows.headings import hand_down_dates, name_variants, remove_headings
from forecasting.tills.rows.omissions import Omission
from forecasting.tills.rows.sections import drop_blank_rows_and_headers
from forecasting.tills.rows.totals import check_grand_total, item_labels, remove_totals
from forecasting.tills.values.dates import is_day_or_month_name
from forecasting.tills.vocabulary import is_word, mentions, role_name

_BLOCK_SHARE = 0.25  # with fewer blanks than this, they are gaps and not a way of saying "as above"


def sift(body: Body) -> None:
    """Leaves only the rows of items. In sales, the derived role "is_refund" marks the refunds."""
    drop_blank_rows_and_headers(body)
    if body.kind == "weather" or not len(body):
        return
    _settle_error_cells(body)
    _keep_quantity_rows(body)
    _complete_with_year(body)
    name_variants(body)
    grand_total = remove_totals(body)
    remove_groups(body, grand_total)
    hand_down_dates(body)
    remove_headings(body)
    _fill_blocks(body)
    if not body.till.rules:
        check_grand_total(body, grand_total)
    if body.kind == "sales":
        _apply_till_rules(body)
    _remove_unnamed(body)
    if body.kind == "sales":
        _apply_statuses(body)
        refuse_items_in_one_cell(body)
        remove_non_goods(body)
        settle_money_back(body)
    elif body.kind == "delivery":
        is_undone = body.text("status").each(partial(_says, "voided"))
        body.leave_out(is_undone, Omission.VOIDED)
        body.leave_out(body.text("status").each(partial(is_word, "sale")), Omission.SALES)
        remove_non_goods(body)


def receipt_ids(body: Body, days: np.ndarray | None = None) -> np.ndarray:
    """Tills reuse receipt numbers from day to day and from till to till."""
    dates = body.text("date").codes if days is None else days
    parts = [body.text(role).map().codes for role in ("store", "register", "receipt") if body.has(role)]
    return combinations(dates, *parts)[0]


def _settle_error_cells(body: Body) -> None:
    """#N/A is no code or name. Nor is it an empty cell, to be filled from the row above."""
    for field in body.layout.fields:
        if (
            field.position not in body.columns
            or field.role in (*MEASURES, *DATES)
            or not any(text[:1] in "#E" and is_word("error", text) for text in body.column(field).texts)
        ):
            continue
        errors = body.column(field).each(partial(is_word, "error"))
        if field.role in ("store", "ingredient", "status"):
            body.refuse(field, errors, tr("Correct that cell, or delete the row."))
        written = body.column(field)
        body.set_column(field, written.only(~errors))
        if field.role in ITEM and (lost := errors & ~item_labels(body).filled).any():
            body.set_column(field, written)
            body.refuse(field, lost, tr("Correct that cell, or delete the row."))
        body.note(
            tr(
                "Error cells under '{column}' ({count}) were not used.",
                column=field.header,
                count=errors.sum(),
            )
        )


def _keep_quantity_rows(body: Body) -> None:
    """Some cross-tabs give each item one row of quantities and another of money."""
    if body.has("measure"):
        counts = body.text("measure").each(lambda text: role_name(text) in COUNTS)
        _carry(body, body.layout.of(*ITEM), ~item_labels(body).filled & body.text("measure").filled)
        body.leave_out(~counts, Omission.MONEY_ROWS)


def _complete_with_year(body: Body) -> None:
    """Where the year has a column of its own, beside the month or the week's number."""
    for role, mark in (("month", "-"), ("week_start", "-W")):
        if body.has("year") and body.has(role):
            column = body.text(role)
            bare = column.each(lambda text: text.isdigit() or is_day_or_month_name(text))
            body.set_column(
                body.layout.of(role)[0], joined(body.text("year"), column, mark).where(bare, column)
            )


def _fill_blocks(body: Body) -> None:
    """Reports often write a date, a receipt, a store or an item on the first row of its block only."""
    dates, has_receipts = body.layout.of(*DATES)[:1], body.has("receipt")
    continued = _rows_under_a_date(body, body.column(dates[0])) if dates else np.zeros(len(body), bool)
    if continued.any():
        _carry(body, dates + body.layout.of(*(("receipt", "status") if has_receipts else ())), continued)
        if not has_receipts:
            body.note(tr("Rows with no date of their own take the date above them."))
    for field in body.layout.of("store"):
        column = body.column(field)
        if has_receipts and not column.filled.all():
            _carry(body, [field], _same_receipt(body))
        elif _is_blocks(column, 2) or (continued.any() and not column.filled.all()):
            _carry(body, [field], ~column.filled)
    if body.kind == "recipes":
        _carry(body, body.layout.of(*ITEM), ~item_labels(body).filled)
    if dates and not continued.any() and not has_receipts and _is_blocks(labels := item_labels(body), 3):
        _carry(body, body.layout.of(*ITEM, "variant"), ~labels.filled & body.column(dates[0]).filled)
        body.note(tr("Rows with no item of their own belong to the item above them."))


def _rows_under_a_date(body: Body, dates: Cells) -> np.ndarray:
    blank = ~dates.filled
    if not blank.any():
        return blank
    if body.has("receipt"):
        return blank & (_same_receipt(body) | ~body.text("receipt").filled) & item_labels(body).filled
    written = dates.codes[dates.filled]
    is_in_order = np.count_nonzero(np.diff(written)) + 1 == len(np.unique(written)) > 1
    is_usual = is_in_order and dates.filled[0] and blank.sum() >= max(2, _BLOCK_SHARE * len(blank))
    return blank & item_labels(body).filled & (is_usual or _is_blocks(dates, 1))


def _carry(body: Body, fields: list[Field], rows: np.ndarray) -> None:
    """Fills the empty cells of these rows from the nearest row above that is not among them."""
    heads = np.maximum.accumulate(np.where(rows, 0, np.arange(len(body))))
    for field in fields:
        column = body.column(field)
        body.set_column(field, column.where(column.filled, column.take(heads)))


def _same_receipt(body: Body) -> np.ndarray:
    receipts = body.text("receipt")
    return np.append(False, receipts.codes[1:] == receipts.codes[:-1]) & receipts.filled


def _is_blocks(column: Cells, fewest_blanks: int) -> bool:
    """Whether blanks mean "as above": there are many, and no value is ever written twice running."""
    filled = column.filled
    if not len(filled) or not filled[0] or (~filled).sum() < max(fewest_blanks, _BLOCK_SHARE * len(filled)):
        return False
    return bool(np.diff(column.codes[filled]).all())


def _apply_till_rules(body: Body) -> None:
    for rule in body.till.rules:
        if not (field := body.layout.named(rule.column)):
            continue
        rows = body.column(field).each(rule.applies_to)
        if not rows.any():
            continue
        if rule.whole_receipt and body.has("receipt"):
            ids = receipt_ids(body, body.text("date").map(lambda text: text[:10]).codes)
            rows |= np.isin(ids, ids[rows]) & body.text("receipt").filled
        if rule.action == "part refund":
            body.note(
                tr(
                    "Some orders were partly refunded. The file does not say for which items, so they "
                    "count as sold."
                )
            )
        elif rule.action == "refund":
            mark_refunds(body, rows)
        else:
            named = item_labels(body).filled
            body.leave_out(rows & named, Omission[rule.reason])
            if (unnamed := rows[~(rows & named)]).any():  # their figures are not units of anything
                body.count_out(Omission[rule.reason], int(unnamed.sum()), 0)
                body.keep(~unnamed)


def _remove_unnamed(body: Body) -> None:
    unnamed = ~item_labels(body).filled
    if not unnamed.any():
        return
    # A sale of nothing in particular has a date; a total has none.
    dated = np.zeros(len(body), bool)
    for field in body.layout.of(*DATES):
        dated |= body.column(field).filled
    amounts = np.nan_to_num(body.amounts())
    is_total = (
        unnamed
        & ~dated
        & (np.abs(amounts) >= np.abs(amounts[~unnamed]).mean() if (~unnamed).any() else False)
    )
    body.leave_out(is_total, Omission.TOTALS)
    body.leave_out(unnamed[~is_total], Omission.NO_ITEM)


def _apply_statuses(body: Body) -> None:
    if not body.layout.has("status", "void", "refund"):
        return

    def marked(kind: str, flag_role: str = "") -> np.ndarray:
        rows = np.zeros(len(body), bool)
        for field in body.layout.of("status"):
            rows |= body.column(field).each(partial(_says, kind))
        if body.layout.has(*DATES):  # in a summary, such a column counts the voids
            for field in body.layout.of(flag_role) if flag_role else ():
                rows |= body.flags(field) == 1
        return rows

    bought = marked("purchase") & marked("sale").any()
    body.leave_out(marked("not_a_sale") | bought, Omission.MOVEMENTS)
    if bought.any() and not (body.amounts()[marked("sale")] > 0).any():
        body.sign = -1  # a stock ledger writes what goes out with a minus
    body.leave_out(marked("refunded") & ~(body.amounts() < 0), Omission.REFUNDED)
    mark_refunds(body, marked("refund", "refund"))
    voided = marked("voided", "void")
    if voided.any():
        # A negative void whose sale is not marked too reverses that sale, and so must stay.
        items = item_labels(body).map().codes
        negative = body.amounts() < 0
        reverses = (
            voided & negative & ~body.text("is_refund").filled & ~np.isin(items, items[voided & ~negative])
        )
        body.leave_out(voided & ~reverses, Omission.VOIDED)


def _says(kind: str, status: str) -> bool:
    """ "Cancelled by customer" is a void, and "Partly refunded" is no whole refund."""
    is_within = kind in ("voided", "refunded") and mentions(kind, status) and not mentions("hedge", status)
    return is_within or is_word(kind, status)
