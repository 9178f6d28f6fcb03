"""The widths that the manager gave a table's columns, and those that are hidden, kept in window.ini."""

import json
from collections.abc import Sequence
from contextlib import suppress

from gui.preferences import recall_text, remember
from gui.tables.columns import Column


class ChosenColumns:
    def __init__(self, table_name: str, columns: Sequence[Column]) -> None:
        self._key = f"columns/{table_name}"
        self._usually_hidden = frozenset(column.key for column in columns if column.hidden)
        self.widths: dict[str, int] = {}
        self.hidden = set(self._usually_hidden)
        with suppress(ValueError, KeyError, TypeError, AttributeError):
            saved = json.loads(recall_text(self._key))
            self.widths = {key: int(width) for key, width in saved["widths"].items()}
            self.hidden = set(saved["hidden"])

    def set_width(self, key: str, width: int) -> None:
        self.widths[key] = width
        self._save()

    def toggle(self, key: str) -> None:
        self.hidden ^= {key}
        self._save()

    def reset(self) -> None:
        self.widths, self.hidden = {}, set(self._usually_hidden)
        remember(self._key, "")

    def _save(self) -> None:
        remember(self._key, json.dumps({"widths": self.widths, "hidden": sorted(self.hidden)}))
