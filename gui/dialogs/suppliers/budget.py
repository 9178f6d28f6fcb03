"""Cutting some orders down to a budget."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_count, tr_later
from forecasting.models import Forecast
from forecasting.ordering import Cut, OrderPlan, cut_to_budget, order_value
from forecasting.sheets.supplier_sheet import are_chosen
from gui import formats
from gui.dialogs.base import Dialog
from gui.pages.base import table_card
from gui.state import edits
from gui.state.order_edits import Supplier
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.tasks import TaskRunner
from gui.widgets.basics import STRETCH, label, row
from gui.widgets.fields import TextField

_BUDGET = Column("budget", tr_later("Spend at most"), "money", most=1e12)
_COLUMNS = [
    Column("name", tr_later("Item"), width=220),
    Column("order", tr_later("Our figure"), "quantity"),
    Column("kept", tr_later("New order"), "quantity"),
    Column("saved", tr_later("Saves"), "money"),
    Column("lost", tr_later("Margin lost"), "money"),
]


class Budget(Dialog):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        plan: OrderPlan,
        forecast: Forecast,
        suppliers: Sequence[Supplier],
    ) -> None:
        super().__init__(parent, tr("Keep to a budget"), tr("Cut the order"))
        self._session, self._plan, self._forecast = session, plan, forecast
        self._lines = plan.lines[are_chosen(plan.lines, suppliers)]
        self._cut: Cut | None = None
        self._runner = TaskRunner(self)
        self.finished.connect(self._runner.abandon)
        self.budget, self.outcome = TextField(), label(wrap=True)
        self.budget.setAccessibleName(_BUDGET.heading)
        self.budget.setMaximumWidth(140)
        self.budget.textChanged.connect(self._work_out)
        self.table = TableView(tr_later("Cuts"), TableModel(_COLUMNS), tr("Nothing is cut."), grow="name")
        about = tr(
            "The order comes to {value}. The packs that earn most for their cost are kept.",
            value=formats.money(order_value(self._lines)),
        )
        card = table_card(self.table)
        entry = row(label(_BUDGET.heading), self.budget, STRETCH)
        self.lay_out(label(about, "muted", wrap=True), entry, self.outcome, card, grow=card)
        self.accept_button.setEnabled(False)
        self.fit(780, 560)
        self.budget.setFocus()

    def confirm(self) -> None:
        if self._cut:
            kept = self._cut.lines.set_index(["store", "sku"])["kept"]
            self._session.apply(edits.set_quantities(kept.to_dict()))
            self.accept()

    def _work_out(self, text: str) -> None:
        self._runner.abandon()
        self._cut = None
        self.accept_button.setEnabled(False)
        self.table.source.set_table(self.table.source.table[:0])
        try:
            budget = _BUDGET.read(text)
        except InputError as error:
            self.outcome.setText(str(error))
            return
        self.outcome.setText("")
        if isinstance(budget, float):
            plan, forecast, lines = self._plan, self._forecast, self._lines
            self._runner.run(
                lambda progress: cut_to_budget(plan, forecast, lines, budget),
                lambda cut: self._show(cut, budget),
            )

    def _show(self, cut: Cut, budget: float) -> None:
        self._cut = cut
        self.table.source.set_table(cut.lines)
        self.accept_button.setEnabled(len(cut.lines) > 0)
        said = [tr("The order is within the budget.")] * (cut.lines.empty and cut.value <= budget)
        if len(cut.lines):
            said.append(
                tr(
                    "It then comes to {value}. Expect to miss about {units} sales, and {margin} of margin.",
                    value=formats.money(cut.value),
                    units=formats.estimate(cut.lost_units),
                    margin=formats.money(cut.lost_margin),
                )
            )
        if len(cut.lines) and cut.is_rough:
            said.append(tr("Some costs or prices are missing, so these amounts are rough."))
        if cut.value > budget:
            said.append(tr("The quantities that you typed are not cut, and they alone pass the budget."))
        if cut.unpriced:
            said.append(
                tr_count(
                    "{count} line has no cost, so it is neither counted nor cut.",
                    "{count} lines have no cost, so they are neither counted nor cut.",
                    cut.unpriced,
                )
            )
        self.outcome.setText(formats.sentences(*said))
