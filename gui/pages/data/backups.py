"""Backups, and moving the shop to or from another PC."""

from pathlib import Path

import pandas as pd
from PySide6.QtWidgets import QWidget

from forecasting.i18n import tr, tr_later
from gui import formats
from gui.dialogs.files import choose_shop, choose_target
from gui.dialogs.messages import ask
from gui.pages.base import SessionView, table_card
from gui.state import file_edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import Line, button, column, menu_button, row

_COLUMNS = [
    Column("made", tr_later("Made"), "moment", 190),
    Column("reason", tr_later("Occasion"), width=200),
]
_OCCASIONS = {
    "after import": tr_later("After an import"),
    "after order": tr_later("After an order"),
    "after edits": tr_later("After changes"),
    "on request": tr_later("On request"),
    "before undo": tr_later("Before undoing an import"),
    "after undo": tr_later("After undoing an import"),
    "before restore": tr_later("Before restoring a backup"),
    "after restore": tr_later("After restoring a backup"),
    "before upgrade": tr_later("Before an upgrade"),
}
_KEPT = tr_later("The shop as it is now is kept as a backup, so you can come back to it.")


class BackupsPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        empty = (
            tr("The demo shop is not backed up.")
            if session.is_demo
            else tr("The first backup follows the first import.")
        )
        self.table = TableView(tr_later("Backups"), TableModel(_COLUMNS, ["number"]), empty, "reason")
        self.table.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.restore_button = button(tr("Restore this backup…"), self._restore)
        self.now_button = button(tr("Back up now"), lambda: session.apply(file_edits.back_up()))
        moving = menu_button(
            tr("Move to another PC"),
            {
                tr("Save a copy of the shop…"): lambda: save_copy(self, session),
                tr("Bring in a copy…"): lambda: bring_shop(self, session),
            },
        )
        for each in (self.now_button, moving):
            each.setEnabled(not session.is_demo)
        hint = Line(tr("Made after each import and order, on this PC. Keep a copy elsewhere too."), "muted")
        where = Line(tr("The shop file is {path}", path=session.shop.path), "muted")
        card = table_card(self.table)
        self.setLayout(
            column(row(hint, moving, self.now_button, self.restore_button, grow=hint), card, where, grow=card)
        )
        self.table.chosen.connect(
            lambda: self.restore_button.setEnabled(self.table.selectionModel().hasSelection())
        )

    def refresh(self) -> None:
        rows = [
            (each.number, each.made, tr(_OCCASIONS.get(each.reason, each.reason)), each)
            for each in self.snapshot.backups
        ]
        self.table.source.set_table(
            pd.DataFrame(rows, columns=["number", "made", "reason", "backup"]), in_place=True
        )
        self.restore_button.setEnabled(self.table.selectionModel().hasSelection())

    def _restore(self) -> None:
        backup = self.table.selected_rows()["backup"].iloc[0]
        text = " ".join(
            [
                tr("The shop goes back to how it was on {moment}.", moment=formats.moment(backup.made)),
                tr(_KEPT),
            ]
        )
        ask(
            self,
            tr("Restore this backup?"),
            text,
            tr("Restore"),
            lambda: self.session.apply(file_edits.restore(backup)),
        )


def save_copy(parent: QWidget, session: Session) -> None:
    name = session.snapshot.records.settings.shop_name if session.snapshot else ""
    if target := choose_target(parent, name or tr("My shop"), ".shelfcast"):
        session.apply(file_edits.save_copy(target))


def bring_shop(parent: QWidget, session: Session, source: Path | None = None) -> None:
    source = source or choose_shop(parent)
    if source is None:
        return
    edit = file_edits.restore(source)
    if session.snapshot is None or session.snapshot.imports:
        text = " ".join([tr("{file} takes the place of the shop on this PC.", file=source.name), tr(_KEPT)])
        ask(parent, tr("Replace this shop?"), text, tr("Replace it"), lambda: session.apply(edit))
    else:
        session.apply(edit)
