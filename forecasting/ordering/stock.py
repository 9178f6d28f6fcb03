"""What is believed to be on the shelf when the order is placed, and what is on its way."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.history import History
from forecasting.demand.movements import (
    LEAD_IN_DAYS,
    find_movements,
    is_on_its_way,
    ledger_days,
    per_line,
    with_lines,
)
from forecasting.inventory import (
    NEVER,
    UNKNOWN_CASES,
    Belief,
    Ledger,
    Movements,
    Takings,
    follow,
    write_ledger,
)
from forecasting.inventory.belief import Mishaps
from forecasting.inventory.days import to_days
from forecasting.models import Forecast
from forecasting.ordering.schedule import Schedule
from forecasting.shop.records import Records

_MOST_STEPS_AHEAD = 28  # over the days between the sales and the order
_LATELY_DAYS = 14
_MOST_WEEKS_IN_STOCK = 52  # with nothing else to go by, a count of more is queried


@dataclass(frozen=True)
class Batches:
    """Goods that reach the shelf, sorted by line, day and expiry."""

    line: Indices
    day: Indices
    units: Floats
    expires: Indices

    @classmethod
    def sort(cls, line: Indices, day: Indices, units: Floats, expires: Indices) -> "Batches":
        order = np.lexsort((expires, day, line))
        return cls(line[order], day[order], units[order], expires[order])


@dataclass(frozen=True)
class Stock:
    """Per line, except the batches."""

    known: Flags  # a count or a delivery is on record
    exact: Flags  # counted this morning
    units: Floats  # the likely stock; 0 if it is not known
    low: Floats
    high: Floats
    cases: Floats  # lines x `inventory.CASE_CHANCES`; where it is not known, those of any shelf in use
    counted: Floats  # the day of the latest count, or NaN
    last_count: Floats
    least_count: Floats  # a count outside these two is wildly unlikely
    most_count: Floats
    expected_count: Floats  # what the latest count should have found, if it was that unlikely; else NaN
    oversold: Flags  # the count was below zero, or more has been sold since than there was
    late: Flags  # a delivery is overdue and, to all appearances, has not come
    fresh: Batches  # past deliveries that have not expired. The stock is the newest of them
    older_expires: Indices  # the day by which any stock beyond those is taken to be gone
    coming: Batches
    declined: Floats  # what the manager took off our figure in this round's order

    @property
    def on_order(self) -> Floats:
        return np.bincount(self.coming.line, self.coming.units, len(self.units)).astype(float)


def find_stock(
    records: Records, history: History, forecast: Forecast, rows: Indices, schedule: Schedule
) -> Stock:
    """Follows each shelf from its last count, by the sales and, where those are not known, the forecast."""
    now, size = schedule.now, len(rows)
    movements = find_movements(records, history.items, rows, schedule.life, history.end, now)
    takings = _takings(records, history, forecast, rows, now)
    ledger = write_ledger(takings, movements)
    mishaps = history.mishap_rates.of_items(ledger)
    counts = movements.counts
    counted, last_count = (per_line(counts, counts[name], size) for name in ("day", "stock"))
    is_checked = (counted > now - _LATELY_DAYS / 2) & ~(per_line(counts, counts["closing"], size) > 0)
    last, before = _last_counts(ledger)
    belief = follow(ledger, mishaps, np.where(is_checked, before, last))

    known, exact = ledger.on_record[-1] & ~schedule.one_day, (counted == now) & ~schedule.one_day
    spread = np.where(forecast.weighed[rows, None], belief.spread.round(1), belief.spread.round())
    morning = ledger.book[-1].astype(float).round(3)[:, None]
    low, units, high = np.where(exact[:, None], morning, np.where(known[:, None], spread, 0)).T
    week = forecast.between(rows, now, now + 7).mean
    negative = (last_count < 0) & exact
    cases = np.where(exact[:, None], morning, belief.cases)
    cases = np.where((known & ~negative)[:, None], cases, (week + 1)[:, None] * UNKNOWN_CASES)
    was_followed = is_checked & ~np.isnan(belief.before_count[:, 0])
    least, most = _plausible_counts(belief.before_count, was_followed, week)
    unlikely = is_checked & (last_count >= 0) & was_followed & ((last_count < least) | (last_count > most))
    least_now, most_now = _plausible_counts(spread, known, week)

    orders = with_lines(records.deliveries[records.deliveries["status"] != "cancelled"], history.items, rows)
    coming = _coming(orders, history.end, schedule)
    since_count = np.arange(len(ledger.days))[:, None] >= np.maximum(last, ledger.first)
    return Stock(
        known=known,
        exact=exact,
        units=units,
        low=low,
        high=high,
        cases=cases,
        counted=counted,
        last_count=last_count,
        least_count=np.where(exact & is_checked, least, least_now),
        most_count=np.where(exact & is_checked, most, most_now),
        expected_count=np.where(unlikely, belief.before_count[:, 1], np.nan),
        oversold=(last_count < 0) | (ledger.oversold & since_count & ~np.isnan(counted)).any(axis=0),
        late=_listed_late(orders, history.end, now, size)
        | _never_came(ledger, mishaps, belief, movements, takings.edges, counted, before),
        fresh=_fresh(movements, now),
        # Nothing says how old such goods are, so they are taken to be half-way through their life.
        older_expires=now
        + (np.where(ledger.undated > 0, ledger.undated_expires - now, schedule.life) + 1) // 2,
        coming=coming,
        declined=_declined(orders, history.end, schedule),
    )


def _takings(records: Records, history: History, forecast: Forecast, rows: Indices, now: int) -> Takings:
    step, days = history.step_days, max(ledger_days(records, history.end), LEAD_IN_DAYS * (now > 0))
    periods = min(-(-days // step), len(history.dates))
    recent, store = slice(len(history.dates) - periods, None), history.store_of[rows]
    closed, sales = history.closed[store, recent], history.sales[rows, recent]
    ahead = np.linspace(0, now, min(now, _MOST_STEPS_AHEAD) + 1).round().astype(int)
    expected = np.diff([forecast.between(rows, 0, day).mean for day in ahead], axis=0).T
    return Takings(
        edges=np.r_[np.arange(-periods, 0) * step, ahead],
        units=np.c_[np.where(closed, np.nan_to_num(sales), sales), expected],
        estimated=np.c_[np.zeros(sales.shape, bool), np.ones(expected.shape, bool)],
        telling=np.c_[
            ~np.isnan(sales) & ~closed & history.exact[store, recent], np.zeros(expected.shape, bool)
        ],
        weighed=forecast.weighed[rows],
    )


def _last_counts(ledger: Ledger) -> tuple[Indices, Indices]:
    """The periods of each item's last count and of the one before it, or 0."""
    periods = np.where(np.isnan(ledger.counted), 0, np.arange(len(ledger.days))[:, None])
    last = periods.max(axis=0)
    return last, np.where(periods < last, periods, 0).max(axis=0)


