"""The extra packs that would bring an order up to the supplier's minimum."""

from PySide6.QtWidgets import QWidget

from forecasting.i18n import tr, tr_later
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
    Column("name", tr_later("Item"), width=240),
    Column("extra", tr_later("Extra units"), "quantity"),
    Column("order", tr_later("New order"), "quantity"),
    Column("value", tr_later("Extra value"), "money", 100),
]


class TopUp(Dialog):
    def __init__(
        self, parent: QWidget, session: Session, plan: OrderPlan, store: str, supplier: str, gap: float
    ) -> None:
        super().__init__(parent, tr("Top up to the minimum"), tr("Add to the order"))
        self._session, self._store = session, store
        self._extras = extras = top_ups(plan, store, supplier)
        table = TableView(
            tr_later("Top-ups"),
            TableModel(_COLUMNS),
            tr("Nothing more would sell in good time."),
            grow="name",
        )
        table.source.set_table(extras)
        total = float(extras["value"].sum())
        about = tr(
            "The order is {gap} short. These packs will sell soonest, and add {total}.",
            gap=formats.money(gap),
            total=formats.money(total),
        )
        if total < gap:
            wait = tr("Anything more would not sell in good time, so it may be better to wait.")
            about = formats.sentences(about, wait)
        self.accept_button.setEnabled(not extras.empty)
        card = framed(column(table, margin=5))
        self.lay_out(label(about, wrap=True), card, grow=card)
        self.fit(620, 480)

    def confirm(self) -> None:
        orders = zip(self._extras["sku"], self._extras["order"], strict=True)
        self._session.apply(edits.set_quantities({(self._store, sku): units for sku, units in orders}))
        self.accept()
