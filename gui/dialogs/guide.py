"""The built-in guide, and the About box."""

from PySide6.QtWidgets import QTextBrowser, QWidget

import forecasting
from forecasting.i18n import tr
from forecasting.places import data_folder
from gui.dialogs.base import Dialog
from gui.dialogs.messages import tell
from gui.widgets.basics import column, framed

_STYLE = (
    "<style>h3 { margin: 14px 0 4px; } li { margin-bottom: 4px; } td { padding: 2px 18px 2px 0; }</style>"
)


class Guide(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("How to use Shelfcast"), tr("Close"), "")
        self.text = QTextBrowser()
        self.text.setAccessibleName(tr("Guide"))
        self.text.setHtml(_guide_html())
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


def _guide_html() -> str:
    """The short form of docs/guide.md."""
    weekly = [
        tr(
            "<b>Drop the till's export on this window</b> and press <b>Import</b>. "
            "Days imported twice count once."
        ),
        tr(
            "On <b>This week</b>, answer any question and <b>count the dozen items</b> listed: type each "
            "count and press Enter, or scan the item first. You can skip this."
        ),
        tr("On <b>Orders</b>, check the marked lines. To change a quantity or a count, click it and type."),
        tr("Press <b>Send</b>, then <b>Mark as placed</b>, so that nothing is ordered twice."),
    ]
    once = [
        tr("Import as much past sales as your till gives. A year or more shows the seasons."),
        tr(
            "Say who supplies you and when, what does not keep, and your margin: <b>File</b>, "
            "<b>Questions for a better order</b>."
        ),
        tr("Drop in a supplier's price list for costs and pack sizes, or type them under <b>Products</b>."),
        tr(
            "Name the till's folder in <b>Settings</b>, "
            "and each new export is waiting when you open Shelfcast."
        ),
    ]
    words = {
        "≈": tr("An estimate from sales and deliveries. A count takes its place."),
        tr("Expect to sell"): tr("From now until the delivery after this one."),
        tr("Spare"): tr("Extra in case it sells better: more for good earners, less for goods that spoil."),
        tr("Likely range"): tr("Sales should fall inside it about 8 times in 10."),
        tr("Sold out"): tr("The shelf was empty, so Shelfcast estimates what it could have sold."),
        "A, B, C": tr("A items bring 80% of your takings, B the next 15%, C the rest."),
    }
    different = [
        tr("A promotion, or a busy or quiet spell, is coming: plan it under <b>Promotions</b>."),
        tr("You will be closed, or there is a fair: add it under <b>Data</b>, <b>Calendar</b>."),
        tr("A delivery is late or short: change it under <b>Deliveries</b>, or drop in its note."),
        tr("You imported the wrong file: undo it under <b>Data</b>, where the backups are too."),
    ]
    keys = {
        "Ctrl+O": tr("Import"),
        "Ctrl+P": tr("Print the orders"),
        "Ctrl+W": tr("Record waste"),
        "Ctrl+F": tr("Search"),
        "Ctrl+Z, Ctrl+Y": tr("Undo, redo"),
        "Ctrl+C, Ctrl+V": tr("Copy rows to Excel, paste a column"),
        "Delete": tr("Back to our figure"),
        "2x12+5": tr("Two cases of 12, and five loose"),
    }
    sections = {
        tr("Every week"): _list("ol", weekly),
        tr("Once, for better orders"): _list("ul", once),
        tr("What the words mean"): _table(words),
        tr("When something is different"): _list("ul", different),
        tr("Keys"): _table(keys),
    }
    foot = tr("Right-click the headings of any table to choose its columns.")
    return _STYLE + "".join(f"<h3>{title}</h3>{body}" for title, body in sections.items()) + f"<p>{foot}</p>"


def _list(tag: str, points: list[str]) -> str:
    return f"<{tag}>" + "".join(f"<li>{point}</li>" for point in points) + f"</{tag}>"


def _table(rows: dict[str, str]) -> str:
    return (
        "<table>"
        + "".join(f"<tr><td><b>{term}</b></td><td>{text}</td></tr>" for term, text in rows.items())
        + "</table>"
    )
