"""The Deliveries page: placed orders, to receive, change or cancel."""

from datetime import date
from enum import IntEnum
from typing import Any

import numpy as np
import pandas as pd

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_later
from forecasting.sheets import NO_SUPPLIER, placed_sheet
from gui import formats
from gui.dialogs.calendar_entries import ChooseDay
from gui.dialogs.messages import ask
from gui.dialogs.print_preview import PrintPreview
from gui.dialogs.suppliers.review import review
from gui.pages.base import SessionView, page_head, table_card, with_names
from gui.state import edits, order_edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import Line, button, column, framed, row

_ORDERS = [
    Column("name", tr_later("Supplier"), width=170),
    Column("store", tr_later("Store"), width=110),
    Column("state", tr_later("State"), width=124),
    Column("placed", tr_later("Placed"), "day", 92, optional=True),
    Column("due", tr_later("Delivery"), "day", 92),
    Column("lines", tr_later("Lines"), "quantity", 54, optional=True),
    Column(
        "short", tr_later("Short"), "quantity", 54, tr_later("Lines of which less came than was ordered.")
    ),
]
_LINES = [
    Column("name", tr_later("Item"), width=170),
    Column("sku", tr_later("Code"), hidden=True),
    Column("suggested", tr_later("Our figure"), "quantity", 70, hidden=True),
    Column("ordered", tr_later("Ordered"), "quantity", 70),
    Column(
        "units",
        tr_later("Came or coming"),
        "quantity",
        116,
        tr_later("Type what came, or is really coming."),
        editable=True,
        boxed=True,
    ),
    Column("short", tr_later("Short"), "quantity", 66),
]


class Stage(IntEnum):
    SENT = 0  # but not marked as placed
    LATE = 1  # by an imported list
    ON_THE_WAY = 2
    PRESUMED = 3  # its day has passed, and nobody has said that it did not come
    RECEIVED = 4
    CANCELLED = 5


_STATES = {
    Stage.SENT: (tr_later("Sent. Placed?"), "warning"),
    Stage.LATE: (tr_later("Late"), "warning"),
    Stage.ON_THE_WAY: (tr_later("On the way"), "strong"),
    Stage.PRESUMED: (tr_later("Taken as received"), "muted"),
    Stage.RECEIVED: (tr_later("Received"), "muted"),
    Stage.CANCELLED: (tr_later("Cancelled"), "muted"),
}
_OPEN = (Stage.LATE, Stage.ON_THE_WAY, Stage.PRESUMED)


