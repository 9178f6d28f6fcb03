"""A dialog of labelled fields that says inline what is wrong."""

from datetime import date
from typing import Any, TypeVar

import pandas as pd
from PySide6.QtCore import QDate, QEvent, QObject, Qt
from PySide6.QtWidgets import QBoxLayout, QComboBox, QDateEdit, QFormLayout, QScrollArea, QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr
from gui import formats
from gui.dialogs.base import Dialog
from gui.tables.columns import Column
from gui.widgets.basics import STRETCH, Line, button, framed, label, row, set_look
from gui.widgets.fields import TextField, TickField
from gui.widgets.toggles import WeekdayToggles

Field = TypeVar("Field", bound=QWidget)
Entry = TextField | TickField | WeekdayToggles
Values = dict[str, str | float | None]
_LEAST_FIELD = 150
_MOST_ROWS = 9  # before a second column starts
_ROW_HEIGHT, _FRAME_HEIGHT = 38, 210  # of a field, and of all but the fields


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

    def __init__(self, parent: QWidget, title: str, about: str, accept_text: str = "") -> None:
        super().__init__(parent, title, accept_text or tr("Save"))
        self.fields: dict[str, Entry] = {}
        self.problem = label(look="problem", wrap=True)
        self._about = label(about, "muted", wrap=True)
        self._help = Line(look="muted")  # about the field that has the cursor
        self._more = button(tr("More…"), self._show_rare, "link")
        self._rows: list[tuple[str, QWidget]] = []
        self._rare: list[QWidget] = []
        self._forms = [QFormLayout(), QFormLayout()]
        self._columns: list[tuple[Column, str]] = []
        self._doubted = ""

    def add(self, title: str, field: Field, is_rare: bool = False) -> Field:
        """A rare field waits behind "More"."""
        field.setAccessibleName(title)
        if isinstance(field, QComboBox):  # or its longest choice would squeeze the other column
            field.view().setMinimumWidth(field.sizeHint().width())
            field.setMinimumWidth(_LEAST_FIELD)
        self._rows.append((title, field))
        if is_rare:
            self._rare.append(field)
        return field

    def add_column(
        self, column: Column, value: Any = None, placeholder: str = "", is_rare: bool = False
    ) -> Entry:
        """The placeholder stands for a value that is inherited, or that differs from row to row."""
        field: Entry
        if column.kind == "weekdays":
            field = WeekdayToggles("" if pd.isna(value) else value)
        elif column.kind == "yes_no":
            field = TickField(bool(value == 1), differs=bool(placeholder))
        else:
            field = TextField(column.spell(value), placeholder)
        self.fields[column.key] = field
        field.setAccessibleDescription(column.help)
        field.installEventFilter(self)
        self._columns.append((column, field.text()))
        return self.add(column.heading, field, is_rare)

    def changed_values(self) -> Values:
        """Of the fields added by `add_column`. Raises InputError, and marks the field that is at fault."""
        values = {}
        for column, before in self._columns:
            field = self.fields[column.key]
            set_look(field, "")
            try:
                if field.text() != before:
                    values[column.key] = column.read(field.text())
            except InputError:
                set_look(field, "refused")
                field.setFocus(Qt.FocusReason.TabFocusReason)
                raise
        return values

    def query(self, doubt: str) -> None:
        """For `submit`: stops it the first time that it comes with this doubt."""
        if doubt and doubt != self._doubted:
            self._doubted = doubt
            raise InputError(
                "", doubt, tr("Press {button} again if it is right.", button=self.accept_button.text())
            )

    def finish(self) -> None:
        for form in self._forms:
            form.setVerticalSpacing(8)
            form.setHorizontalSpacing(14)
            form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)
            form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._body = row(self._forms[0], spacing=28, grow=self._forms[0])
        self._sheet = framed(self._body, "")
        self.lay_out(self._about, self._sheet, self._help, self.problem, STRETCH, foot=(self._more,))
        self.problem.hide()
        self._more.setVisible(bool(self._rare))
        for field in self._rare:
            field.setParent(self._sheet)
            field.hide()
        self._arrange([(title, field) for title, field in self._rows if field not in self._rare])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusIn, QEvent.Type.Enter) and isinstance(watched, QWidget):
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

    def _show_rare(self) -> None:
        self._more.hide()
        for form in self._forms:
            while form.rowCount():
                taken = form.takeRow(0)
                if name := taken.labelItem.widget():
                    name.hide()
        self._arrange(sorted(self._rows, key=lambda entry: entry[1] in self._rare))
        layout = self.layout()
        assert isinstance(layout, QBoxLayout)
        height = self.sizeHint().height()
        if height > self.room.height():
            area = QScrollArea(widgetResizable=True)
            layout.replaceWidget(self._sheet, area)
            layout.setStretchFactor(area, 100)
            area.setWidget(self._sheet)
            layout.activate()
            self.fit(self.width(), height)
        if window := self.parentWidget():
            self.move(self.pos() + window.geometry().center() - self.frameGeometry().center())

    def _arrange(self, rows: list[tuple[str, QWidget]]) -> None:
        fitting = (self.room.height() - _FRAME_HEIGHT) // _ROW_HEIGHT
        count = 1 if len(rows) <= min(_MOST_ROWS, fitting) else 2
        if count > self._body.count():
            self._body.addLayout(self._forms[1], 1)
        previous: QWidget = self.reject_button
        for place, (title, field) in enumerate(rows):
            name = label(title)
            name.setMinimumHeight(field.sizeHint().height())
            name.setBuddy(field)
            self._forms[place * count // len(rows)].addRow(name, field)
            field.show()
            for stop in field.buttons.values() if isinstance(field, WeekdayToggles) else [field]:
                self.setTabOrder(previous, previous := stop)
        if rows:
            rows[0][1].setFocus(Qt.FocusReason.TabFocusReason)
        self.fit(520 if count == 1 else 920)


def days_between(first: DateField, last: DateField) -> pd.DatetimeIndex:
    if last.day() < first.day():
        raise InputError("", tr("The last day comes before the first."), tr("Check the dates."))
    return pd.date_range(first.day(), last.day())
