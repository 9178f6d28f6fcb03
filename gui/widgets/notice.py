"""A coloured strip with one sentence and perhaps one thing to do about it."""

from PySide6.QtWidgets import QFrame

from forecasting.i18n import tr
from gui.look.icons import icon
from gui.widgets.basics import Action, Line, button, label, row, set_look


class Notice(QFrame):
    def __init__(self, wrap: bool = False) -> None:
        super().__init__()
        self._action: Action | None = None
        self._dismiss: Action | None = None
        self._sign = label()
        self._sign.setPixmap(icon("warning").pixmap(16, 16))
        self.text = label(wrap=True) if wrap else Line()
        self.button = button("", lambda: self._action and self._action(), "link")
        self.dismiss_button = button(tr("Dismiss"), lambda: self._dismiss and self._dismiss(), "link")
        layout = row(self._sign, self.text, self.button, self.dismiss_button, grow=self.text)
        layout.setContentsMargins(10, 4, 6, 4)
        self.setLayout(layout)
        self.setMinimumHeight(30)
        self.hide()

    def say(
        self,
        text: str,
        look: str = "info",
        offer: str = "",
        action: Action | None = None,
        dismiss: Action | None = None,
    ) -> None:
        """`look` is "info", "warning" or "bad". With no text, the strip goes away."""
        self._action, self._dismiss = action, dismiss
        set_look(self, look)
        self.text.setText(text)
        self.button.setText(offer)
        self.button.setVisible(bool(offer))
        self.dismiss_button.setVisible(dismiss is not None)
        self._sign.setVisible(look != "info")
        self.setVisible(bool(text))
