"""The columns of the tables that pass between stages.

Text is `str`, with "" for unknown; numbers are floats, with NaN for unknown (flags are 1, 0 or NaN);
dates are midnight timestamps, with NaT for unknown. A shop with one unnamed store has store "".
`sku` is the item's key: its code or, with no usable code, its name.
"""

from collections.abc import Mapping
from functools import cache

import pandas as pd

TEXT, NUMBER, DATE, WHOLE, YES_NO = "str", "float64", "datetime64[s]", "int64", "bool"
Columns = Mapping[str, str]
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")  # as stored, in any language

# One row per store, item and period. `date` is the period's first day, `stock` the count at its close,
# `price` the price per unit that most customers paid.
SALES: Columns = {
    "date": DATE, "days": WHOLE, "store": TEXT, "sku": TEXT, "units": NUMBER,
    "price": NUMBER, "promo": NUMBER, "stock": NUMBER, "sold_out": NUMBER,
}  # fmt: skip

# The spans, ends included, whose sales are known. Inside one, an item with no row sold nothing.
COVERED: Columns = {"store": TEXT, "first": DATE, "last": DATE}

# Weather with store "" holds for every store.
OTHER_WEATHER = ("humidity", "pressure", "wind_speed", "precipitation")  # in any one unit each
STORE_DAYS: Columns = {
    "store": TEXT, "date": DATE, "receipts": NUMBER, "temperature": NUMBER,
    **dict.fromkeys(OTHER_WEATHER, NUMBER),
}  # fmt: skip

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
# `delivered` the units that came on `date`. `sku` is our item, once it is found.
SUPPLIER_LINES: Columns = {
    "supplier": TEXT, "store": TEXT, "supplier_code": TEXT, "barcode": TEXT, "name": TEXT, "cost": NUMBER,
    "pack": NUMBER, "delivered": NUMBER, "date": DATE, "sku": TEXT,
}  # fmt: skip

# The same in the shop, with its import's `rank` and `kind`. `key` tells a supplier's lines apart, and
# `decided` marks those whose `sku`, or the lack of one, is the manager's word.
LISTED_LINES: Columns = {**SUPPLIER_LINES, "rank": WHOLE, "kind": TEXT, "key": TEXT, "decided": YES_NO}

# One row per supplier of whom anything is known but terms. `cutoff` is a time such as "14:00". `shut` has
# weekdays and spans, as "Sun 2025-12-24..2025-12-26". `send_by` is a way of `sheets.WAYS`. With no
# `language`, orders are in the shop's. The `note` goes on every order.
SUPPLIERS: Columns = {
    "supplier": TEXT, "contact": TEXT, "email": TEXT, "phone": TEXT, "account": TEXT, "cutoff": TEXT,
    "shut": TEXT, "send_by": TEXT, "language": TEXT, "note": TEXT,
}  # fmt: skip

# Selling one `sku` uses `amount` of the `ingredient`.
RECIPES: Columns = {"sku": TEXT, "ingredient": TEXT, "amount": NUMBER}

