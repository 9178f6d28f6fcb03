"""Placing orders, and what becomes of them."""

from collections.abc import Mapping, Sequence
from datetime import date

import pandas as pd

from forecasting import shop as shops
from forecasting.errors import InputError
from forecasting.i18n import tr, tr_count
from forecasting.ordering import OrderPlan, lines_to_place
from forecasting.shop import Records
from gui.state.edits import Context, Edit, Undo, restore_quantities

Supplier = tuple[str, str]  # store and supplier


def place_orders(suppliers: Sequence[Supplier]) -> Edit:
    def run(at: Context) -> Undo:
        def undo() -> None:
            restore_moves()
            for order_id, (_, lines) in zip(placed, orders, strict=True):
                shops.cancel_order(at.shop, order_id)
                restore_quantities(at, set(zip(lines["store"], lines["sku"], strict=True)))

        if at.plan is None:
            raise InputError(
                "", tr("The order is being worked out again."), tr("Check it, then mark it as placed.")
            )
        # Taken from the plan of this moment, so that a second click finds nothing left to place.
        orders = [(supplier, lines_to_place(at.plan, store, supplier)) for store, supplier in suppliers]
        orders = [(supplier, lines) for supplier, lines in orders if len(lines)]
        if not orders:
            raise InputError(
                "", tr("This order is already marked as placed."), tr("You will find it under Deliveries.")
            )
        restore_moves = shops.keep_entries(at.shop)
        placed = shops.place_orders(at.shop, orders, at.today)
        return undo

    outcome = tr_count("{count} order marked as placed.", "{count} orders marked as placed.", len(suppliers))
    return Edit(tr("marking as placed"), outcome, run)


def note_sent(plan: OrderPlan, suppliers: Sequence[Supplier]) -> Edit:
    """Until they are marked as placed, these orders are asked about at the next import."""

    def run(at: Context) -> Undo:
        def undo() -> None:
            for order_id in set(noted) & set(at.shop.load().unconfirmed["order_id"]):
                shops.confirm_order(at.shop, order_id, was_placed=False)

        orders = [(supplier, lines_to_place(plan, store, supplier)) for store, supplier in suppliers]
        # A slow printer may finish after the order was marked as placed.
        placed = at.records.deliveries
        is_new = ~placed["order_id"].isin(plan.records.deliveries["order_id"]) & (placed["status"] == "open")
        orders = [order for order in orders if order[0] not in set(placed["supplier"][is_new])]
        noted = shops.note_sent_orders(at.shop, orders, at.today)
        return undo

    return Edit(tr("note that the order was sent"), "", run, skus=())


def remember_way(supplier: str, way: str, email: str) -> Edit:
    def run(at: Context) -> Undo:
        before = at.records.supplier(supplier)
        shops.set_supplier(at.shop, supplier, {"send_by": way, "email": email})
        return lambda: shops.set_supplier(at.shop, supplier, before)

    return Edit(tr("way of sending"), "", run, skus=())


def receive_orders(
    order_ids: Sequence[int], units: Mapping[str, float] | None = None, day: date | None = None
) -> Edit:
    def run(at: Context) -> None:
        for order_id in order_ids:
            shops.receive_order(at.shop, order_id, units, day)

    return Edit(
        "",
        tr_count("{count} order marked as received.", "{count} orders marked as received.", len(order_ids)),
        run,
    )


def change_order(order_id: int, units: Mapping[str, float] | None = None, due: date | None = None) -> Edit:
    def run(at: Context) -> Undo:
        lines = changeable_lines(at.records, order_id)
        totals = lines.groupby("sku")["units"].sum()
        shops.change_order(at.shop, order_id, units, due)
        return lambda: shops.change_order(
            at.shop, order_id, {sku: totals[sku] for sku in units or {}}, due and lines["due"].min().date()
        )

    return Edit(tr("change to a placed order"), tr("The order is changed."), run)


def changeable_lines(records: Records, order_id: int) -> pd.DataFrame:
    """What is still to come of the order or, if nothing is, all of it."""
    records = records.as_entered
    lines = pd.concat([records.deliveries, records.unconfirmed])
    lines = lines[lines["order_id"] == order_id]
    is_open = lines["status"] == "open"
    return lines[is_open | lines["note_id"].notna()] if is_open.any() else lines


def cancel_order(order_id: int) -> Edit:
    return Edit("", tr("The order is cancelled."), lambda at: shops.cancel_order(at.shop, order_id))


def reopen_order(order_id: int) -> Edit:
    return Edit("", tr("The order is on its way again."), lambda at: shops.reopen_order(at.shop, order_id))
