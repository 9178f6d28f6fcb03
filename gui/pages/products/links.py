"""Items that count for others: recipes, replaced items, and those that look like duplicates."""

import pandas as pd

from forecasting.i18n import tr, tr_later
from forecasting.shop import Records, near_duplicates
from gui import formats
from gui.dialogs.links import RecipeForm, ReplaceForm
from gui.pages.base import SessionView, searching, table_card
from gui.state import supplier_edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.tasks import TaskRunner
from gui.widgets.basics import STRETCH, button, column, row

_COLUMNS = [
    Column("name", tr_later("Item"), width=400),
    Column("link", tr_later("Link"), width=140),
    Column("others", tr_later("Other item"), width=300),
]
_LINKS = {
    "duplicate": tr_later("Same item as?"),
    "new_code": tr_later("Old code of"),
    "replaced": tr_later("Replaced by"),
    "recipe": tr_later("Made of"),
}


class LinksPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        empty = tr("Nothing is linked. Add a recipe if you sell six-packs, glasses or sandwiches.")
        model = TableModel(_COLUMNS, ["sku", "kind"], ["name", "others"])
        self.table, self._runner = (
            TableView(tr_later("Linked items"), model, empty, "others"),
            TaskRunner(self),
        )
        self._merge = button(tr("Merge them"), self._merge_items, "primary")
        self._edit = button(tr("Change…"), self._edit_recipe)
        self._part = button(tr("Keep apart"), self._keep_apart)
        adding = (
            button(tr("Add a recipe…"), lambda: RecipeForm(self, session, self.snapshot.records).open()),
            button(tr("Replace an item…"), lambda: ReplaceForm(self, session, self.snapshot.records).open()),
        )
        tools = row(searching(self.table), self._merge, self._edit, self._part, STRETCH, *adding)
        self.setLayout(column(tools, table_card(self.table)))
        self.table.chosen.connect(self._offer)
        self.table.opened.connect(self._edit_recipe)
        self._offer()

    def refresh(self) -> None:
        records = self.snapshot.records
        self._runner.run(lambda progress: links_table(records), self._show)

    def _show(self, table: pd.DataFrame) -> None:
        self.table.source.set_table(table, in_place=True)
        if len(table) and not self.table.currentIndex().isValid():
            self.table.go_to(0)
        self._offer()

    def _offer(self) -> None:
        link = self.table.current_row()
        kind = "" if link is None else link["kind"]
        self._merge.setVisible(kind == "duplicate")
        self._edit.setVisible(kind == "recipe")
        self._part.setVisible(bool(kind))
        self._part.setText(tr("Remove the recipe") if kind == "recipe" else tr("Keep apart"))

    def _selected_duplicates(self) -> pd.DataFrame:
        links = self.table.selected_rows()
        return links[links["kind"] == "duplicate"]

    def _merge_items(self) -> None:
        if len(links := self._selected_duplicates()):
            self.session.apply(supplier_edits.merge_items(links.set_index("sku")["other"].to_dict()))

    def _edit_recipe(self) -> None:
        if (link := self.table.current_row()) is not None and link["kind"] == "recipe":
            RecipeForm(self, self.session, self.snapshot.records, link["sku"]).open()

    def _keep_apart(self) -> None:
        if (link := self.table.current_row()) is None:
            return
        if link["kind"] == "recipe":
            self.session.apply(supplier_edits.set_recipe(link["sku"], {}))
            return
        products = self.snapshot.records.as_entered.products
        heirs = products["sku"][products["replaces"] == link["sku"]].tolist()
        sku = link["sku"] if link["kind"] != "replaced" or not heirs else heirs[-1]
        self.session.apply(supplier_edits.keep_apart({sku, *self._selected_duplicates()["sku"]}))


def links_table(records: Records) -> pd.DataFrame:
    """The questions first."""
    names = zip(records.products["sku"].tolist(), records.products["name"].tolist(), strict=True)
    labels = {sku: sku if name in ("", sku) else f"{name} ({sku})" for sku, name in names}
    twins = near_duplicates(records)
    rows = [(twin, "duplicate", sku, labels[sku]) for sku, twin in twins.itertuples(index=False)]
    heirs = records.links[records.links["kind"] != "recipe"]
    rows += [(old, kind, new, labels.get(new, new)) for old, new, _, kind in heirs.itertuples(index=False)]
    parts: dict[str, list[str]] = {}
    for sku, part, amount in records.recipes.itertuples(index=False):
        parts.setdefault(sku, []).append(f"{formats.quantity(amount, 6)} × {labels.get(part, part)}")
    rows += [(sku, "recipe", "", ", ".join(own)) for sku, own in parts.items()]
    table = pd.DataFrame(rows, columns=["sku", "kind", "other", "others"], dtype="str")
    return table.assign(
        name=[labels.get(sku, sku) for sku in table["sku"]],
        link=[tr(_LINKS[kind]) for kind in table["kind"]],
        link_tone=["warning" if kind == "duplicate" else "muted" for kind in table["kind"]],
    )
