import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QLabel, QLineEdit, QTableView, QTabWidget, QWidget

from gui import formats
from gui.dialogs.products import COST
from gui.look.colours import DARK, LIGHT, colours
from gui.look.theme import apply_theme
from gui.preferences import recall_text
from gui.window import USUAL_SIZE
from gui.workspace import PAGES
from tests.gui import exports
from tests.gui.manager import shown


def test_every_page_fits_a_small_screen_is_named_and_shows_text_as_text(manager, tmp_path):
    odd = "<b>$5 & $x^</b> " + "very long " * 30
    exports.small_shop(tmp_path, exports.sales(tmp_path / "odd.csv", rates={odd: 5}))
    manager.launch()
    for number in range(len(PAGES)):
        manager.shortcut(Qt.Key(Qt.Key.Key_1 + number))
        assert type(manager.page) is list(PAGES.values())[number]
        for tabs in manager.page.findChildren(QTabWidget):
            for place in range(tabs.count()):
                tabs.setCurrentIndex(place)
                manager.wait()
    assert manager.window.size().toTuple() == USUAL_SIZE
    widgets = manager.window.findChildren(QWidget)
    assert all(
        each.accessibleName() for each in widgets if isinstance(each, QLineEdit | QComboBox | QTableView)
    )
    naming = [each for each in widgets if isinstance(each, QLabel) and "<b>" in each.text()]
    assert naming and all(each.textFormat() == Qt.TextFormat.PlainText for each in naming)
    assert not any("<b>" in each.toolTip() for each in widgets)


def test_size_and_columns_are_remembered(at_work, data_folder):
    table = at_work.page.table
    table.setColumnWidth(table.column_of("order"), 123)
    at_work.window.resize(at_work.window.width(), 640)
    at_work.close()
    table = at_work.launch(size=None).page.table
    assert table.columnWidth(table.column_of("order")) == 123
    assert at_work.window.height() == 640
    assert (data_folder / "window.ini").exists()


def test_dark_reaches_the_chart(at_work):
    at_work.pick(at_work.click("Settings").theme, "Dark")
    at_work.click("Save")
    try:
        assert colours() is DARK
        chart = at_work.page.detail.chart
        at_work.qtbot.waitUntil(lambda: chart.grab().toImage().pixelColor(1, 1) == QColor(DARK.card))
    finally:
        apply_theme("light")


def test_the_guide_opens(at_work):
    at_work.press(Qt.Key.Key_F1)
    assert "Mark as placed" in at_work.dialog.text.toPlainText()


@pytest.mark.parametrize("shades", [LIGHT, DARK])
def test_text_has_the_contrast_that_wcag_asks(shades):
    def luminance(colour):
        parts = [
            part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4
            for part in QColor(colour).getRgbF()[:3]
        ]
        return 0.2126 * parts[0] + 0.7152 * parts[1] + 0.0722 * parts[2] + 0.05

    inks, papers = (
        (shades.text, shades.muted, shades.accent, shades.warning),
        (shades.page, shades.card, shades.chosen),
    )
    for pair in [("white", shades.button), *((ink, paper) for ink in inks for paper in papers)]:
        darker, lighter = sorted(map(luminance, pair))
        assert lighter / darker >= 4.5, pair


def test_the_currency_sign_can_be_chosen(at_work):
    assert shown(at_work.page.table, "value")[0].startswith("£")
    at_work.qtbot.keyClicks(at_work.click("Settings").currency, "1.$")
    at_work.click("Save")
    try:
        assert shown(at_work.page.table, "value")[0].startswith("$")
        assert at_work.page.suppliers.group.total.startswith("$")
        assert COST.read("$1.50") == 1.5
        assert recall_text("currency") == "$"
    finally:
        formats.use_currency_sign("")
