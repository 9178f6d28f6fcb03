"""Messages and questions, and the one place where errors are shown."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_count
from forecasting.log import log_error
from forecasting.progress import Cancelled
from gui.dialogs.base import Dialog
from gui.formats import sentences
from gui.widgets.basics import STRETCH, Action, column, label, scrolling

_LONG_TEXT = 500  # characters
_MOST_DOUBTS = 6


class Message(Dialog):
    def __init__(
        self, parent: QWidget, title: str, text: str, accept_text: str = "", reject_text: str | None = ""
    ) -> None:
        super().__init__(parent, title, accept_text or tr("OK"), reject_text)
        self.text = label(text, wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        if len(text) < _LONG_TEXT:
            self.lay_out(self.text, STRETCH)
            self.fit(500)
        else:
            area = scrolling(column(self.text, STRETCH))
            self.lay_out(area, grow=area)
            self.fit(720, self.text.heightForWidth(660) + 160)


def tell(parent: QWidget, title: str, text: str) -> None:
    Message(parent, title, text).open()


def ask(
    parent: QWidget, title: str, text: str, accept_text: str, action: Action, reject_text: str | None = None
) -> None:
    question = Message(parent, title, text, accept_text, reject_text)
    question.accepted.connect(action)
    question.open()


def ask_about(parent: QWidget, doubts: Sequence[str], accept_text: str, action: Action) -> None:
    """Acts at once if there are no doubts, and otherwise once the manager has read them and agreed."""
    if not doubts:
        action()
        return
    shown = list(doubts[:_MOST_DOUBTS])
    if more := len(doubts) - len(shown):
        shown.append(
            tr_count("There is {count} more like these.", "There are {count} more like these.", more)
        )
    question = Message(parent, tr("Is this right?"), "\n\n".join(shown), accept_text, tr("Go back"))
    question.reject_button.setDefault(True)
    question.reject_button.setFocus()
    question.accepted.connect(action)
    question.open()


def explain(error: BaseException) -> str:
    """A plain message. An error that is not the user's to put right goes to the log."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return tr("This PC ran out of memory. Close other programs and try again.")
    log = log_error(error)
    text = tr("Shelfcast met a problem that it did not expect. What you had saved is safe.")
    return sentences(text, tr("The details, with no sales data, are in {log}.", log=log)) if log else text


def show_error(parent: QWidget, error: BaseException) -> None:
    if isinstance(error, Cancelled):
        return
    text = explain(error)
    # An error that comes with every repaint must not open dialogs without end.
    if not any(shown.isVisible() and shown.text.text() == text for shown in _messages(parent)):
        tell(
            parent,
            tr("That did not work") if isinstance(error, InputError) else tr("Something went wrong"),
            text,
        )


def _messages(widget: QWidget) -> list[Message]:
    while above := widget.parentWidget():
        widget = above
    return list(widget.findChildren(Message))
