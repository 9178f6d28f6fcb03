"""The Deliveries page: placed orders, to receive, change or cancel."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from forecasting.sheets import NO_SUPPLIER, placed_sheet
from gui.dialogs.calendar_entries import ChooseDay
from gui.dialogs.messages import ask
from gui.dialogs.print_preview import PrintPreview
from gui.pages.base import SessionView, page_head, table_card, with_names
from gui.state import order_edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import Line, button, column, framed, row

_ORDERS = [
    Column("name", "Supplier", width=150),
    Column("store", "Store", width=110),
    Column("state", "State", width=116),
    Column("placed", "Placed", "day", 92),
    Column("due", "Delivery", "day", 92),
    Column("lines", "Lines", "quantity", 54),
]
_LINES = [
    Column("name", "Item", width=180),
    Column("sku", "Code", hidden=True),
    Column("suggested", "Our figure", "quantity", 84),
    Column("units", "Quantity", "quantity", 84, "Type what is really coming.", editable=True, boxed=True),
]
_LATE, _OPEN, _RECEIVED, _CANCELLED = _STATES = ("Late", "On the way", "Received", "Cancelled")


class DeliveriesPage(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        empty = "Orders that you mark as placed appear here, and count as on their way."
        self.orders = TableView("Placed orders", TableModel(_ORDERS, ["order_id"]), empty, "name")
        self.lines = TableView("Lines of the order", TableModel(_LINES, ["order_id", "sku"]), grow="name")
        self.lines.typing_column = "units"
        self._about, self._chosen = Line(look="muted"), Line(look="heading")
        self.receive_button = button("Mark as received", self._receive, "primary")
        self.date_button = button("Change the day…", self._change_day)
        self.cancel_button = button("Cancel the order…", self._cancel)
        self.reopen_button = button(
            "Reopen", lambda: session.apply(order_edits.reopen_order(self._order_id()))
        )
        self.print_button = button("Print…", self._print)
        actions = row(self.date_button, self.cancel_button, self.reopen_button, self.print_button)
        actions.addStretch(1)
        self._detail = framed(column(self._chosen, self.lines, actions, margin=12))
        self._detail.setFixedWidth(480)
        orders = table_card(self.orders)
        body = row(orders, self._detail, spacing=10, grow=orders)
        head = page_head(Line("Deliveries", "title"), self._about, self.receive_button)
        self.setLayout(column(head, body, spacing=10, grow=body))
        self.orders.chosen.connect(self._show_order)
        self.lines.source.edited.connect(self._save_typed)

    def refresh(self) -> None:
        orders = list_orders(self.in_store(self.snapshot.records.deliveries), self.snapshot.today)
        late = "A late order is taken to have come on its day. If it did not, change the day or cancel it."
        usual = "If a delivery comes short, type what came, then mark it as received."
        self._about.setText(late if (orders["state"] == _LATE).any() else usual)
        self.orders.leave_out(*self.store_column())
        self.orders.source.set_table(orders, in_place=True)
        if len(orders) and not self.orders.currentIndex().isValid():
            self.orders.go_to(0)
        self._show_order()

    def _show_order(self) -> None:
        order, records = self.orders.current_row(), self.snapshot.records
        is_open = order is not None and order["state"] in (_LATE, _OPEN)
        self.receive_button.setEnabled(bool(self._open_ids()))
        self.date_button.setEnabled(is_open)
        self.cancel_button.setEnabled(is_open)
        self.reopen_button.setEnabled(not is_open)
        self._detail.setVisible(order is not None)
        self._chosen.setText("" if order is None else order["name"])
        lines = records.deliveries[
            records.deliveries["order_id"] == (-1 if order is None else order["order_id"])
        ]
        lines = lines[lines["status"] == "open"] if is_open else lines
        totals = lines.groupby(["order_id", "sku"], as_index=False)[["units", "suggested"]].sum(min_count=1)
        self.lines.source.set_table(with_names(totals, records.products).sort_values("name"), in_place=True)

    def _order_id(self) -> int:
        return int(self._chosen_value("order_id"))

    def _chosen_value(self, key: str) -> Any:
        return self.orders.source.value(self.orders.currentIndex().row(), key)

    def _open_ids(self) -> list[int]:
        rows = self.orders.selected_rows()
        return rows["order_id"][rows["state"].isin([_LATE, _OPEN])].tolist()

    def _save_typed(self, key: str, rows: pd.DataFrame, values: list[float | None]) -> None:
        units = {sku: value or 0.0 for sku, value in zip(rows["sku"], values, strict=True)}
        self.session.apply(order_edits.change_order(int(rows["order_id"].iloc[0]), units))

    def _receive(self) -> None:
        self.lines.commit_typing()
        self.session.apply(order_edits.receive_orders(self._open_ids()))

    def _change_day(self) -> None:
        def save(day: date) -> None:
            self.session.apply(order_edits.change_order(order_id, due=day))

        order_id, due = self._order_id(), pd.Timestamp(self._chosen_value("due"))
        ChooseDay(
            self,
            "Change the delivery day",
            "When the goods will be, or were, on the shelf.",
            max(due.date(), self.snapshot.today),
            save,
        ).open()

    def _cancel(self) -> None:
        edit = order_edits.cancel_order(self._order_id())
        text = (
            "Its goods no longer count as on their way, so they may be ordered again. Tell the supplier too."
        )
        ask(
            self,
            "Cancel this order?",
            text,
            "Yes, it is not coming",
            lambda: self.session.apply(edit),
            "Keep the order",
        )

    def _print(self) -> None:
        records, order_id = self.snapshot.records, self._order_id()
        PrintPreview(
            self, self.session, f"Order {self._chosen.text()}", lambda: [placed_sheet(records, order_id)]
        ).open()


def list_orders(deliveries: pd.DataFrame, today: date) -> pd.DataFrame:
    """The late ones, then those on their way, then the others, the latest first."""
    is_open = deliveries["status"] == "open"
    lines = deliveries.assign(
        open_due=deliveries["due"].where(is_open),
        is_open=is_open,
        came=deliveries["status"] == "received",
        item=deliveries["sku"].where(deliveries["units"] > 0),
    )
    orders = lines.groupby("order_id", as_index=False).agg(
        name=("supplier", "first"),
        store=("store", "first"),
        placed=("placed", "first"),
        due=("due", "min"),
        next_due=("open_due", "min"),
        last_due=("open_due", "max"),
        is_open=("is_open", "any"),
        came=("came", "any"),
        lines=("item", "nunique"),
    )
    late = orders["last_due"] < pd.Timestamp(today)
    state = np.select([late, orders["is_open"], orders["came"]], [0, 1, 2], 3)
    orders = orders.assign(
        name=orders["name"].replace("", NO_SUPPLIER),
        due=orders["next_due"].fillna(orders["due"]),
        state=np.array(_STATES)[state],
        state_tone=np.array(["warning", "strong", "muted", "muted"])[state],
        urgency=np.minimum(state, 2),
    )
    return orders.sort_values(["urgency", "order_id"], ascending=[True, False], ignore_index=True)
