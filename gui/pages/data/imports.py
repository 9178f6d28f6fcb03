"""The files that were imported, each of which can be undone."""

import pandas as pd

from forecasting.i18n import tr, tr_count, tr_later
from forecasting.shop import Import
from forecasting.tills import KINDS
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
    Column("file", tr_later("File"), width=220),
    Column("kind", tr_later("Holds"), width=220),
    Column("first", tr_later("From"), "date", 92),
    Column("last", tr_later("To"), "date", 92),
    Column("items", tr_later("Items"), "quantity", 70),
    Column("units", tr_later("Units"), "estimate", 92),
    Column("left_out", tr_later("Rows left out"), "quantity", 100),
    Column("imported", tr_later("Imported"), "moment", 156),
]


class ImportsPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = TableView(
            tr_later("Imports"), TableModel(_COLUMNS, ["id"]), tr("Nothing is imported yet."), "file"
        )
        self.table.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.notes = Notice(wrap=True)
        self.details = button(tr("Details"), self._show_details)
        self.undo_button = button(tr("Undo this import…"), self._undo)
        hint = Line(
            tr("Drop sales, stock lists, product lists, planned prices or temperatures on the window."),
            "muted",
        )
        self.setLayout(
            column(row(hint, self.details, self.undo_button, grow=hint), self.notes, table_card(self.table))
        )
        self.table.chosen.connect(self._enable_buttons)
        self.table.opened.connect(self._show_details)

    def refresh(self) -> None:
        rows = [
            (each.file_name, tr(KINDS[each.kind]), each.summary.first, each.summary.last, each.summary.items,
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
            tr_count(
                "Left out {count} row: {reason}",
                "Left out {count} rows: {reason}",
                each.rows,
                reason=each.reason,
            )
            for each in chosen.left_out
        ]
        tell(self, chosen.file_name, "\n\n".join([*left_out, *chosen.notes]) or tr("Every row was read."))

    def _undo(self) -> None:
        chosen = self._chosen()
        text = tr(
            "All that came from {file} is taken out, and whatever it replaced comes back. "
            "A backup is made first.",
            file=chosen.file_name,
        )
        ask(
            self,
            tr("Undo this import?"),
            text,
            tr("Undo the import"),
            lambda: self.session.apply(file_edits.undo_import(chosen.id)),
        )
