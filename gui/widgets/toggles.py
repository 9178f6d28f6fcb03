"""Rows of buttons that stay down: some weekdays, or one of a few answers."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from gui.formats import WEEKDAYS, system_locale, weekday_name
from gui.widgets.basics import STRETCH, button, row


class _Toggles(QWidget):
    changed = Signal()  # by the manager

    def __init__(self, titles: Mapping[Any, str]) -> None:
        super().__init__()
        self.buttons = {value: self._toggle(value, title) for value, title in titles.items()}
        self.setLayout(row(*self.buttons.values(), STRETCH, spacing=3))
        self.setFocusProxy(next(iter(self.buttons.values())))

    def _toggle(self, value: Any, title: str) -> QPushButton:
        made = button(title, lambda: self._press(value), "toggle")
        made.setCheckable(True)
        return made

    def _press(self, value: Any) -> None:
        self.changed.emit()


class WeekdayToggles(_Toggles):
    """Its text is the days as they are stored, such as "Mon Thu", so a form treats it as any field."""

    def __init__(self, days: str = "") -> None:
        first = system_locale().firstDayOfWeek().value - 1
        super().__init__({WEEKDAYS[day % 7]: weekday_name(day % 7) for day in range(first, first + 7)})
        self.setText(days)

    def text(self) -> str:
        return " ".join(day for day in WEEKDAYS if self.buttons[day].isChecked())

    def setText(self, days: str) -> None:
        for day, toggle in self.buttons.items():
            toggle.setChecked(day in days.split())


class OneOf(_Toggles):
    """Pressing the chosen answer again leaves the question open."""

    def __init__(self, titles: Mapping[Any, str], chosen: Any = None) -> None:
        super().__init__(titles)
        self.choose(chosen)

    def chosen(self) -> Any:
        return next((value for value, toggle in self.buttons.items() if toggle.isChecked()), None)

    def choose(self, chosen: Any) -> None:
        for value, toggle in self.buttons.items():
            toggle.setChecked(value == chosen)

    def _press(self, value: Any) -> None:
        self.choose(value if self.buttons[value].isChecked() else None)
        self.changed.emit()
