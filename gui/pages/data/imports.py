"""The files that were imported, each of which can be undone."""

import pandas as pd

from forecasting.shop import Import
from forecasting.tills import KINDS
from gui import formats
from gui.dialogs.messages import ask, tell
from gui.pages.base import SessionView, table_card
from gui.state import file_edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import Line, button, column, row
from gui.widgets.notice import Notice

_COLUMNS = [
    Column("file", "File", width=220),
    Column("kind", "Holds", width=220),
    Column("first", "From", "date", 92),
    Column("last", "To", "date", 92),
    Column("items", "Items", "quantity", 70),
    Column("units", "Units", "estimate", 92),
    Column("left_out", "Rows left out", "quantity", 100),
    Column("imported", "Imported", "moment", 156),
]


class ImportsPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = TableView("Imports", TableModel(_COLUMNS, ["id"]), "Nothing is imported yet.", "file")
        self.table.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.notes = Notice(wrap=True)
        self.details = button("Details", self._show_details)
        self.undo_button = button("Undo this import…", self._undo)
        hint = Line(
            "Drop sales, stock lists, product lists, planned prices or temperatures on the window.", "muted"
        )
        self.setLayout(
            column(row(hint, self.details, self.undo_button, grow=hint), self.notes, table_card(self.table))
        )
        self.table.chosen.connect(self._enable_buttons)
        self.table.opened.connect(self._show_details)

    def refresh(self) -> None:
        rows = [
            (each.file_name, KINDS[each.kind], each.summary.first, each.summary.last, each.summary.items,
             each.summary.units or None, sum(entry.rows for entry in each.left_out), each.imported, each.id)
            for each in self.snapshot.imports
        ]  # fmt: skip
        self.table.source.set_table(
            pd.DataFrame(rows, columns=[*(column.key for column in _COLUMNS), "id"]), in_place=True
        )
        self.notes.say("\n".join(self.snapshot.records.notes), "warning")
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        is_chosen = self.table.selectionModel().hasSelection()
        self.details.setEnabled(is_chosen)
        self.undo_button.setEnabled(is_chosen and not self.session.is_demo)

    def _chosen(self) -> Import:
        chosen = self.table.selected_rows()["id"].iloc[0]
        return next(each for each in self.snapshot.imports if each.id == chosen)

    def _show_details(self) -> None:
        chosen = self._chosen()
        left_out = [
            f"Left out {formats.counted(each.rows, 'row')}: {each.reason}" for each in chosen.left_out
        ]
        tell(self, chosen.file_name, "\n\n".join([*left_out, *chosen.notes]) or "Every row was read.")

    def _undo(self) -> None:
        chosen = self._chosen()
        text = (
            f"All that came from {chosen.file_name} is taken out, and whatever it replaced comes "
            "back. A backup is made first."
        )
        ask(
            self,
            "Undo this import?",
            text,
            "Undo the import",
            lambda: self.session.apply(file_edits.undo_import(chosen.id)),
        )
