"""Walks through every page and tab, and every dialog that a button or menu opens."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QListWidget,
    QMenu,
    QTableView,
    QTabWidget,
    QTextBrowser,
    QWidget,
)

from gui.dialogs import print_preview
from gui.workspace import PAGES

_ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)


def tour(manager):
    """Gives the name of each screen, with its window or dialog, while that is in sight."""
    for name in ("getOpenFileName", "getOpenFileNames", "getSaveFileName"):
        manager.monkeypatch.setattr(QFileDialog, name, lambda *arguments: ("", ""))
    manager.monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *arguments: "")
    manager.monkeypatch.setattr(print_preview, "choose_printer", lambda *arguments: None)
    for key in PAGES:
        manager.workspace.show_page(key)
        manager.wait()
        tabs = manager.page.findChild(QTabWidget)
        for tab in range(tabs.count() if tabs else 1):
            if tabs:
                tabs.setCurrentIndex(tab)
                manager.wait()
            for table in manager.page.findChildren(QTableView):
                if table.isVisible() and not table.selectionModel().hasSelection():
                    table.setCurrentIndex(table.model().index(0, 0))
            manager.wait()
            yield f"{key}{tab}", manager.window
            for place, opener in enumerate(_openers(manager.page)):
                yield from _opened(manager, f"{key}{tab}-{place}", opener)
                manager.workspace.show_page(key)
    for command in ("settings", "facts", "waste", "guide", "about"):
        yield from _opened(manager, command, manager.workspace.menu_actions[command].trigger)


def _openers(page):
    buttons = [each for each in page.findChildren(QAbstractButton) if each.isVisible() and each.isEnabled()]
    actions = [
        action for each in buttons if getattr(each, "menu", bool)() for action in each.menu().actions()
    ]
    return [
        each.trigger if isinstance(each, QAction) else each.click
        for each in (*buttons, *actions)
        if each.text().endswith("…")
    ]


def _opened(manager, name, opener):
    opener()
    manager.wait()
    if manager.dialog:
        yield name, manager.dialog
    while manager.dialog:
        manager.dialog.reject()


def texts_in(top):
    """All that can be read or heard in it, but for what was typed."""
    for widget in (top, *top.findChildren(QWidget)):
        if isinstance(widget, QMenu):
            yield from (widget.title(), *(action.text() for action in widget.actions()))
        if not widget.isVisible():
            continue
        yield from (widget.toolTip(), widget.accessibleName(), widget.windowTitle())
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QLineEdit):
            yield widget.placeholderText()
        elif isinstance(widget, QTextBrowser):
            yield widget.toPlainText()
        elif isinstance(widget, QTabWidget):
            yield from map(widget.tabText, range(widget.count()))
        elif isinstance(widget, QComboBox):
            yield widget.currentText()
        elif isinstance(widget, QTableView | QListWidget):
            yield from _cells(widget)
        elif figure := getattr(widget, "figure", None):
            yield from (each.get_text() for each in figure.findobj(lambda each: hasattr(each, "get_text")))


def _cells(view):
    model = view.model()
    for column in range(model.columnCount() if isinstance(view, QTableView) else 1):
        for role in _ROLES:
            if isinstance(view, QTableView):
                yield str(model.headerData(column, Qt.Orientation.Horizontal, role) or "")
            yield from (
                str(model.index(row, column).data(role) or "") for row in range(min(model.rowCount(), 9))
            )
