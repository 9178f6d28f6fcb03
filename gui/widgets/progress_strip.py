"""What a task is doing, how far it is, and Cancel."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QWidget

from forecasting.i18n import tr
from gui.tasks import TaskRunner
from gui.widgets.basics import Line, button, row

_STEPS = 1000


class ProgressStrip(QWidget):
    """Shows itself at a task's first message, so that quick and quiet tasks do not flicker."""

    def __init__(self, runner: TaskRunner) -> None:
        super().__init__()
        self._text = Line(look="muted")
        self._text.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.bar = QProgressBar(maximum=_STEPS, textVisible=False)
        self.bar.setAccessibleName(tr("Progress"))
        self.bar.setFixedWidth(180)
        self.cancel = button(tr("Cancel"), runner.cancel, "link")
        self.setLayout(row(self._text, self.bar, self.cancel, grow=self._text))
        runner.progressed.connect(self._advance)
        runner.busy_changed.connect(self.hide)
        self.hide()

    def _advance(self, fraction: float, message: str) -> None:
        self.bar.setValue(round(fraction * _STEPS))
        if message:
            self._text.setText(f"{message}…")
            self.show()
