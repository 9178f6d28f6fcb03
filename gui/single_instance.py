"""One window per data folder. A second launch leaves a note in the folder, and the first one reads it."""

import json
import sys
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from forecasting.errors import InputError
from forecasting.files import atomic_write

_LOOK_MILLISECONDS = 250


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

    def claim(self) -> bool:
        """False if another window has the folder. A folder that cannot be written to stops nobody."""
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        if not self._lock.tryLock(0):
            return self._lock.error() != QLockFile.LockError.LockFailedError
        with suppress(OSError):
            self._note.unlink()
        self._timer.start()
        return True

    def release(self) -> None:
        self._timer.stop()
        self._lock.unlock()

    def call_first(self, arguments: list[str]) -> None:
        if sys.platform == "win32":
            import ctypes

            ctypes.windll.user32.AllowSetForegroundWindow(-1)  # or Windows only flashes the taskbar
        with suppress(InputError), atomic_write(self._note) as temporary:
            temporary.write_text(json.dumps(arguments), encoding="utf-8")

    def _read_note(self) -> None:
        with suppress(OSError, ValueError):
            arguments = json.loads(self._note.read_text(encoding="utf-8"))
            self._note.unlink()
            self.called.emit(arguments)
