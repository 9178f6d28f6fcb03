"""The built-in guide, and the About box."""

from PySide6.QtWidgets import QTextBrowser, QWidget

import forecasting
from forecasting.i18n import tr
from forecasting.places import data_folder
from gui.dialogs.base import Dialog
from gui.dialogs.messages import tell
from gui.look.icons import RESOURCES
from gui.widgets.basics import column, framed


class Guide(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("How to use Shelfcast"), tr("Close"), "")
        self.text = QTextBrowser()
        self.text.setAccessibleName(tr("Guide"))
        self.text.setHtml((RESOURCES / "guide.html").read_text(encoding="utf-8"))
        card = framed(column(self.text, margin=12))
        self.lay_out(card, grow=card)
        self.fit(760, 680)


def show_about(parent: QWidget) -> None:
    text = tr(
        "Turns your till's export into an order sheet for each supplier. It never uses the network.\n\n"
        "Your data is in {folder}.\n\n"
        "Free software under the MIT licence. It uses Qt through PySide6, under the LGPL 3.",
        folder=data_folder(),
    )
    tell(parent, f"Shelfcast {forecasting.__version__}", text)
