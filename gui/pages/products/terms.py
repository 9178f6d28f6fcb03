"""Terms for a whole supplier or category, and for the whole shop."""

from dataclasses import replace

import numpy as np
import pandas as pd
from PySide6.QtWidgets import QWidget

from forecasting.i18n import tr, tr_later
from forecasting.ordering import DEFAULT_TERMS
from forecasting.shop import Records, latest_price_list
from gui import formats
from gui.dialogs.products import EditRows, Values
from gui.dialogs.suppliers.details import MergeSupplier, SupplierForm
from gui.dialogs.suppliers.review import review
from gui.pages.base import SessionView, searching, table_card
from gui.state import edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.term_columns import TERM_COLUMNS
from gui.tables.view import TableView
from gui.widgets.basics import Line, button, column, menu_button, row

_HOW_TO_EDIT = tr_later("Click a cell and type. An item's own terms come first.")
_HOW_TO_ADD = tr_later("To give items a supplier or category, select them on the Products tab and edit them.")
_USUAL_TERMS = {
    "supplier": (
        "order_days",
        "order_every_days",
        "lead_days",
        "min_order_value",
        "pack",
        "service_level",
        "do_not_order",
    ),
    "category": (
        "pack",
        "shelf_life_days",
        "margin",
        "tax_rate",
        "service_level",
        "min_display",
        "do_not_order",
    ),
}
_TITLES = {
    "supplier": (tr_later("Supplier"), tr_later("Terms by supplier")),
    "category": (tr_later("Category"), tr_later("Terms by category")),
}


class TermsPanel(SessionView):
    """`scope` is "supplier" or "category"."""

    def __init__(self, session: Session, scope: str) -> None:
        super().__init__(session)
        self._scope = scope
        columns = [
            Column("name", _TITLES[scope][0], width=170),
            Column("items", tr_later("Items"), "quantity", 58),
            *(replace(each, hidden=key not in _USUAL_TERMS[scope]) for key, each in TERM_COLUMNS.items()),
        ]
        if scope == "supplier":
            columns.insert(
                3, Column("comes", tr_later("Comes on"), width=100, tip=tr_later("Set under Details."))
            )
        self.table = TableView(
            _TITLES[scope][1], TableModel(columns, ["scope", "group"], ["name"]), grow="name"
        )
        self.table.source.edited.connect(self._save_typed)
        self.table.opened.connect(lambda: self._edit_details() if self._supplier() else self._edit_selected())
        self.edit_button = button(tr("Edit selected…"), self._edit_selected)
        self.table.chosen.connect(self._enable_buttons)
        self._of_one = menu_button(
            tr("This supplier"),
            {
                tr("Details…"): self._edit_details,
                tr("Price list…"): self._review_prices,
                tr("Merge…"): self._merge,
            },
        )
        self.hint = hint = Line(look="muted")
        tools = [self.edit_button]
        if scope == "supplier":
            adding = button(tr("Add a supplier…"), lambda: SupplierForm(self, session, self.snapshot).open())
            tools = [self._of_one, self.edit_button, adding]
        self.setLayout(column(row(searching(self.table), hint, *tools, grow=hint), table_card(self.table)))

    def refresh(self) -> None:
        table = terms_table(self.snapshot.records, self._scope)
        self.table.source.set_table(table, in_place=True)
        self.hint.setText(tr(_HOW_TO_EDIT if len(table) > 1 else _HOW_TO_ADD))
        self.table.leave_out(*["comes"] * bool((table["comes"] == "").all()))
        self._enable_buttons()

    def _supplier(self) -> str:
        """The one that is selected, if one is."""
        rows = self.table.selected_rows()
        return rows["group"].iloc[0] if len(rows) == 1 and self._scope == "supplier" else ""

    def _enable_buttons(self) -> None:
        self.edit_button.setEnabled(self.table.selectionModel().hasSelection())
        self._of_one.setEnabled(bool(self._supplier()))

    def _edit_details(self) -> None:
        SupplierForm(self, self.session, self.snapshot, self._supplier()).open()

    def _merge(self) -> None:
        if len(names := self.snapshot.records.supplier_names) > 1:
            MergeSupplier(self, self.session, names, self._supplier()).open()
        else:
            self.session.announce(tr("There is no other supplier to merge it with."))

    def _review_prices(self) -> None:
        """Their latest price list or, if there is none, the way to import one."""
        latest = latest_price_list(self.session.shop, self._supplier())
        if files := [entry for entry in self.snapshot.imports if entry.id == latest]:
            review(self, self.session, files)
        else:
            self.asked.emit("import")

    def _save_typed(self, key: str, rows: pd.DataFrame, values: list[str | float | None]) -> None:
        _save(self.session, rows, [{key: value} for value in values])

    def _edit_selected(self) -> None:
        _edit(self, self.session, self.table.selected_rows())


def terms_table(records: Records, scope: str) -> pd.DataFrame:
    """The whole shop, then each supplier or category, with the terms set for it."""
    terms, counts = records.group_terms, records.products[scope].value_counts()
    others = records.supplier_names if scope == "supplier" else terms["name"][terms["scope"] == scope]
    names = sorted({*counts.index, *others} - {""}, key=str.casefold)
    table = pd.DataFrame({"scope": ["shop"] + [scope] * len(names), "name": ["", *names]}).merge(
        terms, how="left"
    )
    is_shop = table["scope"] == "shop"
    table = table.assign(
        group=table["name"],
        name=table["name"].mask(is_shop, tr("Whole shop")),
        name_tone=np.where(is_shop, "strong", ""),
        items=table["name"].map(counts).fillna(0).mask(is_shop, len(records.products)),
        order_days=table["order_days"].fillna(""),
        comes=[" ".join(map(formats.weekdays, days.split())) for days in table["delivery_days"].fillna("")],
    )
    for term in ("order_every_days", "lead_days"):
        unset = is_shop & table[term].isna()
        table[f"{term}_tone"] = np.where(unset, "inherited", "")
        table[term] = table[term].mask(unset, DEFAULT_TERMS[term])
    return table


def edit_supplier(parent: QWidget, session: Session, records: Records, supplier: str) -> None:
    """Items with no supplier take the whole shop's terms."""
    if supplier and session.snapshot:
        SupplierForm(parent, session, session.snapshot, supplier).open()
    else:
        _edit(parent, session, terms_table(records, "supplier")[:1])


def _edit(parent: QWidget, session: Session, rows: pd.DataFrame) -> None:
    def save(values: Values) -> None:
        _save(session, rows, [values] * len(rows))

    if len(rows):
        EditRows(parent, rows, list(TERM_COLUMNS.values()), save).open()


def _save(session: Session, rows: pd.DataFrame, values: list[Values]) -> None:
    for scope, own in rows.assign(typed=values).groupby("scope"):
        session.apply(edits.set_terms(scope, dict(zip(own["group"], own["typed"], strict=True))))
