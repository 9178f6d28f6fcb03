"""Collect reference cycles on the GUI thread only.

Python collects on whichever thread happens to allocate, and a Qt object destroyed on a worker's crashes.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_EVERY_MILLISECONDS = 250
_FULL_EVERY = 40


class GarbageCollector(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._rounds = 0
        self._timer = QTimer(self, interval=_EVERY_MILLISECONDS)
        self._timer.timeout.connect(self._collect)
        self._timer.start()
        gc.disable()

    def stop(self) -> None:
        """Once no worker runs."""
        self._timer.stop()
        gc.enable()

    def _collect(self) -> None:
        if gc.get_count()[0] > gc.get_threshold()[0]:
            self._rounds += 1
            gc.collect(1 if self._rounds % _FULL_EVERY else 2)
