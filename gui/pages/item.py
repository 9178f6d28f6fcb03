"""The Item page: the chart, the reason for the order, the forecast as a table, and the corrections."""

from datetime import timedelta

import numpy as np
import pandas as pd
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QButtonGroup, QTabWidget

from forecasting.i18n import tr, tr_later
from forecasting.workflow import ShopForecast
from gui import formats
from gui.charts.item_chart import ItemChart
from gui.charts.item_series import item_series
from gui.dialogs.calendar_entries import AddOverride
from gui.dialogs.plan_promotion import PlanPromotion
from gui.dialogs.products import SellsLike
from gui.dialogs.uplift import AddUplift
from gui.pages.base import SessionView, page_head
from gui.pages.corrections import CorrectionsPanel
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import STRETCH, Line, button, choice_box, column, framed, menu_button, row, translated
from gui.widgets.item_picker import ItemPicker
from gui.widgets.notice import Notice
from gui.widgets.published_toggle import PublishedToggle
from gui.widgets.reason import Reason

_SPANS = {
    56: tr_later("Last 8 weeks"),
    182: tr_later("Last 6 months"),
    364: tr_later("Last year"),
    36_500: tr_later("All sales"),
}
_DAYS_AHEAD = {False: 28, True: 56}  # by day, by week
_USUAL_DAYS = 28
_OLD_AFTER_DAYS = 14
_COLUMNS = [
    Column("date", tr_later("From"), "day", 100),
    Column("forecast", tr_later("Expect"), "estimate", 64),
    Column(
        "range",
        tr_later("Likely range"),
        width=100,
        tip=tr_later("Sales should fall inside it about 8 times in 10."),
    ),
    Column("promo", tr_later("Promo"), "yes_no", 60, optional=True),
]


class ItemPage(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._forecast: ShopForecast | None = None
        self._row = 0
        self.title, self._about = Line(look="title"), Line(look="muted")
        self.picker = ItemPicker(tr("Find another item"))
        self.picker.setFixedWidth(200)
        self.picker.picked.connect(self._pick)
        self.picker.refused.connect(session.announce)
        self.chart, self.reason = ItemChart(with_price=True), Reason()
        self.order, self._usual = Line(look="heading"), Line(look="heading")
        self.by_day, self.by_week = (
            button(tr("By day"), self._draw),
            button(tr("By week"), self._choose_weeks),
        )
        steps = QButtonGroup(self)
        for step in (self.by_day, self.by_week):
            step.setCheckable(True)
            steps.addButton(step)
        self.by_day.setChecked(True)
        self.span = choice_box(tr("How far back"), translated(_SPANS))
        self.span.activated.connect(self._draw)
        self.published = PublishedToggle()
        self.published.changed.connect(self._draw)
        self.published.remarked.connect(session.announce)
        self.table = TableView(tr_later("Forecast"), TableModel(_COLUMNS), grow="date")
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
        facts += [] if line is None else [line["supplier"], tr("Class {letter}", letter=line["abc"])]
        stale = [] if self.snapshot.is_current else [tr("From before your latest change")]
        self._about.setText("  ·  ".join(filter(None, facts + stale)))
        self.old_sales.say(self._old_sales_warning(forecast), "warning")
        self.order.setText(_what_to_do(line))
        self.reason.explain(
            line, tr("It has not sold for a long time, so it is taken to be no longer on sale.")
        )
        self._usual.setText(self._usually_sells(forecast))
        self.by_day.setEnabled(forecast.history.step_days == 1)
        if forecast.history.step_days > 1 and self.by_day.isChecked():
            self.by_week.click()
        self.corrections.show_row(self._row)
        self._draw()

    def _lay_out(self) -> None:
        more = menu_button(
            tr("Adjust"),
            {
                tr("Correct past days…"): self._correct,
                tr("Expect more or less…"): self._expect,
                tr("Sells like another item…"): self._choose_like,
            },
        )
        self.plan_button = button(tr("Plan a promotion…"), self._plan, "primary")
        tools = row(self._usual, self.by_day, self.by_week, self.span, grow=self._usual)
        chart = framed(column(tools, self.chart, row(self.published, STRETCH), margin=12, grow=self.chart))
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName(tr("Forecast and corrections"))
        self.tabs.addTab(self.table, tr("Forecast"))
        self.tabs.addTab(self.corrections, tr("Corrections"))
        why = framed(column(self.order, self.reason, margin=12, spacing=6))
        tables = framed(column(self.tabs, margin=10))
        why.setFixedHeight(132)
        side = framed(column(why, tables, spacing=10), "")
        side.setMaximumWidth(400)
        body = row(chart, side, spacing=10)
        body.setStretch(0, 3)
        body.setStretch(1, 2)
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
        return tr(
            "The sales end on {day}. The chart and the table go on from that day.",
            day=formats.short_date(last),
        )

    def _usually_sells(self, forecast: ShopForecast) -> str:
        history = forecast.history
        recent = history.demand[self._row, -_USUAL_DAYS // history.step_days :]
        if np.isnan(recent).all():
            return tr("No recent sales")
        units = formats.estimate(float(np.nanmean(recent)))
        if history.step_days == 1:
            return tr("Last 4 weeks: {units} a day", units=units)
        return tr("Last 4 weeks: {units} a week", units=units)

    def _choose_weeks(self) -> None:
        self.span.setCurrentIndex(self.span.currentIndex() or list(_SPANS).index(364))
        self._draw()

    def _draw(self) -> None:
        if self._forecast is None:
            return
        weekly = self.by_week.isChecked()
        series = item_series(self._forecast, self._row, weekly, self.span.currentData(), _DAYS_AHEAD[weekly])
        self.chart.show_series(self.published.add_to(series, self._forecast, self._row))
        ahead = series.periods[series.past :]
        ranges = [
            tr("Closed")
            if closed and not high
            else tr("{low} to {high}", low=formats.estimate(low), high=formats.estimate(high))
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

    def _expect(self) -> None:
        AddUplift(self, self.session, self.snapshot, self._item()["sku"]).open()

    def _correct(self) -> None:
        AddOverride(self, self.session, self._item(), self.snapshot.records.covered["last"].max()).open()

    def _choose_like(self) -> None:
        SellsLike(self, self.session, self._item()["sku"], self._item()["name"], self.snapshot.records).open()


def _what_to_do(line: pd.Series | None) -> str:
    if line is None:
        return tr("Not ordered")
    if line["order"] > 0:
        return tr("Order {units}", units=formats.quantity(line["order"]))
    return (
        tr("{units} on the way", units=formats.quantity(line["on_order"]))
        if line["on_order"] > 0
        else tr("Nothing to order")
    )
