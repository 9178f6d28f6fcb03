"""Run slow work in a QThread, with progress and Cancel."""

from collections import deque
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal, Slot

from forecasting.progress import Cancelled, Progress

Work = Callable[[Progress], Any]
Done = Callable[[Any], object]
Failed = Callable[[Exception], object]

# A thread must outlive a dialog that is closed while it runs, so the threads are owned here.
_started: set["_Task"] = set()


class _Task(QThread):
    progressed = Signal(float, str)

    def __init__(self, work: Work, done: Done | None, failed: Failed | None) -> None:
        super().__init__()
        self._work: Work | None = work
        self.done, self.failed = done, failed
        self.result: Any = None
        self.error: Exception | None = None
        self.is_cancelled = self.is_abandoned = False

    def run(self) -> None:
        work, self._work = self._work, None
        assert work is not None
        try:
            self.result = work(Progress(self.progressed.emit, lambda: self.is_cancelled))
        except Exception as error:
            self.error = error


class TaskRunner(QObject):
    """Runs one task at a time, and calls `done` or `failed` on the GUI thread.

    With no `failed`, an error other than Cancelled is raised there, for the application's error hook.
    """

    progressed = Signal(float, str)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._current: _Task | None = None
        self._waiting: deque[_Task] = deque()

    @property
    def is_busy(self) -> bool:
        return self._current is not None

    def run(self, work: Work, done: Done | None = None, failed: Failed | None = None) -> None:
        """Takes the place of all earlier tasks, whose results can then never land."""
        self.abandon()
        self.queue(work, done, failed)

    def queue(self, work: Work, done: Done | None = None, failed: Failed | None = None) -> None:
        """Runs after all earlier tasks."""
        self._waiting.append(_Task(work, done, failed))
        if self._current is None:
            self._start_next()

    def cancel(self) -> None:
        """Asks the running task to stop. If it does, it fails with Cancelled."""
        if self._current:
            self._current.is_cancelled = True

    def abandon(self) -> None:
        self._waiting.clear()
        if self._current:
            self._current.is_cancelled = self._current.is_abandoned = True

    def finish(self) -> list[Exception]:
        """Blocks until every task has run, and gives their errors. No result lands."""
        tasks = [self._current, *self._waiting] if self._current else []
        self._waiting.clear()
        for task in tasks:
            task.is_abandoned = True
            if task is not self._current:
                task.start()
            task.wait()
        return [task.error for task in tasks if task.error and not isinstance(task.error, Cancelled)]

    def _start_next(self) -> None:
        was_busy = self.is_busy
        self._current = task = self._waiting.popleft() if self._waiting else None
        if task:
            task.progressed.connect(self._relay)
            task.finished.connect(self._land)
            _started.difference_update([old for old in _started if old.is_abandoned and old.wait(0)])
            _started.add(task)
            task.start()
        if was_busy != self.is_busy:
            self.busy_changed.emit(self.is_busy)

    @Slot(float, str)
    def _relay(self, fraction: float, message: str) -> None:
        if self._current and not self._current.is_abandoned:
            self.progressed.emit(fraction, message)

    @Slot()
    def _land(self) -> None:
        task = self._current
        assert task is not None
        task.wait()
        _started.discard(task)
        try:
            if not task.is_abandoned:
                _deliver(task)
        finally:
            self._start_next()


def _deliver(task: _Task) -> None:
    if task.error is None:
        if task.done:
            task.done(task.result)
    elif task.failed:
        task.failed(task.error)
    elif not isinstance(task.error, Cancelled):
        raise task.error


def stop_all_tasks() -> None:
    """Cancels every task and waits for it, so that the process can end."""
    for task in _started:
        task.is_cancelled = task.is_abandoned = True
    for task in _started:
        task.wait()
