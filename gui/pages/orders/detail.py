"""Beneath the order lines: the chart and the reason of the selected one."""

import pandas as pd
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame

from forecasting.workflow import ShopForecast
from gui.charts.item_chart import ItemChart
from gui.charts.item_series import item_series
from gui.widgets.basics import Action, Line, button, column, row
from gui.widgets.reason import Reason

_DAYS = {1: (42, 14), 7: (182, 42)}  # back and ahead, for daily and for weekly sales
_SETTLE_MILLISECONDS = 10  # while an arrow key is held, only the last line is drawn


class LineDetail(QFrame):
    def __init__(self, open_item: Action) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self.chart, self.reason = ItemChart(with_price=False), Reason()
        self.name, self._about = Line(look="heading"), Line(look="muted")
        self.more = button("Details", open_item, "link")
        words = column(row(self.name, self.more, grow=self.name), self._about, self.reason, spacing=3)
        layout = row(words, self.chart, margin=12, spacing=14)
        layout.setStretch(0, 2)
        layout.setStretch(1, 3)
        self.setLayout(layout)
        self._wanted: tuple[ShopForecast, int] | None = None
        self._drawing = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._drawing.timeout.connect(self._draw)

    @property
    def is_drawing(self) -> bool:
        return self._drawing.isActive() or self.chart.figure.stale

    def show_line(self, line: pd.Series | None, forecast: ShopForecast) -> None:
        self.more.setVisible(line is not None)
        self.name.setText("" if line is None else line["name"])
        parts = (
            []
            if line is None
            else [line["supplier"], line["store"], line["sku"] * (line["sku"] != line["name"])]
        )
        self._about.setText("  ·  ".join(filter(None, parts)))
        self._about.setVisible(any(parts))
        self.reason.explain(line, "Select a line to see why it is ordered.")
        before, self._wanted = self._wanted, None if line is None else (forecast, int(line["row"]))
        if not (before and self._wanted and before[0] is forecast and before[1] == self._wanted[1]):
            self._drawing.start()

    def _draw(self) -> None:
        if self._wanted is None:
            self.chart.show_series(None)
            return
        forecast, history_row = self._wanted
        self.chart.show_series(item_series(forecast, history_row, False, *_DAYS[forecast.history.step_days]))
