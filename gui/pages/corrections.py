"""Where the forecast does not take sales at face value, and the manager's word on that."""

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.demand import History, Status
from forecasting.demand.promotions import spell_totals, spells
from forecasting.i18n import tr, tr_later
from gui.pages.base import SessionView, searching, table_card, with_names
from gui.state import edits
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.tasks import TaskRunner
from gui.widgets.basics import STRETCH, Line, button, column, row, translated

_FOUND = {
    Status.SOLD_OUT: tr_later("Sold out"),
    Status.ZERO_RUN: tr_later("Probably sold out"),
    Status.BULK: tr_later("One-off large sale"),
    Status.NOT_LISTED: tr_later("No longer sold"),
}
_DECIDED = {
    "as_sold": tr_later("You: count as sold"),
    "sold_out": tr_later("You: sold out"),
    "dropped": tr_later("You: dropped"),
}
_ITEM = [Column("name", tr_later("Item"), width=220), Column("store", tr_later("Store"))]
_COLUMNS = [
    Column("first", tr_later("From"), "date", 86),
    Column("days", tr_later("Days"), "quantity", 48, optional=True),
    Column("what", tr_later("What"), width=124),
    Column("sold", tr_later("Sold"), "estimate", 48),
    Column(
        "counted",
        tr_later("Taken as"),
        "estimate",
        56,
        tr_later("What the forecast takes customers to have wanted."),
    ),
]


class CorrectionsPanel(SessionView):
    """Of the whole shop, or with `of_one_item`, of the history row last given to `show_row`."""

    def __init__(self, session: Session, of_one_item: bool = False) -> None:
        super().__init__(session)
        self._of_one_item, self._row = of_one_item, 0
        self.runner = TaskRunner(self)
        model = TableModel(_COLUMNS if of_one_item else _ITEM + _COLUMNS, searched=["name", "sku", "what"])
        name = tr_later("Corrections to this item") if of_one_item else tr_later("Corrections")
        self.table = TableView(
            name, model, tr("All sales are taken as they are."), "what" if of_one_item else "name"
        )
        self.overrule = button(tr("Count as sold"), self._overrule)
        self.take_back = button(tr("Take back"), self._take_back)
        self.table.chosen.connect(self._enable_buttons)
        self._enable_buttons()
        if of_one_item:
            self.setLayout(column(self.table, row(self.overrule, self.take_back, STRETCH)))
        else:
            hint = Line(
                tr("Sell-outs are filled in and one-off sales are trimmed. Overrule any that are wrong."),
                "muted",
            )
            tools = row(searching(self.table), hint, self.take_back, self.overrule, grow=hint)
            self.table.opened.connect(lambda: self.open_item_of(self.table))
            self.setLayout(column(tools, table_card(self.table)))

    def show_row(self, history_row: int) -> None:
        self._row = history_row
        self.mark_stale()

    def refresh(self) -> None:
        snapshot, store = self.snapshot, self.session.store
        if snapshot.forecast is None:
            self.table.source.set_table(self.table.source.table[:0])
            return
        stores = snapshot.forecast.history.items["store"]
        rows = (
            np.array([self._row])
            if self._of_one_item
            else np.flatnonzero((store is None) | (stores == store))
        )
        self.table.leave_out(*self.store_column())
        self.runner.run(
            lambda progress: list_corrections(snapshot, rows[rows < len(stores)]), self.table.source.set_table
        )

    def _selected(self, decided: bool) -> pd.DataFrame:
        rows = self.table.selected_rows()
        return rows[(rows["kind"] != "") == decided][list(tables.OVERRIDES)] if len(rows) else rows

    def _enable_buttons(self) -> None:
        self.overrule.setEnabled(len(self._selected(decided=False)) > 0)
        self.take_back.setEnabled(len(self._selected(decided=True)) > 0)

    def _overrule(self) -> None:
        self.session.apply(edits.add_overrides(self._selected(decided=False).assign(kind="as_sold")))

    def _take_back(self) -> None:
        self.session.apply(edits.remove_overrides(self._selected(decided=True)))


def list_corrections(snapshot: Snapshot, rows: np.ndarray) -> pd.DataFrame:
    """For these rows of the history, the latest first. `kind` is an override's, or "" for one of ours."""
    assert snapshot.forecast is not None
    history, overrides = snapshot.forecast.history, snapshot.records.overrides
    decided = overrides[overrides["kind"].isin(_DECIDED)].merge(history.items[["store", "sku"]].take(rows))
    decided = with_names(decided, snapshot.records.products)
    decided = decided.assign(what=decided["kind"].map(translated(_DECIDED)).astype("str"), what_tone="accent")
    table = pd.concat([decided, *(_spells_of(history, rows, status) for status in _FOUND)], ignore_index=True)
    table["days"] = (table["last"] - table["first"]).dt.days + 1
    return table.sort_values("last", ascending=False, kind="stable", ignore_index=True)


def _spells_of(history: History, rows: np.ndarray, status: Status) -> pd.DataFrame:
    flags = history.status[rows] == status
    place, start, stop = spells(flags)
    table = history.items[["store", "sku", "name"]].take(rows[place])
    table = table.assign(
        first=history.dates[start],
        last=history.dates[stop - 1] + pd.Timedelta(days=history.step_days - 1),
        sold=spell_totals(history.sales[rows], flags, stop - start),
        counted=spell_totals(history.demand[rows], flags, stop - start),
        what=tr(_FOUND[status]),
        kind="",
    )
    # The time before an item's first sale is no correction.
    return table[(start > 0) & (stop == len(history.dates))] if status == Status.NOT_LISTED else table
