"""The foot of the window: what was just done, and the work that is under way."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from gui.tasks import TaskRunner
from gui.widgets.basics import STRETCH, Action, Line, button, row
from gui.widgets.progress_strip import ProgressStrip

_SHOWN_MILLISECONDS = 15_000


class StatusLine(QWidget):
    def __init__(self, *runners: TaskRunner) -> None:
        super().__init__()
        self._action: Action | None = None
        self.text = Line()
        self.button = button("", self._act, "link")
        self.strips = [ProgressStrip(runner) for runner in runners]
        self.setLayout(row(self.text, self.button, STRETCH, *self.strips))
        self.setFixedHeight(30)
        self._timer = QTimer(self, singleShot=True, interval=_SHOWN_MILLISECONDS)
        self._timer.timeout.connect(lambda: self.say(""))
        self.say("")

    def say(self, text: str, offer: str = "", action: Action | None = None) -> None:
        self._action = action
        self.text.setText(text)
        self.button.setText(offer)
        self.button.setVisible(bool(offer))
        if text:
            self._timer.start()

    def _act(self) -> None:
        action = self._action
        self.say("")
        if action:
            action()
