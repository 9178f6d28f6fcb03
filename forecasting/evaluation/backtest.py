"""The shop's past, cut so that no model sees what it is scored on."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.array_types import Flags
from forecasting.demand import History, Status, build_history
from forecasting.demand.items import list_items
from forecasting.i18n import tr
from forecasting.i18n.formats import full_date
from forecasting.models.features.observed import observed
from forecasting.models.interface import TooLittleData
from forecasting.models.published.shared.rows import Rows
from forecasting.progress import SILENT, Progress
from forecasting.shop.records import Records

_WEEK = pd.Timedelta(weeks=1)
_FEWEST_WEEKS_BEFORE = 2
_MOST_ITEMS = 3_500


@dataclass(frozen=True)
class Past:
    """The records of the items that were on sale before the first origin, and what became of them."""

    records: Records
    outcome: History
    origins: pd.DatetimeIndex  # the first days of the latest weeks
    notes: tuple[str, ...]

    def records_at(self, origin: pd.Timestamp) -> Records:
        """Without all that is dated from `origin` on, since the shop file does not say when it was entered.

        `build_history(until=origin)` cuts the sales.
        """
        records, last = self.records, origin - pd.Timedelta(days=1)
        cut = {}
        for name in ("events", "overrides", "uplifts"):
            spans = getattr(records, name)
            cut[name] = spans.assign(last=spans["last"].clip(upper=last))[spans["first"] <= last]
        for name in ("stock", "earlier_counts", "waste"):  # as of the opening on their date
            cut[name] = getattr(records, name)[getattr(records, name).date <= origin]
        for name in ("deliveries", "unconfirmed"):
            orders = getattr(records, name)
            cut[name] = orders[orders.placed.fillna(orders.due) <= last]
        return replace(records, **cut)

    def known_at(self, origin: pd.Timestamp, progress: Progress = SILENT) -> History | None:
        """The history as it was then, with the outcome's items; None if its periods were different ones."""
        history, outcome = (
            build_history(self.records_at(origin), progress.part(0, 0), until=origin),
            self.outcome,
        )
        aligned = (outcome.end - history.end).days % outcome.step_days == 0
        same_items = len(history.items) == len(outcome.items)
        return history if history.step_days == outcome.step_days and aligned and same_items else None

    def period_of(self, day: pd.Timestamp) -> int:
        return (day - self.outcome.dates[0]).days // self.outcome.step_days


def recent_past(records: Records, weeks: int, progress: Progress = SILENT) -> Past:
    """Up to this many weeks, and at most a third of the history. Raises TooLittleData."""
    records = replace(records, plan=records.plan[:0])  # a plan only bears on the days after an origin
    history = build_history(records, progress.part(0, 0))
    available = len(history.dates) // history.week
    weeks = min(weeks, available // 3, available - _FEWEST_WEEKS_BEFORE)
    if weeks < 1:
        raise TooLittleData(tr("It takes at least three weeks of sales to try forecasts on the past."))
    origins = pd.date_range(end=history.end - _WEEK, periods=weeks, freq=_WEEK)
    sales = records.sales
    items, rows = list_items(records)
    earlier = (sales.date + pd.to_timedelta(sales.days, unit="D") <= origins[0]) & (sales.units > 0)
    established = np.unique(rows[earlier.to_numpy()])
    if not len(established):
        raise TooLittleData(tr("Nothing is known of the sales before the last few weeks."))
    chosen, notes = established, []
    if len(established) > _MOST_ITEMS:
        chosen = np.random.default_rng(0).choice(established, _MOST_ITEMS, replace=False)
        notes.append(
            tr(
                "The figures cover a random {part} of the {total} items.",
                part=len(chosen),
                total=len(established),
            )
        )
    if newer := int((~items.new).sum()) - len(established):
        notes.append(
            tr(
                "Items first sold on or after {day} are left out: {items}.",
                day=full_date(origins[0]),
                items=newer,
            )
        )
    if not (kept := np.isin(rows, chosen)).all():
        records = replace(records, sales=sales[kept])
        history = build_history(records, progress.part(0, 0))
    return Past(records, history, origins, tuple(notes))


def no_foresight_note() -> str:
    return tr(
        "Each week was forecast from what came before it. Promotions, closures and corrections that you "
        "entered for later days were not used."
    )


def quietly(progress: Progress) -> Progress:
    """For the steps of a back-test, whose own messages would speak of the real forecast."""
    return replace(progress, listener=lambda fraction, message: progress.listener(fraction, ""))


def really_seen(history: History) -> Flags:
    """Where the till shows the whole of demand: open, on the shelf throughout, and not shared out."""
    return observed(history) & (history.status != Status.SOLD_OUT) & history.exact[history.store_of]


def of_some_items(rows: Rows, count: int) -> Rows:
    """All the rows of a seeded choice of items."""
    return rows[np.isin(rows.item, np.random.default_rng(0).permutation(np.unique(rows.item))[:count])]
