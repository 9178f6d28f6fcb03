"""The manager's word that some days will sell more, or less, than past sales can tell."""

from datetime import date, timedelta

import pandas as pd
from PySide6.QtWidgets import QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_later
from gui import formats
from gui.dialogs.form import DateField, Form, days_between
from gui.state import edits
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.columns import Column
from gui.widgets.basics import choice_box, label
from gui.widgets.fields import TextField
from gui.widgets.item_picker import ItemPicker

_CHANGE = Column(
    "change",
    tr_later("More than usual"),
    "percent",
    tip=tr_later("100% for twice as much; -50% for half."),
    least=-1,
    most=49,
)
_WHOLE_SHOP, _ONE_ITEM = "shop", "item"  # any other choice is "=" and a category


class AddUplift(Form):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        snapshot: Snapshot,
        sku: str = "",
        days: tuple[date, date] | None = None,
    ) -> None:
        about = tr(
            "For a holiday, a heatwave or road works that your past sales do not show. "
            "The forecast and the order follow."
        )
        super().__init__(parent, tr("Expect more or less"), about)
        self._session, self._today = session, snapshot.today
        products = snapshot.records.products
        categories = {f"={name}": name for name in sorted(set(products["category"]) - {""}, key=str.casefold)}
        choices = {_WHOLE_SHOP: tr("The whole shop"), _ONE_ITEM: tr("One item")} | categories
        self.scope = self.add(tr("For"), choice_box(tr("For"), choices, _ONE_ITEM if sku else _WHOLE_SHOP))
        self.item = self.add(tr("Item"), ItemPicker())
        self.item.offer(products, sku)
        first, last = days or (snapshot.today + timedelta(days=1), snapshot.today + timedelta(days=7))
        self.first, self.last = (
            self.add(tr("First day"), DateField(first)),
            self.add(tr("Last day"), DateField(last)),
        )
        change = self.add_column(_CHANGE, placeholder="50%")
        self.example = self.add("", label(look="muted"))
        assert isinstance(change, TextField)
        change.textChanged.connect(self._show_example)
        self.scope.currentIndexChanged.connect(self._enable_item)
        self._enable_item()
        self.finish()
        change.setFocus()

    def submit(self) -> None:
        days, change, choice = (
            days_between(self.first, self.last),
            self.changed_values().get("change"),
            self.scope.currentData(),
        )
        scope, name = ("category", choice[1:]) if choice.startswith("=") else (choice, "")
        if scope == _ONE_ITEM and not (name := self.item.sku()):
            raise InputError(
                "", tr("No item is chosen."), tr("Type part of its name, and pick it from the list.")
            )
        if not isinstance(change, float):
            raise InputError("", tr("The change is missing."), _CHANGE.help)
        if self.last.day() < self._today:
            raise InputError("", tr("Those days are over."), tr("Check the dates."))
        uplift = {"first": days[0], "last": days[-1], "scope": scope, "name": name, "factor": 1 + change}
        self._session.apply(edits.add_uplifts(pd.DataFrame([uplift])))

    def _enable_item(self) -> None:
        self.item.setEnabled(self.scope.currentData() == _ONE_ITEM)

    def _show_example(self, text: str) -> None:
        try:
            change = _CHANGE.read(text)
        except InputError:
            change = None
        units = formats.estimate(100 * (1 + change)) if isinstance(change, float) else ""
        self.example.setText(units and tr("{units} for every 100 that usually sell", units=units))
