"""Dress the application in light or dark."""

from dataclasses import asdict
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from forecasting.i18n import tr_later
from gui.look.colours import DARK, LIGHT, Colours
from gui.look.icons import RESOURCES

THEMES = {"system": tr_later("Same as the system"), "light": tr_later("Light"), "dark": tr_later("Dark")}
_SCHEMES = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
FONT_FAMILIES = ["Segoe UI", "Noto Sans", "Liberation Sans"]
_SMALLEST_POINTS = 10


def apply_theme(theme: str) -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    hints = app.styleHints()
    hints.setColorScheme(_SCHEMES.get(theme, Qt.ColorScheme.Unknown))  # for the title bar
    chosen = DARK if _SCHEMES.get(theme, hints.colorScheme()) == Qt.ColorScheme.Dark else LIGHT
    template = Template((RESOURCES / "style.qss").read_text(encoding="utf-8"))
    sheet = template.substitute(asdict(chosen), icons=(RESOURCES / "icons").as_posix())
    if sheet == app.styleSheet():
        return
    font = app.font()
    if not app.styleSheet():
        app.setStyle("Fusion")
        font.setFamilies([*FONT_FAMILIES, font.family()])
        font.setPointSize(max(font.pointSize(), _SMALLEST_POINTS))
    app.setPalette(_palette(chosen))
    app.setStyleSheet(sheet)
    app.setFont(font)  # last: a style sheet brings back Windows' smaller fonts for tables and menus


def _palette(chosen: Colours) -> QPalette:
    palette, role = QPalette(QColor(chosen.raised), QColor(chosen.page)), QPalette.ColorRole
    roles = {
        chosen.text: (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText),
        chosen.card: (role.Base, role.AlternateBase, role.ToolTipBase),
        chosen.chosen: (role.Highlight,),
        chosen.accent: (role.Link, role.Accent),
        chosen.muted: (role.PlaceholderText,),
    }
    for colour, parts in roles.items():
        for part in parts:
            palette.setColor(part, QColor(colour))
    for part in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, part, QColor(chosen.edge))
    return palette
