"""When a store was closed, and when it will be."""

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import group_sum, ratio, spells, window_sum
from forecasting.demand.calendar import event_days, event_share
from forecasting.demand.grid import Grid
from forecasting.demand.history import History

# With this many items selling on a usual day, a day with none happens by chance less than once in 100.
_ITEMS_THAT_RULE_OUT_CHANCE = 4.6
_STRAY_SALES_SHARE = 0.02
_LONG_BREAK_DAYS = 14


def find_closed(grid: Grid, stores: tuple[str, ...], store_of: Indices, events: pd.DataFrame) -> Flags:
    """Stores x periods: (next to) nothing sold where that cannot be chance, or the manager says so."""
    selling = group_sum((grid.units > 0).astype(np.float32), store_of)
    known = grid.known.astype(np.float32)
    width = 8 * (7 // grid.step_days) + 1
    traded = known * (selling > 0)
    usual = ratio(window_sum(selling * known, width), window_sum(known, width), 0)
    on_trading_days = ratio(selling.sum(axis=1), traded.sum(axis=1), 0)[:, None]
    # Inside a long break, the weeks around are empty too and say nothing of what is usual.
    _, start, stop = spells(selling == 0)
    long_break = selling == 0
    long_break[long_break] = np.repeat((stop - start) * grid.step_days > _LONG_BREAK_DAYS, stop - start)
    busy = np.where(long_break, np.maximum(usual, on_trading_days), usual) >= _ITEMS_THAT_RULE_OUT_CHANCE
    closed = busy & (selling <= _STRAY_SALES_SHARE * usual)
    if grid.step_days == 1:
        closed |= _weekdays_without_trade(selling, grid.known)
    said_closed, said_open = (
        event_share(events, kind, stores, grid.dates, grid.step_days) for kind in ("closed", "open")
    )
    return ((closed & grid.known) | (said_closed == 1)) & (said_open == 0)


def expected_open(history: History, dates: pd.DatetimeIndex) -> Floats:
    """Stores x these coming periods: the share of each on which the store should be open."""
    days = pd.date_range(dates[0], periods=len(dates) * history.step_days)
    closed = event_days(history.events, "closed", history.stores, days)
    if history.step_days == 1:
        closed |= _closed_by_habit(history, days)
    closed &= ~event_days(history.events, "open", history.stores, days)
    return 1 - closed.reshape(len(closed), -1, history.step_days).mean(axis=2, dtype=np.float32)


def _weekdays_without_trade(selling: Floats, known: Flags) -> Flags:
    """In a shop of few items one empty day proves nothing, but a weekday that is always empty does."""
    flags = np.zeros(selling.shape, bool)
    per_day = ratio(selling.sum(axis=1), known.sum(axis=1), 0)
    for day in range(7):
        missed = per_day * known[:, day::7].sum(axis=1)
        flags[:, day::7] = ((selling[:, day::7].sum(axis=1) == 0) & (missed > 6))[:, None]
    return flags


def _closed_by_habit(history: History, days: pd.DatetimeIndex) -> Flags:
    """A weekday that has lately been closed, or a holiday that was closed the last two times."""
    past, ahead = (history.calendar.names(span).to_numpy() for span in (history.dates, days))
    traded = group_sum((history.sales > 0).astype(np.float32), history.store_of) > 0
    flags = np.zeros((len(history.stores), len(days)), bool)
    for store, closed in enumerate(history.closed):
        seen = closed | traded[store]
        # Days around which the store traded: a week shut for repairs says nothing about weekdays.
        nearby = window_sum((traded[[store]] & ~closed).astype(np.float32), 7)[0] > 1.5
        telling = seen & nearby & (past == "")
        for weekday in range(7):
            latest = closed[telling & (history.dates.day_of_week == weekday)][-4:]
            if len(latest) and (latest[-2:].all() or latest.sum() >= 3):
                flags[store, days.day_of_week == weekday] = True
        for name in set(ahead) - {""}:
            latest = closed[seen & (past == name) & ~_usually_closed(closed, history.dates)][-2:]
            if len(latest) and latest.all():
                flags[store, ahead == name] = True
    return flags


def _usually_closed(closed: Flags, dates: pd.DatetimeIndex) -> Flags:
    return pd.Series(closed).groupby(dates.day_of_week).transform("mean").to_numpy() > 0.5
