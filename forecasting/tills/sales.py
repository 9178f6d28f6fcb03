"""From sifted rows to one figure for each store, item and period."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.tills import prices
from forecasting.tills.body import Body
from forecasting.tills.captions import Captions
from forecasting.tills.cells import Column, combinations, unusable
from forecasting.tills.coverage import covered_spans
from forecasting.tills.dating import as_timestamps
from forecasting.tills.fields import Field
from forecasting.tills.items import identify_items, last_known, product_table
from forecasting.tills.kinds import is_receipt_lines
from forecasting.tills.lists import NO_QUANTITY, store_column
from forecasting.tills.periods import Periods, find_periods
from forecasting.tills.roles import MONEY
from forecasting.tills.sifting import receipt_ids

_FLAGS = ("promo", "sold_out")


def sales_tables(body: Body, captions: Captions) -> dict[str, Any]:
    """The fields of a `Reading` that a sales file fills."""
    _remove_rows_without_quantity(body)
    periods = find_periods(body, captions)
    identify_items(body)
    stores, keys = store_column(body), body.text("key")
    lines = _lines(body, periods, stores)
    newest_last = None
    if (
        not body.layout.dates_across
        and (np.diff(periods.first) < 0).any()
        and body.layout.has("name", "category")
    ):
        newest_last = np.argsort(periods.first, kind="stable")
    products = product_table(body, newest_last)
    if "cost" in lines:
        order = np.argsort(lines["day"].to_numpy(), kind="stable")
        costs = lines.pop("cost").to_numpy()[order]
        products["cost"] = last_known(costs, lines["item"].to_numpy()[order], len(products))
    totals = _totals(lines, is_receipt_lines(body.layout))
    covered = covered_spans(body, totals, stores.texts, periods.stated)
    sales = {
        "date": as_timestamps(totals["day"].to_numpy()),
        "store": Column(totals["store"].to_numpy(), stores.texts, stores.raw).strings(),
        "sku": Column(totals["item"].to_numpy(), keys.texts, keys.raw).strings(),
    } | {name: totals[name] for name in ("days", "units", "price", "stock", *_FLAGS) if name in totals}
    return {
        "sales": tables.conform(pd.DataFrame(sales, copy=False), tables.SALES),
        "covered": covered,
        "store_days": _store_days(body, periods, stores),
        "products": products,
        "lone_day": periods.lone_day,
    }


def _remove_rows_without_quantity(body: Body) -> None:
    for field in body.quantity_fields:
        if body.figures(field).is_money:
            cause = f"The column '{field.header}' holds money, not quantities."
            raise unusable(cause, "Choose another column, or export a report with quantities.")
        if body.figures(field).unreadable.any():
            body.numbers(field, essential=True)
    if body.quantity_fields and body.till.blank_quantity != 1:
        blank = np.isnan(body.amounts(body.layout.of("units", "refunded")))
        if blank.any() and len(body.quantity_fields) == 1 and body.till.blank_quantity is None:
            body.note(
                f"{body.where(blank.argmax())} has no quantity. Such rows ({blank.sum():,}) were left out."
            )
        body.leave_out(blank, NO_QUANTITY)
    if not len(body):
        reasons = ", ".join(f"{part.reason.lower()} ({part.rows:,})" for part in body.left_out.values())
        cause = f"It has no sales of goods: all its rows were left out. Reasons: {reasons}."
        raise unusable(
            cause if reasons else "It has a header but no rows of sales.", "Check the dates of the export."
        )


def _lines(body: Body, periods: Periods, stores: Column) -> pd.DataFrame:
    """One line for each row or, with dates across, for each filled cell."""
    across = [field.when for field in body.quantity_fields] if body.layout.dates_across else [""]

    def for_each_date(rows: np.ndarray) -> np.ndarray:
        return np.tile(rows, len(across)) if len(across) > 1 else rows

    def values(role: str, read: Callable[[Field], np.ndarray] = body.numbers) -> np.ndarray | None:
        fields = {field.when: field for field in reversed(body.layout.of(role))}
        if role in ("price", "cost") and "" in fields:
            fields = dict.fromkeys(across, fields[""]) | fields
        if not fields.keys() & set(across):
            return None
        parts = [read(fields[when]) if when in fields else np.full(len(body), np.nan) for when in across]
        return np.concatenate(parts) if len(parts) > 1 else parts[0]

    lines = {
        "store": for_each_date(stores.codes),
        "item": for_each_date(body.text("key").codes),
    }
    for name, column in (("day", periods.first), ("days", periods.days)):
        lines[name] = np.repeat(column, len(body)) if body.layout.dates_across else column
    sold = values("units", lambda field: body.numbers(field, essential=True))
    sold = np.ones(len(body)) if sold is None else sold
    if body.till.blank_quantity == 1:
        sold = np.nan_to_num(sold, nan=1)
    units = sold
    if (refunded := values("refunded")) is not None:
        units = np.where(
            np.isnan(sold) & np.isnan(refunded), np.nan, np.nan_to_num(sold) - np.abs(np.nan_to_num(refunded))
        )
    money = {role: found for role in MONEY if (found := values(role)) is not None}
    if body.has("is_refund"):
        refunds = for_each_date(body.text("is_refund").filled)
        units = np.where(refunds, -np.abs(units), units)
        for role in money.keys() & {"revenue", "gross", "total_cost"}:
            money[role] = np.where(refunds, -np.abs(money[role]), money[role])
    lines["units"] = units
    if refunded is not None:
        # Takings go with the units before refunds, except for "net" ones beside the "gross".
        share = units / np.where(sold > 0, sold, np.nan)
        for role in {"gross"} if "gross" in money else money.keys() & {"revenue"}:
            money[role] = money[role] * share
    lines |= _money_per_unit(money, units, lines["item"])
    if (stock := values("stock")) is not None:
        lines["stock"] = stock
    for role in _FLAGS:
        if (flags := values(role, body.flags)) is not None:
            # Where only the yeses are written, an empty cell is a no.
            lines[role] = flags if (flags == 0).any() or np.isnan(flags).all() else np.nan_to_num(flags)
    table = pd.DataFrame(lines, copy=False)
    return table[~np.isnan(units)] if body.layout.dates_across and np.isnan(units).any() else table


def _money_per_unit(
    money: dict[str, np.ndarray], units: np.ndarray, items: np.ndarray
) -> dict[str, np.ndarray]:
    found = {}
    if money.keys() & {"price", "revenue", "gross"}:
        found["paid"], found["listed"] = prices.unit_prices(money, units, items)
    if "cost" in money or "total_cost" in money:
        cost = money.get("cost", money.get("total_cost", units))
        if "cost" not in money or prices.is_line_total(cost, units, items):
            cost = np.round(cost / np.where(units > 0, units, np.nan), 4)
        found["cost"] = np.where(cost > 0, cost, np.nan)
    return found


def _totals(lines: pd.DataFrame, are_receipt_lines: bool) -> pd.DataFrame:
    keys = ["store", "item", "day", "days"]
    if "paid" in lines and not are_receipt_lines and _are_distinct(lines):
        return lines.assign(price=prices.total_prices(lines["paid"].to_numpy(), lines["listed"].to_numpy()))
    if "paid" not in lines and _are_distinct(lines):
        return lines
    groups, rows = combinations(*(lines[key].to_numpy() for key in keys))
    totals = lines[keys].iloc[rows].reset_index(drop=True)
    totals["units"] = np.round(np.bincount(groups, lines["units"]), 6)
    if "paid" in lines:
        totals["price"] = prices.usual_prices(lines, groups, len(rows))
    for name, how in (("stock", "min"), ("promo", "max"), ("sold_out", "max")):
        if name in lines:
            totals[name] = lines[name].groupby(groups).agg(how).to_numpy()
    return totals


def _are_distinct(lines: pd.DataFrame) -> bool:
    """Whether no store, item and day has two lines. Sorting takes less memory than hashing."""
    store, item, day = (lines[name].to_numpy() for name in ("store", "item", "day"))
    ids = (day - day.min()).astype(np.int64)
    for codes in (store, item):
        ids *= int(codes.max()) + 1
        ids += codes
    ids.sort()
    return bool((ids[1:] != ids[:-1]).all())


def _store_days(body: Body, periods: Periods, stores: Column) -> pd.DataFrame:
    if body.layout.dates_across or not body.layout.has("receipt", "receipts", "temperature"):
        return tables.empty(tables.STORE_DAYS)
    groups, rows = combinations(stores.codes, periods.first)
    table = {"store": stores.take(rows).strings(), "date": as_timestamps(periods.first[rows])}
    for name in ("receipts", "temperature"):
        if (values := body.numbers_of(name)) is not None:
            table[name] = pd.Series(values).groupby(groups).max().to_numpy()
    if body.has("receipt") and "receipts" not in table:
        counted = body.text("receipt").each(lambda text: text != "" and "E+" not in text.upper())
        counted &= ~body.text("is_refund").filled
        _, one_each = combinations(receipt_ids(body, periods.first)[counted])
        counts = np.bincount(groups[counted][one_each], minlength=len(rows))
        table["receipts"] = np.where(counts > 0, counts, np.nan)
    return tables.conform(pd.DataFrame(table), tables.STORE_DAYS)
