"""A DataFrame as a Qt table. Sorting and filtering only reorder an array of row numbers."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from gui.formats import tooltip
from gui.tables.columns import Column

Index = QModelIndex | QPersistentModelIndex
Doubt = Callable[[pd.Series, float], str]  # from a row and the figure typed on it: a question, or ""
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_SHOWN = (_Role.DisplayRole.value, _Role.AccessibleTextRole.value)
_EDIT, _TIP = _Role.EditRole.value, _Role.ToolTipRole.value
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


class TableModel(QAbstractTableModel):
    """`key` names the columns that tell rows apart. What is typed is shown and emitted, not stored."""

    edited = Signal(str, object, list)  # the column's key, the rows as a DataFrame, and a value for each
    typed_to_end = Signal()  # Enter was pressed on the last row

    def __init__(
        self, columns: Sequence[Column], key: Sequence[str] = (), searched: Sequence[str] = ()
    ) -> None:
        super().__init__()
        self.columns, self.key, self._searched = list(columns), list(key), list(searched)
        self.table = pd.DataFrame(columns=list(dict.fromkeys([*(each.key for each in columns), *key])))
        self._rows = np.arange(0)
        self.kept_order = False  # through the latest reset
        self._wanted: np.ndarray | None = None
        self._usual_order: np.ndarray | None = None
        self.doubting: dict[str, Doubt] = {}  # by column
        self.tips: dict[str, Callable[[pd.Series], str]] = {}  # by column, from a row
        self.search_text = ""
        self._sorted_by, self._descending = -1, False
        self._arrays: dict[str, np.ndarray | None] = {}
        self._haystack: list[str] | None = None
        self._typed: dict[tuple[int, str], Any] = {}

    def set_table(
        self,
        table: pd.DataFrame,
        wanted: np.ndarray | None = None,
        usual_order: np.ndarray | None = None,
        in_place: bool = False,
    ) -> None:
        """`wanted` masks the rows to show; `usual_order` arranges them until a column is sorted.

        With `in_place`, the rows in sight stay where they are for as long as they exist, and new ones
        follow them, so that none moves under the cursor.
        """
        kept = self._places_in(table) if in_place and self.key else None
        is_reset = kept is None or len(kept) < len(self._rows) or not len(kept)
        if is_reset:
            self.beginResetModel()
        if table is not self.table:
            self._arrays, self._haystack = {}, None
        self.table, self._wanted, self._usual_order, self._typed = table, wanted, usual_order, {}
        rows = self._arrange()
        if kept is not None:
            rows = np.concatenate([kept, rows[~np.isin(rows, kept)]])
        if is_reset:
            self._rows, self.kept_order = rows, kept is not None and len(kept) > 0
            self.endResetModel()
            return
        self._rows = rows[: len(self._rows)]
        if len(rows) > len(self._rows):
            self.beginInsertRows(_ROOT, len(self._rows), len(rows) - 1)
            self._rows = rows
            self.endInsertRows()
        self._repaint()

    def search(self, text: str) -> None:
        """Keeps the rows that hold every word."""
        self.search_text = text
        self._rearrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self._rearrange()

    def rows_at(self, rows: Sequence[int] | np.ndarray) -> pd.DataFrame:
        return self.table.iloc[self._rows[np.asarray(rows, dtype=int)]]

    def row_at(self, row: int) -> pd.Series:
        return self.table.iloc[self._rows[row]]

    def identity_at(self, row: int) -> Hashable:
        """What the row is known by when the rows move: its key or, with none, its place in the table."""
        return tuple(self.value(row, name) for name in self.key) or int(self._rows[row])

    def row_of(self, identity: Hashable) -> int:
        """-1 if it is not shown."""
        if isinstance(identity, tuple):
            matches = np.ones(len(self._rows), dtype=bool)
            for name, value in zip(self.key, identity, strict=True):
                matches &= np.asarray(self.table[name])[self._rows] == value
        else:
            matches = self._rows == identity
        return int(matches.argmax()) if matches.any() else -1

    def value(self, row: int, key: str) -> Any:
        """None if the table has no such column."""
        place = int(self._rows[row])
        if (place, key) in self._typed:
            return self._typed[place, key]
        if key not in self._arrays:
            self._arrays[key] = np.asarray(self.table[key]) if key in self.table else None
        values = self._arrays[key]
        return None if values is None else values[place]

    def tone(self, row: int, key: str) -> str:
        """What was just typed is no longer an estimate, nor inherited."""
        return "" if (int(self._rows[row]), key) in self._typed else self.value(row, f"{key}_tone")

    def doubts(self, column: int, texts: Mapping[int, str]) -> list[str]:
        """Questions to put before these texts, by row, are taken. Raises InputError if one cannot be."""
        spec = self.columns[column]
        values = {row: spec.read(text) for row, text in texts.items()}
        doubt = self.doubting.get(spec.key)
        figures = {row: value for row, value in values.items() if isinstance(value, float)}
        return list(filter(None, (doubt(self.row_at(row), figures[row]) for row in figures))) if doubt else []

    def type_in(self, column: int, texts: Mapping[int, str]) -> None:
        """`texts` are by row. If one does not suit the column, it raises InputError and none is taken."""
        spec = self.columns[column]
        values = [spec.read(text) for text in texts.values()]
        rows = self.rows_at(list(texts))
        self._typed |= {
            (int(self._rows[row]), spec.key): value for row, value in zip(texts, values, strict=True)
        }
        self._repaint()
        self.edited.emit(spec.key, rows, values)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        return _EDITABLE if self.columns[index.column()].editable else _READ_ONLY

    def data(self, index: Index, role: int = _Role.DisplayRole) -> str | None:
        if role not in (*_SHOWN, _EDIT, _TIP) or not index.isValid():
            return None
        row, spec = index.row(), self.columns[index.column()]
        value = self.value(row, spec.key)
        if role == _TIP:
            tip = self.tips[spec.key](self.row_at(row)) if spec.key in self.tips else ""
            return tooltip(tip or (spec.show(value) if spec.kind == "text" else ""))
        return spec.spell(value) if role == _EDIT else spec.show(value)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or not 0 <= section < len(self.columns):
            return None
        spec = self.columns[section]
        if role == _Role.TextAlignmentRole:
            side = Qt.AlignmentFlag.AlignRight if spec.is_number else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag(Qt.TextFlag.TextWordWrap.value)
        return spec.heading if role in _SHOWN else tooltip(spec.help) if role == _TIP else None

    def _places_in(self, table: pd.DataFrame) -> np.ndarray:
        """Where the rows in sight are in that table, without those that it lacks."""
        if not len(self._rows) or not len(table):
            return np.arange(0)
        if len(table) == len(self.table) and all(
            (np.asarray(table[name]) == np.asarray(self.table[name])).all() for name in self.key
        ):
            return self._rows
        places = table[self.key].assign(_place=np.arange(len(table))).drop_duplicates(self.key)
        return self.table[self.key].take(self._rows).merge(places)["_place"].unique()

    def _repaint(self) -> None:
        if len(self._rows):
            self.dataChanged.emit(self.index(0, 0), self.index(len(self._rows) - 1, len(self.columns) - 1))

    def _rearrange(self) -> None:
        self.beginResetModel()
        self._rows, self.kept_order = self._arrange(), False
        self.endResetModel()

    def _arrange(self) -> np.ndarray:
        rows = np.arange(len(self.table)) if self._usual_order is None else self._usual_order
        if self._wanted is not None:
            rows = rows[self._wanted[rows]]
        if not len(rows):
            return rows
        for word in self.search_text.casefold().split():
            haystack = self._search_texts()
            rows = rows[np.array([word in haystack[row] for row in rows.tolist()], dtype=bool)]
        if not 0 <= self._sorted_by < len(self.columns):
            return rows
        values = self.table[self.columns[self._sorted_by].key].take(rows).reset_index(drop=True)
        if pd.api.types.is_string_dtype(values):
            values = _ranks(values)
        return rows[values.sort_values(ascending=not self._descending, kind="stable").index.to_numpy()]

    def _search_texts(self) -> list[str]:
        if self._haystack is None:
            parts = [np.asarray(self.table[name]).tolist() for name in self._searched]
            self._haystack = [" ".join(texts).casefold() for texts in zip(*parts, strict=True)]
        return self._haystack


def _ranks(texts: pd.Series) -> pd.Series:
    """Alphabetical whatever the case. An empty text is unknown, and so comes last either way."""
    codes, distinct = pd.factorize(texts)
    folded = [text.casefold() for text in distinct.tolist()]
    ranks = np.argsort(sorted(range(len(folded)), key=folded.__getitem__)).astype(float)
    ranks[np.asarray(distinct == "")] = np.nan
    return pd.Series(np.append(ranks, np.nan)[codes])
