"""Small readings for tests. Days are counted from Monday 3 March 2025."""

from dataclasses import replace

import pandas as pd

from forecasting import tables
from forecasting.tills import Reading

MONDAY = pd.Timestamp("2025-03-03")
_NO_SALES = Reading("", "sales")


def day(number):
    return MONDAY + pd.Timedelta(days=number)


def table(columns, **values):
    return tables.conform(pd.DataFrame(values), columns)


def sales(rows, first, last, store="", name="sales.csv", products=None, **columns):
    """`rows` are (sku, first day, days, units)."""
    frame = pd.DataFrame(rows, columns=["sku", "date", "days", "units"])
    frame = frame.assign(date=[day(number) for number in frame["date"]], store=store, **columns)
    return replace(
        _NO_SALES,
        file_name=name,
        sales=tables.conform(frame, tables.SALES),
        covered=table(tables.COVERED, store=[store], first=day(first), last=day(last)),
        products=table(tables.PRODUCTS, sku=frame["sku"].unique(), **(products or {})),
    )


def daily(first, units, sku="tea", **more):
    rows = [(sku, first + offset, 1, sold) for offset, sold in enumerate(units) if sold]
    return sales(rows, first, first + len(units) - 1, **more)


def total(first, days, units, **more):
    """`units` is a number for tea, or a number for each sku."""
    units = units if isinstance(units, dict) else {"tea": units}
    return sales([(sku, first, days, sold) for sku, sold in units.items()], first, first + days - 1, **more)


def product_list(**columns):
    return Reading("products.csv", "products", products=table(tables.PRODUCTS, **columns))


def listing(kind, **columns):
    """A stock list, a list of goods on order or a plan."""
    rows = table(getattr(tables, kind.upper()), **columns)
    return Reading(
        f"{kind}.csv", kind, products=table(tables.PRODUCTS, sku=rows["sku"].unique()), **{kind: rows}
    )


def rows_of(records, sku="tea"):
    """(first day, days, units), in order."""
    own = records.sales[records.sales["sku"] == sku]
    return sorted(zip((own["date"] - MONDAY).dt.days, own["days"], own["units"], strict=True))


def assert_same(ours, theirs):
    """Two records hold the same, in whatever order of rows."""
    for name, value in vars(ours).items():
        if isinstance(value, pd.DataFrame):
            left, right = (
                own.sort_values(list(own), ignore_index=True) for own in (value, getattr(theirs, name))
            )
            pd.testing.assert_frame_equal(left, right, obj=name)
        else:
            assert value == getattr(theirs, name)
