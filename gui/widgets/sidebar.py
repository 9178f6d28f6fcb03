"""The side navigation, with the shop's name, the store selector and the mark of the demo."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QButtonGroup, QComboBox, QFrame, QPushButton

from forecasting.i18n import tr
from gui.formats import tooltip
from gui.look.icons import app_icon, icon
from gui.widgets.basics import STRETCH, button, choice_box, column, framed, label, row, set_choices

_WIDE, _NARROW, _MARGIN = 172, 56, 10


class Sidebar(QFrame):
    chosen = Signal(str)  # a page's key, "settings", "guide" or "leave_demo"

    def __init__(self, pages: Mapping[str, str]) -> None:
        super().__init__()
        self.setProperty("look", "sidebar")
        logo = label()
        logo.setPixmap(app_icon().pixmap(28, 28))
        self._shop = label(wrap=True)
        self._shop.setMaximumHeight(3 * self._shop.fontMetrics().lineSpacing())
        self.stores = choice_box(tr("Store"), {})
        self.stores.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.stores.view().setMinimumWidth(_WIDE)
        self.buttons = {key: self._entry(key, title) for key, title in pages.items()}
        group = QButtonGroup(self)
        for entry in self.buttons.values():
            entry.setCheckable(True)
            group.addButton(entry)
        self.demo_mark = label(look="demo", wrap=True)
        self.leave_demo = self._entry("leave_demo", tr("Leave the demo"))
        self._top = framed(
            column(row(logo, label("Shelfcast", "heading"), STRETCH), self._shop, margin=6), ""
        )
        self._guide = self._entry("guide", tr("Guide"))
        foot = column(
            self.demo_mark, self.leave_demo, self._entry("settings", tr("Settings")), self._guide, spacing=2
        )
        self._layout = column(
            self._top, self.stores, column(*self.buttons.values(), spacing=2), STRETCH, foot
        )
        self.setLayout(self._layout)
        self.is_narrow = False
        self._dress()

    def describe(self, shop_name: str, is_demo: bool, stores: Sequence[str], store: str | None) -> None:
        self._shop.setText(shop_name)
        self._shop.setVisible(bool(shop_name))
        self.demo_mark.setVisible(is_demo)
        self.leave_demo.setVisible(is_demo)
        choices = {None: tr("All stores")} | {name: name or tr("Unnamed store") for name in stores}
        set_choices(self.stores, choices, store)
        self.stores.setVisible(len(stores) > 1)

    def narrow(self, is_narrow: bool) -> None:
        """Down to its pictures, which leaves a small screen to the page."""
        if is_narrow != self.is_narrow:
            self.is_narrow = is_narrow
            self._dress()

    def _dress(self) -> None:
        entries = self.findChildren(QPushButton)
        for entry in entries:
            entry.setText("" if self.is_narrow else f"  {entry.accessibleName()}")
            entry.setToolTip(tooltip(entry.accessibleName() if self.is_narrow else ""))
        self._top.setVisible(not self.is_narrow)
        self._guide.setVisible(not self.is_narrow)
        self.demo_mark.setText(tr("Demo") if self.is_narrow else tr("Demo shop. All figures are simulated."))
        self.demo_mark.setMargin(0 if self.is_narrow else 5)
        margin = 6 if self.is_narrow else _MARGIN
        self._layout.setContentsMargins(margin, margin, margin, margin)
        widest = max(entry.sizeHint().width() for entry in entries) + 2 * _MARGIN
        self.setFixedWidth(_NARROW if self.is_narrow else max(_WIDE, widest))

    def _entry(self, key: str, title: str) -> QPushButton:
        entry = button("", lambda: self.chosen.emit(key), "nav")
        entry.setAccessibleName(title)
        entry.setIcon(icon(key))
        entry.setIconSize(QSize(18, 18))
        return entry
