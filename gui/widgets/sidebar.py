"""The side navigation, with the shop's name, the store selector and the mark of the demo."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QButtonGroup, QComboBox, QFrame, QPushButton

from gui.look.icons import app_icon, icon
from gui.widgets.basics import STRETCH, Action, button, choice_box, column, label, row, set_choices


class Sidebar(QFrame):
    chosen = Signal(str)  # a page's key, "settings", "guide" or "leave_demo"

    def __init__(self, pages: Mapping[str, str]) -> None:
        super().__init__()
        self.setProperty("look", "sidebar")
        self.setFixedWidth(172)
        logo = label()
        logo.setPixmap(app_icon().pixmap(28, 28))
        self._shop = label(wrap=True)
        self._shop.setMaximumHeight(3 * self._shop.fontMetrics().lineSpacing())
        self.stores = choice_box("Store", {})
        self.stores.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.buttons = {key: self._entry(key, title) for key, title in pages.items()}
        group = QButtonGroup(self)
        for entry in self.buttons.values():
            entry.setCheckable(True)
            group.addButton(entry)
        self.demo_mark = label("Demo shop. All figures are simulated.", "demo", wrap=True)
        self.leave_demo = self._entry("leave_demo", "Leave the demo")
        top = column(row(logo, label("Shelfcast", "heading"), STRETCH), self._shop, margin=6)
        foot = [self._entry("settings", "Settings"), self._entry("guide", "Guide")]
        pages_column = column(*self.buttons.values(), spacing=2)
        foot_column = column(self.demo_mark, self.leave_demo, *foot, spacing=2)
        self.setLayout(column(top, self.stores, pages_column, STRETCH, foot_column, margin=10))

    def describe(self, shop_name: str, is_demo: bool, stores: Sequence[str], store: str | None) -> None:
        self._shop.setText(shop_name)
        self._shop.setVisible(bool(shop_name))
        self.demo_mark.setVisible(is_demo)
        self.leave_demo.setVisible(is_demo)
        choices = {None: "All stores"} | {name: name or "Unnamed store" for name in stores}
        set_choices(self.stores, choices, store)
        self.stores.setVisible(len(stores) > 1)

    def _entry(self, key: str, title: str) -> QPushButton:
        entry = button(f"  {title}", self._choosing(key), "nav")
        entry.setAccessibleName(title)
        entry.setIcon(icon(key))
        entry.setIconSize(QSize(18, 18))
        return entry

    def _choosing(self, key: str) -> Action:
        return lambda: self.chosen.emit(key)
