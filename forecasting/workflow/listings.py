"""The flat tables that `export`, `deliveries`, `forecast`, `promos` and `compare` give."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from forecasting.array_types import Indices
from forecasting.demand import build_history, planned_rows
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop import Records
from forecasting.tills import Reading, read_table
from forecasting.workflow.steps import ShopForecast

if TYPE_CHECKING:
    from forecasting.evaluation import Comparison

_DECIMALS = 4
_EXPORTED = ["date", "days", "store", "sku", "name", "units", "price", "stock"]


def sales_table(records: Records) -> pd.DataFrame:
    records = records.as_entered
    return read_table(Reading("", "sales", sales=records.sales, products=records.products))[_EXPORTED]


def delivery_table(records: Records) -> pd.DataFrame:
    columns = ["store", "supplier", "sku", "placed", "due", "units", "status", "ordered", "suggested"]
    return records.as_entered.deliveries[columns]


def forecast_table(records: Records, forecast: ShopForecast, levels: Sequence[float] = ()) -> pd.DataFrame:
    """Every active item, and every item in the plan, for each period."""
    items, demand = forecast.history.items, forecast.demand
    rows = np.union1d(np.flatnonzero(items["active"]), planned_rows(items, records.plan))
    figures = {"forecast": demand.mean}
    for level in levels:
        figures[f"q{level}"] = demand.each_period().quantile(level)
        figures[f"total_q{level}"] = demand.running_total().quantile(level)
    horizon = len(demand.dates)
    table = _keys(items, np.repeat(rows, horizon)).assign(date=np.tile(demand.dates, len(rows)))
    return table.assign(**{name: _rounded(values[rows].ravel()) for name, values in figures.items()})


def promotion_table(records: Records, method: str = "auto") -> pd.DataFrame:
    """Every item and period from its first known price on, except where sales were never imported."""
    history = build_history(records.as_entered, promotions=method)
    if history.promo is None:
        raise InputError(
            "",
            tr("The sales have no prices and no promotion flags, so no promotions can be found."),
            tr("Export them from the till with a price or revenue column."),
        )
    unknown = np.full(history.sales.shape, np.nan, np.float32)
    price, regular = (
        unknown if values is None else values for values in (history.price, history.regular_price)
    )
    started = np.logical_or.accumulate((history.sales > 0) | ~np.isnan(price), axis=1)
    rows, periods = cells = np.nonzero(started & ~np.isnan(history.sales))
    return _keys(history.items, rows).assign(
        date=history.dates[periods],
        price=_rounded(price[cells]),
        regular_price=_rounded(regular[cells]),
        promo=history.promo[cells].astype(int),
    )


def comparison_table(comparison: "Comparison") -> pd.DataFrame:
    """A study's tables one below another, each row labelled with its table's title."""
    titled = [table.rows.assign(Table=table.title).set_index("Table") for table in comparison.tables]
    return pd.concat(titled).reset_index() if titled else pd.DataFrame(columns=["Table"])


def _keys(items: pd.DataFrame, rows: Indices) -> pd.DataFrame:
    return items[["store", "sku"]].take(rows).reset_index(drop=True)


def _rounded(values: np.ndarray) -> np.ndarray:
    """Single precision holds six digits; any more would be noise, as in a price of 1299.98999."""
    wide = values.astype(float)
    digits = np.ceil(np.log10(np.maximum(np.nan_to_num(wide), 1)))
    factor = 10 ** np.clip(7 - digits, 0, _DECIMALS)
    return np.round(wide * factor) / factor
