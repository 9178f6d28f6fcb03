"""Which days are imported, missing or closed, and the shop's own events."""

from datetime import date

import pandas as pd
from PySide6.QtWidgets import QScrollArea

from forecasting import tables
from forecasting.i18n import tr, tr_count, tr_later
from forecasting.shop import find_gaps
from gui.dialogs.calendar_entries import EVENT_KINDS, AddEvent
from gui.pages.base import SessionView
from gui.pages.data.day_grid import DayGrid
from gui.state import edits
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import STRETCH, Line, button, column, framed, label, row, translated

_COLUMNS = [
    Column("what", tr_later("What"), width=140),
    Column("store", tr_later("Store"), width=60),
    Column("first", tr_later("From"), "date", 88),
    Column("last", tr_later("To"), "date", 88),
]


class CalendarPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.grid, self.summary = DayGrid(), Line(look="heading")
        self.grid.day_chosen.connect(self._add)
        area = QScrollArea(widgetResizable=True)
        area.setAccessibleName(tr("Calendar"))
        area.setWidget(self.grid)
        empty = tr("Add days on which you close, and events that bring more customers.")
        self.table = TableView(tr_later("Closures and events"), TableModel(_COLUMNS), empty, "what")
        self.add_button = button(tr("Add…"), lambda: self._add(self.snapshot.today))
        self.remove_button = button(tr("Remove"), self._remove)
        self.table.chosen.connect(
            lambda: self.remove_button.setEnabled(self.table.selectionModel().hasSelection())
        )
        buttons = row(self.add_button, self.remove_button, STRETCH)
        own = framed(column(label(tr("Your closures and events"), "heading"), self.table, buttons, margin=12))
        own.setMaximumWidth(416)
        days = framed(column(self.summary, area, margin=12))
        both = row(days, own, spacing=10)
        both.setStretch(0, 3)
        both.setStretch(1, 2)
        self.setLayout(both)

    def refresh(self) -> None:
        states = day_states(self.snapshot, self.session.store)
        self.grid.show_days(states, self.snapshot.today)
        missing = sum(state == "missing" for state in states.values())
        self.summary.setText(
            tr_count(
                "{count} day not imported: unknown, not zero",
                "{count} days not imported: unknown, not zero",
                missing,
            )
            if missing
            else tr("No days are missing")
        )
        events = self.in_store(self.snapshot.records.events).sort_values("first", ascending=False)
        kinds = events["kind"].map(translated(EVENT_KINDS)).astype("str")
        self.table.leave_out(*self.store_column())
        self.table.source.set_table(
            events.assign(what=kinds + (": " + events["name"]).where(events["name"] != "", ""))
        )

    def _add(self, day: date) -> None:
        AddEvent(self, self.session, day).open()

    def _remove(self) -> None:
        self.session.apply(edits.remove_events(self.table.selected_rows()[list(tables.EVENTS)]))


def day_states(snapshot: Snapshot, store: str | None) -> dict[date, str]:
    """Keys of `day_grid.STATES`. For all stores together, a day is missing if any lacks it."""
    records = snapshot.records
    covered = records.covered if store is None else records.covered[records.covered["store"] == store]
    events = records.events if store is None else records.events[records.events["store"].isin(["", store])]
    states = dict.fromkeys(_days(covered), "covered")
    if len(covered):
        since = pd.date_range(covered["last"].max(), snapshot.today, inclusive="neither").date
        states |= dict.fromkeys(
            [*_days(find_gaps(covered, records.sales)), *since[since > covered["last"].max().date()]],
            "missing",
        )
    if snapshot.forecast:
        history = snapshot.forecast.history
        rows = [store in (None, name) for name in history.stores]
        starts = history.dates[history.closed[rows].all(axis=0) & any(rows)]
        closed = pd.DataFrame({"first": starts, "last": starts + pd.Timedelta(days=history.step_days - 1)})
        states |= dict.fromkeys(_days(closed), "closed")
        states |= dict.fromkeys(
            _days(history.gaps[(store is None) | (history.gaps["store"] == store)]), "missing"
        )
    for kind in ("event", "missing", "closed"):
        states |= dict.fromkeys(_days(events[events["kind"] == kind]), kind)
    return states


def _days(spans: pd.DataFrame) -> list[date]:
    distinct = spans[["first", "last"]].drop_duplicates().itertuples(index=False)
    return [day for first, last in distinct for day in pd.date_range(first, last).date]
