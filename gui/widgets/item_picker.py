"""A field in which an item is found by typing any part of its name or code."""

import pandas as pd
from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtWidgets import QCompleter, QLineEdit

from forecasting.errors import InputError
from forecasting.i18n import tr


class ItemPicker(QLineEdit):
    picked = Signal(str)  # a sku

    def __init__(self, prompt: str = "") -> None:
        prompt = prompt or tr("Type a name or code")
        super().__init__(placeholderText=prompt)
        self.setAccessibleName(prompt)
        self._skus: dict[str, str] = {}
        self._labels = QStringListModel(self)
        completer = QCompleter(self._labels, self)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setMaxVisibleItems(12)
        self.setCompleter(completer)
        # Queued, so that the completer has put its text in before anyone clears it.
        completer.activated.connect(self._pick, Qt.ConnectionType.QueuedConnection)

    def offer(self, items: pd.DataFrame, sku: str = "") -> None:
        """`items` has sku and name."""
        names = dict(zip(items["sku"].tolist(), items["name"].tolist(), strict=True))
        labels = {key: key if name in ("", key) else f"{name} ({key})" for key, name in names.items()}
        self._skus = {text: key for key, text in labels.items()}
        self._labels.setStringList(sorted(self._skus, key=str.casefold))
        self.setText(labels.get(sku, ""))

    def sku(self) -> str:
        """Empty if the field is. Raises InputError unless the text fits exactly one item."""
        typed = self.text().strip()
        if not typed or typed in self._skus:
            return self._skus.get(typed, "")
        found = [sku for text, sku in self._skus.items() if typed.casefold() in text.casefold()]
        if len(found) != 1:
            cause = (
                tr("“{text}” fits several items.", text=typed)
                if found
                else tr("“{text}” fits no item.", text=typed)
            )
            raise InputError("", cause, tr("Pick one from the list that opens as you type."))
        return found[0]

    def _pick(self, text: str) -> None:
        self.picked.emit(self._skus.get(text, ""))
