"""Works the real widgets with mouse and keyboard. Only the system's dialogs are stood in for."""

from datetime import date

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QPushButton

from gui.dialogs import print_preview
from gui.dialogs.first_order.steps import Step
from gui.tasks import TaskRunner
from gui.window import USUAL_SIZE, Window

MONDAY = date(2025, 3, 3)
LEFT = Qt.MouseButton.LeftButton


class Manager:
    def __init__(self, qtbot, monkeypatch, folder):
        self.qtbot, self.monkeypatch, self.folder = qtbot, monkeypatch, folder
        self.window, self.today, self.clicks = None, MONDAY, 0

    @property
    def workspace(self):
        return self.window.workspace

    @property
    def session(self):
        return self.workspace.session

    @property
    def page(self):
        return self.workspace.page

    @property
    def dialog(self):
        return next((each for each in reversed(self.window.findChildren(QDialog)) if each.isVisible()), None)

    @property
    def lines(self):
        return self.session.snapshot.plan.lines.set_index("name")

    def launch(self, wait=True, size=USUAL_SIZE, **options):
        self.window = Window(today=lambda: self.today, **options)
        if size:
            self.window.setWindowState(Qt.WindowState.WindowNoState)
            self.window.resize(*size)
        self.window.show()
        self.qtbot.waitUntil(lambda: self.workspace is not None, timeout=120_000)
        if wait:
            self.wait()
        return self

    def close(self):
        if self.window:
            while self.dialog:
                self.dialog.reject()
            self.window.close()
            self.window.deleteLater()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            self.window = None

    def wait(self):
        QApplication.processEvents()
        runners = lambda: self.window.findChildren(TaskRunner)  # noqa: E731
        self.qtbot.waitUntil(lambda: not any(runner.is_busy for runner in runners()), timeout=300_000)
        self.qtbot.waitUntil(lambda: not any(step.is_filling for step in self.window.findChildren(Step)))
        if not self.dialog:
            self.window.activateWindow()
        QApplication.processEvents()

    def drop(self, *paths):
        dragged = QMimeData()
        dragged.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        return self.drop_data(dragged)

    def drop_data(self, dragged):
        rest = (Qt.DropAction.CopyAction, dragged, LEFT, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(self.window, QDragEnterEvent(QPoint(600, 300), *rest))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(600, 300), *rest))
        self.qtbot.waitUntil(lambda: self.dialog is not None)
        self.wait()
        return self.dialog

    def button(self, text):
        """The one in sight that starts with this text."""
        found = [each for each in (self.dialog or self.window).findChildren(QPushButton) if each.isVisible()]
        exact = [each for each in found if text in (each.text().strip(), each.accessibleName())]
        return (exact or [each for each in found if each.text().strip().startswith(text)])[0]

    def click(self, text, wait=True):
        button = self.button(text)
        assert button.isEnabled(), f"{text} is disabled"
        return self.click_on(button, wait)

    def click_on(self, widget, wait=True):
        self.clicks += 1
        self.qtbot.mouseClick(widget, LEFT)
        if wait:
            self.wait()
        return self.dialog

    def choose(self, menu_button, entry):
        next(
            each for each in self.button(menu_button).menu().actions() if each.text().startswith(entry)
        ).trigger()
        self.wait()
        return self.dialog

    def pick(self, box, text):
        box.setCurrentIndex(box.findText(text, Qt.MatchFlag.MatchStartsWith))
        assert box.currentIndex() >= 0, f"{text} is not offered"
        box.activated.emit(box.currentIndex())
        self.wait()

    def visit(self, page, tab=None):
        self.click(page)
        if tab:
            tabs = self.page.tabs
            tabs.setCurrentIndex([tabs.tabText(at) for at in range(tabs.count())].index(tab))
            self.wait()
            return tabs.currentWidget()
        return self.page

    def choose_supplier(self, title):
        suppliers = self.page.suppliers
        item = suppliers.item([group.title for group in suppliers.groups].index(title))
        corner = suppliers.visualItemRect(item).bottomLeft() + QPoint(20, -10)
        self.qtbot.mouseClick(suppliers.viewport(), LEFT, pos=corner)

    def select(self, table, name, key=None, modifier=Qt.KeyboardModifier.NoModifier):
        """Clicks in the first row whose first column shows this."""
        row = shown(table).index(name) if isinstance(name, str) else name
        index = table.source.index(row, table.column_of(key) if key else 0)
        table.scrollTo(index)
        self.qtbot.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())

    def type_in(self, table, name, key, text, wait=True):
        self.select(table, name, key)
        self.type(text)
        self.press(Qt.Key.Key_Return)
        if wait:
            self.wait()

    def type(self, text):
        for letter in text:
            self.qtbot.keyClicks((self.dialog or self.window).focusWidget(), letter)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick((self.dialog or self.window).focusWidget(), key, modifier)
        QApplication.processEvents()

    def shortcut(self, key):
        self.press(key, Qt.KeyboardModifier.ControlModifier)
        self.wait()

    def will_save_as(self, name):
        path = self.folder / name
        self.monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *arguments: (str(path), ""))
        return path

    def will_open(self, path):
        self.monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *arguments: (str(path), ""))
        self.monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *arguments: ([str(path)], ""))

    def will_print_to(self, name):
        """The system's print dialog takes one click."""

        def choose_printer(*arguments):
            self.clicks += 1
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            printer.setOutputFileName(str(self.folder / name))
            return printer

        self.monkeypatch.setattr(print_preview, "choose_printer", choose_printer)
        return self.folder / name


def shown(table, key=None):
    """A column's texts, from top to bottom."""
    model, column = table.source, table.column_of(key) if key else 0
    return [model.index(row, column).data() for row in range(model.rowCount())]