def _plausible_counts(spread: Floats, known: Flags, week: Floats) -> tuple[Floats, Floats]:
    """Wide enough for a case that was mislaid or turned up; too narrow for a doubled digit or a barcode."""
    low, high = spread[:, 0], spread[:, 2]
    least = np.floor(np.maximum(low / 3 - 6, 0))
    most = np.where(known, 2 * high + 2 * week + 24, _MOST_WEEKS_IN_STOCK * week + 500)
    return np.where(known, least, 0), np.ceil(most)


def _coming(orders: pd.DataFrame, origin: pd.Timestamp, schedule: Schedule) -> Batches:
    orders = orders[is_on_its_way(orders, origin, schedule.now) & (orders["units"] > 0)]
    line, due = orders["line"].to_numpy(), to_days(orders["due"], origin)
    day = np.maximum(np.where(np.isnan(due), schedule.arrival[line], due), schedule.now).astype(int)
    return Batches.sort(line, day, orders["units"].to_numpy(), day + schedule.life[line])


def _fresh(movements: Movements, now: int) -> Batches:
    line, day, units = (movements.deliveries[name].to_numpy() for name in ("line", "day", "units"))
    expires = day + movements.life[line]
    kept = (expires > now) & (movements.life[line] < NEVER)
    return Batches.sort(line[kept], np.full(kept.sum(), now), units[kept], expires[kept])


def _listed_late(orders: pd.DataFrame, origin: pd.Timestamp, now: int, size: int) -> Flags:
    overdue = (
        is_on_its_way(orders, origin, now) & (to_days(orders["due"], origin) < now) & (orders["units"] > 0)
    )
    return np.bincount(orders["line"][overdue], minlength=size) > 0


def _never_came(
    ledger: Ledger,
    mishaps: Mishaps,
    belief: Belief,
    movements: Movements,
    edges: Indices,
    counted: Floats,
    since: Indices,
) -> Flags:
    """Whether the last unchecked delivery is more likely missing than not, by Bayes' rule."""
    unchecked = movements.deliveries[movements.deliveries["came"].isna()].sort_values("day")
    due = per_line(unchecked, unchecked["day"], len(counted))
    lately = (due >= max(edges[-1] - _LATELY_DAYS, edges[0])) & (movements.life > 1)
    lines = np.flatnonzero(lately & ((counted > due) | (belief.empty > 0.3)))
    missing = np.zeros(len(counted), bool)
    if len(lines):
        twice = np.tile(lines, 2)  # as it stands, and without that delivery
        both, period = ledger.of_items(twice), np.searchsorted(edges, due[twice], side="right") - 1
        both.came[period[len(lines) :], np.arange(len(lines), len(twice))] = 0
        start = since[twice] * (since[twice] <= period)
        either, without = follow(both, mishaps.of_items(twice), start).fit.reshape(2, -1)
        missing[lines] = np.log(mishaps.missing[lines]) + without - either > np.log(0.5)
    return missing


def _declined(orders: pd.DataFrame, origin: pd.Timestamp, schedule: Schedule) -> Floats:
    line = orders["line"].to_numpy()
    this_round = to_days(orders["placed"], origin) >= schedule.placed[line]
    struck = np.nan_to_num((orders["suggested"] - orders["units"].fillna(0)).to_numpy())
    return np.maximum(np.bincount(line[this_round], struck[this_round], len(schedule.placed)), 0)
