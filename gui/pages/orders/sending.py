"""Getting orders out: each in its supplier's own way, or all to the printer, to PDF or to Excel."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from forecasting import sheets
from forecasting.i18n import tr
from forecasting.ordering import OrderPlan
from gui.dialogs.files import choose_target, save_file
from gui.dialogs.messages import ask_about
from gui.dialogs.print_preview import PrintPreview, save_pdf
from gui.dialogs.suppliers.budget import Budget
from gui.dialogs.suppliers.courier import Courier
from gui.dialogs.suppliers.send import SendOrders
from gui.state import order_edits
from gui.state.doubts import doubt_orders
from gui.state.order_edits import Supplier
from gui.state.session import Session


class Sender:
    """`sent` is called once the orders are on paper, in a file or on the clipboard, to offer placing them."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        plan: OrderPlan,
        suppliers: Sequence[Supplier],
        sent: Callable[[tuple[Supplier, ...]], object],
    ) -> None:
        self._parent = parent
        self._session = session
        self._shop = session.shop  # another may be open by the time that a file is written
        self._plan = plan
        self._suppliers = suppliers
        self._offer_placing = sent
        names = {name for _, name in suppliers}
        one = tr("Order {supplier}", supplier=min(names, default="")).strip()
        self._name = self._dated(one if len(names) == 1 else tr("Orders"))
        self._sheets = partial(sheets.order_sheets, plan, suppliers)

    def send(self) -> None:
        """At once, if it is one order and its supplier's way is known."""
        details = self._plan.records.supplier(self._suppliers[0][1])
        if len(self._suppliers) > 1 or details["send_by"] not in sheets.WAYS:
            self.choose_ways()
            return
        courier = Courier(self._parent, self._session, self._plan, self._suppliers[0])
        self._if_sure(lambda: courier.send(details["send_by"], lambda said: self._sent(), details["email"]))

    def choose_ways(self) -> None:
        def show() -> None:
            dialog = SendOrders(self._parent, self._session, self._plan, self._suppliers, self._note_sent)
            dialog.rejected.connect(lambda: self._offer_placing(tuple(dialog.out)))
            dialog.open()

        self._if_sure(show)

    def keep_to_budget(self) -> None:
        if (snapshot := self._session.snapshot) and snapshot.forecast:
            Budget(self._parent, self._session, self._plan, snapshot.forecast.demand, self._suppliers).open()

    def print_orders(self) -> None:
        PrintPreview(self._parent, self._session, self._name, self._sheets, self._sent).open()

    def save_pdf(self) -> None:
        save_pdf(self._parent, self._session, self._name, self._sheets, self._sent)

    def save_excel(self) -> None:
        self._save(
            self._name,
            partial(sheets.write_orders, self._plan, suppliers=self._suppliers, encoding=sheets.FOR_EXCEL),
            self._sent,
        )

    def save_workbook(self) -> None:
        self._save(
            self._dated(tr("All orders with reasons")),
            partial(sheets.write_orders, self._plan, encoding=sheets.FOR_EXCEL),
        )

    def save_count_sheet(self) -> None:
        self._save(
            self._dated(tr("Stock count")),
            partial(sheets.write_stock_count, self._plan, suppliers=self._suppliers),
        )

    def print_count_sheet(self) -> None:
        self._preview(tr("Stock count"), partial(sheets.count_sheet, self._plan, self._suppliers))

    def print_fill_up_sheet(self) -> None:
        self._preview(tr("Count and order"), partial(sheets.fill_up_sheet, self._plan, self._suppliers))

    def print_summary(self) -> None:
        self._preview(tr("Summary of orders"), partial(sheets.summary_sheet, self._plan))

    def print_reasons(self) -> None:
        self._preview(tr("Reasons"), partial(sheets.reasons_sheet, self._plan, self._suppliers))

    def _if_sure(self, action: Callable[[], object]) -> None:
        doubts = [doubt for each in self._suppliers for doubt in doubt_orders(self._plan.lines_of(*each))]
        ask_about(self._parent, doubts, tr("Yes, send it"), action)

    def _note_sent(self, suppliers: Sequence[Supplier]) -> None:
        if self._session.shop is self._shop:
            self._session.apply(order_edits.note_sent(self._plan, suppliers))

    def _sent(self) -> None:
        self._note_sent(self._suppliers)
        self._offer_placing(tuple(self._suppliers))

    def _preview(self, name: str, make: Callable[[], sheets.Sheet]) -> None:
        PrintPreview(self._parent, self._session, self._dated(name), lambda: [make()]).open()

    def _save(self, name: str, write: Callable[..., None], then: Callable[[], object] | None = None) -> None:
        if target := choose_target(self._parent, name, ".xlsx"):
            save_file(self._parent, self._session, target, lambda path, progress: write(path), then)

    def _dated(self, name: str) -> str:
        name = tr("Simulated {name}", name=name) if self._plan.settings.simulated else name
        return f"{name} {self._plan.order_date:%Y-%m-%d}"
