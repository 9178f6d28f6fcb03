"""Rows that sum up other rows, and say so."""

import re

import numpy as np

from forecasting.i18n import tr
from forecasting.tills.formats.cells import Cells, unusable
from forecasting.tills.roles import DATES, ITEM, MONEY, TAKINGS
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.omissions import Omission
from forecasting.tills.vocabulary import is_word, mentions, role_name

_MOST_CANDIDATES = 2000
_FEWEST_ADDED = 7  # rows; money that adds up too, or a missing code or price, stands for some of them


def close(a: np.ndarray | float, b: np.ndarray | float) -> np.ndarray:
    """Equal but for the rounding of a printed report."""
    return np.isclose(a, b, rtol=1e-6, atol=0.011)


def item_labels(body: Body) -> Cells:
    """Whatever each row has in its item columns, from the left."""
    first, *others = (body.column(f) for f in sorted(body.layout.of(*ITEM), key=lambda f: f.position))
    for other in others:
        first = first if first.filled.all() else first.where(first.filled, other)
    return first


def remove_totals(body: Body) -> float | None:
    """Leaves out the labelled totals, and returns the grand total if the file has one."""
    items = [body.column(field) for field in body.layout.of("name", "sku")]
    labelled, has_item = np.zeros(len(body), bool), np.zeros(len(body), bool)
    for column in items:
        total = column.each(_is_total)
        labelled |= total
        has_item |= column.filled & ~total
    labelled &= ~has_item
    for field in body.layout.of(*DATES, "store"):
        total = body.column(field).each(lambda text: _is_total(text) or is_word("all_stores", text))
        labelled |= total & ~total.all()  # a report for "All stores" may say so on every row
    for field in body.layout.of(*DATES) if body.layout.blocks else ():  # a row of prices among the days
        labelled |= body.column(field).each(lambda text: role_name(text) in MONEY or is_word("footer", text))
    filled_items = sum((column.filled for column in items), np.zeros(len(body), np.int8))
    footer = _footer(body, items, filled_items)
    labelled |= _proven_subtotals(body, items, labelled | (filled_items == 0))
    grand = None if footer.any() else _grand_total(body, labelled, filled_items == 0)
    if (
        grand is None
        and (row := _unlabelled_total(body, labelled | footer | (filled_items == 0))) is not None
    ):
        text = item_labels(body)[row][:40]
        body.note(tr("'{text}' adds up the other rows, so it was taken for their total.", text=text))
        labelled[row] = True
    body.leave_out(labelled | footer, Omission.TOTALS)
    return grand


def _unlabelled_total(body: Body, other: np.ndarray) -> int | None:
    """The first or last row, whatever it is called, if it adds up the rest and that can hardly be chance."""
    if body.layout.has(*DATES) or body.layout.blocks or not body.quantity_fields:
        return None
    rows = np.flatnonzero(~other & (np.nan_to_num(body.amounts()) != 0))
    takings = [] if body.layout.dates_across else body.layout.of(*TAKINGS)[:1]
    sums = [body.amounts(fields) for fields in (body.quantity_fields, takings) if fields]
    for row in rows[[0, -1]] if len(rows) > 2 else ():
        details = (body.column(field).filled for field in body.layout.of(*ITEM, "price", "cost", "unit"))
        is_bare = any(filled[rows].sum() == len(rows) - 1 and not filled[row] for filled in details)
        adds_up = all(close(np.nansum(values[rows]), 2 * values[row]) for values in sums)
        prices_differ = np.ptp(sums[-1][rows] / sums[0][rows]) > 0.01
        if adds_up and len(rows) + 3 * prices_differ + 4 * is_bare >= _FEWEST_ADDED:
            return int(row)
    return None


