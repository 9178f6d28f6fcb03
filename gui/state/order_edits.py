"""Placing orders, and what becomes of them."""

from collections.abc import Mapping, Sequence
from datetime import date

from forecasting import shop as shops
from forecasting.errors import InputError
from forecasting.ordering import lines_to_place
from gui.formats import counted
from gui.state.edits import Context, Edit, Undo, restore_quantities

Supplier = tuple[str, str]  # store and supplier


def place_orders(suppliers: Sequence[Supplier]) -> Edit:
    def run(at: Context) -> Undo:
        def undo() -> None:
            for order_id, (_, lines) in zip(placed, orders, strict=True):
                shops.cancel_order(at.shop, order_id)
                restore_quantities(at, set(zip(lines["store"], lines["sku"], strict=True)))

        if at.plan is None:
            raise InputError("", "The order is being worked out again.", "Check it, then mark it as placed.")
        # Taken from the plan of this moment, so that a second click finds nothing left to place.
        orders = [(supplier, lines_to_place(at.plan, store, supplier)) for store, supplier in suppliers]
        orders = [(supplier, lines) for supplier, lines in orders if len(lines)]
        if not orders:
            raise InputError(
                "", "This order is already marked as placed.", "You will find it under Deliveries."
            )
        placed = shops.place_orders(at.shop, orders, at.today)
        return undo

    return Edit("marking as placed", f"{counted(len(suppliers), 'order')} marked as placed.", run)


def receive_orders(
    order_ids: Sequence[int], units: Mapping[str, float] | None = None, day: date | None = None
) -> Edit:
    def run(at: Context) -> None:
        for order_id in order_ids:
            shops.receive_order(at.shop, order_id, units, day)

    return Edit("", f"{counted(len(order_ids), 'order')} marked as received.", run)


def change_order(order_id: int, units: Mapping[str, float] | None = None, due: date | None = None) -> Edit:
    def run(at: Context) -> Undo:
        lines = at.records.deliveries
        lines = lines[(lines["order_id"] == order_id) & (lines["status"] == "open")]
        totals = lines.groupby("sku")["units"].sum()
        shops.change_order(at.shop, order_id, units, due)
        return lambda: shops.change_order(
            at.shop, order_id, {sku: totals[sku] for sku in units or {}}, due and lines["due"].min().date()
        )

    return Edit("change to a placed order", "The order is changed.", run)


def cancel_order(order_id: int) -> Edit:
    return Edit("", "The order is cancelled.", lambda at: shops.cancel_order(at.shop, order_id))


def reopen_order(order_id: int) -> Edit:
    return Edit("", "The order is on its way again.", lambda at: shops.reopen_order(at.shop, order_id))
