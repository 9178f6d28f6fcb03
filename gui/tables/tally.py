"""A short list of items with a figure to type for each, which a barcode scanner can add to and move in."""

from collections.abc import Sequence

import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr
from gui.state.edits import Item
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import column, label
from gui.widgets.item_picker import ItemPicker

_KEY = ["store", "sku"]
_SHORTEST_BARCODE = 7  # digits; no figure is that long


class Tally(QWidget):
    """The figure is the last editable column. A scanner is a keyboard: it types the code, then Enter."""

    typed = Signal(object)  # figures by item

    def __init__(self, name: str, columns: Sequence[Column], empty_text: str) -> None:
        super().__init__()
        self.items: list[Item] = []
        self._lines = pd.DataFrame(columns=_KEY)
        self._figure = [each.key for each in columns if each.editable][-1]
        self._came_by_picker = False
        self.table = TableView(name, TableModel(columns, _KEY), empty_text, "name")
        self.table.typing_column = self._figure
        self.table.editor.divert = self._take_scan
        self.picker = ItemPicker(tr("Scan an item, or type its name"))
        self.problem = label(look="problem", wrap=True)
        self.problem.hide()
        self.setLayout(column(self.picker, self.problem, self.table, spacing=4))
        self.picker.picked.connect(self._pick)
        self.picker.refused.connect(self._refuse)
        self.table.source.edited.connect(self._hand_on)

    @property
    def is_complete(self) -> bool:
        source = self.table.source
        return all(pd.notna(source.value(row, self._figure)) for row in range(source.rowCount()))

    def show_lines(self, lines: pd.DataFrame, items: Sequence[Item] | None = None) -> None:
        """`lines` are all that can be picked. With `items`, the list starts again from those."""
        if items is not None:
            self.items = list(dict.fromkeys(items))
        if items is not None or len(lines) != len(self._lines):
            self.picker.offer(lines.drop_duplicates("sku"))
        self._lines = lines
        self._show(in_place=items is None)
        if items is not None and self.table.source.rowCount():
            blank = self.table.source.table[self._figure].isna().to_numpy()
            self.table.go_to(int(blank.argmax()), self._figure)

    def _show(self, in_place: bool) -> None:
        listed = pd.DataFrame(self.items, columns=_KEY, dtype="str")
        lines = self._lines[self._lines["sku"].isin(listed["sku"])]
        self.table.source.set_table(listed.merge(lines), in_place=in_place)

    def _pick(self, sku: str) -> None:
        self.picker.clear()
        self._came_by_picker = True
        self._go_to(sku)

    def _take_scan(self, text: str) -> bool:
        if len(text) < _SHORTEST_BARCODE or not text.isalnum():
            return False
        sku = self.picker.scanned(text)
        if not sku and text.isdigit():
            raise InputError("", tr("No item has the barcode {code}.", code=text), tr("Find it by its name."))
        if sku:
            self.table.editor.abandon()
            self._pick(sku)
        return bool(sku)

    def _go_to(self, sku: str) -> None:
        """With several stores in sight, each gets a row for it."""
        self.problem.hide()
        found = [(store, sku) for store in self._lines["store"][self._lines["sku"] == sku]]
        if new := [item for item in found if item not in self.items]:
            self.items += new
            self._show(in_place=True)
        self.table.go_to(self.table.source.row_of(found[0]), self._figure)
        self.table.setFocus()

    def _refuse(self, reason: str) -> None:
        self.problem.setText(reason)
        self.problem.show()
        self.picker.selectAll()

    def _hand_on(self, key: str, rows: pd.DataFrame, values: list[float | None]) -> None:
        items = list(zip(rows["store"], rows["sku"], strict=True))
        # A row that is added before these are saved must not wipe them.
        typed = pd.Series(values, pd.MultiIndex.from_tuples(items), dtype=float)
        places = typed.index.get_indexer(pd.MultiIndex.from_frame(self._lines[_KEY]))
        self._lines = self._lines.assign(
            **{key: self._lines[key].mask(places >= 0, typed.to_numpy()[places])}
        )
        self.typed.emit(dict(zip(items, values, strict=True)))
        if self._came_by_picker:
            self._came_by_picker = False
            self.picker.setFocus()
