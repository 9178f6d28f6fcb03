"""The table view: keyboard editing, copy and paste, and remembered columns."""

from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd
from PySide6.QtCore import QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QFontMetricsF,
    QInputMethodEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QMenu, QTableView

from forecasting.errors import InputError
from forecasting.i18n import tr
from gui.dialogs.messages import ask_about
from gui.look.colours import colours
from gui.tables.cells import CellDelegate
from gui.tables.chosen_columns import ChosenColumns
from gui.tables.clipboard import for_excel
from gui.tables.editor import CellEditor
from gui.tables.header import Header
from gui.tables.model import TableModel
from gui.tables.widths import fit_widths

_OPENING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2)
_USUAL_DIGIT_WIDTH = 7.3  # of the font for which the columns' widths are given
_MEASURED_ROWS, _PADDING = 200, 18


class TableView(QTableView):
    """`name`, marked with `tr_later`, is read out by screen readers; the columns are remembered under it."""

    chosen = Signal()  # the selection or its rows changed
    opened = Signal()  # a double click on a cell that is not for typing

    def __init__(self, name: str, source: TableModel, empty_text: str = "", grow: str = "") -> None:
        super().__init__()
        self.source, self.empty_text = source, empty_text
        self.typing_column = ""  # where a figure goes if it is typed on a cell that takes none
        self._grow = grow
        self._irrelevant: set[str] = set()
        self._needed: dict[str, int] = {}
        self._chosen_columns = ChosenColumns(name, source.columns)
        self._is_arranging = False
        self.editor = CellEditor(self, source)
        self._cursor: tuple[Hashable, int] | None = None
        self.setAccessibleName(name and tr(name))
        source.setParent(self)
        self.setModel(source)
        self.setItemDelegate(CellDelegate(source, self))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)  # see CellEditor
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.pack_rows(False)
        header = Header(self, source)
        header.customContextMenuRequested.connect(self._offer_columns)
        header.sectionResized.connect(self._note_width)
        self.setSortingEnabled(True)
        source.modelAboutToBeReset.connect(self._note_cursor)
        source.modelReset.connect(self._restore_cursor)
        self.selectionModel().currentChanged.connect(self._drop_message)
        self.selectionModel().selectionChanged.connect(self.chosen)
        self.doubleClicked.connect(self._open)
        self._arrange_columns()

    def pack_rows(self, is_tight: bool) -> None:
        line = self.fontMetrics().height()
        self.verticalHeader().setDefaultSectionSize(max(line + 7, 22) if is_tight else max(line + 11, 28))

    def leave_out(self, *keys: str) -> None:
        """Hides the columns that mean nothing for this shop, such as the store if there is only one."""
        self._irrelevant = set(keys)
        self._arrange_columns()

    def make_room_for(self, **widest: int) -> None:
        """Widens columns, by key, to fit most of their texts, even if the table must then scroll."""
        table, measure = self.source.table, self.fontMetrics().horizontalAdvance
        sample = table.iloc[:: max(len(table) // _MEASURED_ROWS, 1)]
        self._needed = {
            key: min(
                int(np.quantile([0, *map(measure, sample[key])], 0.98, method="higher")) + _PADDING, most
            )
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

    def commit_typing(self) -> bool:
        """False if what is being typed cannot be taken. The cell then stays open and says why."""
        return self.editor.finish()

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
            self._refuse(tr("Paste one column, with no more rows than there are below the cursor."))
        elif len(texts) == 1:
            self._fill_selection(texts[0])
        else:
            self._enter_many(dict(enumerate(texts, index.row())))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        text = event.text()
        if self.editor.is_open:  # a refused entry, from which the focus has strayed
            self.editor.setFocus()
            QApplication.sendEvent(self.editor, event)
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Delete) and self._takes_typing(self.currentIndex()):
            self._fill_selection("")
        elif event.key() in _OPENING_KEYS:
            self._open(self.currentIndex())
        elif text.strip() and text.isprintable() and self._start_typing(text):
            self.editor.insert(text)
        else:
            super().keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        text = event.commitString() or event.preeditString()
        if text and self._start_typing(text):
            QApplication.sendEvent(self.editor, event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.editor.commit():
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.editor.is_open:
            super().mouseMoveEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if self.editor.is_open:
            self.editor.setFocus()

    def scrollContentsBy(self, across: int, down: int) -> None:
        super().scrollContentsBy(across, down)
        self.editor.follow_cell()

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

    def _start_typing(self, text: str) -> bool:
        index = self.currentIndex()
        if (
            text[0] in "0123456789.,-"
            and self.typing_column
            and index.isValid()
            and not self._takes_typing(index)
        ):
            self.go_to(index.row(), self.typing_column)
        if self._takes_typing(self.currentIndex()):
            self._open(self.currentIndex())
        return self.editor.is_open

    def _fill_selection(self, text: str) -> None:
        if rows := self.selected_numbers().tolist():
            self._enter_many(dict.fromkeys(rows, text))

    def _enter_many(self, texts: Mapping[int, str]) -> None:
        def enter_after_all() -> None:
            rows = {source.row_of(identity): text for identity, text in by_identity.items()}
            source.type_in(column, {row: text for row, text in rows.items() if row >= 0})

        source, column = self.source, self.currentIndex().column()
        try:
            doubts = source.doubts(column, texts)
        except InputError as refusal:
            self._refuse(str(refusal))
            return
        if doubts:
            by_identity = {source.identity_at(row): text for row, text in texts.items()}
            ask_about(self, doubts, tr("Yes, keep them"), enter_after_all)
        else:
            source.type_in(column, texts)

    def _open(self, index: QModelIndex) -> None:
        if self.editor.is_open or not index.isValid():
            return
        if self._takes_typing(index):
            self.editor.open_at(index.row(), index.column())
        else:
            self.opened.emit()

    def _refuse(self, message: str) -> None:
        self.editor.say(message, self.visualRect(self.currentIndex()))

    def _drop_message(self) -> None:
        if not self.editor.is_open:
            self.editor.message.hide()

    def _note_cursor(self) -> None:
        index = self.currentIndex()
        is_known = index.isValid() and self.source.key
        self._cursor = (self.source.identity_at(index.row()), index.column()) if is_known else None

    def _restore_cursor(self) -> None:
        row = self.source.row_of(self._cursor[0]) if self._cursor else -1
        if self._cursor and row >= 0:
            self.setAutoScroll(False)
            self.setCurrentIndex(self.source.index(row, self._cursor[1]))
            self.setAutoScroll(True)
        if not self.source.kept_order:
            self.scrollToTop()
        self.editor.follow_cell()
        self.chosen.emit()

    def _shown_columns(self) -> list[int]:
        return [at for at in range(len(self.source.columns)) if not self.isColumnHidden(at)]

    def _arrange_columns(self) -> None:
        if self._is_arranging:
            return
        self._is_arranging = True
        scale = max(QFontMetricsF(self.font()).horizontalAdvance("0") / _USUAL_DIGIT_WIDTH, 1)
        chosen, measure = self._chosen_columns, self.fontMetrics().horizontalAdvance
        shown = [each for each in self.source.columns if each.key not in chosen.hidden | self._irrelevant]
        needed = {  # a heading breaks only between its words, which are longer in some languages
            each.key: max(
                [self._needed.get(each.key, 0), *(measure(word) + _PADDING for word in each.heading.split())]
            )
            for each in shown
        }
        room = self.viewport().width()
        widths = fit_widths(shown, room, scale, self._grow, chosen.widths, needed)
        for at, column in enumerate(self.source.columns):
            self.setColumnHidden(at, column.key not in widths)
            if column.key in widths:
                self.setColumnWidth(at, widths[column.key])
        self.updateGeometries()
        self.editor.follow_cell()
        self._is_arranging = False
        if self.viewport().width() < room:  # taller headings brought a scroll bar
            self._arrange_columns()

    def _note_width(self, at: int, old: int, new: int) -> None:
        if not self._is_arranging:
            self._chosen_columns.set_width(self.source.columns[at].key, new)

    def _offer_columns(self, where: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for column in self.source.columns[1:]:
            if column.key not in self._irrelevant:
                action = menu.addAction(column.heading)
                action.setCheckable(True)
                action.setChecked(column.key not in self._chosen_columns.hidden)
                action.triggered.connect(lambda checked=False, key=column.key: self._toggle(key))
        menu.addSeparator()
        menu.addAction(tr("Usual columns"), self._reset_columns)
        menu.popup(self.horizontalHeader().mapToGlobal(where))

    def _toggle(self, key: str) -> None:
        self._chosen_columns.toggle(key)
        self._arrange_columns()

    def _reset_columns(self) -> None:
        self._chosen_columns.reset()
        self._arrange_columns()
