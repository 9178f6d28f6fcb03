"""Delivery notes and purchase histories: goods received, which settle the orders that they match."""

import numpy as np
import pandas as pd

from forecasting import tables

_EARLIEST_DAYS, _LATEST_DAYS = 3, 14  # before and after the day on which an order was due
_RECEIPT = ["supplier", "store", "date"]


def settle_receipts(orders: pd.DataFrame, lines: pd.DataFrame) -> pd.DataFrame:
    """`orders` are `tables.DELIVERIES`, and `lines` are `tables.LISTED_LINES`.

    What a supplier brought to a store on one day is a receipt. One that matches no order becomes an order
    of its own, with a negative id.
    """
    lines = lines[lines["kind"] == "delivery"]
    if lines.empty:
        return orders
    lines = lines[lines["rank"] == lines.groupby([*_RECEIPT, "key"])["rank"].transform("max")]
    lines = lines.assign(receipt=lines.groupby(_RECEIPT).ngroup())
    # An item is not short while a line that nobody has matched yet might be it.
    is_whole = ((lines["sku"] != "") | lines["decided"]).groupby(lines["receipt"]).all()
    came = (
        lines[lines["sku"] != ""]
        .groupby(["receipt", *_RECEIPT, "sku"], as_index=False)
        .agg(came=("delivered", "sum"), note_id=("rank", "max"))
    )
    came["came"] = came["came"].clip(lower=0)
    orders = orders.assign(slot=orders.groupby(["order_id", "due"], dropna=False).ngroup())
    slots = _match(orders[orders["status"] != "cancelled"], came)
    came["slot"] = came["receipt"].map(slots).fillna(-1).astype(int)

    heads = (
        came[came["slot"] >= 0]
        .groupby("slot")
        .agg(date=("date", "first"), note_id=("note_id", "max"), receipt=("receipt", "first"))
    )
    head = heads.reindex(orders["slot"]).set_axis(orders.index)
    units = orders[["slot", "sku"]].merge(came[["slot", "sku", "came"]], how="left")["came"].to_numpy()
    units = np.where(orders.duplicated(["slot", "sku"]) & ~np.isnan(units), 0, units)
    settled = ~np.isnan(units) | head["receipt"].map(is_whole).eq(True)
    orders = orders.assign(
        status=orders["status"].mask(settled, "received"),
        units=orders["units"].mask(settled, np.nan_to_num(units)),
        due=orders["due"].mask(settled, head["date"]),
        note_id=head["note_id"].where(settled),
    )

    others = came.merge(orders[["slot", "sku"]].drop_duplicates(), how="left", indicator=True)
    others = others[others["_merge"] == "left_only"]
    order = orders.drop_duplicates("slot").set_index("slot").reindex(others["slot"]).set_axis(others.index)
    others = others.assign(
        order_id=order["order_id"].fillna(-1 - others["receipt"]),
        supplier=order["supplier"].fillna(others["supplier"]),
        placed=order["placed"],
        ordered=np.where(others["slot"] >= 0, 0, np.nan),
        units=others["came"],
        due=others["date"],
        status="received",
    )
    both = [tables.conform(table, tables.DELIVERIES) for table in (orders, others)]
    return pd.concat(both, ignore_index=True)


def _match(orders: pd.DataFrame, came: pd.DataFrame) -> dict[int, int]:
    """Receipt -> slot, which is one day's delivery of an order. The nearest in time go first."""
    orders = orders[orders["ordered"] > 0]
    pairs = came.merge(orders, on=["store", "sku"], suffixes=("", "_ordered"))
    late = (pairs["date"] - pairs["due"].fillna(pairs["date"])).dt.days
    names = pairs[["supplier", "supplier_ordered"]]
    fits = (
        ((names["supplier"] == names["supplier_ordered"]) | (names == "").any(axis=1))
        & late.between(-_EARLIEST_DAYS, _LATEST_DAYS)
        & ~(pairs["placed"] > pairs["date"])
    )
    shared = (
        pairs.assign(off=late.abs())[fits]
        .groupby(["off", "receipt", "slot"])
        .size()
        .reset_index(name="lines")
    )
    # A few items on another day are a back order, not this order with most of it missing.
    share = shared["lines"] / shared["slot"].map(orders["slot"].value_counts())
    shared = shared[(share >= 0.5) | (shared["off"] == 0)].sort_values(
        ["off", "lines"], ascending=[True, False]
    )
    slots: dict[int, int] = {}
    taken = set()
    for receipt, slot in zip(shared["receipt"], shared["slot"], strict=True):
        if receipt not in slots and slot not in taken:
            slots[receipt] = slot
            taken.add(slot)
    return slots
