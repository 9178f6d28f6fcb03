"""Periods whose sales the till lost, or that the export cut short."""

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import group_sum, ratio, spells
from forecasting.demand.calendar import Calendar, event_share
from forecasting.demand.grid import Grid
from forecasting.demand.named_days import FEASTS

_WEEKS_AROUND = 6  # whose same weekday says what is usual
_FEWEST_WEEKS = 2
_FEWEST_ITEMS = 4.6  # selling in a usual period; with fewer, silence may be chance
_LOST_SHARE = 0.15  # of the usual sales
_LOST_DAYS = (3, 21)  # a shorter silence, or a longer one, is a closure
_MOST_SILENCES = 2  # a store with more of them does close
_UNFINISHED_SHARE = {1: 0.7, 7: 0.8}  # by days in a period
_UNFINISHED_DEVIATIONS = 3
_HOLIDAY_SHARE = 0.25  # of its days, which explains a silence


def find_gaps(
    grid: Grid, stores: tuple[str, ...], store_of: Indices, events: pd.DataFrame, calendar: Calendar
) -> tuple[Flags, pd.DataFrame]:
    """Stores x periods that are not to be believed, and a table of those that we only assume so."""
    step = grid.step_days
    said = {
        kind: event_share(events, kind, stores, grid.dates, step) > 0
        for kind in ("missing", "complete", "closed", "open")
    }
    unanswered = grid.known & ~np.any(list(said.values()), axis=0)
    # Each item counts by the root of its size, so that no best seller speaks for the store.
    trade = group_sum(grid.units / np.sqrt(grid.units.mean(axis=1, keepdims=True) + 1), store_of)
    selling = group_sum((grid.units > 0).astype(np.float32), store_of)
    usual, usual_items = (_usual(np.where(grid.known, each, np.nan), 7 // step) for each in (trade, selling))
    share = np.where(grid.known & (usual_items >= _FEWEST_ITEMS), ratio(trade, usual), np.nan)

    names = calendar.names(pd.date_range(grid.dates[0], periods=len(grid.dates) * step)).to_numpy()
    holiday, feast = (days.reshape(-1, step) for days in (names != "", np.isin(names, list(FEASTS))))
    lost = _lost(share, unanswered, holiday.mean(axis=1), feast.max(axis=1), step)
    after_holiday = (holiday[-1].any() and step == 1) or feast.ravel()[-step - 3 :].any()
    unfinished = _unfinished(share, step) & unanswered & ~lost & (not after_holiday)

    tables = []
    for flags, is_unfinished in ((lost, False), (unfinished, True)):
        store, start, stop = spells(flags)
        last = grid.dates[stop - 1] + pd.Timedelta(days=step - 1)
        spans = {"store": pd.Index(stores)[store], "first": grid.dates[start], "last": last}
        tables.append(pd.DataFrame(spans).assign(unfinished=is_unfinished))
    return lost | unfinished | (said["missing"] & ~said["complete"]), pd.concat(tables, ignore_index=True)


def _usual(values: Floats, week: int) -> Floats:
    """The median of the same weekday in the weeks around, or NaN where too few are known."""
    shifts = np.delete(np.arange(-_WEEKS_AROUND, _WEEKS_AROUND + 1), _WEEKS_AROUND) * week
    padded = np.pad(values, ((0, 0), (shifts[-1], shifts[-1])), constant_values=np.nan)
    around = np.sort(padded[:, np.arange(values.shape[1])[:, None] + shifts + shifts[-1]])
    count = np.isfinite(around).sum(axis=2)
    median = np.take_along_axis(around, count[..., None] // 2, axis=2)[..., 0]
    return np.where(count >= _FEWEST_WEEKS, median, np.nan)


def _lost(share: Floats, unanswered: Flags, holiday: Floats, feast: Flags, step: int) -> Flags:
    """Runs of next to no sales that no holiday explains, in a store that has no habit of them."""
    silent, lost = (share < _LOST_SHARE) & unanswered, np.zeros(share.shape, bool)
    runs: dict[int, list[tuple[int, int]]] = {}
    for store, start, stop in zip(*spells(silent | np.isnan(share)), strict=True):
        periods = start + np.flatnonzero(silent[store, start:stop])  # a weekday without trade breaks no run
        if len(periods) * step >= _LOST_DAYS[0]:
            first, end = periods[0], periods[-1] + 1
            if holiday[first:end].mean() < _HOLIDAY_SHARE and not feast[max(first - 1, 0) : end].any():
                runs.setdefault(store, []).append((first, end))
    for store, spans in runs.items():
        yearly = abs((spans[-1][0] - spans[0][0]) * step - 364) <= 28
        if len(spans) <= _MOST_SILENCES and not yearly:
            for first, end in spans:
                lost[store, first:end] = (end - first) * step <= _LOST_DAYS[1]
    return lost


def _unfinished(share: Floats, step: int) -> Flags:
    """A store's last period, if it sold something, but far less than its ups and downs allow."""
    flags, week = np.zeros(share.shape, bool), 7 // step
    for store, shares in enumerate(share):
        periods = np.flatnonzero(shares > 0)
        if len(periods) >= max(week, 4) and periods[-1] >= len(shares) - max(week // 2, 1):
            logs = np.log(shares[periods[-26 * week :]])
            lately = min(np.median(logs[-1 - max(week // 2, 2) : -1]), 0)  # a slump is not a cut
            deviation = 1.48 * np.median(np.abs(logs[:-1] - np.median(logs[:-1])))
            limit = min(np.log(_UNFINISHED_SHARE[step]), -_UNFINISHED_DEVIATIONS * deviation)
            flags[store, periods[-1]] = logs[-1] - lately < limit
    return flags
