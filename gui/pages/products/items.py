"""Every product, with its own terms and those that it takes from others."""

from dataclasses import replace

import pandas as pd

from forecasting.i18n import tr, tr_later
from forecasting.ordering import resolve_terms
from gui.dialogs.products import COST, PRICE, EditRows, SellsLike, Values
from gui.dialogs.suppliers.offers import ItemSuppliers
from gui.pages.base import SessionView, searching, table_card, with_names
from gui.pages.orders.lines import tones
from gui.state import edits
from gui.state.doubts import doubt_cost
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.term_columns import TERM_COLUMNS
from gui.tables.view import TableView
from gui.tasks import TaskRunner
from gui.widgets.basics import Line, button, choice_box, column, menu_button, row, translated

_TERMS = [key for key in TERM_COLUMNS if key != "min_order_value"]
_RARELY_OWN = ("order_days", "order_every_days", "min_order", "margin")
_FINE_TUNING = ("service_level", "min_display")  # these give way in a narrow table
_COLUMNS = [
    Column("name", tr_later("Item"), width=170),
    Column("sku", tr_later("Code"), width=84),
    Column(
        "abc",
        tr_later("ABC"),
        width=46,
        tip=tr_later("A items bring 80% of your takings, B the next 15%, C the rest."),
    ),
    Column("supplier", tr_later("Supplier"), width=140, editable=True),
    Column("category", tr_later("Category"), width=130, editable=True),
    Column("brand", tr_later("Brand"), width=100, editable=True, hidden=True),
    Column("like", tr_later("Sells like"), width=100, hidden=True),
    PRICE,
    COST,
    Column(
        "pack_cost",
        tr_later("Cost of a pack"),
        "money",
        76,
        tr_later("Set the pack size first."),
        editable=True,
        most=1e9,
    ),
    *(
        replace(term, hidden=term.hidden or term.key in _RARELY_OWN, optional=term.key in _FINE_TUNING)
        for term in map(TERM_COLUMNS.__getitem__, _TERMS)
    ),
]
_CLASSES = {
    None: tr_later("All classes"),
    "A": tr_later("A: best sellers"),
    "B": tr_later("B: middling"),
    "C": tr_later("C: slow sellers"),
    "": tr_later("Not selling"),
}


class ItemsPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        model = TableModel(_COLUMNS, ["sku"], ["name", "sku", "barcode", "supplier", "category", "brand"])
        self.table = TableView(tr_later("Products"), model, tr("No product fits."), grow="name")
        self.classes = choice_box(tr("ABC class"), translated(_CLASSES))
        self.edit_button = button(tr("Edit selected…"), self._edit_selected)
        self.item_button = menu_button(
            tr("This item"),
            {tr("Its suppliers…"): self._show_suppliers, tr("Sells like…"): self._choose_like},
        )
        self.runner = TaskRunner(self)
        hint = Line(
            tr("Click a cell and type. Slanted figures are set elsewhere."),
            "muted",
        )
        self.search = searching(self.table)
        tools = row(self.search, self.classes, hint, self.item_button, self.edit_button, grow=hint)
        self.setLayout(column(tools, table_card(self.table)))
        self.classes.currentIndexChanged.connect(lambda: self._show(model.table, in_place=False))
        model.doubting["cost"] = doubt_cost
        model.doubting["pack_cost"] = lambda item, cost: doubt_cost(item, _unit_cost(cost, item["pack"]))
        model.edited.connect(self._save_typed)
        self.table.opened.connect(lambda: self.open_item_of(self.table))
        self.table.chosen.connect(self._enable_buttons)
        self._enable_buttons()

    def refresh(self) -> None:
        snapshot, store = self.snapshot, self.session.store
        self.runner.run(
            lambda progress: products_table(snapshot, store),
            lambda table: None if self.session.is_saving else self._show(table),
        )

    def _show(self, table: pd.DataFrame, in_place: bool = True) -> None:
        chosen = self.classes.currentData()
        wanted = None if chosen is None else (table["abc"] == chosen).to_numpy()
        self.table.leave_out(*(["sku"] if (table["sku"] == table["name"]).all() else []))
        self.table.source.set_table(table, wanted, in_place=in_place)
        self.table.make_room_for(name=360, sku=130)

    def _enable_buttons(self) -> None:
        count = len(self.table.selected_numbers())
        self.edit_button.setEnabled(count > 0)
        self.item_button.setEnabled(count == 1)

    def _save_typed(self, key: str, rows: pd.DataFrame, values: list[str | float | None]) -> None:
        self._save(rows, [{key: value} for value in values])

    def _save(self, rows: pd.DataFrame, typed: list[Values]) -> None:
        fields = map(_as_stored, typed, rows["pack"])
        self.session.apply(edits.set_products(dict(zip(rows["sku"], fields, strict=True))))

    def _edit_selected(self) -> None:
        def save(values: Values) -> None:
            self._save(rows, [values] * len(rows))

        if not self.table.commit_typing():
            return
        rows = self.table.selected_rows()
        EditRows(self, rows, [column for column in _COLUMNS if column.editable], save).open()

    def _show_suppliers(self) -> None:
        ItemSuppliers(self, self.session, self.table.selected_rows().iloc[0]).open()

    def _choose_like(self) -> None:
        item = self.table.selected_rows().iloc[0]
        SellsLike(self, self.session, item["sku"], item["name"], self.snapshot.records).open()


def _as_stored(typed: Values, pack: float) -> Values:
    """Only the cost of a unit is kept."""
    values = {key: value for key, value in typed.items() if key != "pack_cost"}
    if "pack_cost" in typed:
        cost, size = typed["pack_cost"], typed.get("pack", pack)
        values["cost"] = None if cost is None else _unit_cost(float(cost), float(size or 1))
    return values


def _unit_cost(pack_cost: float, pack: float) -> float:
    return round(pack_cost / pack, 6) if pack > 0 else pack_cost


def products_table(snapshot: Snapshot, store: str | None) -> pd.DataFrame:
    """By name. Across several stores, an item shows the best class that it has in any."""
    products = snapshot.records.products
    table = with_names(resolve_terms(snapshot.records, products["sku"]), products).assign(abc="")
    for term in _TERMS:
        table[f"{term}_tone"] = tones(table[f"{term}_from"] != "item", "inherited", "")
    for term in ("min_order", "min_display", "salvage"):
        table[term] = table[term].mask(table[f"{term}_from"] == "default")
    table["pack_cost"] = (table["cost"] * table["pack"]).where(table["pack"] > 1)
    table["price_tone"] = tones(table["price"].isna(), "inherited", "")
    if snapshot.plan:
        lines = snapshot.plan.lines[["store", "sku", "abc", "price"]]
        lines = lines if store is None else lines[lines["store"] == store]
        best = lines.sort_values("abc").drop_duplicates("sku").set_index("sku")
        table["abc"] = table["sku"].map(best["abc"]).fillna("").astype("str")
        table["price"] = table["price"].fillna(table["sku"].map(best["price"]))
    return table.sort_values("name", key=lambda names: names.str.casefold(), kind="stable", ignore_index=True)
