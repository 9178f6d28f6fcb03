"""The suppliers of one item, each with its own terms."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from PySide6.QtWidgets import QComboBox, QWidget

from forecasting.i18n import tr, tr_later
from gui.dialogs.base import Dialog
from gui.dialogs.products import COST
from gui.pages.base import table_card
from gui.state import supplier_edits
from gui.state.edits import Edit
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.term_columns import TERM_COLUMNS
from gui.tables.view import TableView
from gui.widgets.basics import STRETCH, button, label, row

_COLUMNS = [
    Column("supplier", tr_later("Supplier"), width=170),
    Column("use", tr_later("Used"), width=110),
    Column("supplier_code", tr_later("Their code"), width=110, editable=True, boxed=True),
    *(
        replace(column, boxed=True, width=84)
        for column in (COST, *(TERM_COLUMNS[key] for key in ("pack", "min_order", "lead_days")))
    ),
]


class ItemSuppliers(Dialog):
    """`item` has a sku and a name. Changes are saved as they are made."""

    def __init__(self, parent: QWidget, session: Session, item: pd.Series) -> None:
        super().__init__(parent, tr("Suppliers of {name}", name=item["name"]), tr("Close"), "")
        self._session, self._sku = session, item["sku"]
        empty = tr("It has no supplier yet. Add one below.")
        self.table = TableView(
            tr_later("Suppliers of the item"), TableModel(_COLUMNS, ["supplier"]), empty, "supplier"
        )
        self.table.source.edited.connect(self._save_typed)
        self.table.chosen.connect(self._enable_buttons)
        self.other = QComboBox(editable=True)
        self.other.setAccessibleName(tr("Another supplier"))
        self.other.setMinimumWidth(220)
        self.other.addItems(session.snapshot.records.supplier_names if session.snapshot else [])
        self.other.setCurrentIndex(-1)
        self._once = button(tr("Use for this order"), lambda: self._apply(supplier_edits.move_line))
        self._always = button(tr("Use from now on"), lambda: self._apply(supplier_edits.prefer))
        self._remove = button(tr("Remove"), lambda: self._apply(supplier_edits.remove_offer))
        about = tr(
            "Each supplier has its own terms. An empty cell takes those that you set for the supplier."
        )
        card = table_card(self.table)
        self.lay_out(
            label(about, "muted", wrap=True),
            card,
            row(self._once, self._always, self._remove, STRETCH),
            grow=card,
            foot=(label(tr("Another supplier")), self.other, button(tr("Add"), self._add)),
        )
        self.fit(820, 420)
        session.changed.connect(self._refresh)
        self._refresh()

    def confirm(self) -> None:
        if self.other.currentText().strip():  # Enter, or Close, with a name typed but not yet added
            self._add()
        elif self.table.commit_typing():
            self.accept()

    def _refresh(self) -> None:
        if self._session.snapshot is None:
            return
        records = self._session.snapshot.records.as_entered
        offers = records.offers[records.offers["sku"] == self._sku]
        current = offers["supplier"].isin(records.products["supplier"][records.products["sku"] == self._sku])
        usual = offers["preferred"] == 1
        use = np.select([usual, current], [tr("Usually"), tr("This order")], "")
        table = offers.assign(use=use, current=current, supplier_tone=np.where(current, "strong", ""))
        self.table.source.set_table(table.sort_values("preferred", ascending=False), in_place=True)
        if len(table) and not self.table.currentIndex().isValid():
            self.table.go_to(0)
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        offer = self.table.current_row()
        is_other = offer is not None and offer["preferred"] != 1
        self._once.setEnabled(offer is not None and not offer["current"])
        self._always.setEnabled(bool(is_other))
        self._remove.setEnabled(bool(is_other))

    def _apply(self, make: Callable[[str, str], Edit]) -> None:
        if self.table.commit_typing() and (offer := self.table.current_row()) is not None:
            self._session.apply(make(self._sku, offer["supplier"]))

    def _add(self) -> None:
        typed = " ".join(self.other.currentText().split())
        known = {
            self.other.itemText(at).casefold(): self.other.itemText(at) for at in range(self.other.count())
        }
        if typed:
            self._session.apply(supplier_edits.set_offer(self._sku, known.get(typed.casefold(), typed), {}))
            self.other.setEditText("")

    def _save_typed(self, key: str, rows: pd.DataFrame, values: list[str | float | None]) -> None:
        for supplier, value in zip(rows["supplier"], values, strict=True):
            self._session.apply(supplier_edits.set_offer(self._sku, supplier, {key: value}))