# The same, followed to the goods that are bought. `kind` is "recipe"; or "replaced" or "new_code" (which we
# noticed), where the `ingredient` is the item that took over.
LINKS: Columns = {**RECIPES, "kind": TEXT}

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
# or is now expected, `ordered` what was asked for, and `suggested` our figure. `note_id` is the import of
# the delivery note that says what came.
DELIVERIES: Columns = {
    "order_id": WHOLE, "supplier": TEXT, "placed": DATE, "status": TEXT, **ON_ORDER, "suggested": NUMBER,
    "ordered": NUMBER, "note_id": NUMBER,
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
DISMISSALS: Columns = {"store": TEXT, "sku": TEXT, "flag": WHOLE, "date": DATE}

# Quantities typed over ours, kept until that line is placed or the edit is cleared.
EDITS: Columns = {"store": TEXT, "sku": TEXT, "units": NUMBER, "date": DATE}

# One row per active item. Quantities are in units.
ORDER_LINES: Columns = {
    # `row` and `store_row` are its places in the history.
    "row": WHOLE, "store_row": WHOLE, "store": TEXT, "supplier": TEXT, "sku": TEXT, "name": TEXT,
    "barcode": TEXT, "category": TEXT, "unit": TEXT, "abc": TEXT, "weighed": YES_NO, "one_day": YES_NO,
    # `made` in the shop, of other items. `likely_cost` is the cost, or else what the usual margin implies.
    "supplier_code": TEXT, "made": YES_NO, "likely_cost": NUMBER,
    # Its terms, and which of them were only assumed.
    "price": NUMBER, "cost": NUMBER, "pack": NUMBER, "smallest_order": NUMBER, "lead_days": NUMBER,
    "shelf_life_days": NUMBER, "min_order_value": NUMBER, "do_not_order": YES_NO,
    "rhythm_assumed": YES_NO, "lead_assumed": YES_NO, "margin_assumed": YES_NO,
    # The money that decided it: on a unit short, on a unit over, and on a week's expected sales.
    "unit_margin": NUMBER, "leftover_cost": NUMBER, "weekly_margin": NUMBER,
    # `cover_until` is the last day served. `placed` is set once this round's order is.
    "next_order": DATE, "arrival": DATE, "cover_until": DATE, "placed": DATE, "counted": DATE, "edited": DATE,
    # The sum in the `reason`: forecast - missed + spare - (stock + on_order - unusable) = need.
    "forecast": NUMBER, "missed": NUMBER, "spare": NUMBER, "stock": NUMBER, "on_order": NUMBER,
    "unusable": NUMBER, "some_later": YES_NO, "need": NUMBER, "real_need": YES_NO, "reason": TEXT,
    # `stock` is NaN if nothing is on record. If `estimated`, it is from low to high 9 times in 10.
    # A count outside least to most is wildly unlikely. `count_worth` is the money that one would save.
    "estimated": YES_NO, "stock_low": NUMBER, "stock_high": NUMBER, "least_count": NUMBER,
    "most_count": NUMBER, "count_worth": NUMBER, "sold_last_week": NUMBER,
    # The order for any count: `fill_up` less `on_order` less the count, rounded up to what can be ordered;
    # none if the count is not under `reorder_below`; but in any case from `least_order` to `most_order`.
    "fill_up": NUMBER, "reorder_below": NUMBER, "least_order": NUMBER, "most_order": NUMBER,
    # `order` is the manager's `edit`, or else what we `suggested`.
    "suggested": NUMBER, "edit": NUMBER, "order": NUMBER, "packs": NUMBER, "value": NUMBER, "by_day": TEXT,
    # The bits of `ordering.Flag`, their labels and their advice. `look` marks the few that deserve the time.
    "flags": WHOLE, "attention": TEXT, "advice": TEXT, "at_stake": NUMBER, "look": YES_NO,
}  # fmt: skip

# One row per day of the lines of goods that keep for one day.
ORDER_DAYS: Columns = {
    "row": WHOLE, "date": DATE, "forecast": NUMBER, "on_order": NUMBER, "suggested": NUMBER, "order": NUMBER,
}  # fmt: skip

_UNKNOWN = {TEXT: "", NUMBER: float("nan"), DATE: pd.NaT}


def conform(table: pd.DataFrame, columns: Columns) -> pd.DataFrame:
    """The table with exactly these columns and types; those that it lacks are filled as unknown."""
    table = table.reset_index(drop=True)
    filled = {}
    for name, kind in columns.items():
        if name not in table:
            filled[name] = pd.Series(_UNKNOWN.get(kind, 1), index=table.index, dtype=kind)
            continue
        values = table[name]
        if kind == TEXT and values.hasnans:
            values = values.fillna("")
        filled[name] = values if values.dtype == kind else values.astype(kind)
    return pd.DataFrame(filled, copy=False)


def declared(table: pd.DataFrame, columns: Columns) -> pd.DataFrame:
    """Like `conform`, for a table that we made ourselves: a missing column is a mistake, and fails."""
    return conform(table[list(columns)], columns)


def empty(columns: Columns) -> pd.DataFrame:
    return _empty(tuple(columns.items())).copy(deep=False)


@cache
def _empty(columns: tuple[tuple[str, str], ...]) -> pd.DataFrame:
    return conform(pd.DataFrame(), dict(columns))
