"""The first run: the shop's name and country, then an export or the demo."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from gui.dialogs.settings import country_box, system_country
from gui.formats import counted
from gui.look.icons import app_icon, icon
from gui.pages.base import SessionView
from gui.state import edits
from gui.state.session import Session
from gui.widgets.basics import STRETCH, button, column, framed, label, row
from gui.widgets.notice import Notice


class WelcomePage(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        settings = self.snapshot.records.settings
        self.name = QLineEdit(settings.shop_name, placeholderText="As it should appear on your orders")
        self.name.setAccessibleName("Shop name")
        self.country = country_box(settings.country or system_country())
        self._stored = Notice(wrap=True)
        self.choose_button = button("Choose a file…", lambda: self.asked.emit("import"), "primary")
        self.demo_button = button("Try the demo", self._try_demo)
        logo, arrow = label(), label()
        logo.setPixmap(app_icon().pixmap(56, 56))
        arrow.setPixmap(icon("drop").pixmap(40, 40))
        greeting = [
            logo,
            label("Welcome to Shelfcast", "hero"),
            label("From your till's sales to an order for each supplier.", "muted"),
        ]
        invitation = [
            arrow,
            label("Drop your till export here", "title"),
            label("Excel or CSV, as the till saves it. The more weeks, the better.", "muted"),
        ]
        for part in (*greeting, *invitation):
            part.setAlignment(Qt.AlignmentFlag.AlignCenter)
        buttons = row(STRETCH, self.choose_button, self.demo_button, STRETCH)
        zone = framed(column(column(*invitation), buttons, margin=28, spacing=18), "drop")
        fields = row(
            column(label("Shop name"), self.name, spacing=4),
            column(label("Country, for its holidays"), self.country, spacing=4),
            spacing=12,
        )
        fields.setStretch(0, 3)
        fields.setStretch(1, 2)
        moving = button("Bring a shop from another PC…", lambda: self.asked.emit("bring_shop"), "link")
        foot = row(label("Your data stays on this PC.", "muted"), STRETCH, moving)
        middle = framed(
            column(column(*greeting, spacing=6), fields, self._stored, zone, foot, spacing=18), ""
        )
        middle.setFixedWidth(600)
        self.setFocusProxy(self.name)
        self.setLayout(row(STRETCH, column(STRETCH, middle, STRETCH), STRETCH))

    def refresh(self) -> None:
        stored = len(self.snapshot.imports)
        self._stored.say(
            f"{counted(stored, 'file')} imported, but no sales yet. An order needs sales." if stored else ""
        )

    def save(self) -> None:
        name, country = self.name.text().strip(), self.country.currentData()
        self.session.apply(edits.set_settings(shop_name=name, country=country))

    def _try_demo(self) -> None:
        if self.name.isModified():
            self.save()
        self.asked.emit("demo")
