"""The Results page."""

from functools import partial

import pandas as pd
from PySide6.QtWidgets import QStackedWidget

from forecasting.evaluation import LOST_SALES_WEEKS, STUDIES, Comparison, compare, lost_sales, money_report
from forecasting.i18n import tr, tr_count, tr_later
from forecasting.progress import Progress
from forecasting.shop import Records
from gui import formats
from gui.pages.base import SessionView, TabbedPage, searching, table_card
from gui.pages.results.figures import present_money, present_overview, present_tables
from gui.pages.results.trial import TrialPanel
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.tasks import TaskRunner
from gui.widgets.basics import STRETCH, button, choice_box, column, label, row, translated

_LOST = [
    Column("name", tr_later("Item"), width=220),
    Column("store", tr_later("Store")),
    Column("periods", tr_later("Days sold out"), "quantity", 100),
    Column("weeks", tr_later("Weeks sold out"), "quantity", 110),
    Column("units", tr_later("Units missed"), "estimate", 100),
    Column("value", tr_later("Takings missed"), "money", 110),
    Column("margin", tr_later("Margin missed"), "money", 110, tr_later("For items whose cost is known.")),
    Column("source", tr_later("How we know"), width=200),
]


class ResultsPage(TabbedPage):
    def __init__(self, session: Session) -> None:
        about = tr(
            "Shelfcast replays your last weeks. It compares its orders with two rules of thumb: the same as "
            "last week, and a moving average. It tells you if it would have lost, too."
        )
        earnings = partial(money_report, spell=partial(formats.money, decimals=0))
        title = tr("Would these orders have paid?")
        self.money = TrialPanel(
            session, "earnings", title, about, earnings, present_money, starts_itself=True
        )
        self.lost, self.models = LostSalesPanel(session), ModelsPanel(session)
        tabs = {tr("Earnings"): self.money, tr("Sell-outs"): self.lost, tr("Models"): self.models}
        super().__init__(session, tr("Results"), tr("How well it works, tried on your own past sales."), tabs)


class LostSalesPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = TableView(
            tr_later("Sell-outs"),
            TableModel(_LOST, searched=["name", "sku"]),
            tr("No sell-outs were found."),
            "name",
        )
        self.table.opened.connect(lambda: self.open_item_of(self.table))
        self.total = label(look="heading", wrap=True)
        self.runner = TaskRunner(self)
        self.setLayout(
            column(row(self.total, searching(self.table), grow=self.total), table_card(self.table))
        )

    def refresh(self) -> None:
        records, forecast = self.snapshot.records, self.snapshot.forecast
        if forecast:
            self.runner.run(lambda progress: lost_sales(records, forecast.history), self._show)

    def _show(self, lost: pd.DataFrame) -> None:
        plan, forecast, lost = self.snapshot.plan, self.snapshot.forecast, self.in_store(lost)
        if plan is None or forecast is None:
            return
        has_prices = plan.lines["price"].notna().any()
        is_costed = lost["row"].isin(plan.lines["row"][plan.lines[["price", "cost"]].notna().all(axis=1)])
        days = min(len(forecast.history.dates) * forecast.history.step_days, 7 * LOST_SALES_WEEKS)
        amount = (
            formats.money(lost["value"].sum(), 0) if has_prices else formats.estimate(lost["units"].sum())
        )
        self.total.setText(_total_lost(amount, days, has_prices) if len(lost) else "")
        sources = lost["reported"].map(
            {True: tr("Stock figures, or your word"), False: tr("Unusually long with no sale")}
        )
        unknown = ["value"] * (not has_prices) + ["margin"] * (not is_costed.any())
        other_period = "weeks" if forecast.history.step_days == 1 else "periods"
        self.table.leave_out(*self.store_column(), *unknown, other_period)
        self.table.source.set_table(
            lost.assign(source=sources, weeks=lost["periods"], margin=lost["margin"].where(is_costed))
        )


def _total_lost(amount: str, days: int, in_money: bool) -> str:
    if in_money:
        return tr_count(
            "Empty shelves may have cost about {amount} in takings on the latest day.",
            "Empty shelves may have cost about {amount} in takings over the latest {count} days.",
            days,
            amount=amount,
        )
    return tr_count(
        "Units missed through empty shelves on the latest day: perhaps {amount}.",
        "Units missed through empty shelves over the latest {count} days: perhaps {amount}.",
        days,
        amount=amount,
    )


class ModelsPanel(SessionView):
    """Says whether another way of forecasting would do better. The studies' tables are a click further."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.study = choice_box(tr("Comparison"), translated(STUDIES))
        self.trials = {key: _study_panel(session, key) for key in STUDIES}
        stack = QStackedWidget()
        for trial in self.trials.values():
            stack.addWidget(trial)
        self.study.currentIndexChanged.connect(stack.setCurrentIndex)
        self.study.hide()
        self._is_technical = False
        self._switch = button(tr("Technical tables"), self._toggle, "link")
        self.setLayout(column(row(self._switch, self.study, STRETCH), stack))

    def _toggle(self) -> None:
        self._is_technical = not self._is_technical
        self._switch.setText(tr("Back to the summary") if self._is_technical else tr("Technical tables"))
        self.study.setVisible(self._is_technical)
        self.study.setCurrentIndex(self.study.findData("models"))
        self.trials["models"].present_with(present_tables if self._is_technical else present_overview)


def _study_panel(session: Session, study: str) -> TrialPanel:
    def trial(records: Records, progress: Progress) -> Comparison:
        return compare(records, study, progress)

    if study == "models":
        about = tr(
            "Shelfcast tries each of its ways of forecasting on your last weeks, and sees which came closest."
        )
        return TrialPanel(
            session, study, tr("Would another way of forecasting do better?"), about, trial, present_overview
        )
    about = tr("For the curious: the tables of a published study, worked out on your own sales.")
    return TrialPanel(session, study, tr(STUDIES[study]), about, trial, present_tables)
