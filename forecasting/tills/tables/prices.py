"""The price of one unit, from whichever money columns a file has."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forecasting.tills.formats.cells import combinations

SMALL_DISCOUNT = 0.05  # of a period's takings: a few customers' discounts, not a promotion
_EVIDENCE = 3  # lines


def unit_prices(
    money: Mapping[str, np.ndarray], units: np.ndarray, items: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """What was paid for one unit on each line, and what it would have cost with no discount."""
    unknown = np.full(len(units), np.nan)

    def per_unit(role: str) -> np.ndarray:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.round(money[role] / units, 2) if role in money else unknown

    listed = per_unit("gross")
    if "price" in money:
        listed = per_unit("price") if is_line_total(money["price"], units, items) else money["price"]
    discount = np.abs(per_unit("line_discount" if "line_discount" in money else "discount"))
    if "line_discount" in money or not money.keys() & {"revenue", "price"}:
        paid = listed - np.nan_to_num(discount)
    elif "price" in money:
        # The price column is exact, and revenue may differ from it by tax alone.
        paid = np.where((discount > 0) | np.isnan(listed), per_unit("revenue"), listed)
    else:
        paid = per_unit("revenue")
        listed = listed if "gross" in money else paid + np.nan_to_num(discount)
    paid = np.where(np.isnan(paid), listed, paid)
    return _positive(paid), _positive(listed)


def is_line_total(amounts: np.ndarray, units: np.ndarray, items: np.ndarray) -> bool:
    """Whether a "price" or a "cost" grows in step with the units, and so is for the whole line."""
    amounts, units, items = amounts[:200_000], units[:200_000], items[:200_000]
    known = (amounts > 0) & (units > 0)
    order = np.flatnonzero(known)[np.argsort(items[known], kind="stable")]
    a, b = order[:-1], order[1:]
    differ = (items[a] == items[b]) & (np.maximum(units[a], units[b]) >= 1.2 * np.minimum(units[a], units[b]))
    a, b = a[differ], b[differ]
    in_step = np.isclose(amounts[a] / units[a], amounts[b] / units[b], rtol=0.02)
    return len(a) >= _EVIDENCE and bool(in_step.mean() > 0.6)


def total_prices(paid: np.ndarray, listed: np.ndarray) -> np.ndarray:
    """For totals, where only the average is known."""
    return np.where((paid < listed) & (paid > listed * (1 - SMALL_DISCOUNT)), listed, paid)


def usual_prices(lines: pd.DataFrame, groups: np.ndarray, count: int) -> np.ndarray:
    """For each group of lines, the price on most of them. Refunds count only where there is nothing else."""
    paid, sold = _without_lone_discounts(lines, groups), lines["units"].to_numpy() > 0
    votes = ~np.isnan(paid) & (sold | (np.bincount(groups, sold, count) == 0)[groups])
    return _commonest(paid[votes], groups[votes], count)


def _without_lone_discounts(lines: pd.DataFrame, groups: np.ndarray) -> np.ndarray:
    """A discount is a promotion if most of that day's or week's customers got it, and more than one."""
    paid, listed = lines["paid"].to_numpy(), lines["listed"].to_numpy()
    reduced = paid < listed - 0.005
    if not reduced.any():
        return paid
    week = (lines["day"].to_numpy() + 3) // 7  # day 0 was a Thursday
    widespread = np.zeros(len(paid), bool)
    for ids in (groups, combinations(lines["store"].to_numpy(), lines["item"].to_numpy(), week)[0]):
        takers = np.bincount(ids, reduced)
        widespread |= ((takers > 1) & (takers > np.bincount(ids) / 2))[ids]
    return np.where(reduced & ~widespread, listed, paid)


def _commonest(values: np.ndarray, groups: np.ndarray, count: int) -> np.ndarray:
    """Each group's mode; of several, the middle one."""
    ids, rows = combinations(groups, pd.factorize(values)[0])
    tally, groups, values = np.bincount(ids), groups[rows], values[rows]
    most = np.zeros(count, int)
    np.maximum.at(most, groups, tally)
    is_mode = tally == most[groups]
    modes = values[is_mode][np.lexsort((values[is_mode], groups[is_mode]))]
    ties, commonest = np.bincount(groups[is_mode], minlength=count), np.full(count, np.nan)
    commonest[ties > 0] = modes[(np.cumsum(ties) - ties + ties // 2)[ties > 0]]
    return commonest


def _positive(values: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values) & (values > 0), values, np.nan)
