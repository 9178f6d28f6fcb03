"""The list of suppliers beside the order lines."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from forecasting.i18n import tr, tr_count
from gui import formats
from gui.look.colours import colours
from gui.look.icons import icon
from gui.pages.orders.groups import DUE, Group
from gui.tables.model import Index
from gui.widgets.basics import choice_box, set_choices

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_SIGN = 13


class SupplierList(QListWidget):
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.groups: list[Group] = []
        self.setAccessibleName(tr("Suppliers"))
        self.setItemDelegate(_Entries(self))
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.currentRowChanged.connect(self.chosen)
        self.box = choice_box(tr("Suppliers"), {})  # stands in for the list in a narrow window
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setMinimumWidth(240)
        self.box.view().setMinimumWidth(420)
        self.box.activated.connect(self.setCurrentRow)
        self.currentRowChanged.connect(self.box.setCurrentIndex)

    @property
    def group(self) -> Group:
        return self.groups[self.currentRow()]

    def show_groups(self, groups: list[Group], keep_choice: bool) -> None:
        """Otherwise it opens on those due today, or on all if none is."""
        keys = [group.key for group in groups]
        key = self.group.key if self.groups and keep_choice else ""
        scrolled, self.groups = self.verticalScrollBar().value(), groups
        self.blockSignals(True)
        self.clear()
        for group in groups:
            marked = (
                tr_count("{count} line to check", "{count} lines to check", group.marked)
                if group.marked
                else ""
            )
            item = QListWidgetItem(
                "\n".join(filter(None, [group.title, group.state, group.total, marked])), self
            )
            item.setToolTip(formats.tooltip(item.text()))
        self.setCurrentRow(keys.index(key) if key in keys else int(not groups[keys.index(DUE)].to_send))
        self.blockSignals(False)
        titles = {at: self.item(at).text().replace("\n", "  ·  ") for at in range(len(groups))}
        set_choices(self.box, titles, self.currentRow())
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)


class _Entries(QStyledItemDelegate):
    def __init__(self, view: SupplierList) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        line = option.fontMetrics.height()
        return QSize(0, 2 * line + 18 + (line + 12) * bool(self._view.groups[index.row()].heading))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        group, shades, line = self._view.groups[index.row()], colours(), option.fontMetrics.height()
        area, bold = QRect(option.rect), QFont(option.font)
        bold.setWeight(QFont.Weight.DemiBold)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if group.heading:
            painter.fillRect(area.left() + 8, area.top() + 3, area.width() - 16, 1, QColor(shades.line))
            heading = QRect(area.left() + 8, area.top() + 10, area.width(), line)
            _write(painter, heading, group.heading, option.font, shades.muted, _LEFT)
            area.setTop(area.top() + line + 12)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setPen(QColor(shades.accent if self._view.hasFocus() else shades.chosen))
            painter.setBrush(QColor(shades.chosen))
            painter.drawRoundedRect(QRectF(area).adjusted(0.5, 1.5, -0.5, -1.5), 6, 6)
        upper = QRect(area.left() + 8, area.top() + 7, area.width() - 16, line)
        lower = upper.translated(0, line + 3)
        taken = _write(painter, upper, group.total, bold, shades.text, _RIGHT)
        _write(painter, upper.adjusted(0, 0, -taken - 6, 0), group.title, bold, shades.text, _LEFT)
        if group.marked:
            taken = _write(painter, lower, str(group.marked), option.font, shades.warning, _RIGHT) + _SIGN + 3
            icon("warning").paint(
                painter, lower.right() - taken, lower.center().y() - _SIGN // 2, _SIGN, _SIGN
            )
            lower.adjust(0, 0, -taken - 4, 0)
        _write(painter, lower, group.state, option.font, shades.muted, _LEFT)
        painter.restore()


def _write(painter: QPainter, area: QRect, text: str, font: QFont, ink: str, side: Qt.AlignmentFlag) -> int:
    """Gives the width that the text took."""
    painter.setFont(font)
    painter.setPen(QColor(ink))
    shown = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, area.width())
    painter.drawText(area, side, shown)
    return painter.fontMetrics().horizontalAdvance(shown)