def check_grand_total(body: Body, grand: float | None) -> None:
    """Compares the items' rows with the file's own total, before any are left out for their meaning."""
    if not grand:
        return
    found = float(np.nansum(body.amounts()[item_labels(body).filled]))
    if close(found, grand) or abs(found - grand) < 0.001 * abs(grand):
        return
    sums = {"rows": found, "total": grand}
    if close(found, 2 * grand) or (found > 1.9 * grand > 0 and not body.layout.has(*DATES)):
        cause = tr(
            "Its rows add up to {rows}, but its last row gives a total of {total}. "
            "Some rows seem to be subtotals.",
            **sums,
        )
        raise unusable(cause, tr("Export the report without groups."))
    body.note(
        tr(
            "Its rows add up to {rows}, but its last row gives a total of {total}. "
            "Check that the file is complete.",
            **sums,
        )
    )


def _is_total(text: str) -> bool:
    label = re.sub(r"\(.*\)$", "", text).strip(" :*=-.") if len(text) < 80 else ""
    return is_word("total", label) or is_word("subtotal", label)


def _footer(body: Body, items: list[Cells], filled_items: np.ndarray) -> np.ndarray:
    """The closing rows that have a measure's name for their item, and no code or date."""
    footer = np.zeros(len(body), bool)
    dates = [body.column(field) for field in body.layout.of(*DATES)]
    for row in range(len(body) - 1, max(len(body) - 12, 0), -1):
        if filled_items[row] != 1 or not any(is_word("footer", column[row]) for column in items):
            break
        if any(column[row] for column in dates):
            break
        footer[row] = True
    return footer


def _proven_subtotals(body: Body, items: list[Cells], other: np.ndarray) -> np.ndarray:
    """A "Drinks total" must add up the rows above it, since "Colgate Total" is toothpaste.

    `other` marks the rows that are already known to be no items.
    """
    proven = np.zeros(len(body), bool)
    candidates = np.flatnonzero(_worded_like_totals(body, items) & ~other)
    if not 0 < len(candidates) < _MOST_CANDIDATES:
        return proven
    amounts = body.amounts()
    remaining = np.where(other, np.nan, amounts)
    starts, longest = [0], 0
    for row in candidates.tolist():
        # A subtotal closes the latest block, a total of subtotals several, and a grand total all.
        for start in [*starts[:-20:-1], 0]:
            block = remaining[start:row]
            if (count := int((~np.isnan(block)).sum())) and close(np.nansum(block), amounts[row]):
                proven[row], remaining[row], longest = True, np.nan, max(longest, count)
                starts.append(row)
                break
    return proven & (longest > 1)  # to equal one row above may be chance


def _worded_like_totals(body: Body, items: list[Cells]) -> np.ndarray:
    """Rows whose item starts or ends with a word for "total", and that have no date or code besides."""

    def is_worded(text: str) -> bool:
        return " " in text and mentions("total", f"{text.partition(' ')[0]} {text.rpartition(' ')[2]}")

    worded, plain = np.zeros(len(body), bool), np.zeros(len(body), bool)
    for column in items:
        has_word = column.each(is_worded)
        worded |= has_word
        plain |= column.filled & ~has_word
    for field in body.layout.of(*DATES):
        plain |= body.column(field).filled
    return worded & ~plain


def _grand_total(body: Body, labelled: np.ndarray, unnamed: np.ndarray) -> float | None:
    """The last row's quantity, if that row is a total and not just that of a last group."""
    if not (labelled | unnamed).any():
        return None
    amounts = body.amounts()
    rows = np.flatnonzero(~np.isnan(amounts))
    totals, items = rows[(labelled | unnamed)[rows]], rows[~(labelled | unnamed)[rows]]
    if not len(totals) or not len(items) or totals[-1] != rows[-1] or not (total := amounts[rows[-1]]):
        return None
    if not labelled[rows[-1]]:  # it may be a sale with no name, unless it adds up
        times = amounts[items].sum() / total
        return float(total) if total >= amounts[items].max() and abs(times - round(times)) < 1e-6 else None
    is_dated = any(re.search(r"\d", body.column(field)[rows[-1]]) for field in body.layout.of(*DATES))
    follows_subtotals = len(totals) > 1 and totals[-2] == rows[-2] and total >= amounts[totals[-2]]
    return float(total) if not is_dated and (labelled[totals].sum() == 1 or follows_subtotals) else None
