"""The Results page."""

from functools import partial

import pandas as pd
from PySide6.QtWidgets import QStackedWidget

from forecasting.evaluation import LOST_SALES_WEEKS, STUDIES, compare, lost_sales, money_report
from gui import formats
from gui.pages.base import SessionView, TabbedPage, searching, table_card
from gui.pages.results.figures import present_comparison, present_money
from gui.pages.results.trial import TrialPanel
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.tasks import TaskRunner
from gui.widgets.basics import STRETCH, Line, choice_box, column, label, row

_MONEY = (
    "Shelfcast replays your last weeks, knowing only what was known at the time. It compares its orders with "
    "ordering the same as last week, and by a moving average. It tells you if it would have lost, too."
)
_MODELS = (
    "Each way of forecasting is tried on weeks that it has not seen. You can change yours in the Settings."
)
_PUBLISHED = "For the curious: the tables of a published study, worked out on your own sales."
_LOST = [
    Column("name", "Item", width=220),
    Column("store", "Store"),
    Column("periods", "Days sold out", "quantity", 110),
    Column("weeks", "Weeks sold out", "quantity", 120),
    Column("units", "Units missed", "estimate", 110),
    Column("value", "Takings missed", "money", 120),
    Column("margin", "Margin missed", "money", 120, "For items whose cost is known."),
    Column("source", "How we know", width=200),
]


class ResultsPage(TabbedPage):
    def __init__(self, session: Session) -> None:
        earnings = partial(money_report, spell=partial(formats.money, decimals=0))
        self.money = TrialPanel(
            session,
            "earnings",
            "Would these orders have paid?",
            _MONEY,
            earnings,
            present_money,
            starts_itself=True,
        )
        self.lost, self.models = LostSalesPanel(session), ModelsPanel(session)
        tabs = {"Earnings": self.money, "Sell-outs": self.lost, "Models": self.models}
        super().__init__(session, "Results", "How well it works, tried on your own past sales.", tabs)


class LostSalesPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = TableView(
            "Sell-outs", TableModel(_LOST, searched=["name", "sku"]), "No sell-outs were found.", "name"
        )
        self.table.opened.connect(lambda: self.open_item_of(self.table))
        self.total = Line(look="heading")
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
        span = formats.counted(days, "day") if days % 7 else formats.counted(days // 7, "week")
        amount = (
            formats.money(lost["value"].sum(), 0)
            if has_prices
            else formats.counted(round(lost["units"].sum()), "unit")
        )
        self.total.setText(
            f"Empty shelves {'cost' if lost['reported'].all() else 'may have cost'} about {amount} in sales "
            f"over the latest {span}"
            if len(lost)
            else ""
        )
        sources = lost["reported"].map(
            {True: "From the till, or from you", False: "Unusually long with no sale"}
        )
        unknown = ["value"] * (not has_prices) + ["margin"] * (not is_costed.any())
        other_period = "weeks" if forecast.history.step_days == 1 else "periods"
        self.table.leave_out(*self.store_column(), *unknown, other_period)
        self.table.source.set_table(
            lost.assign(source=sources, weeks=lost["periods"], margin=lost["margin"].where(is_costed))
        )


class ModelsPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.study = choice_box(
            "Comparison",
            {key: title if key == "models" else f"Published: {title}" for key, title in STUDIES.items()},
        )
        self.trials = {key: _study_panel(session, key) for key in STUDIES}
        stack = QStackedWidget()
        for trial in self.trials.values():
            stack.addWidget(trial)
        self.study.currentIndexChanged.connect(stack.setCurrentIndex)
        self.setLayout(column(row(label("Show"), self.study, STRETCH), stack))


def _study_panel(session: Session, study: str) -> TrialPanel:
    about = _MODELS if study == "models" else _PUBLISHED
    return TrialPanel(
        session,
        study,
        STUDIES[study],
        about,
        lambda records, progress: compare(records, study, progress),
        present_comparison,
    )
