"""The field in which a cell is typed.

Qt's own editors take Enter through the event queue, so on a busy PC the keys that follow overtake it and
land in the old cell. This one acts on each key as it comes, and belongs to a row's key, not to its place.
"""

import time
from collections.abc import Callable, Hashable

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QTableView

from forecasting.errors import InputError
from forecasting.i18n import tr
from gui.tables.model import TableModel
from gui.widgets.basics import label, set_look

_Key = Qt.Key
_ENTER = (_Key.Key_Return, _Key.Key_Enter)
_STEPS = {  # rows down and columns along
    **dict.fromkeys((*_ENTER, _Key.Key_Down), (1, 0)),
    _Key.Key_Up: (-1, 0),
    _Key.Key_Tab: (0, 1),
    _Key.Key_Backtab: (0, -1),
}
_PAUSE_SECONDS = 8  # between two figures of one run of typing
_MESSAGE_WIDTH = 380


class CellEditor(QLineEdit):
    """An entry that is refused or doubted stays open, with the reason beside it."""

    def __init__(self, table: QTableView, source: TableModel) -> None:
        super().__init__(table.viewport())
        self._table, self._source = table, source
        self._cell: tuple[Hashable, int] | None = None  # the row's identity, and the column
        self.divert: Callable[[str], bool] = lambda text: False  # takes a text that is no entry
        self._doubted: str | None = None
        self._last_entry = -float("inf")
        self.message = label(look="refusal", wrap=True)
        self.message.setParent(table)
        self.message.hide()
        self.setAccessibleName(tr("Cell"))
        self.hide()
        self.textEdited.connect(self._forget_objection)

    @property
    def is_open(self) -> bool:
        return self._cell is not None

    @property
    def is_in_use(self) -> bool:
        """Also between one figure and the next."""
        return self.is_open or time.monotonic() - self._last_entry < _PAUSE_SECONDS

    def open_at(self, row: int, column: int) -> None:
        spec, index = self._source.columns[column], self._source.index(row, column)
        self._cell = (self._source.identity_at(row), column)
        self.setAccessibleName(spec.heading)
        self.setAlignment(Qt.AlignmentFlag.AlignRight if spec.is_number else Qt.AlignmentFlag.AlignLeft)
        self.setText(index.data(Qt.ItemDataRole.EditRole))
        self.selectAll()
        self._forget_objection()
        self._table.scrollTo(index)
        self.follow_cell()
        self.show()
        self.setFocus()

    def finish(self) -> bool:
        """Ends a run of typing. False if the entry cannot be taken as it stands."""
        is_taken = self.commit()
        self._last_entry = -float("inf")
        return is_taken

    def commit(self, insisting: bool = False) -> bool:
        """Only what was typed counts: opening a cell and leaving it confirms nothing."""
        if self._cell is None:
            return True
        row, column, text = self._source.row_of(self._cell[0]), self._cell[1], self.text()
        if row < 0 or not self.isModified():
            self.abandon()
            return True
        try:
            if self.divert(text.strip()):
                return False
            doubts = self._source.doubts(column, {row: text})
        except InputError as refusal:
            self._object(str(refusal), tr("Esc leaves it as it was."))
            return False
        if doubts and not (insisting and self._doubted == text):
            self._object(doubts[0], tr("Press Enter again if it is right, or Esc to leave it as it was."))
            self._doubted = text
            return False
        self.abandon()
        self._last_entry = time.monotonic()
        self._source.type_in(column, {row: text})
        return True

    def abandon(self) -> None:
        self._cell = None
        if self.window().focusWidget() is self:
            self._table.setFocus()
        self.hide()
        self.message.hide()

    def follow_cell(self) -> None:
        """After the table has scrolled, or its rows or columns have moved."""
        if self._cell is None:
            return
        row = self._source.row_of(self._cell[0])
        if row < 0:
            self.abandon()
            return
        self.setGeometry(self._table.visualRect(self._source.index(row, self._cell[1])))
        self._place_message(self.geometry())

    def say(self, text: str, cell: QRect) -> None:
        self.message.setText(text)
        self._place_message(cell)
        self.message.show()
        self.message.raise_()

    def event(self, event: QEvent) -> bool:
        """Tab never reaches `keyPressEvent`."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return super().event(event)
        key = _Key(event.key()) if event.key() in (*_STEPS, _Key.Key_Escape) else None
        if event.text() == "\n":  # with which some scanners end a code
            key = _Key.Key_Enter
        if key is None:
            super().event(event)
        elif key == _Key.Key_Escape:
            self.abandon()
        elif self.commit(insisting=key in _ENTER and not event.isAutoRepeat()):
            self._move_cursor(*_STEPS[key])
        event.accept()  # or the table, and then a dialog's default button, would act on it too
        return True

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason):
            self.commit()

    def _move_cursor(self, down: int, along: int) -> None:
        table, index = self._table, self._table.currentIndex()
        columns = [
            at
            for at, spec in enumerate(self._source.columns)
            if spec.editable and not table.isColumnHidden(at)
        ]
        if index.column() not in columns:
            return
        rows_on, place = divmod(columns.index(index.column()) + along, len(columns))
        row = index.row() + down + rows_on
        if 0 <= row < self._source.rowCount():
            table.selectionModel().setCurrentIndex(
                self._source.index(row, columns[place]),
                table.selectionModel().SelectionFlag.ClearAndSelect
                | table.selectionModel().SelectionFlag.Rows,
            )
        elif down > 0:
            self._source.typed_to_end.emit()

    def _object(self, reason: str, way_out: str) -> None:
        """The text is not selected, or a figure typed ahead for the next row would take its place."""
        text = f"{reason}\n{way_out}"
        if self.message.isHidden():
            QApplication.beep()
        set_look(self, "refused")
        self.setAccessibleDescription(text)
        self.say(text, self.geometry())

    def _forget_objection(self) -> None:
        self._doubted = None
        set_look(self, "")
        self.setAccessibleDescription("")
        self.message.hide()

    def _place_message(self, cell: QRect) -> None:
        cell, room = cell.translated(self._table.viewport().pos()), self._table.rect()
        width = min(_MESSAGE_WIDTH, room.width())
        height = self.message.heightForWidth(width)
        top = cell.bottom() + 2 if cell.bottom() + 2 + height <= room.bottom() else cell.top() - height - 1
        self.message.setGeometry(max(min(cell.left(), room.right() - width), 0), max(top, 0), width, height)
