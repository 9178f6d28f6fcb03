"""The first run: the shop's name, country and language, then an export or the demo."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLineEdit

from forecasting.i18n import tr, tr_count
from gui.dialogs.settings import country_box, language_box, system_country
from gui.look.icons import app_icon, icon
from gui.pages.base import SessionView
from gui.state import edits
from gui.state.session import Session
from gui.widgets.basics import LOW_WINDOW, STRETCH, button, column, framed, label, row
from gui.widgets.notice import Notice


class WelcomePage(SessionView):
    language_chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        settings = self.snapshot.records.settings
        self.name = QLineEdit(settings.shop_name, placeholderText=tr("As it should appear on your orders"))
        self.name.setAccessibleName(tr("Shop name"))
        self.country = country_box(settings.country or system_country())
        self._first_country = self.country.currentData()
        self.language = language_box()
        self.language.activated.connect(self._change_language)
        self._stored = Notice(wrap=True)
        self.choose_button = button(tr("Choose a file…"), lambda: self.asked.emit("import"), "primary")
        self.demo_button = button(tr("Try the demo"), self._try_demo)
        logo, arrow = label(), label()
        logo.setPixmap(app_icon().pixmap(56, 56))
        arrow.setPixmap(icon("drop").pixmap(40, 40))
        self._pictures = (logo, arrow)
        greeting = [
            logo,
            label(tr("Welcome to Shelfcast"), "hero"),
            label(tr("From your till's sales to an order for each supplier."), "muted"),
        ]
        invitation = [
            arrow,
            label(tr("Drop your till export here"), "title"),
            label(tr("Excel or CSV, as the till saves it. The more weeks, the better."), "muted", wrap=True),
        ]
        for part in (*greeting, *invitation):
            part.setAlignment(Qt.AlignmentFlag.AlignCenter)
        buttons = row(STRETCH, self.choose_button, self.demo_button, STRETCH)
        zone = framed(column(column(*invitation), buttons, margin=22, spacing=14), "drop")
        fields = row(
            column(label(tr("Shop name")), self.name, spacing=4),
            column(label(tr("Country, for its holidays")), self.country, spacing=4),
            column(label(tr("Language")), self.language, spacing=4),
            spacing=12,
        )
        fields.setStretch(0, 3)
        fields.setStretch(1, 2)
        moving = button(tr("Bring a shop from another PC…"), lambda: self.asked.emit("bring_shop"), "link")
        foot = row(label(tr("Your data stays on this PC."), "muted"), STRETCH, moving)
        middle = framed(
            column(column(*greeting, spacing=6), fields, self._stored, zone, foot, spacing=14), ""
        )
        middle.setFixedWidth(700)
        self.setFocusProxy(self.name)
        self.setLayout(row(STRETCH, column(STRETCH, middle, STRETCH), STRETCH))

    def resizeEvent(self, event: QResizeEvent) -> None:
        for picture in self._pictures:
            picture.setVisible(self.window().height() >= LOW_WINDOW)

    def refresh(self) -> None:
        stored = len(self.snapshot.imports)
        self._stored.say(
            tr_count(
                "{count} file imported, but no sales yet. An order needs sales.",
                "{count} files imported, but no sales yet. An order needs sales.",
                stored,
            )
            if stored
            else ""
        )

    def save(self) -> None:
        name, country = self.name.text().strip(), self.country.currentData()
        self.session.apply(edits.set_settings(shop_name=name, country=country))

    def _try_demo(self) -> None:
        self._keep_typed()
        self.asked.emit("demo")

    def _change_language(self) -> None:
        self._keep_typed()
        self.language_chosen.emit(self.language.currentData())

    def _keep_typed(self) -> None:
        if self.name.isModified() or self.country.currentData() != self._first_country:
            self.save()
