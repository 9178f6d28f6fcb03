"""Terms for a whole supplier or category, and for the whole shop."""

import numpy as np
import pandas as pd
from PySide6.QtWidgets import QWidget

from forecasting.ordering import DEFAULT_TERMS
from forecasting.shop import Records
from gui.dialogs.products import EditRows, Values
from gui.pages.base import SessionView, searching, table_card
from gui.state import edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.term_columns import TERM_COLUMNS
from gui.tables.view import TableView
from gui.widgets.basics import Line, button, column, row

_WHOLE_SHOP = "Whole shop"
_HOW_TO_EDIT = (
    "Click a cell and type. What you set for an item comes first, then its supplier, category and shop."
)
_HOW_TO_ADD = "To add a {}, select its items on the Products tab, press “Edit selected” and type its name."


class TermsPanel(SessionView):
    """`scope` is "supplier" or "category"."""

    def __init__(self, session: Session, scope: str) -> None:
        super().__init__(session)
        self._scope = scope
        columns = [
            Column("name", scope.title(), width=170),
            Column("items", "Items", "quantity", 58),
            *TERM_COLUMNS.values(),
        ]
        self.table = TableView(
            f"Terms by {scope}", TableModel(columns, ["scope", "group"], ["name"]), grow="name"
        )
        self.table.source.edited.connect(self._save_typed)
        self.table.opened.connect(self._edit_selected)
        self.edit_button = button("Edit selected…", self._edit_selected)
        self.table.chosen.connect(
            lambda: self.edit_button.setEnabled(self.table.selectionModel().hasSelection())
        )
        self.hint = hint = Line(look="muted")
        self.setLayout(
            column(row(searching(self.table), hint, self.edit_button, grow=hint), table_card(self.table))
        )

    def refresh(self) -> None:
        table = terms_table(self.snapshot.records, self._scope)
        self.table.source.set_table(table, in_place=True)
        self.hint.setText(_HOW_TO_EDIT if len(table) > 1 else _HOW_TO_ADD.format(self._scope))

    def _save_typed(self, key: str, rows: pd.DataFrame, values: list[str | float | None]) -> None:
        _save(self.session, rows, [{key: value} for value in values])

    def _edit_selected(self) -> None:
        _edit(self, self.session, self.table.selected_rows())


def terms_table(records: Records, scope: str) -> pd.DataFrame:
    """The whole shop, then each supplier or category, with the terms set for it."""
    terms, counts = records.group_terms, records.products[scope].value_counts()
    names = sorted({*counts.index, *terms["name"][terms["scope"] == scope]} - {""}, key=str.casefold)
    table = pd.DataFrame({"scope": ["shop"] + [scope] * len(names), "name": ["", *names]}).merge(
        terms, how="left"
    )
    is_shop = table["scope"] == "shop"
    table = table.assign(
        group=table["name"],
        name=table["name"].mask(is_shop, _WHOLE_SHOP),
        name_tone=np.where(is_shop, "strong", ""),
        items=table["name"].map(counts).fillna(0).mask(is_shop, len(records.products)),
        order_days=table["order_days"].fillna(""),
    )
    for term in ("order_every_days", "lead_days"):
        unset = is_shop & table[term].isna()
        table[f"{term}_tone"] = np.where(unset, "inherited", "")
        table[term] = table[term].mask(unset, DEFAULT_TERMS[term])
    return table


def edit_supplier(parent: QWidget, session: Session, records: Records, supplier: str) -> None:
    """Items with no supplier take the whole shop's terms."""
    table = terms_table(records, "supplier")
    _edit(parent, session, table[table["group"] == supplier])


def _edit(parent: QWidget, session: Session, rows: pd.DataFrame) -> None:
    def save(values: Values) -> None:
        _save(session, rows, [values] * len(rows))

    if len(rows):
        EditRows(parent, rows, list(TERM_COLUMNS.values()), save).open()


def _save(session: Session, rows: pd.DataFrame, values: list[Values]) -> None:
    for scope, own in rows.assign(typed=values).groupby("scope"):
        session.apply(edits.set_terms(scope, dict(zip(own["group"], own["typed"], strict=True))))
