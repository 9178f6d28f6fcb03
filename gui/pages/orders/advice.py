"""The one strip above the order lines. Only the most pressing thing is said, to leave them the room."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd
from PySide6.QtWidgets import QWidget

from forecasting.demand.notes import has_only_days, history_notes
from forecasting.i18n import tr, tr_count, tr_later
from forecasting.progress import Cancelled
from gui import formats
from gui.dialogs.first_order.dialog import ask_for_facts
from gui.dialogs.messages import explain
from gui.formats import sentences
from gui.pages.week.counts import still_to_count
from gui.pages.week.questions import Questioner
from gui.preferences import recall_text, remember
from gui.state.missing_facts import most_helpful, settle
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.widgets.basics import Action


@dataclass(frozen=True)
class Advice:
    text: str = ""
    look: str = "info"
    offer: str = ""
    action: Action | None = None
    dismiss: Action | None = None


def about_outdated_order(session: Session, snapshot: Snapshot) -> Advice | None:
    if problem := session.forecast_problem:
        why = tr("The forecast was stopped.") if isinstance(problem, Cancelled) else explain(problem)
        return Advice(
            sentences(tr("These figures are out of date."), why),
            "bad",
            tr("Forecast again"),
            session.forecast,
        )
    if not snapshot.is_current:
        return Advice(
            tr("Working out the new order. The figures below are from before your change."), "warning"
        )
    return None


def about_young_shop(snapshot: Snapshot) -> Advice | None:
    history = snapshot.forecast and snapshot.forecast.history
    return Advice(history_notes(history)[0], "bad") if history and has_only_days(history) else None


def about_records(session: Session, snapshot: Snapshot) -> Advice | None:
    """A remark on the imports may hold for good, so it can be dismissed. It stays among the notes."""
    if snapshot.plan is None:
        return None
    if snapshot.plan.record_notes:
        return Advice(snapshot.plan.record_notes[0], "warning")
    unread = [note for note in snapshot.records.notes if not recall_text(_key_of(note))]
    return (
        Advice(unread[0], "warning", dismiss=partial(_dismiss, session, _key_of(unread[0])))
        if unread
        else None
    )


def _key_of(subject: str) -> str:
    return f"dismissed/{zlib.crc32(subject.encode())}"


def _dismiss(session: Session, key: str) -> None:
    remember(key, "yes")
    session.changed.emit()


def about_the_shop(parent: QWidget, session: Session, snapshot: Snapshot, show_week: Action) -> Advice:
    """What holds whichever supplier is chosen."""
    return (
        about_records(session, snapshot)
        or _about_unsupplied(parent, session, snapshot)
        or _about_questions(parent, session, snapshot, show_week)
        or _about_missing_fact(parent, session, snapshot)
        or _about_counts(session, snapshot, show_week)
        or Advice()
    )


def _about_unsupplied(parent: QWidget, session: Session, snapshot: Snapshot) -> Advice | None:
    """New items come from the till with no supplier, and would be left off every supplier's order."""
    if snapshot.plan is None:
        return None
    lines = snapshot.plan.lines
    has_none = (lines["supplier"] == "").to_numpy()
    skus = lines["sku"][has_none & (lines["order"] > 0).to_numpy()].unique()
    key = _key_of(" ".join(skus))
    if has_none.all() or not len(skus) or recall_text(key):
        return None
    text = tr_count(
        "{count} item to order has no supplier yet.",
        "{count} items to order have no supplier yet.",
        len(skus),
    )
    ask = partial(ask_for_facts, parent, session, ["suppliers"])
    return Advice(text, "warning", tr("Tell Shelfcast…"), ask, partial(_dismiss, session, key))


def _about_questions(parent: QWidget, session: Session, snapshot: Snapshot, answer: Action) -> Advice | None:
    count = len(Questioner(parent, session, snapshot).all())
    text = tr_count(
        "{count} question could change this order.", "{count} questions could change this order.", count
    )
    return Advice(text, "warning", tr("Answer…"), answer) if count else None


def _about_counts(session: Session, snapshot: Snapshot, count: Action) -> Advice | None:
    def skip() -> None:
        session.counting_ended = snapshot.today
        session.changed.emit()

    left = 0 if session.counting_ended == snapshot.today else len(still_to_count(snapshot, session.store))
    text = tr_count(
        "Counting {count} item would make this order better.",
        "Counting {count} items would make this order better.",
        left,
    )
    return Advice(text, "info", tr("Count…"), count, skip) if left else None


def _about_missing_fact(parent: QWidget, session: Session, snapshot: Snapshot) -> Advice | None:
    found = None if session.is_demo else most_helpful(snapshot)
    if found is None:
        return None
    fact, text = found

    def dismiss() -> None:
        settle(fact)
        session.changed.emit()

    return Advice(
        text, "info", tr("Tell Shelfcast…"), lambda: ask_for_facts(parent, session, [fact]), dismiss
    )


def about_minimum(
    short: pd.DataFrame, names_store: bool, top_up: Callable[[pd.Series], None]
) -> Advice | None:
    if short.empty:
        return None
    order = short.iloc[0]
    message = (
        tr_later("This order is {gap} below the supplier's minimum of {least}.")
        if not names_store
        else tr_later("This order for {store} is {gap} below the supplier's minimum of {least}.")
    )
    gap, least = formats.money(order["gap"]), formats.money(order["min_order_value"])
    text = tr(message, store=order["store"], gap=gap, least=least)
    return Advice(text, "warning", tr("Top up…"), partial(top_up, order))


def freshness(snapshot: Snapshot) -> str:
    today, last = snapshot.today, snapshot.records.covered["last"].max().date()
    age = (today - last).days
    day, until = formats.day_name(today), formats.short_date(last)
    if age == 1:
        return tr("For {day}, from sales up to yesterday", day=day)
    if age < 1:
        return tr("For {day}, from sales up to {last}", day=day, last=until)
    return tr_count(
        "For {day}, from sales up to {last}, {count} day ago",
        "For {day}, from sales up to {last}, {count} days ago",
        age,
        day=day,
        last=until,
    )
