"""The extra packs that would bring an order up to the supplier's minimum."""

from PySide6.QtWidgets import QWidget

from forecasting.ordering import OrderPlan, top_ups
from gui import formats
from gui.dialogs.base import Dialog
from gui.state import edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import column, framed, label

_COLUMNS = [
    Column("name", "Item", width=240),
    Column("extra", "Extra units", "quantity"),
    Column("order", "New order", "quantity"),
    Column("value", "Extra value", "money", 100),
]


class TopUp(Dialog):
    def __init__(
        self, parent: QWidget, session: Session, plan: OrderPlan, store: str, supplier: str, gap: float
    ) -> None:
        super().__init__(parent, "Top up to the minimum", "Add to the order")
        self._session, self._store = session, store
        self._extras = extras = top_ups(plan, store, supplier)
        table = TableView(
            "Top-ups", TableModel(_COLUMNS), "Nothing more would sell in good time.", grow="name"
        )
        table.source.set_table(extras)
        total = float(extras["value"].sum())
        about = (
            f"The order is {formats.money(gap)} short. These packs will sell soonest, and add "
            f"{formats.money(total)}."
        )
        if total < gap:
            about += " Anything more would not sell in good time, so it may be better to wait."
        self.accept_button.setEnabled(not extras.empty)
        card = framed(column(table, margin=5))
        self.lay_out(label(about, wrap=True), card, grow=card)
        self.fit(620, 480)

    def confirm(self) -> None:
        orders = zip(self._extras["sku"], self._extras["order"], strict=True)
        self._session.apply(edits.set_quantities({(self._store, sku): units for sku, units in orders}))
        self.accept()
