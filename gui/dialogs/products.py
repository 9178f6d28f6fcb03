"""Forms for products: many at once, or a new one."""

from collections.abc import Callable, Sequence

import pandas as pd
from PySide6.QtWidgets import QLineEdit, QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_count, tr_later
from forecasting.shop import Records
from gui.dialogs.form import Form, Values
from gui.state import edits
from gui.state.doubts import doubt_cost
from gui.state.session import Session
from gui.tables.columns import Column
from gui.widgets.item_picker import ItemPicker

PRICE = Column(
    "price",
    tr_later("Price"),
    "money",
    72,
    tr_later("The regular price of one unit."),
    editable=True,
    most=1e9,
)
COST = Column(
    "cost",
    tr_later("Cost"),
    "money",
    72,
    tr_later("What one unit costs you, not one pack."),
    editable=True,
    most=1e9,
)
_USUAL_FIELDS = 8  # of a long form; the others wait behind "More" unless they are filled in
_COPIED = ["supplier", "category", "unit", "shelf_life_days", "pack"]


class EditRows(Form):
    """Sets the same values on every row. `rows` has a name, and may mark values as inherited."""

    def __init__(
        self, parent: QWidget, rows: pd.DataFrame, columns: Sequence[Column], save: Callable[[Values], object]
    ) -> None:
        title = (
            rows["name"].iloc[0]
            if len(rows) == 1
            else tr_count("Edit {count} row", "Edit {count} rows", len(rows))
        )
        super().__init__(
            parent,
            title,
            tr("Only the fields that you change are saved. Grey values apply unless you type one."),
        )
        self._rows_edited, self._save = rows, save
        usual = [column for column in columns if not column.hidden][:_USUAL_FIELDS]
        for column in columns:
            values = rows[column.key].drop_duplicates()
            inherited = (rows.get(f"{column.key}_tone", pd.Series([""])) == "inherited").any()
            is_rare = column not in usual and (inherited or not any(map(column.spell, values)))
            if len(values) > 1:
                self.add_column(column, None, tr("Differs"), is_rare)
            elif inherited and column.kind not in ("weekdays", "yes_no"):
                self.add_column(column, None, column.spell(values.iloc[0]), is_rare)
            else:
                self.add_column(column, values.iloc[0], "", is_rare)
        self.finish()

    def submit(self) -> None:
        values = self.changed_values()
        if isinstance(cost := values.get("cost"), float):
            rows = self._rows_edited.assign(**{key: values[key] for key in values if key == "price"})
            self.query(doubt_cost(rows.sort_values("price").iloc[0].fillna(0), cost))
        if values:
            self._save(values)


class SellsLike(Form):
    def __init__(self, parent: QWidget, session: Session, sku: str, name: str, records: Records) -> None:
        about = tr(
            "Until “{name}” has sales enough of its own, its forecast borrows from the item that you name.",
            name=name,
        )
        super().__init__(parent, tr("Sells like another item"), about)
        self._session, self._sku = session, sku
        products = records.products
        self.like = self.add(tr("Sells like"), ItemPicker())
        self.like.offer(products[products["sku"] != sku], "".join(products["like"][products["sku"] == sku]))
        self.finish()

    def submit(self) -> None:
        self._session.apply(edits.set_products({self._sku: {"like": self.like.sku()}}))


class ReplacedBy(Form):
    def __init__(self, parent: QWidget, session: Session, sku: str, name: str, records: Records) -> None:
        about = tr(
            "The new item takes over the past sales of “{name}”, which is no longer ordered.", name=name
        )
        super().__init__(parent, tr("Which item replaced it?"), about)
        self._session, self._sku = session, sku
        self.successor = self.add(tr("New item"), ItemPicker())
        self.successor.offer(records.products[records.products["sku"] != sku])
        self.finish()

    def submit(self) -> None:
        if not (successor := self.successor.sku()):
            raise InputError(
                "", tr("No item is chosen."), tr("Type part of its name, and pick it from the list.")
            )
        self._session.apply(edits.set_products({successor: {"replaces": self._sku}}))


class NewItem(Form):
    def __init__(self, parent: QWidget, session: Session, records: Records) -> None:
        about = tr(
            "For an item that you have never sold. It takes its forecast, supplier and terms from a similar "
            "one. Give the code or name that the till will use, so that its sales find it."
        )
        super().__init__(parent, tr("Add a new item"), about, tr("Add"))
        self._session, self._products = session, records.products.set_index("sku")
        self.name = self.add(tr("Name"), QLineEdit())
        self.code = self.add(tr("Code"), QLineEdit(placeholderText=tr("If your till uses codes")))
        self.like = self.add(tr("Sells like"), ItemPicker())
        self.like.offer(records.products)
        self.add_column(PRICE)
        self.add_column(COST)
        self.finish()

    def submit(self) -> None:
        name, like = self.name.text().strip(), self.like.sku()
        sku = self.code.text().strip() or name
        if not name or not like:
            raise InputError(
                "", tr("A new item needs a name, and an item that it sells like."), tr("Fill in both.")
            )
        if sku in self._products.index:
            raise InputError(
                "",
                tr("“{item}” is already in your products.", item=sku),
                tr("Select it there and use “Sells like”."),
            )
        values = self._products.loc[like, _COPIED].to_dict() | self.changed_values()
        self._session.apply(edits.set_products({sku: values | {"name": name, "like": like}}))
