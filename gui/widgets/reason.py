"""Why an order line is as it is, and what to check about it."""

import pandas as pd
from PySide6.QtWidgets import QScrollArea

from forecasting.i18n import tr
from gui.widgets.basics import STRETCH, column, framed, label, set_look


class Reason(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName(tr("Reason for the order"))
        self.text, self.advice = label(wrap=True), label(wrap=True)
        self._words = column(self.advice, self.text, STRETCH, spacing=3)
        self.setWidget(framed(self._words, "plain"))

    def explain(self, line: pd.Series | None, otherwise: str) -> None:
        self.text.setText(otherwise if line is None else line["reason"])
        advice = "" if line is None else line["advice"]
        is_marked = line is not None and line["look"]
        set_look(self.advice, "check" if is_marked else "muted")
        self._words.removeWidget(self.advice)
        self._words.insertWidget(0 if is_marked else 1, self.advice)
        self.advice.setText(advice)
        self.advice.setVisible(bool(advice))
