"""A field in which an item is found by scanning it, or by typing any part of its name or code."""

import pandas as pd
from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from forecasting.errors import InputError
from forecasting.i18n import tr


class ItemPicker(QLineEdit):
    picked = Signal(str)  # a sku
    refused = Signal(str)  # why Enter picked nothing

    def __init__(self, prompt: str = "") -> None:
        prompt = prompt or tr("Type a name or code")
        super().__init__(placeholderText=prompt)
        self.setAccessibleName(prompt)
        self._skus: dict[str, str] = {}
        self._codes: dict[str, str] = {}
        self._labels = QStringListModel(self)
        self._completer = completer = QCompleter(self._labels, self)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setMaxVisibleItems(12)
        # Not `setCompleter`, which would write a choice back into the field after it has been taken.
        completer.setWidget(self)
        if popup := completer.popup():
            popup.setProperty("look", "popup")
        completer.activated.connect(self._choose)
        self.textEdited.connect(self._suggest)

    def offer(self, items: pd.DataFrame, sku: str = "") -> None:
        """`items` has sku and name, and may have barcode."""
        keys = items["sku"].tolist()
        names = dict(zip(keys, items["name"].tolist(), strict=True))
        labels = {key: key if name in ("", key) else f"{name} ({key})" for key, name in names.items()}
        self._skus = {text: key for key, text in labels.items()}
        barcodes = items["barcode"].tolist() if "barcode" in items else keys
        self._codes = {
            _bare(code): key for codes in (keys, barcodes) for code, key in zip(codes, keys, strict=True)
        }
        self._labels.setStringList(sorted(self._skus, key=str.casefold))
        self.setText(labels.get(sku, ""))

    def scanned(self, code: str) -> str:
        """The sku that has this code or barcode, or ""."""
        return self._codes.get(_bare(code), "") if _bare(code) else ""

    def sku(self) -> str:
        """Empty if the field is. Raises InputError unless the text fits exactly one item."""
        typed = self.text().strip()
        if not typed or typed in self._skus:
            return self._skus.get(typed, "")
        if sku := self.scanned(typed):
            return sku
        found = [sku for text, sku in self._skus.items() if typed.casefold() in text.casefold()]
        if len(found) != 1:
            cause = (
                tr("“{text}” fits several items.", text=typed)
                if found
                else tr("“{text}” fits no item.", text=typed)
            )
            raise InputError("", cause, tr("Pick one from the list that opens as you type."))
        return found[0]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self._completer.popup()
        assert popup is not None
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or event.text() == "\n"
        if not is_enter or not self.text().strip():
            super().keyPressEvent(event)
        elif popup.isVisible() and popup.currentIndex().isValid():
            popup.hide()
            self._choose(popup.currentIndex().data())
        else:
            popup.hide()
            self._pick()
            event.setAccepted(self.receivers("2picked(QString)") > 0)  # in a form, Enter goes on to save it

    def _suggest(self, text: str) -> None:
        self._completer.setCompletionPrefix(text.strip())
        self._completer.complete()

    def _choose(self, text: str) -> None:
        self.setText(text)
        self._pick()

    def _pick(self) -> None:
        try:
            sku = self.sku()
        except InputError as error:
            self.refused.emit(str(error))
        else:
            self.picked.emit(sku)


def _bare(code: str) -> str:
    """Scanners and spreadsheets add and drop leading zeros."""
    return code.strip().casefold().lstrip("0")