class DeliveriesPage(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        empty = tr("Orders that you mark as placed appear here, and count as on their way.")
        self.orders = TableView(tr_later("Placed orders"), TableModel(_ORDERS, ["order_id"]), empty, "name")
        self.lines = TableView(
            tr_later("Lines of the order"), TableModel(_LINES, ["order_id", "sku"]), grow="name"
        )
        self.lines.typing_column = "units"
        self.lines.source.doubting["units"] = _doubt_units
        about = tr(
            "Orders are taken to come on their day. If one comes short, type what came or import the note."
        )
        self._about, self._chosen = Line(about, "muted"), Line(look="heading")
        self.receive_button = button(tr("Mark as received"), self._receive, "primary")
        self.date_button = button(tr("Change the day…"), self._change_day)
        self.cancel_button = button(tr("Cancel the order…"), self._cancel)
        self.reopen_button = button(
            tr("Reopen"), lambda: session.apply(order_edits.reopen_order(self._order_id()))
        )
        self.print_button = button(tr("Print…"), self._print, "link")
        self.placed_button = button(tr("It was placed"), lambda: self._confirm(was_placed=True))
        self.forget_button = button(tr("It was not"), lambda: self._confirm(was_placed=False))
        self.note_button = button(tr("The delivery note…"), self._review_note, "link")
        actions = row(
            self.placed_button,
            self.forget_button,
            self.date_button,
            self.cancel_button,
            self.reopen_button,
        )
        actions.addStretch(1)
        heading = row(self._chosen, self.note_button, self.print_button, grow=self._chosen)
        self._detail = framed(column(heading, self.lines, actions, margin=12))
        body = row(table_card(self.orders), self._detail, spacing=10)
        body.setStretch(0, 6)
        body.setStretch(1, 5)
        head = page_head(Line(tr("Deliveries"), "title"), self._about, self.receive_button)
        self.setLayout(column(head, body, spacing=10, grow=body))
        self.orders.chosen.connect(self._show_order)
        self.lines.source.edited.connect(self._save_typed)

    def refresh(self) -> None:
        records = self.snapshot.records.as_entered
        lines = self.in_store(pd.concat([records.deliveries, records.unconfirmed]))
        orders = list_orders(lines, self.snapshot.today)
        self.orders.leave_out(*self.store_column(), *["short"] * bool(orders["short"].isna().all()))
        self.orders.source.set_table(orders, in_place=True)
        if len(orders) and not self.orders.currentIndex().isValid():
            self.orders.go_to(0)
        self._show_order()

    def _show_order(self) -> None:
        order, records = self.orders.current_row(), self.snapshot.records
        self.receive_button.setEnabled(bool(self._open_ids()))
        self._detail.setVisible(order is not None)
        if order is None:
            return
        stage = order["stage"]
        for buttons, is_offered in (
            ((self.date_button, self.cancel_button), stage in _OPEN),
            ((self.reopen_button,), stage > Stage.PRESUMED and not order["is_noted"]),
            ((self.placed_button, self.forget_button), stage == Stage.SENT),
            ((self.note_button,), order["is_noted"]),
            ((self.print_button,), stage != Stage.SENT),
        ):
            for each in buttons:
                each.setVisible(bool(is_offered))
        self._chosen.setText(order["name"])
        lines = order_edits.changeable_lines(records, order["order_id"])
        totals = lines.groupby(["order_id", "sku"], as_index=False)[
            ["ordered", "units", "suggested", "note_id"]
        ]
        totals = with_names(totals.sum(min_count=1), records.products).sort_values("name")
        short = (totals["ordered"] - totals["units"]).round(3)
        self.lines.source.set_table(
            totals.assign(short=short.where(short > 0), short_tone="accent"), in_place=True
        )

    def _order_id(self) -> int:
        return int(self._chosen_value("order_id"))

    def _chosen_value(self, key: str) -> Any:
        return self.orders.source.value(self.orders.currentIndex().row(), key)

    def _open_ids(self) -> list[int]:
        rows = self.orders.selected_rows()
        return rows["order_id"][rows["stage"].isin(_OPEN)].tolist()

    def _save_typed(self, key: str, rows: pd.DataFrame, values: list[float | None]) -> None:
        if rows["note_id"].notna().any():
            cause, remedy = (
                tr("This is what the delivery note says."),
                tr("If less came, record the rest as waste, or undo the import under Data."),
            )
            self.session.failed.emit(InputError("", cause, remedy))
            self._show_order()
            return
        if self._chosen_value("stage") in (Stage.SENT, Stage.CANCELLED):
            cause, remedy = (
                tr("This order does not count as placed."),
                tr("Say first that it was placed, or reopen it."),
            )
            self.session.failed.emit(InputError("", cause, remedy))
            self._show_order()
            return
        units = {sku: value or 0.0 for sku, value in zip(rows["sku"], values, strict=True)}
        self.session.apply(order_edits.change_order(int(rows["order_id"].iloc[0]), units))

    def _review_note(self) -> None:
        lines = self.snapshot.records.as_entered.deliveries
        note_id = lines["note_id"][lines["order_id"] == self._order_id()].max()
        review(self, self.session, [each for each in self.snapshot.imports if each.id == note_id], True)

    def _confirm(self, was_placed: bool) -> None:
        self.session.apply(edits.confirm_order(self._order_id(), was_placed))

    def _receive(self) -> None:
        self.lines.commit_typing()
        self.session.apply(order_edits.receive_orders(self._open_ids()))

    def _change_day(self) -> None:
        def save(day: date) -> None:
            self.session.apply(order_edits.change_order(order_id, due=day))

        order_id, due = self._order_id(), pd.Timestamp(self._chosen_value("due"))
        ChooseDay(
            self,
            tr("Change the delivery day"),
            tr("When the goods will be, or were, on the shelf."),
            max(due.date(), self.snapshot.today),
            save,
        ).open()

    def _cancel(self) -> None:
        edit = order_edits.cancel_order(self._order_id())
        text = tr(
            "Its goods no longer count as on their way, so they may be ordered again. Tell the supplier too."
        )
        ask(
            self,
            tr("Cancel this order?"),
            text,
            tr("Yes, it is not coming"),
            lambda: self.session.apply(edit),
            tr("Keep the order"),
        )

    def _print(self) -> None:
        records, order_id = self.snapshot.records, self._order_id()
        PrintPreview(
            self,
            self.session,
            tr("Order {supplier}", supplier=self._chosen.text()),
            lambda: [placed_sheet(records, order_id)],
        ).open()


def _doubt_units(line: pd.Series, units: float) -> str:
    if not units > 3 * line["ordered"] + 20:
        return ""
    figures = {"units": formats.quantity(units), "ordered": formats.quantity(line["ordered"])}
    return tr("Did {units} of {name} come? You ordered {ordered}.", name=line["name"], **figures)


def list_orders(deliveries: pd.DataFrame, today: date) -> pd.DataFrame:
    """Those that need an answer, then those on their way, then the others, the latest first."""
    status = deliveries["status"]
    lines = deliveries.assign(
        open_due=deliveries["due"].where(status == "open"),
        is_open=status == "open",
        came=status == "received",
        is_noted=deliveries["note_id"].notna(),
        is_sent=status == "unconfirmed",
        item=deliveries["sku"].where((deliveries["units"] > 0) | (deliveries["ordered"] > 0)),
        short=deliveries["sku"].where(deliveries["units"] < deliveries["ordered"]),
    )
    orders = lines.groupby("order_id", as_index=False).agg(
        name=("supplier", "first"),
        store=("store", "first"),
        placed=("placed", "first"),
        due=("due", "min"),
        next_due=("open_due", "min"),
        last_due=("open_due", "max"),
        **{name: (name, "any") for name in ("is_open", "came", "is_noted", "is_sent")},
        lines=("item", "nunique"),
        short=("short", "nunique"),
    )
    passed = orders["last_due"] < pd.Timestamp(today)
    tests = [
        orders["is_sent"],
        passed & orders["placed"].isna(),
        orders["is_open"] & ~passed,
        passed,
        orders["came"],
    ]
    stage = np.select(tests, list(Stage)[:-1], Stage.CANCELLED)
    orders = orders.assign(
        name=orders["name"].replace("", tr(NO_SUPPLIER)),
        due=orders["next_due"].fillna(orders["due"]),
        short=orders["short"].where(orders["short"] > 0),
        stage=stage,
        state=[tr(_STATES[each][0]) for each in stage],
        state_tone=[_STATES[each][1] for each in stage],
        urgency=np.minimum(stage, Stage.PRESUMED),
    )
    return orders.sort_values(
        ["urgency", "due", "order_id"], ascending=[True, False, False], ignore_index=True
    )
