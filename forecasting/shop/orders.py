"""Placed orders, so that nothing is ordered twice.

A line keeps what was first `ordered` and `promised`, and our `suggested` figure, whatever becomes of it.
"""

import sqlite3
from collections.abc import Mapping
from datetime import date

import pandas as pd

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop.database import put, select
from forecasting.shop.entries import store_figures
from forecasting.shop.goods import end_moves
from forecasting.shop.shop_file import Change, Shop

_LINE = {**tables.ON_ORDER, "suggested": tables.NUMBER}
Quantities = Mapping[str, float]  # by sku
_DROP_UNCONFIRMED = """
DELETE FROM orders WHERE order_id IN (
    SELECT order_id FROM order_lines JOIN orders USING (order_id)
    WHERE status = 'unconfirmed' AND supplier = ?1 AND store = ?3
    GROUP BY order_id HAVING placed = ?2 OR min(due) > ?2)
"""


def place_order(shop: Shop, supplier: str, lines: pd.DataFrame, placed: date | None = None) -> int:
    """`lines` has store, sku, units, due and suggested. Clears those items' edits; gives the id."""
    return place_orders(shop, [(supplier, lines)], placed)[0]


def place_orders(shop: Shop, orders: list[tuple[str, pd.DataFrame]], placed: date | None = None) -> list[int]:
    """Several suppliers' orders, all or none."""
    placed = placed or date.today()
    with shop.writing("after order") as change:
        ids = _store_orders(change, orders, placed, "open")
        for _, lines in orders:
            _clear_edits(change, lines, placed)
    return ids


def note_sent_orders(
    shop: Shop, orders: list[tuple[str, pd.DataFrame]], sent: date | None = None
) -> list[int]:
    """Orders that were printed or sent but not marked as placed. They become `Records.unconfirmed`."""
    with shop.writing() as change:
        return _store_orders(change, orders, sent or date.today(), "unconfirmed")


def confirm_order(shop: Shop, order_id: int, was_placed: bool) -> None:
    """The manager's word on an unconfirmed order."""
    with shop.writing() as change:
        lines = _lines_of(change.db, order_id, "unconfirmed")
        change.alters_shelf_on(lines["due"].dropna())
        if was_placed:
            put(change.db, "order_lines", lines.assign(status="open"))
            _clear_edits(change, lines, date.today())
        else:
            change.db.execute("DELETE FROM orders WHERE order_id = ?", (int(order_id),))


def _store_orders(
    change: Change, orders: list[tuple[str, pd.DataFrame]], day: date, status: str
) -> list[int]:
    ids = []
    for supplier, lines in orders:
        lines = tables.conform(lines, _LINE)
        if lines.empty:
            raise InputError("", tr("This order has no lines."), tr("Type a quantity for at least one item."))
        _check_units(lines["units"])
        # A sheet that was printed twice, or printed and then marked, is one order.
        replaced = [(supplier, f"{day:%Y-%m-%d}", store) for store in lines["store"].unique()]
        change.db.executemany(_DROP_UNCONFIRMED, replaced)
        ids.append(store_order(change.db, supplier, lines, day, status=status))
        change.alters_shelf_on(lines["due"].dropna())
    return ids


def _clear_edits(change: Change, lines: pd.DataFrame, day: date) -> None:
    lines = tables.conform(lines, _LINE)
    end_moves(change, lines["sku"].unique())
    store_figures(change, "order_edits", dict.fromkeys(zip(lines["store"], lines["sku"], strict=True)), day)


def store_order(
    db: sqlite3.Connection,
    supplier: str,
    lines: pd.DataFrame,
    placed: date | None = None,
    import_rank: int | None = None,
    status: str = "open",
) -> int:
    """An order is either `placed` by the manager or listed by an import."""
    row = (supplier, placed and f"{placed:%Y-%m-%d}", import_rank)
    order_id = db.execute("INSERT INTO orders (supplier, placed, rank) VALUES (?, ?, ?)", row).lastrowid
    assert order_id is not None
    lines = tables.conform(lines, _LINE)
    put(
        db,
        "order_lines",
        lines.assign(order_id=order_id, status=status, ordered=lines["units"], promised=lines["due"]),
    )
    return order_id


