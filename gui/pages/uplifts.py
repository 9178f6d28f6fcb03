"""The days on which the manager expects more or less than usual."""

import pandas as pd

from forecasting import tables
from forecasting.i18n import tr, tr_later
from gui.dialogs.uplift import AddUplift
from gui.pages.base import SessionView, table_card, with_names
from gui.state import edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import Line, button, column, row

_COLUMNS = [
    Column("title", tr_later("For"), width=220),
    Column("first", tr_later("From"), "date", 92),
    Column("last", tr_later("To"), "date", 92),
    Column("change", tr_later("More than usual"), "percent", 130),
]


class UpliftsPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        empty = tr("Add days on which you expect more or less than your past sales can tell.")
        self.table = TableView(tr_later("Busy and quiet days"), TableModel(_COLUMNS), empty, "title")
        self.remove = button(tr("Remove"), self._remove)
        self.remove.setEnabled(False)
        add = button(tr("Expect more or less…"), lambda: AddUplift(self, session, self.snapshot).open())
        hint = Line(
            tr("A figure for an item comes before its category's, and that before the shop's."), "muted"
        )
        self.setLayout(column(row(hint, self.remove, add, grow=hint), table_card(self.table)))
        self.table.chosen.connect(lambda: self.remove.setEnabled(self.table.selectionModel().hasSelection()))

    def refresh(self) -> None:
        records = self.snapshot.records
        uplifts = records.uplifts.sort_values("first", ascending=False, ignore_index=True)
        items: pd.Series = with_names(uplifts.assign(sku=uplifts["name"]), records.products)["name"]
        titles = items.where(uplifts["scope"] == "item", uplifts["name"]).replace("", tr("The whole shop"))
        self.table.source.set_table(uplifts.assign(title=titles, change=uplifts["factor"] - 1))

    def _remove(self) -> None:
        self.session.apply(edits.remove_uplifts(self.table.selected_rows()[list(tables.UPLIFTS)]))
