"""What the manager should know about the history."""

import numpy as np
import pandas as pd

from forecasting.demand.absences import LONGEST_SELL_OUT_DAYS
from forecasting.demand.history import History, Status
from forecasting.i18n import tr, tr_count
from forecasting.shop.notes import describe_spans, some_of

_FEW_DAYS = 14
_RECENT = pd.Timedelta(weeks=26)  # an older gap no longer bears on an order


def has_only_days(history: History) -> bool:
    return len(history.dates) * history.step_days < _FEW_DAYS


def history_notes(history: History) -> tuple[str, ...]:
    """The weightiest first."""
    recent = history.gaps[history.gaps["last"] >= history.end - _RECENT]
    return (*_few_days(history), *_gaps(recent), *history.notes, *_silent_stores(history))


def _few_days(history: History) -> list[str]:
    days = len(history.dates) * history.step_days
    note = tr_count(
        "Only {count} day of sales is on file, so all quantities are rough guesses. Import a month.",
        "Only {count} days of sales are on file, so all quantities are rough guesses. Import a month.",
        days,
    )
    return [note] if has_only_days(history) else []


def _gaps(gaps: pd.DataFrame) -> list[str]:
    notes = []
    if len(lost := gaps[~gaps["unfinished"]]):
        note = tr(
            "The till shows next to no sales for {days}. They are taken to be lost, and as high as usual.",
            days=describe_spans(lost),
        )
        notes.append(note)
    if len(unfinished := gaps[gaps["unfinished"]]):
        note = tr(
            "The sales of {days} look unfinished, so they are taken to have been as usual.",
            days=describe_spans(unfinished),
        )
        notes.append(note)
    return notes


def _silent_stores(history: History) -> list[str]:
    recent = history.status[:, -LONGEST_SELL_OUT_DAYS // history.step_days :]
    traded = ((recent != Status.CLOSED) & (recent != Status.NOT_IMPORTED)).any(axis=1)
    silent = [history.stores[store] for store in np.flatnonzero(np.bincount(history.store_of, traded) == 0)]
    if not silent:
        return []
    if len(silent) == len(history.stores):
        return [tr("The last four weeks hold no sales, so the forecast rests on older ones.")]
    note = tr(
        "The last four weeks hold no sales of {stores}, so the forecast there rests on older ones.",
        stores=some_of(silent),
    )
    return [note]
