"""Drawing one cell."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui.look.colours import colours
from gui.look.icons import icon
from gui.tables.model import Index, TableModel

_PADDING, _SIGN = 7, 14
_TOLD_BY_THEIR_ENDS = ("name", "sku", "store")  # such as a size, or a branch's number
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class CellDelegate(QStyledItemDelegate):
    """Paints in one call. Qt's own delegate would ask the Python model seven times for each cell."""

    def __init__(self, model: TableModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        shades, area, state = colours(), option.rect, option.state
        row, spec = index.row(), self._model.columns[index.column()]
        tone = self._model.tone(row, spec.key)
        if state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, QColor(shades.chosen))
        painter.fillRect(area.left(), area.bottom(), area.width(), 1, QColor(shades.line))
        painter.save()
        has_cursor = spec.editable and state & QStyle.StateFlag.State_HasFocus
        if spec.boxed or has_cursor:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(shades.accent if has_cursor else shades.edge))
            painter.setBrush(QColor(shades.raised))
            painter.drawRoundedRect(QRectF(area).adjusted(3.5, 3.5, -1.5, -4.5), 4, 4)
        area = area.adjusted(_PADDING, 0, -_PADDING, -1)
        if tone == "warning":
            icon("warning").paint(painter, area.left(), area.center().y() - _SIGN // 2 + 1, _SIGN, _SIGN)
            area.setLeft(area.left() + _SIGN + 5)
        font = QFont(option.font)
        font.setBold(tone in ("strong", "accent"))
        font.setItalic(tone in ("inherited", "estimate"))
        painter.setFont(font)
        inks = {
            "muted": shades.muted,
            "inherited": shades.muted,
            "estimate": shades.muted,
            "accent": shades.accent,
            "warning": shades.warning,
        }
        painter.setPen(QColor(inks.get(tone, shades.text)))
        text = spec.show(self._model.value(row, spec.key)).replace("\n", " ")
        if text and tone == "estimate":
            text = f"≈ {text}"
        cut = Qt.TextElideMode.ElideMiddle if spec.key in _TOLD_BY_THEIR_ENDS else Qt.TextElideMode.ElideRight
        shown = painter.fontMetrics().elidedText(text, cut, area.width())
        painter.drawText(area, _RIGHT if spec.is_number else _LEFT, shown)
        painter.restore()
