"""The fields of a form. Each has `text` and `setText`, in the spelling that its `Column` reads."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QMouseEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit


class TextField(QLineEdit):
    """Typing takes the place of the old value, as in a cell. A second click puts the cursor inside it."""

    def __init__(self, text: str = "", placeholder: str = "") -> None:
        super().__init__(text, placeholderText=placeholder)
        self._was_clicked = False

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if not self.isModified() and not self._was_clicked:
            self.selectAll()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if not (self._was_clicked or self.isModified() or self.hasSelectedText()):
            self.selectAll()
        self._was_clicked = True


class TickField(QCheckBox):
    """With `differs`, it starts neither ticked nor clear."""

    def __init__(self, is_ticked: bool, differs: bool = False) -> None:
        super().__init__()
        self.setChecked(is_ticked)
        if differs:
            self.setCheckState(Qt.CheckState.PartiallyChecked)

    def text(self) -> str:
        return {Qt.CheckState.Checked: "1", Qt.CheckState.Unchecked: "0"}.get(self.checkState(), "")

    def setText(self, text: str) -> None:
        self.setChecked(text == "1")
