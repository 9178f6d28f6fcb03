"""One window per data folder. A second launch leaves a note in the folder, and the first one reads it."""

import json
import sys
import time
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from forecasting.errors import InputError
from forecasting.files import atomic_write

_LOOK_MILLISECONDS = 250
ANSWER_SECONDS = 8.0  # a first window that is still starting on a busy PC may need several


class SingleInstance(QObject):
    called = Signal(list)  # the second launch's arguments

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder / "running"
        self._note = self._folder / "call.json"
        self._lock = QLockFile(str(self._folder / "window.lock"))
        self._lock.setStaleLockTime(0)  # stale only once its process is gone
        # A folder watcher gives one chance, and on Windows the note may still be locked at that moment.
        self._timer = QTimer(self, interval=_LOOK_MILLISECONDS)
        self._timer.timeout.connect(self._read_note)

    def claim(self, arguments: list[str]) -> bool:
        """False only if another window has taken these arguments. In any doubt, this one opens."""
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        # The system refuses to remove a lock that a living process holds, whatever the file says.
        is_ours = self._lock.tryLock(0) or (self._lock.removeStaleLockFile() and self._lock.tryLock(0))
        is_held = not is_ours and self._lock.error() == QLockFile.LockError.LockFailedError
        if is_held and self._call_first(arguments):
            return False
        with suppress(OSError):
            self._note.unlink()
        self._timer.start()
        return True

    def release(self) -> None:
        self._timer.stop()
        self._lock.unlock()

    def _call_first(self, arguments: list[str]) -> bool:
        """True once the note has been taken."""
        if sys.platform == "win32":
            import ctypes

            ctypes.windll.user32.AllowSetForegroundWindow(-1)  # or Windows only flashes the taskbar
        try:
            with atomic_write(self._note) as temporary:
                temporary.write_text(json.dumps(arguments), encoding="utf-8")
        except InputError:
            return False
        deadline = time.monotonic() + ANSWER_SECONDS
        while self._note.exists() and time.monotonic() < deadline:
            if self._lock.tryLock(_LOOK_MILLISECONDS // 5):  # the first window was closing
                return False
        return not self._note.exists()

    def _read_note(self) -> None:
        with suppress(OSError, ValueError):
            arguments = json.loads(self._note.read_text(encoding="utf-8"))
            self._note.unlink()
            self.called.emit(arguments)
