"""Where the parts of the Orders page go, in a large window and in a small one."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from forecasting.i18n import tr
from gui.pages.base import page_head, table_card
from gui.pages.orders.detail import LineDetail
from gui.pages.orders.supplier_list import SupplierList
from gui.tables.view import TableView
from gui.widgets.basics import LOW_WINDOW, Line, column, framed, row

_DETAIL_HEIGHT, _LEAST_SUBTITLE = 164, 320
_NARROW_PAGE = 1040  # pixels; below it, the suppliers are chosen from a box


class Arrangement:
    """Of the `tools` above the table, the `Line` takes the spare room."""

    def __init__(
        self, suppliers: SupplierList, tools: Sequence[QWidget], table: TableView, detail: LineDetail
    ) -> None:
        self._suppliers, self._table, self._detail = suppliers, table, detail
        self._title, self._side = Line(tr("Orders"), "title"), table_card(suppliers)
        self._side.setFixedWidth(232)
        self._tools = row(suppliers.box, *tools, grow=next(tool for tool in tools if isinstance(tool, Line)))
        self._splitter = splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(framed(column(self._tools, table, margin=4, spacing=0)))
        splitter.addWidget(detail)
        splitter.setCollapsible(0, False)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([600, _DETAIL_HEIGHT])

    def fill(
        self,
        page: QWidget,
        subtitle: Line,
        actions: Sequence[QWidget],
        spare: Sequence[QWidget],
        notice: QWidget,
    ) -> None:
        """The `spare` actions are in a menu too, and give way in turn where the row is too long."""
        self._actions, self._spare = actions, spare
        main = column(notice, self._splitter, grow=self._splitter)
        body = row(self._side, main, spacing=10, grow=main)
        whole = column(page_head(self._title, subtitle, *actions), body, grow=body)
        self._spaced = (whole, main)
        page.setLayout(whole)

    def fit(self, page: QWidget) -> None:
        is_narrow, is_low = page.width() < _NARROW_PAGE, page.window().height() < LOW_WINDOW
        self._side.setVisible(not is_narrow)
        self._suppliers.box.setVisible(is_narrow)
        self._title.setVisible(not is_low)
        over = _LEAST_SUBTITLE + sum(map(_room_for, self._actions)) - page.width()
        for action in self._spare:
            action.setVisible(over <= 0)
            over -= _room_for(action)
        if is_low != self._detail.is_short:
            self._detail.shorten(is_low)
            self._splitter.setSizes([page.height(), min(_DETAIL_HEIGHT, self._detail.maximumHeight())])
        self._table.pack_rows(is_low)
        self._splitter.setHandleWidth(4 if is_low else 10)
        self._tools.setContentsMargins(*(1 if is_low else 5,) * 4)
        for layout in self._spaced:
            layout.setSpacing(4 if is_low else 10)


def _room_for(action: QWidget) -> int:
    return action.sizeHint().width() + 8
