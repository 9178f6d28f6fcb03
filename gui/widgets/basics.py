"""Labels, buttons and layouts, styled by their "look" in resources/style.qss. Text is always plain."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QScrollArea,
    QWidget,
)

from forecasting.i18n import tr
from gui.formats import tooltip
from gui.look.icons import icon

LOW_WINDOW = 560  # pixels; in a lower window, the layout is tightened
STRETCH = None  # in a row or column: free space
Part = QWidget | QLayout | None
Action = Callable[[], object]


class Line(QLabel):
    """One line that is cut short where there is no room, and whole in its tooltip."""

    def __init__(self, text: str = "", look: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("look", look)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(" ".join(text.split("\n")))
        self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), shown)


class _ChoiceBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a box must not change its answer."""
        event.ignore()


def label(text: str = "", look: str = "", wrap: bool = False) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setProperty("look", look)
    made.setWordWrap(wrap)
    return made


def button(text: str, action: Action, look: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setProperty("look", look)
    made.setAutoDefault(False)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.clicked.connect(lambda: action())
    return made


def menu_button(text: str, actions: Mapping[str, Action]) -> QPushButton:
    made = QPushButton(text)
    made.setProperty("look", "menu")
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setMenu(QMenu(made))
    fill_menu(made, actions)
    return made


def fill_menu(owner: QPushButton, actions: Mapping[str, Action]) -> None:
    menu = owner.menu()
    menu.clear()
    for title, action in actions.items():
        menu.addAction(title).triggered.connect(lambda checked=False, action=action: action())


def choice_box(name: str, choices: Mapping[Any, str], chosen: Any = None) -> QComboBox:
    box = _ChoiceBox()
    box.setAccessibleName(name)
    box.setMaxVisibleItems(16)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    set_choices(box, choices, chosen)
    return box


def translated(choices: Mapping[Any, str]) -> dict[Any, str]:
    """Of a constant whose texts are marked with `tr_later`."""
    return {value: tr(text) for value, text in choices.items()}


def set_choices(box: QComboBox, choices: Mapping[Any, str], chosen: Any = None) -> None:
    box.clear()
    for value, text in choices.items():
        box.addItem(text, value)
    box.setCurrentIndex(list(choices).index(chosen) if chosen in choices else 0)


def search_box(prompt: str) -> QLineEdit:
    box = QLineEdit(placeholderText=prompt, clearButtonEnabled=True)
    box.setAccessibleName(prompt)
    box.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
    box.setMaximumWidth(280)
    box.setMinimumWidth(170)
    return box


def row(*parts: Part, spacing: int = 8, margin: int = 0, grow: Part = None) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, spacing, margin, grow)


def column(*parts: Part, spacing: int = 8, margin: int = 0, grow: Part = None) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, spacing, margin, grow)


def framed(layout: QLayout, look: str = "card") -> QFrame:
    frame = QFrame()
    frame.setProperty("look", look)
    frame.setLayout(layout)
    return frame


def scrolling(layout: QLayout, look: str = "") -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setWidget(framed(layout, look))
    return area


def clear(layout: QLayout) -> None:
    """Discards its widgets."""
    while item := layout.takeAt(0):
        if old := item.widget():
            old.hide()
            old.deleteLater()


def set_look(widget: QWidget, look: str) -> None:
    if widget.property("look") != look:
        widget.setProperty("look", look)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def _box(
    direction: QBoxLayout.Direction, parts: tuple[Part, ...], spacing: int, margin: int, grow: Part
) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setSpacing(spacing)
    box.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is STRETCH:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part, int(part is grow))
        else:
            box.addLayout(part, int(part is grow))
    return box
