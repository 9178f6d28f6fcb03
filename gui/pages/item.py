"""The Item page: the chart, the reason for the order, the forecast as a table, and the corrections."""

from datetime import timedelta

import numpy as np
import pandas as pd
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QButtonGroup, QTabWidget

from forecasting.workflow import ShopForecast
from gui import formats
from gui.charts.item_chart import ItemChart
from gui.charts.item_series import item_series
from gui.dialogs.calendar_entries import AddOverride
from gui.dialogs.plan_promotion import PlanPromotion
from gui.dialogs.products import SellsLike
from gui.pages.base import SessionView, page_head
from gui.pages.corrections import CorrectionsPanel
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import Line, button, choice_box, column, framed, menu_button, row
from gui.widgets.item_picker import ItemPicker
from gui.widgets.notice import Notice
from gui.widgets.reason import Reason

_SPANS = {56: "Last 8 weeks", 182: "Last 6 months", 364: "Last year", 36_500: "All sales"}
_DAYS_AHEAD = {False: 28, True: 56}  # by day, by week
_USUAL_DAYS = 28
_OLD_AFTER_DAYS = 14
_COLUMNS = [
    Column("date", "From", "day", 100),
    Column("forecast", "Expect", "estimate", 64),
    Column("range", "Likely range", width=100, tip="Sales should fall inside it about 8 times in 10."),
    Column("promo", "Promo", "yes_no", 60),
]


