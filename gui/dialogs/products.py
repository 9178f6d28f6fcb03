"""Forms for products: many at once, or a new one."""

from collections.abc import Callable, Sequence

import pandas as pd
from PySide6.QtWidgets import QLineEdit, QWidget

from forecasting.errors import InputError
from forecasting.shop import Records
from gui.dialogs.form import Form
from gui.formats import counted
from gui.state import edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.widgets.item_picker import ItemPicker

Values = dict[str, str | float | None]
PRICE = Column("price", "Price", "money", 72, "The regular price of one unit.", editable=True, most=1e9)
COST = Column("cost", "Cost", "money", 72, "What one unit costs you, not one pack.", editable=True, most=1e9)
_COPIED = ["supplier", "category", "unit", "shelf_life_days", "pack"]


class EditRows(Form):
    """Sets the same values on every row. `rows` has a name, and may mark values as inherited."""

    def __init__(
        self, parent: QWidget, rows: pd.DataFrame, columns: Sequence[Column], save: Callable[[Values], object]
    ) -> None:
        title = rows["name"].iloc[0] if len(rows) == 1 else f"Edit {counted(len(rows), 'row')}"
        super().__init__(
            parent, title, "Only the fields that you change are saved. Grey values apply unless you type one."
        )
        self._save = save
        for column in columns:
            values = rows[column.key].drop_duplicates()
            inherited = (rows.get(f"{column.key}_tone", pd.Series([""])) == "inherited").any()
            if len(values) > 1:
                self.add_column(column, placeholder="Differs")
            elif inherited:
                self.add_column(column, placeholder=column.spell(values.iloc[0]))
            else:
                self.add_column(column, values.iloc[0])
        self.finish()

    def submit(self) -> None:
        if values := self.changed_values():
            self._save(values)


class SellsLike(Form):
    def __init__(self, parent: QWidget, session: Session, sku: str, name: str, records: Records) -> None:
        about = (
            f"Until “{name}” has sales enough of its own, its forecast borrows from the item that you name."
        )
        super().__init__(parent, "Sells like another item", about)
        self._session, self._sku = session, sku
        products = records.products
        self.like = self.add("Sells like", ItemPicker())
        self.like.offer(products[products["sku"] != sku], "".join(products["like"][products["sku"] == sku]))
        self.finish()

    def submit(self) -> None:
        self._session.apply(edits.set_products({self._sku: {"like": self.like.sku()}}))


class NewItem(Form):
    def __init__(self, parent: QWidget, session: Session, records: Records) -> None:
        about = (
            "For an item that you have never sold. It takes its forecast, supplier and terms from a similar "
            "one. Give the code or name that the till will use, so that its sales find it."
        )
        super().__init__(parent, "Add a new item", about, "Add")
        self._session, self._products = session, records.products.set_index("sku")
        self.name = self.add("Name", QLineEdit())
        self.code = self.add("Code", QLineEdit(placeholderText="If your till uses codes"))
        self.like = self.add("Sells like", ItemPicker())
        self.like.offer(records.products)
        self.add_column(PRICE)
        self.add_column(COST)
        self.finish()

    def submit(self) -> None:
        name, like = self.name.text().strip(), self.like.sku()
        sku = self.code.text().strip() or name
        if not name or not like:
            raise InputError("", "A new item needs a name, and an item that it sells like.", "Fill in both.")
        if sku in self._products.index:
            raise InputError(
                "", f"“{sku}” is already in your products.", "Select it there and use “Sells like”."
            )
        values = self._products.loc[like, _COPIED].to_dict() | self.changed_values()
        self._session.apply(edits.set_products({sku: values | {"name": name, "like": like}}))
