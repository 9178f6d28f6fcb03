"""The table view: keyboard editing, copy and paste, and remembered columns."""

import json
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from PySide6.QtCore import QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QLineEdit,
    QMenu,
    QTableView,
    QToolTip,
    QWidget,
)

from gui.formats import tooltip
from gui.look.colours import colours
from gui.preferences import recall_text, remember
from gui.tables.cells import CellDelegate
from gui.tables.clipboard import for_excel
from gui.tables.header import Header
from gui.tables.model import TableModel
from gui.tables.widths import fit_widths

_Hint = QAbstractItemDelegate.EndEditHint
_Trigger = QTableView.EditTrigger
_USUAL_DIGIT_WIDTH = 7.3  # of the font for which the columns' widths are given
_MEASURED_ROWS, _PADDING = 200, 18


class TableView(QTableView):
    """`name` is read out by screen readers, and is the key under which the columns are remembered."""

    chosen = Signal()  # the selection or its rows changed
    opened = Signal()  # a double click on a cell that is not for typing

    def __init__(self, name: str, source: TableModel, empty_text: str = "", grow: str = "") -> None:
        super().__init__()
        self.source, self.empty_text = source, empty_text
        self.typing_column = ""  # where a figure goes if it is typed on a cell that takes none
        self._name, self._grow = name, grow
        self._irrelevant: set[str] = set()
        self._needed: dict[str, int] = {}
        self._widths, self._hidden = self._recall()
        self._is_arranging = False
        self._cursor: tuple[tuple[Any, ...], int] | None = None
        self.setAccessibleName(name)
        source.setParent(self)
        self.setModel(source)
        self.setItemDelegate(CellDelegate(source, self))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setEditTriggers(_Trigger.DoubleClicked | _Trigger.EditKeyPressed | _Trigger.AnyKeyPressed)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(max(self.fontMetrics().height() + 11, 28))
        header = Header(self, source)
        header.customContextMenuRequested.connect(self._offer_columns)
        header.sectionResized.connect(self._note_width)
        self.setSortingEnabled(True)
        source.modelAboutToBeReset.connect(self._note_cursor)
        source.modelReset.connect(self._restore_cursor)
        source.refused.connect(self._show_refusal)
        self.selectionModel().selectionChanged.connect(self.chosen)
        self.doubleClicked.connect(self._open)
        self._arrange_columns()

    def leave_out(self, *keys: str) -> None:
        """Hides the columns that mean nothing for this shop, such as the store if there is only one."""
        self._irrelevant = set(keys)
        self._arrange_columns()

    def make_room_for(self, **widest: int) -> None:
        """Widens columns, by key, to fit most of their texts, even if the table must then scroll."""
        table, measure = self.source.table, self.fontMetrics().horizontalAdvance
        sample = table.iloc[:: max(len(table) // _MEASURED_ROWS, 1)]
        self._needed = {
            key: min(int(np.quantile([0, *map(measure, sample[key])], 0.9, method="higher")) + _PADDING, most)
            for key, most in widest.items()
        }
        self._arrange_columns()

    def selected_numbers(self) -> np.ndarray:
        selection = self.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        ranges = [np.arange(part.top(), part.bottom() + 1) for part in parts]
        return np.unique(np.concatenate(ranges)) if ranges else np.arange(0)

    def selected_rows(self) -> pd.DataFrame:
        return self.source.rows_at(self.selected_numbers())

    def current_row(self) -> pd.Series | None:
        index = self.currentIndex()
        return self.source.row_at(index.row()) if index.isValid() else None

    def go_to(self, row: int, key: str = "") -> None:
        self.setCurrentIndex(self.source.index(row, self.column_of(key) if key else self._shown_columns()[0]))

    def column_of(self, key: str) -> int:
        return [column.key for column in self.source.columns].index(key)

    def commit_typing(self) -> None:
        for editor in self.viewport().findChildren(QLineEdit):
            if editor.isVisible():
                self.commitData(editor)
                self.closeEditor(editor, _Hint.NoHint)

    def copy(self) -> None:
        """The selected rows under their headings."""
        columns = [self.source.columns[at] for at in self._shown_columns()]
        QApplication.clipboard().setMimeData(for_excel(self.selected_rows(), columns))

    def paste(self) -> None:
        """One value goes to every selected row; several go down the column from the cursor."""
        index, texts = self.currentIndex(), QApplication.clipboard().text().splitlines()
        if not texts or not self._takes_typing(index):
            return
        if any("\t" in text for text in texts) or index.row() + len(texts) > self.source.rowCount():
            self._show_refusal("Paste one column, with no more rows than there are below the cursor.")
        elif len(texts) == 1:
            self._fill_selection(texts[0])
        else:
            self.source.type_in(index.column(), dict(enumerate(texts, index.row())))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        if (
            event.text().isdigit()
            and self.typing_column
            and index.isValid()
            and not self._takes_typing(index)
        ):
            self.go_to(index.row(), self.typing_column)
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Delete) and self._takes_typing(index):
            self._fill_selection("")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.state() == self.State.NoState:
            self.edit(index) if self._takes_typing(index) else self._open(index)
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter moves down, as in Excel."""
        index = self.currentIndex()
        super().closeEditor(editor, hint)
        if hint == _Hint.SubmitModelCache and index.row() + 1 < self.source.rowCount():
            self.setCurrentIndex(index.siblingAtRow(index.row() + 1))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.source.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                centred = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(24, 0, -24, 0), centred, self.empty_text)

    def _takes_typing(self, index: QModelIndex) -> bool:
        return index.isValid() and self.source.columns[index.column()].editable

    def _fill_selection(self, text: str) -> None:
        if rows := self.selected_numbers().tolist():
            self.source.type_in(self.currentIndex().column(), dict.fromkeys(rows, text))

    def _open(self, index: QModelIndex) -> None:
        if index.isValid() and not self._takes_typing(index):
            self.opened.emit()

    def _show_refusal(self, message: str) -> None:
        where = self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft())
        QToolTip.showText(where, tooltip(message), self)

    def _note_cursor(self) -> None:
        self.commit_typing()
        index = self.currentIndex()
        self._cursor = (self.source.key_at(index.row()), index.column()) if index.isValid() else None

    def _restore_cursor(self) -> None:
        row = self.source.find(self._cursor[0]) if self._cursor else -1
        if self._cursor and row >= 0:
            self.setAutoScroll(False)
            self.setCurrentIndex(self.source.index(row, self._cursor[1]))
            self.setAutoScroll(True)
        self.scrollToTop()
        self.chosen.emit()

    def _shown_columns(self) -> list[int]:
        return [at for at in range(len(self.source.columns)) if not self.isColumnHidden(at)]

    def _arrange_columns(self) -> None:
        if self._is_arranging:
            return
        self._is_arranging = True
        scale = max(QFontMetricsF(self.font()).horizontalAdvance("0") / _USUAL_DIGIT_WIDTH, 1)
        shown = [each for each in self.source.columns if each.key not in self._hidden | self._irrelevant]
        widths = fit_widths(shown, self.viewport().width(), scale, self._grow, self._widths, self._needed)
        for at, column in enumerate(self.source.columns):
            self.setColumnHidden(at, column.key not in widths)
            if column.key in widths:
                self.setColumnWidth(at, widths[column.key])
        self.updateGeometries()
        self._is_arranging = False

    def _note_width(self, at: int, old: int, new: int) -> None:
        if not self._is_arranging:
            self._widths[self.source.columns[at].key] = new
            self._remember()

    def _offer_columns(self, where: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for column in self.source.columns[1:]:
            if column.key not in self._irrelevant:
                action = menu.addAction(column.title)
                action.setCheckable(True)
                action.setChecked(column.key not in self._hidden)
                action.triggered.connect(lambda checked=False, key=column.key: self._toggle(key))
        menu.addSeparator()
        menu.addAction("Usual columns", self._reset_columns)
        menu.popup(self.horizontalHeader().mapToGlobal(where))

    def _toggle(self, key: str) -> None:
        self._hidden ^= {key}
        self._remember()
        self._arrange_columns()

    def _reset_columns(self) -> None:
        remember(f"columns/{self._name}", "")
        self._widths, self._hidden = self._recall()
        self._arrange_columns()

    def _remember(self) -> None:
        remember(
            f"columns/{self._name}", json.dumps({"widths": self._widths, "hidden": sorted(self._hidden)})
        )

    def _recall(self) -> tuple[dict[str, int], set[str]]:
        with suppress(ValueError, KeyError, TypeError, AttributeError):
            saved = json.loads(recall_text(f"columns/{self._name}"))
            return {key: int(width) for key, width in saved["widths"].items()}, set(saved["hidden"])
        return {}, {column.key for column in self.source.columns if column.hidden}
