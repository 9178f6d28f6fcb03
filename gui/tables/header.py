"""The headings of a table, on two lines where a column is narrow."""

from PySide6.QtCore import QItemSelectionModel, QSize, Qt
from PySide6.QtWidgets import QHeaderView, QTableView

from gui.tables.model import TableModel

_PADDING = 14  # on both sides together, as in the style sheet
_MOST_LINES = 3


class Header(QHeaderView):
    def __init__(self, table: QTableView, source: TableModel) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self._source = source
        table.setHorizontalHeader(self)
        # With the table's own selection, the header would test every selected row at each repaint.
        self.setSelectionModel(QItemSelectionModel(source, self))
        self.setSectionsClickable(True)
        self.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortIndicatorClearable(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        heights = (
            metrics.boundingRect(
                0, 0, self.sectionSize(at) - _PADDING, 0, Qt.TextFlag.TextWordWrap, column.heading
            ).height()
            for at, column in enumerate(self._source.columns)
            if not self.isSectionHidden(at)
        )
        return QSize(0, min(max(heights, default=0), _MOST_LINES * metrics.lineSpacing()) + _PADDING)
