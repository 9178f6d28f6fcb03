"""What stands in the middle of a page that has nothing to show yet."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QWidget

from gui.widgets.basics import STRETCH, Action, button, clear, column, label, row


class EmptyState(QWidget):
    def __init__(self, title: str = "", text: str = "", picture: QIcon | None = None) -> None:
        super().__init__()
        self.title, self.text, image = label(title, "title", True), label(text, "muted", True), label()
        if picture:
            image.setPixmap(picture.pixmap(56, 56))
        for part in (image, self.title, self.text):
            part.setAlignment(Qt.AlignmentFlag.AlignCenter)
            part.setFixedWidth(560)
        self._buttons = row()
        middle = column(
            STRETCH, image, self.title, self.text, row(STRETCH, self._buttons, STRETCH), STRETCH, spacing=12
        )
        self.setLayout(row(STRETCH, middle, STRETCH))

    def say(self, title: str, text: str, actions: Mapping[str, Action] | None = None) -> None:
        """The first action is the primary one."""
        self.title.setText(title)
        self.text.setText(text)
        clear(self._buttons)
        for place, (name, action) in enumerate((actions or {}).items()):
            self._buttons.addWidget(button(name, action, "" if place else "primary"))
