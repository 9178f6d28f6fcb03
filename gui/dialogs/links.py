"""What an item is made of, and which item it replaces."""

from collections.abc import Iterator

import pandas as pd
from PySide6.QtWidgets import QWidget

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr, tr_later
from forecasting.shop import Records
from forecasting.shop.links import refuse_cycles
from gui.dialogs.base import Dialog
from gui.dialogs.form import Form
from gui.state import supplier_edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.widgets.basics import STRETCH, button, column, label, row, scrolling
from gui.widgets.fields import TextField
from gui.widgets.item_picker import ItemPicker

_AMOUNT = Column("amount", tr_later("Amount"), "figure", least=0.000001)


class RecipeForm(Dialog):
    def __init__(self, parent: QWidget, session: Session, records: Records, sku: str = "") -> None:
        super().__init__(parent, tr("What is it made of?"), tr("Save"))
        self._session, self._records, self._earlier = session, records.as_entered, sku
        self.item, self.problem = ItemPicker(tr("The item that you sell")), label(look="problem", wrap=True)
        self.item.offer(records.products, sku)
        self.parts: list[tuple[TextField, ItemPicker]] = []
        self._list = column(STRETCH)
        for part in records.recipes[records.recipes["sku"] == sku].itertuples():
            self._add_part(part.ingredient, part.amount)
        self._add_part()
        about = tr(
            "A six-pack is 6 cans, and a glass is 0.2 of a bottle. Its sales and stock then count for what "
            "it is made of, and that is ordered instead."
        )
        area = scrolling(self._list)
        self.lay_out(
            label(about, "muted", wrap=True),
            row(label(tr("Selling one")), self.item, grow=self.item),
            label(tr("Uses")),
            area,
            self.problem,
            grow=area,
            foot=(button(tr("Another ingredient"), self._add_part, "link"),),
        )
        self.problem.hide()
        self.fit(560, 420)

    def confirm(self) -> None:
        try:
            sku, amounts = self.item.sku(), dict(self._amounts())
            if not sku or not (amounts or sku == self._earlier):
                raise InputError("", tr("A recipe needs an item and an ingredient."), tr("Fill in both."))
            recipes = self._records.recipes
            typed = pd.DataFrame([(sku, *part) for part in amounts.items()], columns=list(tables.RECIPES))
            refuse_cycles(pd.concat([recipes[recipes["sku"] != sku], typed]), self._records.products)
        except InputError as error:
            self.problem.setText(str(error))
            self.problem.show()
            return
        self._session.apply(supplier_edits.set_recipe(sku, amounts))
        self.accept()

    def _amounts(self) -> Iterator[tuple[str, float]]:
        for field, picker in self.parts:
            amount, ingredient = _AMOUNT.read(field.text()), picker.sku()
            if ingredient and isinstance(amount, float):
                yield ingredient, amount
            elif ingredient:
                raise InputError("", tr("An ingredient needs an amount above zero."), tr("Check the figure."))

    def _add_part(self, ingredient: str = "", amount: float = float("nan")) -> None:
        field, picker = (
            TextField(_AMOUNT.spell(amount), _AMOUNT.heading),
            ItemPicker(tr("The item that you buy")),
        )
        field.setAccessibleName(_AMOUNT.heading)
        field.setFixedWidth(90)
        picker.offer(self._records.products, ingredient)
        self._list.insertLayout(len(self.parts), row(field, picker, grow=picker))
        self.parts.append((field, picker))


class ReplaceForm(Form):
    def __init__(self, parent: QWidget, session: Session, records: Records) -> None:
        about = tr(
            "The new item takes over the old one's sales and stock, and the old one is no longer ordered."
        )
        super().__init__(parent, tr("One item replaces another"), about)
        self._session = session
        self.new, self.old = self.add(tr("New item"), ItemPicker()), self.add(tr("Old item"), ItemPicker())
        for picker in (self.new, self.old):
            picker.offer(records.products)
        self.finish()

    def submit(self) -> None:
        new, old = self.new.sku(), self.old.sku()
        if not new or not old or new == old:
            raise InputError("", tr("It takes two different items."), tr("Fill in both."))
        self._session.apply(supplier_edits.merge_items({old: new}))
