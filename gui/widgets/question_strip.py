"""One question at a time, with a button for each answer."""

from collections.abc import Mapping

from PySide6.QtWidgets import QFrame

from forecasting.i18n import tr_count
from gui.widgets.basics import Action, button, clear, label, row


class QuestionStrip(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("look", "warning")
        self.text, self._left = label(wrap=True), label(look="muted")
        self._buttons = row()
        layout = row(self.text, self._left, self._buttons, grow=self.text)
        layout.setContentsMargins(10, 5, 6, 5)
        self.setLayout(layout)
        self.hide()

    def ask(self, text: str, answers: Mapping[str, Action], more: int = 0) -> None:
        """With no text, it goes away. `more` questions wait behind it."""
        self.text.setText(text)
        self._left.setText(tr_count("{count} more", "{count} more", more) if more else "")
        clear(self._buttons)
        for title, action in answers.items():
            self._buttons.addWidget(button(title, action))
        self.setVisible(bool(text))
