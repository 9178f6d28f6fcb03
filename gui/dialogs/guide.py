"""The built-in guide, and the About box."""

from PySide6.QtWidgets import QTextBrowser, QWidget

import forecasting
from forecasting.places import data_folder
from gui.dialogs.base import Dialog
from gui.dialogs.messages import tell
from gui.look.icons import RESOURCES
from gui.widgets.basics import column, framed


class Guide(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "How to use Shelfcast", "Close", "")
        self.text = QTextBrowser()
        self.text.setAccessibleName("Guide")
        self.text.setHtml((RESOURCES / "guide.html").read_text(encoding="utf-8"))
        card = framed(column(self.text, margin=12))
        self.lay_out(card, grow=card)
        self.fit(760, 680)


def show_about(parent: QWidget) -> None:
    text = (
        "Turns your till's export into an order sheet for each supplier. It never uses the network.\n\n"
        f"Your data is in {data_folder()}.\n\n"
        "Free software under the MIT licence. It uses Qt through PySide6, under the LGPL 3."
    )
    tell(parent, f"Shelfcast {forecasting.__version__}", text)
