"""The handle through which slow work reports progress and learns that it was cancelled."""

from collections.abc import Callable
from dataclasses import dataclass, replace


class Cancelled(Exception):
    """The user stopped the work."""


@dataclass(frozen=True)
class Progress:
    listener: Callable[[float, str], None] = lambda fraction, message: None
    is_cancelled: Callable[[], bool] = lambda: False
    start: float = 0.0
    end: float = 1.0

    def report(self, fraction: float, message: str = "") -> None:
        """Say how far this part is (0 to 1); an empty message keeps the last one. Raises Cancelled."""
        if self.is_cancelled():
            raise Cancelled
        self.listener(self._overall(fraction), message)

    def part(self, start: float, end: float) -> "Progress":
        """A handle whose 0 to 1 is this one's `start` to `end`."""
        return replace(self, start=self._overall(start), end=self._overall(end))

    def _overall(self, fraction: float) -> float:
        return self.start + fraction * (self.end - self.start)


SILENT = Progress()
