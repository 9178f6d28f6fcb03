"""What Shelfcast had to assume and only the manager knows. Each question is asked until it is answered."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

import pandas as pd
from PySide6.QtWidgets import QWidget

from forecasting.demand import Standing
from forecasting.i18n import tr, tr_count
from forecasting.ordering import Flag
from gui import formats
from gui.dialogs.products import ReplacedBy
from gui.dialogs.uplift import AddUplift
from gui.preferences import recall_text, remember
from gui.state import edits
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.widgets.basics import Action

_MOST_SILENT_ITEMS = 3  # at a time
_GAP_MATTERS_DAYS = 56  # an older gap hardly moves an order, and stays on the calendar
_DAYS_BEFORE_HOLIDAY = 6


@dataclass(frozen=True)
class OpenQuestion:
    text: str
    answers: dict[str, Action]


class Questioner:
    """The records are looked at too, since the forecast knows of an answer only once it is made again."""

    def __init__(self, parent: QWidget, session: Session, snapshot: Snapshot) -> None:
        self._parent, self._session, self._snapshot = parent, session, snapshot

    def all(self) -> list[OpenQuestion]:
        """The weightiest first."""
        return [*self._unmarked_orders(), *self._gaps(), *self._holidays(), *self._silent_items()]

    def about_item(self, history_row: int) -> OpenQuestion | None:
        forecast, records = self._snapshot.forecast, self._snapshot.records
        if forecast is None:
            return None
        item, end = forecast.history.items.iloc[history_row], forecast.history.end
        if item["standing"] not in (Standing.LONG_OUT, Standing.PROBABLY_OUT):
            return None
        said = records.overrides[records.overrides["kind"].isin(["sold_out", "dropped"])]
        said = said[
            (said["store"] == item["store"])
            & (said["sku"] == item["sku"])
            & (said["last"] >= item["standing_date"])
        ]
        if len(said) or (records.products["replaces"] == item["sku"]).any():
            return None
        span = {
            "store": item["store"],
            "sku": item["sku"],
            "first": item["standing_date"],
            "last": end - pd.Timedelta(days=1),
        }

        def decide(kind: str) -> None:
            self._session.apply(edits.add_overrides(pd.DataFrame([span | {"kind": kind}])))

        text = tr(
            "{name} sold about {units} a week, and nothing since {day}. Why?",
            name=self._in_store(item["name"], item["store"]),
            units=formats.estimate(7 * item["usual_rate"]),
            day=formats.day_name(item["standing_date"]),
        )
        answers: dict[str, Action] = {
            tr("Out of stock"): partial(decide, "sold_out"),
            tr("Dropped"): partial(decide, "dropped"),
            tr("Replaced…"): lambda: ReplacedBy(
                self._parent, self._session, item["sku"], item["name"], records
            ).open(),
        }
        return OpenQuestion(text, answers)

    def _unmarked_orders(self) -> Iterator[OpenQuestion]:
        """Not those of today, which may not have gone out yet."""
        lines = self._own(self._snapshot.records.unconfirmed)
        lines = lines[(lines["placed"] < pd.Timestamp(self._snapshot.today)) & (lines["units"] > 0)]
        for order_id, order in lines.groupby("order_id"):
            first = order.iloc[0]
            count, day = order["sku"].nunique(), formats.day_name(first["placed"])
            text = (
                tr_count(
                    "Did you place the order of {day} with {supplier} ({count} line)?",
                    "Did you place the order of {day} with {supplier} ({count} lines)?",
                    count,
                    day=day,
                    supplier=self._in_store(first["supplier"], first["store"]),
                )
                if first["supplier"]
                else tr_count(
                    "Did you place the order of {day} ({count} line)?",
                    "Did you place the order of {day} ({count} lines)?",
                    count,
                    day=self._in_store(day, first["store"]),
                )
            )
            answers = {tr("Yes, I placed it"): True, tr("No"): False}
            yield OpenQuestion(
                text,
                {
                    title: partial(self._session.apply, edits.confirm_order(order_id, said))
                    for title, said in answers.items()
                },
            )

    def _gaps(self) -> Iterator[OpenQuestion]:
        if self._snapshot.forecast is None:
            return
        history, events = self._snapshot.forecast.history, self._snapshot.records.events
        events = events[events["kind"].isin(["missing", "closed", "complete"])]
        gaps = self._own(history.gaps)
        recent = gaps[gaps["last"] > history.end - pd.Timedelta(days=_GAP_MATTERS_DAYS)]
        for gap in recent.sort_values("last", ascending=False).itertuples():
            if (
                events["store"].isin([gap.store, ""])
                & (events["first"] <= gap.last)
                & (events["last"] >= gap.first)
            ).any():
                continue
            days = self._in_store(formats.date_span(gap.first, gap.last), gap.store)
            if gap.unfinished:
                text = tr(
                    "The sales of {days} look cut short, so they were not learned from. Is that right?",
                    days=days,
                )
                kinds = {tr("Yes, some are missing"): "missing", tr("No, that was all"): "complete"}
            else:
                text = tr(
                    "There are no sales for {days}. Shelfcast assumed that the till lost them. Did it?",
                    days=days,
                )
                kinds = {
                    tr("Yes"): "missing",
                    tr("We were closed"): "closed",
                    tr("We sold nothing"): "complete",
                }
            event = pd.DataFrame([{"first": gap.first, "last": gap.last, "store": gap.store, "name": ""}])
            yield OpenQuestion(
                text,
                {
                    title: partial(self._session.apply, edits.add_events(event.assign(kind=kind)))
                    for title, kind in kinds.items()
                },
            )

    def _holidays(self) -> Iterator[OpenQuestion]:
        snapshot, uplifts = self._snapshot, self._snapshot.records.uplifts
        if snapshot.forecast is None or snapshot.plan is None:
            return
        # One week early, so that the supplier can be asked in time.
        reach = snapshot.plan.lines["cover_until"].max() + pd.Timedelta(weeks=1)
        for when, name in snapshot.forecast.outlook.unseen_holidays[["date", "name"]].itertuples(index=False):
            day = when.date()
            first = max(day - timedelta(days=_DAYS_BEFORE_HOLIDAY), snapshot.today)
            is_typed = ((uplifts["first"] <= when) & (uplifts["last"] >= pd.Timestamp(first))).any()
            if (
                day < snapshot.today
                or pd.Timestamp(first) > reach
                or is_typed
                or recall_text(f"usual_holidays/{day}")
            ):
                continue
            text = tr(
                "{holiday} is on {day}, and your sales hold no earlier one. Will you sell more?",
                holiday=tr(name),
                day=formats.day_name(day),
            )
            yield OpenQuestion(
                text,
                {
                    tr("Yes…"): partial(self._ask_uplift, first, day),
                    tr("No, as usual"): partial(self._pass_over, day),
                },
            )

    def _silent_items(self) -> Iterator[OpenQuestion]:
        """Only those worth a mark in the order. The others can be answered on their lines."""
        if self._snapshot.plan is None:
            return
        lines = self._snapshot.plan.lines
        lines = self._own(lines[lines["look"] & ((lines["flags"] & Flag.LONG_OUT) > 0)])
        for line in lines.nlargest(_MOST_SILENT_ITEMS, "at_stake").itertuples():
            if asked := self.about_item(line.row):
                dismissal = edits.dismiss_flags((line.store, line.sku), Flag.LONG_OUT)
                yield OpenQuestion(
                    asked.text, asked.answers | {tr("Not sure"): partial(self._session.apply, dismissal)}
                )

    def _ask_uplift(self, first: date, last: date) -> None:
        AddUplift(self._parent, self._session, self._snapshot, days=(first, last)).open()

    def _pass_over(self, day: date) -> None:
        remember(f"usual_holidays/{day}", "yes")
        self._session.changed.emit()

    def _own(self, table: pd.DataFrame) -> pd.DataFrame:
        store = self._session.store
        return table if store is None else table[table["store"].isin([store, ""])]

    def _in_store(self, text: str, store: str) -> str:
        return f"{text} ({store})" if store and len(self._snapshot.stores) > 1 else text