class ItemPage(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._forecast: ShopForecast | None = None
        self._row = 0
        self.title, self._about = Line(look="title"), Line(look="muted")
        self.picker = ItemPicker("Find another item")
        self.picker.setFixedWidth(240)
        self.picker.picked.connect(self._pick)
        self.chart, self.reason = ItemChart(with_price=True), Reason()
        self.order, self._usual = Line(look="heading"), Line(look="heading")
        self.by_day, self.by_week = button("Days", self._draw), button("Weeks", self._choose_weeks)
        steps = QButtonGroup(self)
        for step in (self.by_day, self.by_week):
            step.setCheckable(True)
            steps.addButton(step)
        self.by_day.setChecked(True)
        self.span = choice_box("How far back", _SPANS)
        self.span.activated.connect(self._draw)
        self.table = TableView("Forecast", TableModel(_COLUMNS), grow="date")
        self.corrections = CorrectionsPanel(session, of_one_item=True)
        self.old_sales = Notice(wrap=True)
        self._lay_out()

    def showEvent(self, event: QShowEvent) -> None:
        """Another page may have chosen another item."""
        if self.session.snapshot:
            self.refresh()

    def refresh(self) -> None:
        forecast, plan = self.snapshot.forecast, self.snapshot.plan
        if forecast is None or plan is None:
            return
        if forecast is not self._forecast:
            self._forecast = forecast
            self.picker.offer(forecast.history.items[["sku", "name"]].drop_duplicates("sku"))
        self._row = self._find_row(forecast.history.items)
        item = forecast.history.items.iloc[self._row]
        lines = plan.lines[plan.lines["row"] == self._row]
        line = lines.iloc[0] if len(lines) else None
        self.title.setText(item["name"])
        facts = [item["sku"] * (item["sku"] != item["name"]), item["store"], item["category"]]
        facts += [] if line is None else [line["supplier"], f"Class {line['abc']}"]
        stale = [] if self.snapshot.is_current else ["From before your latest change"]
        self._about.setText("  ·  ".join(filter(None, facts + stale)))
        self.old_sales.say(self._old_sales_warning(forecast), "warning")
        self.order.setText(_what_to_do(line))
        self.reason.explain(line, "It has not sold for a long time, so it is taken to be no longer on sale.")
        self._usual.setText(self._usually_sells(forecast))
        self.by_day.setEnabled(forecast.history.step_days == 1)
        if forecast.history.step_days > 1 and self.by_day.isChecked():
            self.by_week.click()
        self.corrections.show_row(self._row)
        self._draw()

    def _lay_out(self) -> None:
        more = menu_button(
            "Adjust", {"Correct past days…": self._correct, "Sells like another item…": self._choose_like}
        )
        self.plan_button = button("Plan a promotion…", self._plan, "primary")
        tools = row(self._usual, self.by_day, self.by_week, self.span, grow=self._usual)
        chart = framed(column(tools, self.chart, margin=12, grow=self.chart))
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Forecast and corrections")
        self.tabs.addTab(self.table, "Forecast")
        self.tabs.addTab(self.corrections, "Corrections")
        why = framed(column(self.order, self.reason, margin=12, spacing=6))
        tables = framed(column(self.tabs, margin=10))
        why.setFixedSize(400, 140)
        tables.setFixedWidth(400)
        body = row(chart, column(why, tables, spacing=10), spacing=10, grow=chart)
        head = page_head(self.title, self._about, self.picker, more, self.plan_button)
        self.setLayout(column(head, self.old_sales, body, spacing=10, grow=body))

    def _find_row(self, items: pd.DataFrame) -> int:
        """The item last looked at, in the chosen store if it sells there; or else the store's first."""
        store, sku = self.session.item or ("", "")
        store = store if self.session.store is None else self.session.store
        same_sku, same_store = np.asarray(items["sku"]) == sku, np.asarray(items["store"]) == store
        return int(np.argmax(2 * same_sku + same_store))

    def _old_sales_warning(self, forecast: ShopForecast) -> str:
        last = forecast.history.end.date() - timedelta(days=1)
        if (self.snapshot.today - last).days <= _OLD_AFTER_DAYS:
            return ""
        return f"The sales end on {formats.short_date(last)}. The chart and the table go on from that day."

    def _usually_sells(self, forecast: ShopForecast) -> str:
        history = forecast.history
        recent = history.demand[self._row, -_USUAL_DAYS // history.step_days :]
        if np.isnan(recent).all():
            return "No recent sales"
        period = "day" if history.step_days == 1 else "week"
        return f"Usually sells {formats.estimate(float(np.nanmean(recent)))} a {period}"

    def _choose_weeks(self) -> None:
        self.span.setCurrentIndex(self.span.currentIndex() or list(_SPANS).index(364))
        self._draw()

    def _draw(self) -> None:
        if self._forecast is None:
            return
        weekly = self.by_week.isChecked()
        series = item_series(self._forecast, self._row, weekly, self.span.currentData(), _DAYS_AHEAD[weekly])
        self.chart.show_series(series)
        ahead = series.periods[series.past :]
        ranges = [
            "Closed" if closed and not high else f"{formats.estimate(low)} to {formats.estimate(high)}"
            for low, high, closed in zip(ahead["low"], ahead["high"], ahead["closed"], strict=True)
        ]
        self.table.source.set_table(ahead.assign(range=ranges))

    def _pick(self, sku: str) -> None:
        self.session.item = (self._item()["store"], sku)
        self.picker.clear()
        self.refresh()

    def _item(self) -> pd.Series:
        assert self._forecast is not None
        return self._forecast.history.items.iloc[self._row]

    def _plan(self) -> None:
        PlanPromotion(self, self.session, self.snapshot, self._item()["sku"]).open()

    def _correct(self) -> None:
        AddOverride(self, self.session, self._item(), self.snapshot.records.covered["last"].max()).open()

    def _choose_like(self) -> None:
        SellsLike(self, self.session, self._item()["sku"], self._item()["name"], self.snapshot.records).open()


def _what_to_do(line: pd.Series | None) -> str:
    if line is None:
        return "Not ordered"
    if line["order"] > 0:
        return f"Order {formats.quantity(line['order'])}"
    return f"{formats.quantity(line['on_order'])} on the way" if line["on_order"] > 0 else "Nothing to order"
