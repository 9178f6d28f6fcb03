"""The columns of the tables that pass between stages.

Text is `str`, with "" for unknown; numbers are floats, with NaN for unknown (flags are 1, 0 or NaN);
dates are midnight timestamps, with NaT for unknown. A shop with one unnamed store has store "".
`sku` is the item's key: its code or, with no usable code, its name.
"""

from collections.abc import Mapping

import pandas as pd

TEXT, NUMBER, DATE = "str", "float64", "datetime64[s]"
Columns = Mapping[str, str]
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")  # as stored, in any language

# One row per store, item and period. `date` is the period's first day, `stock` the count at its close,
# `price` the price per unit that most customers paid.
SALES: Columns = {
    "date": DATE, "days": "int64", "store": TEXT, "sku": TEXT, "units": NUMBER,
    "price": NUMBER, "promo": NUMBER, "stock": NUMBER, "sold_out": NUMBER,
}  # fmt: skip

# The spans, ends included, whose sales are known. Inside one, an item with no row sold nothing.
COVERED: Columns = {"store": TEXT, "first": DATE, "last": DATE}

# A temperature with store "" holds for every store.
STORE_DAYS: Columns = {"store": TEXT, "date": DATE, "receipts": NUMBER, "temperature": NUMBER}

# What an item may set for itself, or take from its supplier, its category or the shop.
TERMS: Columns = {
    "pack": NUMBER,
    "min_order": NUMBER,  # units
    "lead_days": NUMBER,
    "order_every_days": NUMBER,
    "order_days": TEXT,  # weekdays on which orders are placed, as "Mon Thu"
    "delivery_days": TEXT,  # one weekday for each of those
    "shelf_life_days": NUMBER,
    "holding_cost": NUMBER,  # per unit and week
    "salvage": NUMBER,  # what an expired unit still brings
    "service_level": NUMBER,  # between 0 and 1
    "min_display": NUMBER,  # units
    "min_order_value": NUMBER,  # of the supplier's whole order
    "do_not_order": NUMBER,
    "margin": NUMBER,  # the share of the price, less tax, that is left after a cost that is unknown
    "tax_rate": NUMBER,  # the share, as 0.2, that the price includes on top of what the shop keeps
}

# One row per item. `like` is the sku from which a new item borrows its forecast, and `replaces` the
# one whose history it takes over.
PRODUCTS: Columns = {
    "sku": TEXT, "name": TEXT, "barcode": TEXT, "supplier": TEXT, "category": TEXT, "brand": TEXT,
    "country": TEXT, "unit": TEXT, "weight": NUMBER, "price": NUMBER, "cost": NUMBER, "like": TEXT,
    "replaces": TEXT, "supplier_code": TEXT, **TERMS,
}  # fmt: skip

# One row per item and supplier: what that supplier asks for it.
OFFERS: Columns = {
    "sku": TEXT, "supplier": TEXT, "supplier_code": TEXT, "preferred": NUMBER, "cost": NUMBER, "pack": NUMBER,
    "min_order": NUMBER, "lead_days": NUMBER, "order_every_days": NUMBER, "order_days": TEXT,
    "delivery_days": TEXT, "min_order_value": NUMBER,
}  # fmt: skip

# A line of a price list or delivery note, in the supplier's own words. `cost` is that of one unit, and
# `delivered` the units that came on `date`.
SUPPLIER_LINES: Columns = {
    "supplier": TEXT, "store": TEXT, "supplier_code": TEXT, "barcode": TEXT, "name": TEXT, "cost": NUMBER,
    "pack": NUMBER, "delivered": NUMBER, "date": DATE,
}  # fmt: skip

# Selling one `sku` uses `amount` of the `ingredient`.
RECIPES: Columns = {"sku": TEXT, "ingredient": TEXT, "amount": NUMBER}

# `scope` is "supplier", "category" or "shop" (whose `name` is "").
GROUP_TERMS: Columns = {"scope": TEXT, "name": TEXT, **TERMS}

# The count before opening on `date`. With no date, it is the count when the order is placed.
STOCK: Columns = {"store": TEXT, "sku": TEXT, "stock": NUMBER, "date": DATE}

# The same in `Records`. `closing` is 1 where it is a sales file's stock at the close of the day before.
COUNTS: Columns = {**STOCK, "closing": NUMBER}

# Goods that are on the shelf before opening on `due`.
ON_ORDER: Columns = {"store": TEXT, "sku": TEXT, "units": NUMBER, "due": DATE}

# Units thrown away, broken or taken for the shop's own use before opening on `date`.
WASTE: Columns = {"store": TEXT, "sku": TEXT, "units": NUMBER, "date": DATE}

# The lines of placed orders. `status` is "open", "received" (on `due`) or "cancelled". `units` is what came
# or is now expected, `ordered` what was asked for, and `suggested` our figure.
DELIVERIES: Columns = {
    "order_id": "int64", "supplier": TEXT, "placed": DATE, "status": TEXT, **ON_ORDER, "suggested": NUMBER,
    "ordered": NUMBER,
}  # fmt: skip

# Planned prices and promotions. Store "" is every store; NaN is "as usual".
PLAN: Columns = {"date": DATE, "store": TEXT, "sku": TEXT, "price": NUMBER, "promo": NUMBER}

# The shop's own calendar. `kind` is "event", "closed", "open" (overrules a day taken to be closed),
# "missing" (the till lost these days, or some of their hours) or "complete" (overrules a day taken so).
EVENTS: Columns = {"first": DATE, "last": DATE, "store": TEXT, "kind": TEXT, "name": TEXT}

# The manager's word on an item's past. `kind` is "as_sold" (undo our correction), "sold_out",
# "dropped" (no longer sold), "promo" or "no_promo". Later rows win.
OVERRIDES: Columns = {"store": TEXT, "sku": TEXT, "first": DATE, "last": DATE, "kind": TEXT}

# The manager expects `factor` times the usual demand. `scope` is "shop" (whose `name` is ""), "category" or
# "item" (whose `name` is its sku). The narrowest scope wins.
UPLIFTS: Columns = {"first": DATE, "last": DATE, "scope": TEXT, "name": TEXT, "factor": NUMBER}

# Flags that the manager has seen to, each a bit of `ordering.Flag`.
DISMISSALS: Columns = {"store": TEXT, "sku": TEXT, "flag": "int64", "date": DATE}

# Quantities typed over ours, kept until that line is placed or the edit is cleared.
EDITS: Columns = {"store": TEXT, "sku": TEXT, "units": NUMBER, "date": DATE}

_UNKNOWN = {TEXT: "", NUMBER: float("nan"), DATE: pd.NaT}


def conform(table: pd.DataFrame, columns: Columns) -> pd.DataFrame:
    """The table with exactly these columns and types; those that it lacks are filled as unknown."""
    table = table.reset_index(drop=True)
    filled = {}
    for name, kind in columns.items():
        if name not in table:
            filled[name] = pd.Series(_UNKNOWN.get(kind, 1), index=table.index, dtype=kind)
        else:
            filled[name] = (table[name].fillna("") if kind == TEXT else table[name]).astype(kind)
    return pd.DataFrame(filled, copy=False)


def empty(columns: Columns) -> pd.DataFrame:
    return conform(pd.DataFrame(), columns)
