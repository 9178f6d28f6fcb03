"""A calendar with a row for each month, in which a sign says what is known of each day."""

from datetime import date

import pandas as pd
from PySide6.QtCore import QEvent, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from forecasting.i18n import tr, tr_later
from gui import formats
from gui.look.colours import colours
from gui.widgets.basics import translated

STATES = {
    "covered": tr_later("Sales imported"),
    "missing": tr_later("Not imported"),
    "closed": tr_later("Closed"),
    "event": tr_later("Event"),
}
_SIGNS = {"covered": "•", "missing": "?", "closed": "×", "event": "★"}
_LEFT, _ROW, _HEAD = 78, 21, 2  # the legend and the days' numbers take the first rows


class DayGrid(QWidget):
    day_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.states: dict[date, str] = {}
        self._months: list[pd.Period] = []
        self.setAccessibleName(tr("Calendar of imported, missing and closed days"))
        self.setMinimumWidth(_LEFT + 31 * 12)

    def show_days(self, states: dict[date, str], today: date) -> None:
        """The latest month comes first."""
        self.states = states
        self._months = list(
            pd.period_range(min(states, default=today), max(states, default=today), freq="M")
        )[::-1]
        self.setMinimumHeight((len(self._months) + _HEAD) * _ROW + 8)
        self.update()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (day := self._day_at(event.pos())):
            text = f"{formats.day_name(day)}\n{translated(STATES).get(self.states.get(day, ''), '')}".strip()
            QToolTip.showText(event.globalPos(), formats.tooltip(text), self)
        return super().event(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if day := self._day_at(event.position().toPoint()):
            self.day_chosen.emit(day)

    def paintEvent(self, event: QPaintEvent) -> None:
        shades = colours()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(shades.card))
            self._paint_legend(painter)
            painter.setPen(QColor(shades.muted))
            for number in (1, 5, 10, 15, 20, 25, 30):
                painter.drawText(
                    self._cell(-1, number).adjusted(-6, 0, 6, 0), Qt.AlignmentFlag.AlignCenter, str(number)
                )
            for place, month in enumerate(self._months):
                name = QRect(0, self._cell(place, 1).top(), self.width(), _ROW - 2)
                if not name.intersects(event.rect()):
                    continue
                painter.setPen(QColor(shades.muted))
                painter.drawText(
                    name, Qt.AlignmentFlag.AlignVCenter, formats.month_and_year(month.start_time)
                )
                for number in range(1, month.days_in_month + 1):
                    state = self.states.get(date(month.year, month.month, number), "")
                    _paint_day(painter, self._cell(place, number), state)

    def _paint_legend(self, painter: QPainter) -> None:
        left = 0
        for state, name in translated(STATES).items():
            _paint_day(painter, QRect(left, 0, _ROW - 2, _ROW - 2), state)
            painter.setPen(QColor(colours().text))
            painter.drawText(
                QRect(left + _ROW + 3, 0, self.width(), _ROW - 2), Qt.AlignmentFlag.AlignVCenter, name
            )
            left += _ROW + 22 + painter.fontMetrics().horizontalAdvance(name)

    def _cell(self, place: int, number: int) -> QRect:
        width = (self.width() - _LEFT) // 31
        return QRect(_LEFT + (number - 1) * width, (place + _HEAD) * _ROW + 8, width - 2, _ROW - 2)

    def _day_at(self, point: QPoint) -> date | None:
        first = self._cell(0, 1)
        place, number = (point.y() - first.top()) // _ROW, (point.x() - _LEFT) // (first.width() + 2) + 1
        if 0 <= place < len(self._months) and 1 <= number <= self._months[place].days_in_month:
            return date(self._months[place].year, self._months[place].month, number)
        return None


def _paint_day(painter: QPainter, area: QRect, state: str) -> None:
    shades = colours()
    fill, ink = {
        "covered": (shades.chosen, shades.accent),
        "missing": (shades.bad_fill, shades.bad),
        "closed": (shades.edge, shades.text),
        "event": (shades.promotion, shades.text),
    }.get(state, (shades.page, shades.text))
    painter.fillRect(area, QColor(fill))
    painter.setPen(QColor(ink))
    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, _SIGNS.get(state, ""))
