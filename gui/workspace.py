"""The sidebar, the pages and the status line around one session, and the commands that reach across pages."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QMenuBar, QStackedWidget, QWidget

from forecasting.i18n import tr, tr_later
from gui.dialogs import files
from gui.dialogs.first_order.dialog import ask_for_facts
from gui.dialogs.guide import Guide, show_about
from gui.dialogs.messages import show_error
from gui.dialogs.settings import SettingsDialog
from gui.dialogs.waste import WasteDialog
from gui.importing import Importer
from gui.menus import build_menus
from gui.pages.base import SessionView
from gui.pages.data.backups import bring_shop, save_copy
from gui.pages.data.page import DataPage
from gui.pages.deliveries import DeliveriesPage
from gui.pages.item import ItemPage
from gui.pages.orders.page import OrdersPage, Output
from gui.pages.orders.sending import Sender
from gui.pages.products.page import ProductsPage
from gui.pages.promotions import PromotionsPage
from gui.pages.results.page import ResultsPage
from gui.pages.waiting import WaitingPage
from gui.pages.week.page import WeekPage
from gui.pages.welcome import WelcomePage
from gui.state.missing_facts import FACTS
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.view import TableView
from gui.tasks import TaskRunner
from gui.widgets.basics import LOW_WINDOW, Action, column, row, translated
from gui.widgets.sidebar import Sidebar
from gui.widgets.status_line import StatusLine

PAGES: dict[str, Callable[[Session], SessionView]] = {
    "orders": OrdersPage,
    "week": WeekPage,
    "item": ItemPage,
    "deliveries": DeliveriesPage,
    "promotions": PromotionsPage,
    "products": ProductsPage,
    "results": ResultsPage,
    "data": DataPage,
}
_TITLES = {
    "orders": tr_later("Orders"),
    "week": tr_later("This week"),
    "item": tr_later("Item"),
    "deliveries": tr_later("Deliveries"),
    "promotions": tr_later("Promotions"),
    "products": tr_later("Products"),
    "results": tr_later("Results"),
    "data": tr_later("Data"),
}
_NARROW_WINDOW = 1200
_NEED_A_FORECAST = ("orders", "week", "item", "promotions", "results")


class Workspace(QWidget):
    language_chosen = Signal(str)

    def __init__(self, menu_bar: QMenuBar, today: Callable[[], date]) -> None:
        super().__init__()
        self.session = session = Session(today, self)
        self.importer = Importer(self, session, today)
        self._page_key = "orders"
        self._pages: dict[str, SessionView] = {}  # each is built when it is first shown
        self._commands = self._list_commands()
        self.menu_actions = build_menus(menu_bar, self._commands, _TITLES)
        self.sidebar, self._stack = Sidebar(translated(_TITLES)), QStackedWidget()
        self.status = StatusLine(session.writer, session.forecaster, session.exporter)
        self._waiting = WaitingPage(session, self._commands)
        self._stack.addWidget(self._waiting)
        self._main = column(self._stack, self.status, spacing=0)
        self.setLayout(row(self.sidebar, self._main, spacing=0))
        self.sidebar.chosen.connect(self._run)
        self.sidebar.stores.activated.connect(lambda: session.choose_store(self.sidebar.stores.currentData()))
        self.importer.storing.connect(self._save_welcome)
        self.importer.sales_came.connect(lambda is_first: self.show_page("orders" if is_first else "week"))
        session.changed.connect(self._refresh)
        session.failed.connect(lambda error: show_error(self, error))
        session.announced.connect(self.status.say)

    @property
    def page(self) -> QWidget:
        return self._stack.currentWidget() or self._waiting

    def open_shop(self, path: Path | None = None, demo: bool = False) -> None:
        self._commit_typing()
        self._page_key = "orders"
        self.status.say("")
        self.session.open(path, demo)

    def show_page(self, key: str) -> None:
        if self._commit_typing():
            self._page_key = key
        self._refresh()

    def import_files(self, paths: Sequence[Path]) -> None:
        """Into the user's own shop, even if the demo is open."""
        if not paths:
            return
        self._commit_typing()
        if self.session.is_demo:
            self.open_shop()
        self.importer.offer(paths)

    def shut_down(self) -> list[Exception]:
        """Gives the errors of edits that could not be saved. With any, the workspace stays usable."""
        self._commit_typing()
        unsaved = self.session.save_pending_edits()
        if not unsaved:
            self.session.stop()
        return unsaved

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_low = self.window().height() < LOW_WINDOW
        self.sidebar.narrow(self.width() < _NARROW_WINDOW or is_low)
        side = 8 if self.sidebar.is_narrow else 18
        self._main.setContentsMargins(side, 6 if is_low else 12, side, 0)
        self.status.setFixedHeight(24 if is_low else 30)

    def _list_commands(self) -> dict[str, Action]:
        session = self.session
        return {
            **{key: partial(self.show_page, key) for key in PAGES},
            "import": lambda: self.import_files(files.choose_exports(self)),
            "import_folder": lambda: self.import_files(files.choose_folder(self)),
            "print": partial(self._send, Sender.print_orders),
            "pdf": partial(self._send, Sender.save_pdf),
            "excel": partial(self._send, Sender.save_excel),
            "save_copy": partial(save_copy, self, session),
            "bring_shop": partial(bring_shop, self, session),
            "waste": self._record_waste,
            "facts": lambda: ask_for_facts(self, session, FACTS),
            "settings": self._edit_settings,
            "quit": lambda: self.window().close(),
            "undo": session.undo,
            "redo": session.redo,
            "copy": partial(_ask_focused, "copy"),
            "paste": partial(_ask_focused, "paste"),
            "select_all": partial(_ask_focused, "selectAll"),
            "find": self._find,
            "guide": lambda: Guide(self).open(),
            "demo": partial(self.open_shop, demo=True),
            "leave_demo": self.open_shop,
            "about": partial(show_about, self),
        }

    def _run(self, command: str) -> None:
        self._commands[command]()

    def _refresh(self) -> None:
        snapshot, key = self.session.snapshot, self._page_key
        if snapshot is None:
            self._discard_pages()
        if snapshot and not snapshot.has_sales and key != "data":
            self._show("welcome", WelcomePage)
        elif snapshot and _can_show(key, snapshot):
            self._show(key, PAGES[key])
        else:
            self._waiting.refresh()
            self._stack.setCurrentWidget(self._waiting)
            if snapshot:
                self._build(key, PAGES[key])  # now, so that the result shows without a pause
        self._refresh_frame()

    def _build(self, key: str, make: Callable[[Session], SessionView]) -> None:
        if key not in self._pages:
            page = self._pages[key] = make(self.session)
            page.asked.connect(self._run)
            if isinstance(page, WelcomePage):
                page.language_chosen.connect(self.language_chosen)
            self._stack.addWidget(page)

    def _show(self, key: str, make: Callable[[Session], SessionView]) -> None:
        self._build(key, make)
        if self.page is not self._pages[key]:
            self._stack.setCurrentWidget(self._pages[key])
            self.page.setFocus()

    def _discard_pages(self) -> None:
        for page in self._pages.values():
            for runner in page.findChildren(TaskRunner):
                runner.abandon()
            self._stack.removeWidget(page)
            page.deleteLater()
        self._pages.clear()

    def _refresh_frame(self) -> None:
        session, snapshot, actions = self.session, self.session.snapshot, self.menu_actions
        name = snapshot.records.settings.shop_name if snapshot else ""
        is_demo = session.is_demo or bool(snapshot and snapshot.records.settings.simulated)
        self.setWindowTitle(" – ".join(filter(None, [name, session.store, "Shelfcast"])))
        self.sidebar.describe(name, is_demo, snapshot.stores if snapshot else (), session.store)
        self.sidebar.buttons[self._page_key].setChecked(True)
        self.sidebar.setVisible(bool(snapshot and (snapshot.imports or len(snapshot.backups) > 1)))
        undo, redo = (snapshot.undo_label, snapshot.redo_label) if snapshot else ("", "")
        actions["undo"].setText(tr("&Undo: {change}", change=undo) if undo else tr("&Undo"))
        actions["redo"].setText(tr("&Redo: {change}", change=redo) if redo else tr("&Redo"))
        allowed = {
            ("print", "pdf", "excel"): snapshot and snapshot.is_current,
            ("save_copy",): snapshot and snapshot.imports and not is_demo,
            ("bring_shop", "demo"): not is_demo,
            ("waste",): snapshot and snapshot.plan,
            ("facts",): snapshot and snapshot.has_sales,
            ("leave_demo",): is_demo,
            ("settings", *PAGES): snapshot,
            # Undo stays on, since an edit that was just typed may not have landed yet.
            ("undo",): snapshot,
            ("redo",): redo,
        }
        for commands, condition in allowed.items():
            for command in commands:
                actions[command].setEnabled(bool(condition))

    def _save_welcome(self) -> None:
        if isinstance(self.page, WelcomePage):
            self.page.save()

    def _send(self, output: Output) -> None:
        self.show_page("orders")
        if isinstance(self.page, OrdersPage):
            self.page.send(output)

    def _record_waste(self) -> None:
        snapshot = self.session.snapshot
        if snapshot and snapshot.plan and self._commit_typing():
            WasteDialog(self, self.session, snapshot).open()

    def _edit_settings(self) -> None:
        if snapshot := self.session.snapshot:
            dialog = SettingsDialog(self, self.session, snapshot.records.settings)
            dialog.language_chosen.connect(self.language_chosen)
            dialog.open()

    def _find(self) -> None:
        if boxes := [box for box in self.page.findChildren(QLineEdit) if box.isVisible()]:
            boxes[0].setFocus()
            boxes[0].selectAll()

    def _commit_typing(self) -> bool:
        """False if an entry was refused, which then stays in sight."""
        return all(table.commit_typing() for table in self.page.findChildren(TableView))


def _can_show(key: str, snapshot: Snapshot) -> bool:
    if key == "week" and snapshot.forecast and not snapshot.is_current:  # not the week before the new sales
        return bool(snapshot.forecast.history.end > snapshot.records.covered["last"].max())
    return snapshot.plan is not None or key not in _NEED_A_FORECAST


def _ask_focused(method: str) -> None:
    if action := getattr(QApplication.focusWidget(), method, None):
        action()
