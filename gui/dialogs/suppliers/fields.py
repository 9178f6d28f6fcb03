"""The fields of a supplier's form that hold more than one value."""

import re
from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.ordering.shut_days import read_shut
from gui import formats
from gui.dialogs.form import DateField
from gui.widgets.basics import Line, button, choice_box, column, framed, row
from gui.widgets.toggles import WeekdayToggles

_TIME = re.compile(r"(\d{1,2}) ?(?:[:.h] ?(\d\d)?)? ?(?:([ap])\.?m\.?)?", re.IGNORECASE)


class DeliveryDays(QWidget):
    """A box for each chosen order day, such as "Mon for Wed"."""

    def __init__(self, order_days: WeekdayToggles, delivery_days: str) -> None:
        super().__init__()
        self._order_days, self._before = order_days, (order_days.text(), delivery_days)
        chosen = dict(zip(order_days.text().split(), delivery_days.split(), strict=False))
        names = {day: formats.weekdays(day) for day in formats.WEEKDAYS}
        self.boxes: dict[str, QComboBox] = {}
        for day, name in names.items():
            pairs = {each: tr("{order} for {delivery}", order=name, delivery=names[each]) for each in names}
            unset = tr("{order} for …", order=name)
            self.boxes[day] = choice_box(unset, {"": unset} | pairs, chosen.get(day))
            self.boxes[day].setParent(self)
        self._chosen_at_first = self._chosen()
        self._hint = Line(tr("Choose the order days first."), "muted")
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.addWidget(self._hint, 0, 0)
        _take_tab(self, self.boxes[formats.WEEKDAYS[0]])
        order_days.changed.connect(self._arrange)
        self._arrange()

    def text(self) -> str:
        """As stored. Raises InputError if only some order days have theirs."""
        days = self._chosen()
        if (self._order_days.text(), days) == (self._before[0], self._chosen_at_first):
            return self._before[1]
        if any(days) and not all(days):
            cause = tr("Some order days have no delivery day.")
            raise InputError("", cause, tr("Choose one for each, or for none."))
        return " ".join(days).strip()

    def _chosen(self) -> list[str]:
        return [self.boxes[day].currentData() for day in self._order_days.text().split()]

    def _arrange(self) -> None:
        days = self._order_days.text().split()
        self._hint.setVisible(not days)
        for day, box in self.boxes.items():
            self._grid.removeWidget(box)
            box.setVisible(day in days)
        for place, day in enumerate(days):
            self._grid.addWidget(self.boxes[day], *divmod(place, 2))


class ShutField(QWidget):
    """Weekdays, and spans such as a summer break."""

    def __init__(self, shut: str, today: date) -> None:
        super().__init__()
        weekdays, self._spans = read_shut(shut)
        self._spans = [span for span in self._spans if span[1] >= today]
        self.weekdays = WeekdayToggles(" ".join(weekdays))
        self.first, self.last, self._shown = DateField(today), DateField(today), Line(look="muted")
        self.first.setAccessibleName(tr("First day"))
        self.last.setAccessibleName(tr("Last day"))
        self.first.dateChanged.connect(lambda day: self.last.setDate(max(day, self.last.date())))
        self._more = button(tr("Add dates…"), self._add, "link")
        self._clear = button(tr("Clear"), self._forget, "link")
        self._dates = framed(row(self.first, self.last, spacing=3), "")
        self._dates.hide()
        summary = row(self._shown, self._more, self._clear, grow=self._shown)
        self.setLayout(column(self.weekdays, summary, self._dates, spacing=4))
        _take_tab(self, self.weekdays)
        self._show()

    def text(self) -> str:
        spans = (f"{first}..{last}" for first, last in self._all_spans())
        return " ".join([*self.weekdays.text().split(), *spans])

    def _all_spans(self) -> list[tuple[date, date]]:
        days = self.first.day(), self.last.day()
        return sorted({*self._spans, *[(min(days), max(days))] * (not self._dates.isHidden())})

    def _add(self) -> None:
        self._spans = self._all_spans()
        self._dates.show()
        self.first.setFocus()
        self._show()

    def _forget(self) -> None:
        self._spans = []
        self._dates.hide()
        self._show()

    def _show(self) -> None:
        self._shown.setText(", ".join(formats.date_span(*span) for span in self._spans))
        self._clear.setVisible(bool(self._all_spans()))


def _take_tab(field: QWidget, first: QWidget) -> None:
    """So that a form puts the field's parts in their place in the order of the Tab key."""
    field.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    field.setFocusProxy(first)


def read_time(text: str) -> str:
    """
    >>> [read_time(text) for text in ("9", "14.30", "2 pm", "12am", "")]
    ['09:00', '14:30', '14:00', '00:00', '']
    """
    if not text.strip():
        return ""
    if parts := _TIME.fullmatch(text.strip()):
        hour, minute, half = int(parts[1]), int(parts[2] or 0), (parts[3] or "").lower()
        if hour < (13 if half else 24) and minute < 60:
            return f"{hour % 12 + 12 * (half == 'p') if half else hour:02}:{minute:02}"
    raise InputError("", tr("“{text}” is not a time of day.", text=text), tr("Type it like 14:30."))
