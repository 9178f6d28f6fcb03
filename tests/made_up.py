"""Small made-up shops, written as a units table."""

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.shop import Records, Settings

MONDAY = pd.Timestamp("2025-03-03")


def day(number):
    return MONDAY + pd.Timedelta(days=int(number))


def table(columns, *rows):
    return tables.conform(pd.DataFrame(list(rows)), columns)


def records_of(units, step=1, start=MONDAY, country="", model="auto", columns=None, **others):
    """`units` and each of `columns` is items x periods. The items are i000, i001 and so on.

    As a till would, it writes no row for a period without a sale, unless stock is tracked.
    """
    units = np.asarray(units, float)
    columns = {name: np.broadcast_to(values, units.shape) for name, values in (columns or {}).items()}
    item, period = np.nonzero(units != 0 if not {"stock", "sold_out"} & set(columns) else np.isfinite(units))
    sales = pd.DataFrame(
        {
            "date": start + pd.to_timedelta(period * step, unit="D"),
            "days": step,
            "sku": [f"i{number:03}" for number in item],
            "units": units[item, period],
            **{name: values[item, period] for name, values in columns.items()},
        }
    )
    last = start + pd.Timedelta(days=units.shape[1] * step - 1)
    others.setdefault("covered", table(tables.COVERED, {"first": start, "last": last}))
    return Records(Settings(country=country, model=model), tables.conform(sales, tables.SALES), **others)


def steady(items=12, periods=140, rate=8.0, seed=0):
    """Poisson sales at a constant rate, which may differ by item or period."""
    return np.random.default_rng(seed).poisson(rate, (items, periods)).astype(float)
