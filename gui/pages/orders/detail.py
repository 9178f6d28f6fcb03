"""Beneath the order lines: the chart and the reason of the selected one."""

from collections.abc import Mapping

import pandas as pd
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QBoxLayout, QFrame

from forecasting.i18n import tr
from forecasting.workflow import ShopForecast
from gui.charts.item_chart import ItemChart
from gui.charts.item_series import item_series
from gui.widgets.basics import Action, Line, button, column, fill_menu, menu_button, row
from gui.widgets.reason import Reason

_DAYS = {1: (42, 14), 7: (182, 42)}  # back and ahead, for daily and for weekly sales
_ANY_HEIGHT = 16_777_215
_SETTLE_MILLISECONDS = 10  # while an arrow key is held, only the last line is drawn


class LineDetail(QFrame):
    def __init__(self, open_item: Action, dismiss: Action) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self.chart, self.reason = ItemChart(with_price=False), Reason()
        self.name, self._about = Line(look="heading"), Line(look="muted")
        self.more = button(tr("Details"), open_item, "link")
        self.dismiss_button = button(tr("Dismiss"), dismiss, "link")
        self.answer_button = menu_button(tr("Why did it stop?"), {})
        head = row(self.name, self.answer_button, self.dismiss_button, self.more, grow=self.name, spacing=4)
        self._words = column(head, self._about, self.reason, spacing=3, grow=self.reason)
        self._layout = row(self._words, self.chart, margin=12, spacing=14)
        self._layout.setStretch(0, 5)
        self._layout.setStretch(1, 4)
        self.setLayout(self._layout)
        self.is_short = False
        self._wanted: tuple[ShopForecast, int] | None = None
        self._drawing = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._drawing.timeout.connect(self._draw)

    @property
    def is_drawing(self) -> bool:
        return self._drawing.isActive() or self.chart.figure.stale

    def shorten(self, is_short: bool) -> None:
        """To two lines of the reason, for a low window."""
        self.is_short = is_short
        self._words.setDirection(
            QBoxLayout.Direction.RightToLeft if is_short else QBoxLayout.Direction.TopToBottom
        )
        self.name.setVisible(not is_short)
        self._about.setVisible(bool(self._about.text()) and not is_short)
        self.chart.setVisible(not is_short)
        self._layout.setContentsMargins(*((10, 3, 4, 3) if is_short else (12,) * 4))
        self.reason.setMinimumHeight(1)
        self.setMaximumHeight(2 * self.fontMetrics().lineSpacing() + 10 if is_short else _ANY_HEIGHT)

    def show_line(
        self, line: pd.Series | None, forecast: ShopForecast, answers: Mapping[str, Action]
    ) -> None:
        self.more.setVisible(line is not None)
        self.dismiss_button.setVisible(line is not None and bool(line["look"]))
        self.answer_button.setVisible(bool(answers))
        fill_menu(self.answer_button, answers)
        self.name.setText("" if line is None else line["name"])
        parts = (
            []
            if line is None
            else [line["supplier"], line["store"], line["sku"] * (line["sku"] != line["name"])]
        )
        self._about.setText("  ·  ".join(filter(None, parts)))
        self._about.setVisible(any(parts) and not self.is_short)
        self.reason.explain(line, tr("Select a line to see why it is ordered."))
        before, self._wanted = self._wanted, None if line is None else (forecast, int(line["row"]))
        if not (before and self._wanted and before[0] is forecast and before[1] == self._wanted[1]):
            self._drawing.start()

    def _draw(self) -> None:
        if self._wanted is None:
            self.chart.show_series(None)
            return
        forecast, history_row = self._wanted
        self.chart.show_series(item_series(forecast, history_row, False, *_DAYS[forecast.history.step_days]))
