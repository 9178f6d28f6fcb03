"""The orders to send, each in its supplier's own way."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QLineEdit, QWidget
from shiboken6 import isValid

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_count
from forecasting.ordering import OrderPlan
from forecasting.sheets import NO_SUPPLIER, WAYS, read_addresses
from gui import formats
from gui.dialogs.base import Dialog
from gui.dialogs.suppliers.courier import SUFFIXES, Courier, open_orders_folder
from gui.state import edits, order_edits
from gui.state.order_edits import Supplier
from gui.state.session import Session
from gui.widgets.basics import (
    STRETCH,
    Line,
    button,
    choice_box,
    column,
    framed,
    label,
    row,
    scrolling,
    set_look,
    translated,
)

_ROW_HEIGHT, _FRAME_HEIGHT = 112, 170


class SendOrders(Dialog):
    """`sent` is told of each order that goes out."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        plan: OrderPlan,
        orders: Sequence[Supplier],
        sent: Callable[[Sequence[Supplier]], object],
    ) -> None:
        super().__init__(parent, tr("Send your orders"), tr("Mark as placed"), tr("Close"))
        self._session, self._plan, self._sent, self.out = session, plan, sent, list[Supplier]()
        self.rows = {order: _OrderRow(plan, order, partial(self._send, order)) for order in orders}
        area = scrolling(column(*(framed(own.layout) for own in self.rows.values()), STRETCH))
        self._advice = Line(look="muted")
        self._folder = button(tr("Open the folder"), open_orders_folder, "link")
        self.shop_fields = _missing_shop_fields(plan)
        about_us = label(tr("These go on every order, and are kept in the settings."), "muted")
        heading = [column(about_us, row(*self.shop_fields.values()))] if self.shop_fields else []
        self.lay_out(*heading, area, self._advice, grow=area, foot=(self._folder,))
        self._folder.hide()
        self.accept_button.setEnabled(False)
        self.accept_button.setDefault(False)
        self.fit(880, _FRAME_HEIGHT + _ROW_HEIGHT * (len(orders) + bool(self.shop_fields)))

    def confirm(self) -> None:
        self._session.apply(order_edits.place_orders(self.out))
        self.accept()

    def _send(self, order: Supplier) -> None:
        own = self.rows[order]
        way = own.way.currentData()
        try:
            email = ", ".join(read_addresses(own.email.text())) if way == "email" else own.details["email"]
        except InputError as error:
            own.say(str(error), "problem")
            return
        if order[1] and (way, email) != (own.details["send_by"], own.details["email"]):
            own.details |= {"send_by": way, "email": email}
            self._session.apply(order_edits.remember_way(order[1], way, email))
        self._save_shop_fields()
        courier = Courier(self, self._session, self._plan, order, own.note.text())
        courier.send(way, partial(self._note_sent, order, way), email)

    def _save_shop_fields(self) -> None:
        typed = {key: field.text().strip() for key, field in self.shop_fields.items()}
        settings = replace(self._plan.settings, **typed)  # type: ignore[arg-type]
        if settings != self._plan.settings:
            self._plan = replace(self._plan, records=replace(self._plan.records, settings=settings))
            self._session.apply(edits.set_settings(**typed))

    def _note_sent(self, order: Supplier, way: str, said: str) -> None:
        self._sent([order])
        if not isValid(self):  # it may be closed while a file is written
            return
        self.out += [order] * (order not in self.out)
        self.rows[order].say(said, "muted")
        if way in SUFFIXES:
            self._folder.show()
        self.rows[order].button.setText(tr("Send again"))
        set_look(self.rows[order].button, "")
        self._advice.setText(
            tr("Mark what you sent as placed, so that the same goods are not ordered again.")
        )
        self.accept_button.setText(
            tr_count("Mark {count} order as placed", "Mark {count} orders as placed", len(self.out))
        )
        self.accept_button.setEnabled(True)


def _missing_shop_fields(plan: OrderPlan) -> dict[str, QLineEdit]:
    """None once the orders say whom they are from and where they go."""
    settings = plan.settings
    if settings.shop_name and (settings.address or plan.has_several_stores):
        return {}
    titles = {"shop_name": tr("Shop name"), "address": tr("Delivery address"), "phone": tr("Phone")}
    fields = {}
    for key, title in titles.items():
        if key != "address" or not plan.has_several_stores:
            fields[key] = QLineEdit(getattr(settings, key), placeholderText=title)
            fields[key].setAccessibleName(title)
    return fields


class _OrderRow:
    def __init__(self, plan: OrderPlan, order: Supplier, send: Callable[[], object]) -> None:
        store, supplier = order
        self.details = plan.records.supplier(supplier)
        summary = plan.suppliers.set_index(["store", "supplier"]).loc[order]
        value = formats.money(summary["value"])
        facts = [
            store * plan.has_several_stores,
            tr_count("{count} line", "{count} lines", summary["lines"]),
            tr("{money} or more", money=value) if value and summary["unpriced"] else value,
            tr("Below their minimum") * bool(summary["gap"] > 0 and not summary["unpriced"]),
            tr("Order by {time}", time=summary["cutoff"]) * bool(summary["cutoff"]),
        ]
        usual = self.details["send_by"] or ("email" if self.details["email"] else "print")
        self.way = choice_box(tr("Send orders as"), translated(WAYS), usual)
        self.email = QLineEdit(self.details["email"], placeholderText=tr("Their e-mail address"))
        self.note = QLineEdit(placeholderText=tr("A note on this order, if any"))
        for field in (self.email, self.note):
            field.setAccessibleName(field.placeholderText())
        self.button, self._said = button(tr("Send"), send, "primary"), label(look="muted", wrap=True)
        about = Line("  ·  ".join(filter(None, facts)), "muted")
        head = row(Line(supplier or tr(NO_SUPPLIER), "heading"), about, self.way, self.button, grow=about)
        self.layout = column(head, row(self.email, self.note), self._said, margin=10, spacing=6)
        self._said.hide()
        self.way.currentIndexChanged.connect(self._suit_the_way)
        self._suit_the_way()

    def say(self, text: str, look: str) -> None:
        self._said.setText(text)
        set_look(self._said, look)
        self._said.show()

    def _suit_the_way(self) -> None:
        for field, is_wanted in (
            (self.email, self.way.currentData() == "email"),
            (self.note, self.way.currentData() != "csv"),
        ):
            if field.parentWidget() or not is_wanted:  # showing one with no parent would open a window
                field.setVisible(is_wanted)
