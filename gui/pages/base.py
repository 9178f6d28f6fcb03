"""What pages and their tabs share."""

from collections.abc import Mapping

import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QLineEdit, QTabWidget, QWidget

from forecasting.i18n import tr
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.view import TableView
from gui.widgets.basics import Line, Part, column, framed, row, search_box


class SessionView(QWidget):
    """Refreshes itself when the session changes, but only while it is in sight."""

    asked = Signal(str)  # for a page's key, or "import"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._is_stale = True
        session.changed.connect(self.mark_stale)

    @property
    def snapshot(self) -> Snapshot:
        assert self.session.snapshot is not None  # panels are discarded when the shop closes
        return self.session.snapshot

    def refresh(self) -> None:
        """Shows the snapshot."""

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale and self.session.snapshot:
            self._is_stale = False
            self.refresh()

    def in_store(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows for the chosen store, and those for every store."""
        return table if self.session.store is None else table[table["store"].isin([self.session.store, ""])]

    def store_column(self) -> list[str]:
        """To leave out of a table, unless several stores are shown together."""
        return [] if self.session.store is None and len(self.snapshot.stores) > 1 else ["store"]

    def open_item_of(self, table: TableView) -> None:
        line, forecast = table.current_row(), self.snapshot.forecast
        if line is None or forecast is None:
            return
        if (forecast.history.items["sku"] == line["sku"]).any():
            self.session.item = (line.get("store", ""), line["sku"])
            self.asked.emit("item")
        else:
            self.session.announce(
                tr("{name} has never sold. To order it, name an item that it sells like.", name=line["name"])
            )

    def mark_stale(self) -> None:
        self._is_stale = True
        if self.isVisible():
            self.showEvent(QShowEvent())


class TabbedPage(SessionView):
    def __init__(
        self, session: Session, title: str, about: str, tabs: Mapping[str, SessionView], *actions: Part
    ) -> None:
        super().__init__(session)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName(title)
        for name, panel in tabs.items():
            self.tabs.addTab(panel, name)
            panel.asked.connect(self.asked)
        self.setLayout(column(page_head(Line(title, "title"), Line(about, "muted"), *actions), self.tabs))


def page_head(title: Line, about: Line, *actions: Part) -> QBoxLayout:
    words = column(title, about, spacing=1)
    return row(words, *actions, grow=words)


def table_card(table: QWidget) -> QFrame:
    return framed(column(table, margin=5))


def searching(table: TableView, prompt: str = "") -> QLineEdit:
    box = search_box(prompt or tr("Search"))
    box.textChanged.connect(table.source.search)
    return box


def with_names(table: pd.DataFrame, products: pd.DataFrame) -> pd.DataFrame:
    names = (
        table["sku"].map(products.drop_duplicates("sku").set_index("sku")["name"]).fillna("").astype("str")
    )
    return table.assign(name=names.where(names != "", table["sku"]))
