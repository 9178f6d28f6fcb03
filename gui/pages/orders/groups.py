"""The entries of the supplier list: those due today, all of them, and each one."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.i18n import tr, tr_count
from forecasting.sheets import NO_SUPPLIER
from gui import formats
from gui.state.order_edits import Supplier

DUE, ALL = "due", "all"


@dataclass(frozen=True)
class Group:
    key: str  # DUE, ALL, or "=" and a supplier's name
    title: str
    state: str
    total: str
    marked: int
    members: frozenset[Supplier]
    to_send: tuple[Supplier, ...]  # the members with something to order
    heading: str = ""  # stands above this entry

    @property
    def supplier(self) -> str | None:
        return self.key[1:] if self.key.startswith("=") else None

    def holds(self, lines: pd.DataFrame) -> np.ndarray:
        mask = np.zeros(len(lines), dtype=bool)
        stores, suppliers = np.asarray(lines["store"]), lines["supplier"]
        for store in {store for store, _ in self.members}:
            rows = np.flatnonzero(stores == store)
            mask[rows] = suppliers.take(rows).isin([name for at, name in self.members if at == store])
        return mask


def list_groups(suppliers: pd.DataFrame) -> list[Group]:
    """`suppliers` is `OrderPlan.suppliers`. A supplier's orders for several stores share one entry."""
    orders = list(suppliers.sort_values(["next_order", "supplier"]).itertuples())
    due = [order for order in orders if order.due]
    groups = [
        _group(DUE, tr("Due today"), _count(due), due),
        _group(ALL, tr("All suppliers"), _count(orders), orders),
    ]
    by_name: dict[str, list] = {}
    for order in orders:
        by_name.setdefault(order.supplier, []).append(order)
    last_heading = ""
    for name, own in by_name.items():
        heading = tr("Today") if own[0].due else tr("Later")
        groups.append(
            _group(f"={name}", name or tr(NO_SUPPLIER), _state(own), own, heading * (heading != last_heading))
        )
        last_heading = heading
    return groups


def _group(key: str, title: str, state: str, orders: list, heading: str = "") -> Group:
    value = np.nansum([order.value for order in orders])
    units = sum(order.units for order in orders)
    money = formats.money(value, 0)
    if any(order.unpriced for order in orders):
        money = tr("{money} or more", money=money)
    return Group(
        key,
        title,
        state,
        total=money if value else tr_count("{count} unit", "{count} units", round(units)) if units else "",
        marked=sum(order.look for order in orders),
        members=frozenset((order.store, order.supplier) for order in orders),
        to_send=tuple((order.store, order.supplier) for order in orders if order.lines),
        heading=heading,
    )


def _count(orders: list) -> str:
    count = sum(order.lines > 0 for order in orders)
    return tr_count("{count} order", "{count} orders", count) if count else tr("Nothing to order")


def _state(orders: list) -> str:
    first, lines = orders[0], sum(order.lines for order in orders)
    if not first.due and pd.notna(first.placed):
        return tr("Placed, more needed") if lines else tr("Placed {day}", day=formats.day_name(first.placed))
    if not first.due:
        return tr("Order on {day}", day=formats.day_name(first.next_order))
    if not lines:
        return tr("Nothing to order")
    if any(order.gap for order in orders):
        return tr_count("{count} line, below minimum", "{count} lines, below minimum", lines)
    if first.cutoff:
        return tr_count("{count} line, by {time}", "{count} lines, by {time}", lines, time=first.cutoff)
    return tr_count("{count} line", "{count} lines", lines)
