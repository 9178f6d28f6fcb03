"""Why an order line is as it is, and what to check about it."""

import pandas as pd
from PySide6.QtWidgets import QScrollArea

from forecasting.i18n import tr
from gui import formats
from gui.widgets.basics import STRETCH, column, framed, label


class Reason(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName(tr("Reason for the order"))
        self.text, self._check = label(wrap=True), label(look="check", wrap=True)
        self.setWidget(framed(column(self._check, self.text, STRETCH, spacing=2), "plain"))

    def explain(self, line: pd.Series | None, otherwise: str) -> None:
        self.text.setText(otherwise if line is None else line["reason"])
        check = "" if line is None else line["attention"]
        if line is not None and check and pd.notna(line["price"]) and line["at_stake"] >= 1:
            stake = tr("About {money} is at stake.", money=formats.money(line["at_stake"], 0))
            check = f"{check.rstrip('.')}. {stake}"
        self._check.setText(check)
        self._check.setVisible(bool(check))
