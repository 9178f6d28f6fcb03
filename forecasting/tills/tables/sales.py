"""From sifted rows to one figure for each store, item and period."""

from typing import Any

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.i18n import tr
from forecasting.i18n.formats import number
from forecasting.tills.formats.cells import Cells, combinations, unusable
from forecasting.tills.limits import check_shop_size
from forecasting.tills.roles import WEATHER
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.day_columns import as_timestamps
from forecasting.tills.rows.omissions import Omission
from forecasting.tills.rows.periods import Periods, find_periods
from forecasting.tills.rows.sifting import receipt_ids
from forecasting.tills.rows.units import refuse_money
from forecasting.tills.tables import prices
from forecasting.tills.tables.coverage import covered_spans
from forecasting.tills.tables.items import identify_items
from forecasting.tills.tables.lines import FLAGS, sales_lines
from forecasting.tills.tables.lists import store_column
from forecasting.tills.tables.products import last_known, product_table
from forecasting.tills.values.captions import Captions

_CODE_LIKE = 10_000  # a quantity of five digits or more


def sales_tables(body: Body, captions: Captions) -> dict[str, Any]:
    """The fields of a `Reading` that a sales file fills."""
    _remove_rows_without_quantity(body)
    periods = find_periods(body, captions)
    identify_items(body, None if body.layout.dates_across else periods.first)
    stores, keys = store_column(body), body.text("key")
    lines = sales_lines(body, periods, stores.codes)
    _note_odd_quantities(body, lines)
    products = _products(body, periods, lines)
    totals = _totals(lines, body.layout.is_receipt_lines)
    _check_size(totals, len(keys.texts), len(stores.texts))
    covered = covered_spans(body, totals, stores.texts, periods.stated)
    sales = {
        "date": as_timestamps(totals["day"].to_numpy()),
        "store": Cells(totals["store"].to_numpy(), stores.texts, stores.raw).strings(),
        "sku": Cells(totals["item"].to_numpy(), keys.texts, keys.raw).strings(),
    } | {name: totals[name] for name in ("days", "units", "price", "stock", *FLAGS) if name in totals}
    return {
        "sales": tables.conform(pd.DataFrame(sales, copy=False), tables.SALES),
        "covered": covered,
        "store_days": _store_days(body, periods, stores),
        "products": products,
        "lone_day": periods.lone_day,
    }


def _remove_rows_without_quantity(body: Body) -> None:
    for field in body.quantity_fields:
        refuse_money(body, field)
        if body.figures(field).unreadable.any():
            body.numbers(field, essential=True)
    if body.quantity_fields and body.till.blank_quantity != 1:
        blank = np.isnan(body.amounts(body.layout.of("units", "refunded")))
        if blank.any() and len(body.quantity_fields) == 1 and body.till.blank_quantity is None:
            body.note(
                tr(
                    "Row {row} has no quantity. Such rows ({count}) were left out.",
                    row=body.row_number(blank.argmax()),
                    count=blank.sum(),
                )
            )
        body.leave_out(blank, Omission.NO_QUANTITY)
    if not len(body):
        reasons = ", ".join(f"{part.reason} ({number(part.rows)})" for part in body.left_out.values())
        cause = tr(
            "It has no sales of goods: all its rows were left out. Reasons: {reasons}.", reasons=reasons
        )
        raise unusable(
            cause if reasons else tr("It has a header but no rows of sales."),
            tr("Check the dates of the export."),
        )


def _check_size(totals: pd.DataFrame, items: int, stores: int) -> None:
    sold = np.zeros((stores, items), bool)
    sold[totals["store"].to_numpy(), totals["item"].to_numpy()] = True
    period = 1 if totals["days"].min() < 7 else 7
    span = (totals["day"] + totals["days"]).max() - totals["day"].min()
    check_shop_size(items, stores, int(sold.sum()), int(span) // period)


def _note_odd_quantities(body: Body, lines: pd.DataFrame) -> None:
    units = lines["units"].to_numpy()
    if len(units) < 2:
        return
    if units.max() <= 0 > units.min():
        body.note(
            tr("None of its quantities is above zero, so they count as refunds. Check that it holds sales.")
        )
    elif units.max() >= _CODE_LIKE and units.max() > 1000 * np.quantile(units, 0.9, method="lower"):
        item = body.text("key").texts[lines["item"].iloc[units.argmax()]]
        body.note(
            tr(
                "One quantity of {item} is {units}, far above the rest. If that is a code typed by "
                "mistake, correct it and import the file again.",
                item=item,
                units=f"{units.max():.0f}",
            )
        )


def _products(body: Body, periods: Periods, lines: pd.DataFrame) -> pd.DataFrame:
    """Names and costs change; the latest count."""
    is_in_order = body.layout.dates_across or not body.layout.has("name", "category")
    products = product_table(body, None if is_in_order else np.argsort(periods.first, kind="stable"))
    if "cost" in lines:
        latest = lines[["day", "item", "cost"]].sort_values("day", kind="stable")
        products["cost"] = last_known(latest["cost"].to_numpy(), latest["item"].to_numpy(), len(products))
    return products


def _totals(lines: pd.DataFrame, are_receipt_lines: bool) -> pd.DataFrame:
    keys = ["store", "item", "day", "days"]
    if not are_receipt_lines and _are_distinct(lines):
        if "paid" not in lines:
            return lines
        return lines.assign(price=prices.total_prices(lines["paid"].to_numpy(), lines["listed"].to_numpy()))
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


def _store_days(body: Body, periods: Periods, stores: Cells) -> pd.DataFrame:
    if body.layout.dates_across or not body.layout.has("receipt", "receipts", *WEATHER):
        return tables.empty(tables.STORE_DAYS)
    groups, rows = combinations(stores.codes, periods.first)
    table = {"store": stores.take(rows).strings(), "date": as_timestamps(periods.first[rows])}
    for name in ("receipts", *WEATHER):
        if (values := body.numbers_of(name)) is not None:
            table[name] = pd.Series(values).groupby(groups).max().to_numpy()
    if body.has("receipt") and "receipts" not in table:
        counted = body.text("receipt").each(lambda text: text != "" and "E+" not in text.upper())
        counted &= ~body.text("is_refund").filled
        _, one_each = combinations(receipt_ids(body, periods.first)[counted])
        counts = np.bincount(groups[counted][one_each], minlength=len(rows))
        table["receipts"] = np.where(counts > 0, counts, np.nan)
    return tables.conform(pd.DataFrame(table), tables.STORE_DAYS)