def receive_order(
    shop: Shop, order_id: int, units: Quantities | None = None, day: date | None = None
) -> None:
    """`units` gives what came, for items where that differs from the order.

    With no `day`, goods came when they were due, or today if that is earlier. Only the first of an item's
    deliveries can come early: the later ones, as of daily bread, stay on their way.
    """
    with shop.writing() as change:
        before = _lines_of(change.db, order_id, "open")
        lines = _with_units(before, units or {})
        today = pd.Timestamp(day or date.today()).normalize()
        is_first = ~(lines["due"] > lines.groupby(["store", "sku"])["due"].transform("min"))
        came = is_first | (lines["due"] <= today)
        when = lines["due"].where(lines["due"] <= today, today)
        if day is not None:
            when = when.where(lines.duplicated(["store", "sku"], keep=False), today)
        status = lines["status"].mask(came, "received")
        _update(change, before, lines.assign(status=status, due=lines["due"].mask(came, when)))


def change_order(shop: Shop, order_id: int, units: Quantities | None = None, due: date | None = None) -> None:
    """New quantities for some items, or a new day for the first delivery, or both.

    They are for what is still to come or, if all has come, correct what did.
    """
    with shop.writing() as change:
        before = _lines_of(change.db, order_id, "open", "received")
        if (before["status"] == "open").any():
            before = before[before["status"] == "open"]
        lines = _with_units(before, units or {})
        if due is not None:
            later_by = (lines["due"] - lines.groupby(["store", "sku"])["due"].transform("min")).fillna(
                pd.Timedelta(0)
            )
            lines = lines.assign(due=pd.Timestamp(due) + later_by)
        _update(change, before, lines)


def cancel_order(shop: Shop, order_id: int) -> None:
    """Cancels what has not come yet."""
    with shop.writing() as change:
        lines = _lines_of(change.db, order_id, "open")
        _update(change, lines, lines.assign(status="cancelled"))


def reopen_order(shop: Shop, order_id: int) -> None:
    """Takes back a receipt or a cancellation: the order is again as it was placed."""
    with shop.writing() as change:
        lines = _lines_of(change.db, order_id, "received", "cancelled")
        _update(change, lines, lines.assign(status="open", units=lines["ordered"], due=lines["promised"]))


def _update(change: Change, before: pd.DataFrame, after: pd.DataFrame) -> None:
    put(change.db, "order_lines", after)
    change.alters_shelf_on(pd.concat([before["due"], after["due"]]).dropna().unique())


def _lines_of(db: sqlite3.Connection, order_id: int, *statuses: str) -> pd.DataFrame:
    query = f"SELECT * FROM order_lines WHERE order_id = {int(order_id)} ORDER BY due, id"
    lines = select(db, query, {**tables.DELIVERIES, "promised": tables.DATE})
    lines = lines[lines["status"].isin(statuses)]
    if lines.empty:
        raise InputError("", tr("That order has changed meanwhile."), tr("Look at the list of orders again."))
    return lines


def _with_units(lines: pd.DataFrame, units: Quantities) -> pd.DataFrame:
    """An item with several deliveries shares its new total among them as it did the old."""
    _check_units(pd.Series(units, dtype=float))
    if strangers := set(units) - set(lines["sku"]):
        raise InputError(
            "", tr("{item} is not on this order.", item=min(strangers)), tr("Place a new order for it.")
        )
    wanted = lines["sku"].map(units).astype(float)
    weight = (
        lines["units"]
        .where(lines["units"].groupby(lines["sku"]).transform("sum") > 0, 1)
        .groupby(lines["sku"])
    )
    so_far = wanted * (weight.cumsum() / weight.transform("sum"))
    so_far = so_far.round().where(wanted % 1 == 0, so_far.round(3))
    shares = (so_far - so_far.groupby(lines["sku"]).shift(fill_value=0)).round(3)
    return lines.assign(units=shares.where(wanted.notna(), lines["units"]))


def _check_units(units: pd.Series) -> None:
    if not units.between(0, float("inf"), inclusive="left").all():
        raise InputError("", tr("A quantity is missing or below zero."), tr("Type 0 to order none."))
