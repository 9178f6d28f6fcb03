import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QPushButton

from forecasting.i18n import catalogues
from gui.dialogs.base import Dialog
from gui.workspace import PAGES
from tests.gui import exports


class Longer:
    """As German and Russian are: labels by 60%, and sentences by a third."""

    def gettext(self, message):
        extra = round(len(message) * (0.6 if len(message) < 25 else 0.35))
        return message + (" abcdef" * extra)[:extra].rstrip()

    def ngettext(self, one, many, count):
        return self.gettext(many)

    def pgettext(self, context, message):
        return self.gettext(message)


# What the taskbar and the title bar leave of 1366x768 at 150%, and of 1024x768.
@pytest.mark.parametrize("size", [(911, 449), (1024, 697), (1366, 697)])
def test_orders_shows_eight_rows_with_name_stock_and_order(manager, tmp_path, monkeypatch, size):
    monkeypatch.setattr(catalogues, "load", lambda code: Longer())
    rates = {f"Wholemeal loaf {number}": 5 + number for number in range(12)}
    exports.small_shop(tmp_path, exports.sales(tmp_path / "s.csv", rates=rates))
    table = manager.launch(size=size).page.table
    assert manager.window.size().toTuple() == size and manager.page.notice.isVisible()
    for key in ("name", "stock", "order"):
        cell = table.visualRect(table.source.index(7, table.column_of(key)))
        assert table.viewport().rect().contains(cell)
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance("Wholemeal loaf 11")
    for key in PAGES:
        manager.workspace.show_page(key)
        manager.wait()
        for button in manager.window.findChildren(QPushButton):
            place = QRect(button.mapTo(manager.window, QPoint()), button.size())
            assert not button.isVisible() or manager.window.rect().contains(place), (key, button.text())
            is_whole = button.width() >= button.sizeHint().width() or not button.text()
            assert not button.isVisible() or is_whole, (key, button.text())


def test_a_long_form_keeps_its_buttons_on_a_small_screen(shop, manager):
    manager.select(manager.launch(size=(911, 449)).visit("Products", "Products").table, "Tea")
    manager.click("Edit selected")
    dialog = manager.click("More")
    assert dialog.fields["salvage"].isVisible() and dialog.height() <= 449


def test_a_dialog_opened_from_a_small_one_has_the_room_of_the_window(at_work):
    small = Dialog(at_work.window, "Small", "OK")
    small.resize(300, 200)
    large = Dialog(small, "Large", "OK")
    large.fit(900, 600)
    assert large.size().toTuple() == (900, 600)
