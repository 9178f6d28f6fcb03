"""Plan a promotion or a new price, and say afterwards what it did to the order."""

from datetime import timedelta

import pandas as pd
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_later
from gui import formats
from gui.dialogs.form import DateField, Form, days_between
from gui.state import edits
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.columns import Column
from gui.widgets.basics import choice_box, translated
from gui.widgets.item_picker import ItemPicker

_PRICE = Column("price", tr_later("Price on those days"), "money", least=0.01, most=1e9)
_KINDS = {1: tr_later("A promotion"), 0: tr_later("A new regular price")}


class PlanPromotion(Form):
    def __init__(self, parent: QWidget, session: Session, snapshot: Snapshot, sku: str = "") -> None:
        about = tr("The forecast and the order follow, by what prices and promotions did in your past sales.")
        super().__init__(parent, tr("Plan a promotion"), about, tr("Plan it"))
        self._session, self._snapshot = session, snapshot
        self.item = self.add(tr("Item"), ItemPicker())
        self.item.offer(snapshot.records.products, sku)
        self.kind = self.add(tr("What"), choice_box(tr("What"), translated(_KINDS)))
        self.first = self.add(tr("First day"), DateField(snapshot.today + timedelta(days=1)))
        self.last = self.add(tr("Last day"), DateField(snapshot.today + timedelta(days=7)))
        self.add_column(_PRICE, placeholder=tr("The usual discount"))
        self.finish()

    def submit(self) -> None:
        sku, days = self.item.sku(), days_between(self.first, self.last)
        price, is_promotion = self.changed_values().get("price"), self.kind.currentData()
        if not sku:
            raise InputError(
                "", tr("No item is chosen."), tr("Type part of its name, and pick it from the list.")
            )
        if price is None and not is_promotion:
            raise InputError("", tr("The new price is missing."), tr("Type it in."))
        if self.last.day() < self._snapshot.today:
            raise InputError("", tr("Those days are over."), tr("Mark a past promotion on the item's page."))
        rows = pd.DataFrame({"date": days, "store": self._session.store or "", "sku": sku})
        _OrderWatch(self._session, self._snapshot, sku)
        self._session.apply(edits.plan_prices(rows.assign(price=price, promo=is_promotion)))


class _OrderWatch(QObject):
    """Waits for the next forecast, and announces the item's order before and after."""

    def __init__(self, session: Session, before: Snapshot, sku: str) -> None:
        super().__init__(session)
        self._session, self._before, self._sku = session, before, sku
        session.changed.connect(self._compare)

    def _compare(self) -> None:
        now = self._session.snapshot
        if now and (not now.is_current or now.forecast_revision == self._before.forecast_revision):
            return
        self._session.changed.disconnect(self._compare)
        self.deleteLater()
        if now and len(lines := self._lines(now)):
            old, new = (
                formats.quantity(table["suggested"].sum()) for table in (self._lines(self._before), lines)
            )
            until = formats.day_name(lines["cover_until"].max())
            message = (
                tr_later("The order for {name}, to last until {day}, stays at {new}.")
                if old == new
                else tr_later("The order for {name}, to last until {day}, goes from {old} to {new}.")
            )
            self._session.announce(tr(message, name=lines["name"].iloc[0], day=until, old=old, new=new))

    def _lines(self, snapshot: Snapshot) -> pd.DataFrame:
        if snapshot.plan is None:
            return pd.DataFrame({"suggested": []})
        return snapshot.plan.lines[snapshot.plan.lines["sku"] == self._sku]
