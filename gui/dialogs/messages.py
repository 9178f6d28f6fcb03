"""Messages and questions, and the one place where errors are shown."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from forecasting.errors import InputError
from forecasting.log import log_error
from forecasting.progress import Cancelled
from gui.dialogs.base import Dialog
from gui.widgets.basics import STRETCH, Action, label


class Message(Dialog):
    def __init__(
        self, parent: QWidget, title: str, text: str, accept_text: str = "OK", reject_text: str = ""
    ) -> None:
        super().__init__(parent, title, accept_text, reject_text)
        self.text = label(text, wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.lay_out(self.text, STRETCH)
        self.fit(500 if len(text) < 500 else 720)


def tell(parent: QWidget, title: str, text: str) -> None:
    Message(parent, title, text).open()


def ask(
    parent: QWidget, title: str, text: str, accept_text: str, action: Action, reject_text: str = "Cancel"
) -> None:
    question = Message(parent, title, text, accept_text, reject_text)
    question.accepted.connect(action)
    question.open()


def explain(error: BaseException) -> str:
    """A plain message. An error that is not the user's to put right goes to the log."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "This PC ran out of memory. Close other programs and try again."
    log = log_error(error)
    where = f" The details, with no sales data, are in {log}." if log else ""
    return f"Shelfcast met a problem that it did not expect. What you had saved is safe.{where}"


def show_error(parent: QWidget, error: BaseException) -> None:
    if isinstance(error, Cancelled):
        return
    text = explain(error)
    # An error that comes with every repaint must not open dialogs without end.
    if not any(shown.isVisible() and shown.text.text() == text for shown in _messages(parent)):
        tell(parent, "That did not work" if isinstance(error, InputError) else "Something went wrong", text)


def _messages(widget: QWidget) -> list[Message]:
    while above := widget.parentWidget():
        widget = above
    return list(widget.findChildren(Message))
