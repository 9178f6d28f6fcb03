"""What Shelfcast had to assume and only the manager knows. Each question is asked until it is answered."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from itertools import islice

import numpy as np
import pandas as pd
from PySide6.QtWidgets import QWidget

from forecasting.demand import Standing
from forecasting.i18n import tr, tr_count
from gui import formats
from gui.dialogs.products import ReplacedBy
from gui.dialogs.uplift import AddUplift
from gui.preferences import recall_text, remember
from gui.state import edits
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.widgets.basics import Action

_MOST_SILENT_ITEMS = 3  # a week; the others can be answered on their order lines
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
            day=formats.named_day(item["standing_date"]),
        )
        answers: dict[str, Action] = {
            tr("It was out of stock"): partial(decide, "sold_out"),
            tr("We dropped it"): partial(decide, "dropped"),
            tr("It was replaced…"): lambda: ReplacedBy(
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
            text = tr_count(
                "Did you place the order of {day} with {supplier} ({count} line)? "
                "It was never marked as placed.",
                "Did you place the order of {day} with {supplier} ({count} lines)? "
                "It was never marked as placed.",
                order["sku"].nunique(),
                day=formats.named_day(first["placed"]),
                supplier=self._in_store(first["supplier"] or tr("your supplier"), first["store"]),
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
        if snapshot.forecast is None:
            return
        for when, name in snapshot.forecast.outlook.unseen_holidays[["date", "name"]].itertuples(index=False):
            day = when.date()
            first = max(day - timedelta(days=_DAYS_BEFORE_HOLIDAY), snapshot.today)
            is_typed = ((uplifts["first"] <= when) & (uplifts["last"] >= pd.Timestamp(first))).any()
            if day < snapshot.today or is_typed or recall_text(f"usual_holidays/{day}"):
                continue
            text = tr(
                "{holiday} is on {day}, and your sales hold no earlier one. Will you sell more?",
                holiday=name,
                day=formats.named_day(day),
            )
            yield OpenQuestion(
                text,
                {
                    tr("Yes…"): partial(self._ask_uplift, first, day),
                    tr("No, as usual"): partial(self._pass_over, day),
                },
            )

    def _silent_items(self) -> list[OpenQuestion]:
        if self._snapshot.forecast is None:
            return []
        items = self._snapshot.forecast.history.items
        is_asked = items["standing"].to_numpy() == Standing.LONG_OUT
        rows = np.flatnonzero(
            is_asked & ((self._session.store is None) | (items["store"] == self._session.store))
        )
        rows = rows[np.argsort(-items["usual_rate"].to_numpy()[rows], kind="stable")]
        return list(islice(filter(None, map(self.about_item, rows.tolist())), _MOST_SILENT_ITEMS))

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
