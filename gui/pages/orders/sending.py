"""Getting orders out: to the printer, to PDF and to Excel."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from forecasting import sheets
from forecasting.ordering import OrderPlan
from gui.dialogs.files import choose_target, save_file
from gui.dialogs.print_preview import PrintPreview, save_pdf
from gui.state.order_edits import Supplier
from gui.state.session import Session


class Sender:
    """`sent` is called once the suppliers' orders are on paper or in a file."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        plan: OrderPlan,
        suppliers: Sequence[Supplier],
        sent: Callable[[], object],
    ) -> None:
        self._parent = parent
        self._session = session
        self._plan = plan
        self._suppliers = suppliers
        self._sent = sent
        names = {name for _, name in suppliers}
        self._name = self._dated(f"Order {min(names)}".strip() if len(names) == 1 else "Orders")
        self._sheets = partial(sheets.order_sheets, plan, suppliers)

    def print_orders(self) -> None:
        PrintPreview(self._parent, self._session, self._name, self._sheets, self._sent).open()

    def save_pdf(self) -> None:
        save_pdf(self._parent, self._session, self._name, self._sheets, self._sent)

    def save_excel(self) -> None:
        self._save(
            self._name, partial(sheets.write_orders, self._plan, suppliers=self._suppliers), self._sent
        )

    def save_workbook(self) -> None:
        self._save(self._dated("All orders with reasons"), partial(sheets.write_orders, self._plan))

    def save_count_sheet(self) -> None:
        self._save(
            self._dated("Stock count"),
            partial(sheets.write_stock_count, self._plan, suppliers=self._suppliers),
        )

    def print_count_sheet(self) -> None:
        self._preview("Stock count", partial(sheets.count_sheet, self._plan, self._suppliers))

    def print_summary(self) -> None:
        self._preview("Summary of orders", partial(sheets.summary_sheet, self._plan))

    def print_reasons(self) -> None:
        self._preview("Reasons", partial(sheets.reasons_sheet, self._plan, self._suppliers))

    def _preview(self, name: str, make: Callable[[], sheets.Sheet]) -> None:
        PrintPreview(self._parent, self._session, self._dated(name), lambda: [make()]).open()

    def _save(self, name: str, write: Callable[..., None], then: Callable[[], object] | None = None) -> None:
        if target := choose_target(self._parent, name, ".xlsx"):
            save_file(self._parent, self._session, target, lambda path, progress: write(path), then)

    def _dated(self, name: str) -> str:
        demo = "Simulated " if self._plan.settings.simulated else ""
        return f"{demo}{name} {self._plan.order_date:%Y-%m-%d}"
