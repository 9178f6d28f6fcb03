"""The Promotions page: those found in past sales, and those planned."""

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.evaluation import list_promotions
from forecasting.i18n import tr, tr_later
from gui.dialogs.plan_promotion import PlanPromotion
from gui.pages.base import SessionView, TabbedPage, searching, table_card, with_names
from gui.pages.uplifts import UpliftsPanel
from gui.state import edits
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.tasks import TaskRunner
from gui.widgets.basics import Line, button, column, row, translated

_SPAN = ["store", "sku", "first", "last"]
_WHEN = [
    Column("name", tr_later("Item"), width=200),
    Column("store", tr_later("Store"), width=110),
    Column("first", tr_later("From"), "date", 92),
    Column("last", tr_later("To"), "date", 92),
    Column("price", tr_later("Price"), "money", 76),
]
_FOUND = [
    *_WHEN,
    Column("regular_price", tr_later("Regular price"), "money", 100),
    Column("discount", tr_later("Discount"), "percent", 76),
    Column("units", tr_later("Sold"), "estimate", 66),
    Column(
        "usual_units",
        tr_later("Usually sells"),
        "estimate",
        96,
        tr_later("Over as many days, with no promotion."),
    ),
    Column("extra_units", tr_later("Extra sales"), "estimate", 88),
    Column("state", tr_later("You said"), width=100),
]
_PLANNED = [
    *_WHEN,
    Column("what", tr_later("What"), width=110),
    Column(
        "expected",
        tr_later("Expect to sell"),
        "estimate",
        104,
        tr_later("On the planned days that the forecast reaches."),
    ),
    Column("order", tr_later("In the next order"), "quantity", 124),
    Column("cover_until", tr_later("Which lasts until"), "day", 124),
]
_STATES = {"promo": tr_later("Confirmed"), "no_promo": tr_later("Rejected")}


class PromotionsPage(TabbedPage):
    def __init__(self, session: Session) -> None:
        self.found, self.planned = FoundPanel(session), PlannedPanel(session)
        self.plan_button = button(tr("Plan a promotion…"), self._plan, "primary")
        about = tr("Past promotions teach the forecast what the next one will sell.")
        super().__init__(
            session,
            tr("Promotions"),
            about,
            {
                tr("Found"): self.found,
                tr("Planned"): self.planned,
                tr("Busy and quiet days"): UpliftsPanel(session),
            },
            self.plan_button,
        )

    def _plan(self) -> None:
        dialog = PlanPromotion(self, self.session, self.snapshot)
        dialog.accepted.connect(lambda: self.tabs.setCurrentWidget(self.planned))
        dialog.open()


class FoundPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        empty = tr("No promotions were found. They show in the export as a price that drops for a while.")
        self.table = TableView(
            tr_later("Promotions found"), TableModel(_FOUND, _SPAN, ["name", "sku"]), empty, "name"
        )
        self.runner = TaskRunner(self)
        self.confirm = button(tr("Confirm"), lambda: self._decide("promo"))
        self.reject = button(tr("Not a promotion"), lambda: self._decide("no_promo"))
        hint = Line(tr("All count as promotions unless you reject them."), "muted")
        self.setLayout(
            column(
                row(searching(self.table), hint, self.confirm, self.reject, grow=hint), table_card(self.table)
            )
        )
        self.table.opened.connect(lambda: self.open_item_of(self.table))
        self.table.chosen.connect(self._enable_buttons)
        self._enable_buttons()

    def refresh(self) -> None:
        snapshot = self.snapshot
        self.table.leave_out(*self.store_column())
        self.runner.run(
            lambda progress: found_promotions(snapshot), lambda found: self._show(self.in_store(found))
        )

    def _show(self, found: pd.DataFrame) -> None:
        self.table.source.set_table(found, in_place=True)

    def _enable_buttons(self) -> None:
        for each in (self.confirm, self.reject):
            each.setEnabled(self.table.selectionModel().hasSelection())

    def _decide(self, kind: str) -> None:
        self.session.apply(edits.add_overrides(self.table.selected_rows()[_SPAN].assign(kind=kind)))


class PlannedPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        empty = tr("Nothing is planned. Plan a promotion, or import a file of dates, items and prices.")
        self.table = TableView(
            tr_later("Planned promotions"), TableModel(_PLANNED, _SPAN, ["name", "sku"]), empty, "name"
        )
        self.runner = TaskRunner(self)
        self.remove = button(tr("Remove from the plan"), self._remove)
        self.remove.setEnabled(False)
        hint = Line(tr("An order only grows once it has to last into the promotion."), "muted")
        self.setLayout(
            column(row(searching(self.table), hint, self.remove, grow=hint), table_card(self.table))
        )
        self.table.opened.connect(lambda: self.open_item_of(self.table))
        self.table.chosen.connect(lambda: self.remove.setEnabled(self.table.selectionModel().hasSelection()))

    def refresh(self) -> None:
        snapshot, plan = self.snapshot, self.in_store(self.snapshot.records.plan)
        self.table.leave_out(*self.store_column())
        self.runner.run(lambda progress: planned_spans(snapshot, plan), self.table.source.set_table)

    def _remove(self) -> None:
        days = self.snapshot.records.plan.merge(self.table.selected_rows()[_SPAN])
        self.session.apply(
            edits.remove_planned(days[days["date"].between(days["first"], days["last"])][list(tables.PLAN)])
        )


def found_promotions(snapshot: Snapshot) -> pd.DataFrame:
    """With the manager's overrides. A rejected one stays listed, so that it can be confirmed after all."""
    assert snapshot.forecast is not None
    overrides = snapshot.records.overrides
    overrides = overrides[overrides["kind"].isin(_STATES)].drop_duplicates(_SPAN, keep="last")
    table = list_promotions(snapshot.forecast.history).merge(overrides, how="outer", on=_SPAN)
    table = with_names(table, snapshot.records.products)
    table = table.assign(
        state=table["kind"].map(translated(_STATES)).fillna("").astype("str"),
        discount=table["discount"].round(2),
    )
    return table.sort_values(["first", "name"], ascending=[False, True], ignore_index=True)


def planned_spans(snapshot: Snapshot, plan: pd.DataFrame) -> pd.DataFrame:
    """The plan from the end of the sales on, with each run of like days as one row."""
    assert snapshot.forecast is not None and snapshot.plan is not None
    history = snapshot.forecast.history
    plan = plan[plan["date"] >= history.end].sort_values(["store", "sku", "date"])
    terms = plan[["store", "sku", "price", "promo"]].fillna({"price": -1, "promo": -1})
    begins = (terms != terms.shift()).any(axis=1) | (plan["date"].diff().dt.days > history.step_days)
    kept = {name: (name, "first") for name in terms}
    spans = plan.groupby(begins.cumsum()).agg(**kept, first=("date", "min"), last=("date", "max"))
    spans = with_names(spans.reset_index(drop=True), snapshot.records.products)
    spans["what"] = np.where(spans["promo"] > 0, tr("Promotion"), tr("Planned price"))
    lines = snapshot.plan.lines[["row", "store", "sku", "order", "cover_until"]]
    each = spans.reset_index().merge(lines, on="sku", suffixes=("_planned", ""))
    each = each[(each["store_planned"] == "") | (each["store_planned"] == each["store"])]
    reach = len(snapshot.forecast.demand.dates) * history.step_days
    start, last = (
        np.minimum((each[end] - history.end).dt.days.to_numpy(), reach) for end in ("first", "last")
    )
    expected = snapshot.forecast.demand.between(
        each["row"].to_numpy(), start, np.minimum(last + 1, reach)
    ).mean
    totals = each.assign(expected=np.where(start < reach, expected, np.nan)).groupby("index")
    figures = totals[["expected", "order"]].sum(min_count=1).join(totals["cover_until"].max())
    spans = spans.join(figures if snapshot.is_current else figures[:0])
    return spans.sort_values(["first", "name"], ignore_index=True)
