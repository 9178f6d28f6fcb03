"""A dialog of labelled fields that says inline what is wrong."""

from datetime import date
from typing import Any, TypeVar

import pandas as pd
from PySide6.QtCore import QDate, QEvent, QObject, Qt
from PySide6.QtWidgets import QDateEdit, QFormLayout, QLineEdit, QWidget

from forecasting.errors import InputError
from gui import formats
from gui.dialogs.base import Dialog
from gui.tables.columns import Column
from gui.widgets.basics import STRETCH, Line, label, row

Field = TypeVar("Field", bound=QWidget)
_MOST_ROWS = 9  # before a second column starts


class DateField(QDateEdit):
    def __init__(self, day: date) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        self.setDisplayFormat(formats.date_pattern())
        self.set_day(day)

    def set_day(self, day: date) -> None:
        self.setDate(QDate(day.year, day.month, day.day))

    def day(self) -> date:
        return date(self.date().year(), self.date().month(), self.date().day())


class Form(Dialog):
    """A subclass adds its fields, calls `finish`, and acts in `submit`."""

    def __init__(self, parent: QWidget, title: str, about: str, accept_text: str = "Save") -> None:
        super().__init__(parent, title, accept_text)
        self.fields: dict[str, QLineEdit] = {}
        self.problem = label(look="problem", wrap=True)
        self._about = label(about, "muted", wrap=True)
        self._help = Line(look="muted")  # about the field that has the cursor
        self._rows: list[tuple[str, QWidget]] = []
        self._columns: list[tuple[Column, str]] = []

    def add(self, title: str, field: Field) -> Field:
        field.setAccessibleName(title)
        self._rows.append((title, field))
        return field

    def add_column(self, column: Column, value: Any = None, placeholder: str = "") -> QLineEdit:
        field = self.fields[column.key] = QLineEdit(column.spell(value), placeholderText=placeholder)
        field.setAccessibleDescription(column.tip)
        field.installEventFilter(self)
        self._columns.append((column, field.text()))
        return self.add(column.title, field)

    def changed_values(self) -> dict[str, str | float | None]:
        """Of the fields added by `add_column`. Raises InputError."""
        return {
            column.key: column.read(self.fields[column.key].text())
            for column, before in self._columns
            if self.fields[column.key].text() != before
        }

    def finish(self) -> None:
        forms = [QFormLayout() for _ in range(1 if len(self._rows) <= _MOST_ROWS else 2)]
        for place, (title, field) in enumerate(self._rows):
            name = label(title)
            name.setMinimumHeight(field.sizeHint().height())
            name.setBuddy(field)
            forms[place * len(forms) // len(self._rows)].addRow(name, field)
        for form in forms:
            form.setVerticalSpacing(8)
            form.setHorizontalSpacing(14)
            form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)
            form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.lay_out(self._about, row(*forms, spacing=28), self._help, self.problem, STRETCH)
        self.problem.hide()
        self.fit(480 if len(forms) == 1 else 780)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, QWidget):
            self._help.setText(watched.accessibleDescription())
        return False

    def submit(self) -> None:
        """Raises InputError to keep the dialog open."""

    def confirm(self) -> None:
        try:
            self.submit()
        except InputError as error:
            self.problem.setText(str(error))
            self.problem.show()
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        else:
            self.accept()


def days_between(first: DateField, last: DateField) -> pd.DatetimeIndex:
    if last.day() < first.day():
        raise InputError("", "The last day comes before the first.", "Check the dates.")
    return pd.date_range(first.day(), last.day())
