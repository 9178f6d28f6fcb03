"""Sales lost because the shelf was empty."""

import numpy as np
import pandas as pd

from forecasting.demand.history import History, Status
from forecasting.evaluation.margins import find_margins
from forecasting.shop.records import Records

LOST_SALES_WEEKS = 8


def lost_sales(records: Records, history: History, weeks: int = LOST_SALES_WEEKS) -> pd.DataFrame:
    """Estimates for the latest weeks, one row per item that sold out, the dearest loss first.

    Columns: row (in the history), store, sku, name, periods (days or weeks sold out), units, value (at the
    selling price), margin, and `reported`: False if only a long run of zeros says that it sold out.
    """
    span = slice(-weeks * history.week, None)
    reported = history.status[:, span] == Status.SOLD_OUT
    empty = reported | (history.status[:, span] == Status.ZERO_RUN)
    units = np.nansum((history.demand[:, span] - history.sales[:, span]) * empty, axis=1, dtype=float)
    margins = find_margins(records, history)
    table = history.items[["store", "sku", "name"]].reset_index(names="row")
    table = table.assign(
        periods=empty.sum(axis=1),
        units=units.round(1),
        value=(units * margins.terms["price"].fillna(pd.Series(margins.price))).round(2),
        margin=(units * (margins.price - margins.cost)).round(2),
        reported=reported.any(axis=1),
    )
    return table[table.units > 0].sort_values("value", ascending=False, kind="stable", ignore_index=True)
