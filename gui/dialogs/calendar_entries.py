"""Forms that say something about a span of days: of the whole shop, of one item, or of a delivery."""

from collections.abc import Callable
from datetime import date

import pandas as pd
from PySide6.QtWidgets import QLineEdit, QWidget

from forecasting.i18n import tr, tr_later
from gui.dialogs.form import DateField, Form, days_between
from gui.state import edits
from gui.state.session import Session
from gui.widgets.basics import choice_box, translated

EVENT_KINDS = {
    "closed": tr_later("Closed"),
    "event": tr_later("Event"),
    "open": tr_later("Open after all"),
    "missing": tr_later("The till lost sales"),
    "complete": tr_later("The sales are complete"),
}
_OVERRIDE_KINDS = {
    "sold_out": tr_later("It was sold out"),
    "dropped": tr_later("It was no longer on sale"),
    "promo": tr_later("It was on promotion"),
    "as_sold": tr_later("Count just what it sold"),
}


class AddEvent(Form):
    def __init__(self, parent: QWidget, session: Session, day: date) -> None:
        about = tr(
            "Nothing is expected to sell on closed days. An event, such as a fair, teaches "
            "the forecast for the "
            "next one. “Open after all” overrules a day that was taken to be closed."
        )
        super().__init__(parent, tr("Add to the calendar"), about, tr("Add"))
        self._session = session
        self.kind = self.add(tr("What"), choice_box(tr("What"), translated(EVENT_KINDS)))
        self.name = self.add(tr("Name"), QLineEdit(placeholderText=tr("Optional")))
        self.first, self.last = (
            self.add(tr("First day"), DateField(day)),
            self.add(tr("Last day"), DateField(day)),
        )
        self.first.dateChanged.connect(lambda first: self.last.setDate(max(first, self.last.date())))
        self.finish()

    def submit(self) -> None:
        days, kind = days_between(self.first, self.last), self.kind.currentData()
        entry = {"first": days[0], "last": days[-1], "store": self._session.store or "", "kind": kind}
        self._session.apply(edits.add_events(pd.DataFrame([entry | {"name": self.name.text().strip()}])))


class AddOverride(Form):
    def __init__(self, parent: QWidget, session: Session, item: pd.Series, day: date) -> None:
        about = tr(
            "Tell Shelfcast what the till could not about “{name}”. The imported sales stay as they are.",
            name=item["name"],
        )
        super().__init__(parent, tr("Correct past days"), about)
        self._session, self._item = session, item[["store", "sku"]].to_dict()
        self.kind = self.add(tr("What"), choice_box(tr("What"), translated(_OVERRIDE_KINDS)))
        self.first, self.last = (
            self.add(tr("First day"), DateField(day)),
            self.add(tr("Last day"), DateField(day)),
        )
        self.finish()

    def submit(self) -> None:
        days = days_between(self.first, self.last)
        override = self._item | {"first": days[0], "last": days[-1], "kind": self.kind.currentData()}
        self._session.apply(edits.add_overrides(pd.DataFrame([override])))


class ChooseDay(Form):
    def __init__(
        self, parent: QWidget, title: str, about: str, day: date, save: Callable[[date], object]
    ) -> None:
        super().__init__(parent, title, about)
        self._save = save
        self.day = self.add(tr("Day"), DateField(day))
        self.finish()

    def submit(self) -> None:
        self._save(self.day.day())
