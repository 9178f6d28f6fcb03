"""Rows that sum up other rows, and say so."""

import re

import numpy as np

from forecasting.tills.body import Body
from forecasting.tills.cells import Column, unusable
from forecasting.tills.roles import DATES, ITEM
from forecasting.tills.vocabulary import is_word, mentions

TOTALS = "Totals and group rows"
_MOST_CANDIDATES = 20_000


def close(a: np.ndarray | float, b: np.ndarray | float) -> np.ndarray:
    """Equal but for the rounding of a printed report."""
    return np.isclose(a, b, rtol=1e-6, atol=0.011)


def item_labels(body: Body) -> Column:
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
        labelled |= body.column(field).each(lambda text: _is_total(text) or is_word("all_stores", text))
    filled_items = sum((column.filled for column in items), np.zeros(len(body), np.int8))
    footer = _footer(body, items, filled_items)
    labelled |= _proven_subtotals(body, items, labelled, filled_items == 0)
    grand = _grand_total(body, labelled | (filled_items == 0), footer)
    body.leave_out(labelled | footer, TOTALS, counts_units=False)
    return grand


def check_grand_total(body: Body, grand: float | None) -> None:
    """Compares the items' rows with the file's own total, before any are left out for their meaning."""
    if not grand:
        return
    found = float(np.nansum(body.amounts()[item_labels(body).filled]))
    if close(found, grand) or abs(found - grand) < 0.001 * abs(grand):
        return
    cause = f"Its rows add up to {found:,.10g}, but its last row gives a total of {grand:,.10g}."
    if found > 1.9 * grand > 0 and not body.layout.has(*DATES):
        raise unusable(f"{cause} Some rows seem to be subtotals.", "Export the report without groups.")
    body.note(f"{cause} Check that the file is complete.")


def _is_total(text: str) -> bool:
    label = re.sub(r"\(.*\)$", "", text).strip(" :*=-.") if len(text) < 80 else ""
    return is_word("total", label) or is_word("subtotal", label)


def _footer(body: Body, items: list[Column], filled_items: np.ndarray) -> np.ndarray:
    """The closing rows that have a measure's name for their item, and no code."""
    footer = np.zeros(len(body), bool)
    for row in range(len(body) - 1, max(len(body) - 12, 0), -1):
        if filled_items[row] != 1 or not any(is_word("footer", column[row]) for column in items):
            break
        footer[row] = True
    return footer


def _proven_subtotals(
    body: Body, items: list[Column], labelled: np.ndarray, unnamed: np.ndarray
) -> np.ndarray:
    """ "Drinks total" is a subtotal only if it adds up the rows above it: "Colgate Total" is toothpaste."""
    proven = np.zeros(len(body), bool)
    worded, plain = proven.copy(), proven.copy()
    for column in items:
        has_word = column.each(
            lambda text: " " in text and mentions("total", f"{text.split()[0]} {text.split()[-1]}")
        )
        worded |= has_word
        plain |= column.filled & ~has_word
    for field in body.layout.of(*DATES):
        plain |= body.column(field).filled
    candidates = np.flatnonzero(worded & ~plain & ~labelled)
    if not 0 < len(candidates) < _MOST_CANDIDATES:
        return proven
    amounts = body.amounts()
    counted = ~(labelled | unnamed) & ~np.isnan(amounts)
    sums, counts = np.cumsum(np.where(counted, amounts, 0)), np.cumsum(counted)
    starts, taken, sure = [(0.0, 0)], (0.0, 0), False
    for row in candidates[counted[candidates]]:
        here = (sums[row] - amounts[row] - taken[0], counts[row] - 1 - taken[1])
        blocks = [
            here[1] - count
            for total, count in starts[:1] + starts[-50:]
            if close(here[0] - total, amounts[row])
        ]
        if any(blocks):
            proven[row], sure = True, sure or max(blocks) > 1
            starts.append(here)
            taken = (taken[0] + amounts[row], taken[1] + 1)
    return proven & sure


def _grand_total(body: Body, possible: np.ndarray, footer: np.ndarray) -> float | None:
    """The last row, if it is a total and not the subtotal of a last group."""
    if footer.any() or not len(body) or not possible.any():
        return None
    amounts = body.amounts()
    rows = np.flatnonzero(~np.isnan(amounts))
    if len(rows) < 2 or not possible[rows[-1]]:
        return None
    totals = rows[possible[rows]]
    dated = any(
        body.column(field).each(lambda text: text[:1].isdigit())[rows[-1]] for field in body.layout.of(*DATES)
    )
    is_only_or_second = len(totals) == 1 or (
        totals[-2] == rows[-2] and amounts[totals[-1]] >= amounts[totals[-2]]
    )
    return float(amounts[rows[-1]]) if is_only_or_second and not dated else None
