"""What is on the shelf when the order is placed, and what is on its way."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.history import History, Status
from forecasting.models.forecast import Forecast
from forecasting.ordering.days import NEVER, per_line, to_days, with_lines
from forecasting.ordering.schedule import Schedule
from forecasting.shop.records import Records

# For some lines and a day for each: the units gone by that day, from any fixed starting point.
RunningSales = Callable[[Indices, Indices], Floats]


@dataclass(frozen=True)
class Batches:
    """Goods that reach the shelf, sorted by line and day."""

    line: Indices
    day: Indices
    units: Floats
    expires: Indices

    @classmethod
    def sort(cls, line: Indices, day: Indices, units: Floats, expires: Indices) -> "Batches":
        order = np.lexsort((day, line))
        return cls(line[order], day[order], units[order], expires[order])


@dataclass(frozen=True)
class Shelf:
    """Per line, except `coming`."""

    units: Floats  # with no count, what must be left of our own orders
    expires: Indices
    counted: Floats  # the day of the count, or NaN
    negative: Flags  # the count was below zero, or more has been sold since than there was
    late: Flags  # a delivery is overdue and, to all appearances, has not come
    coming: Batches
    declined: Floats  # what the manager took off our figure in this round's order

    @property
    def known(self) -> Flags:
        return ~np.isnan(self.counted)

    @property
    def on_order(self) -> Floats:
        return np.bincount(self.coming.line, self.coming.units, len(self.units)).astype(float)


def find_shelf(
    records: Records, history: History, forecast: Forecast, rows: Indices, schedule: Schedule
) -> Shelf:
    """Carries each count forward by sales and deliveries, and by the forecast where sales are not known."""
    now, size = schedule.now, len(rows)
    counts = with_lines(records.stock.dropna(subset="stock"), history, rows)
    count = per_line(counts, counts["stock"], size)
    counted = per_line(counts, np.fmin(to_days(counts["date"], history.end), now), size)

    orders = with_lines(records.deliveries[records.deliveries["status"] != "cancelled"], history, rows)
    line, units = orders["line"].to_numpy(), orders["units"].fillna(0).clip(lower=0).to_numpy()
    placed, due = to_days(orders["placed"], history.end), to_days(orders["due"], history.end)
    due = np.where(np.isnan(due), schedule.arrival[line], due).astype(int)
    is_open = (orders["status"] == "open").to_numpy()
    # A list of goods on order says that they have not come. An order of our own that nobody marked as
    # received has almost always come on its day, and taking it so never orders the same goods twice.
    coming = is_open & ((due >= now) | np.isnan(placed))
    overdue = is_open & (due < now) & (units > 0)
    day = np.where(coming, np.maximum(due, now), np.minimum(due, now))
    in_count = day < counted[line]
    same_day = ~is_open & (day == counted[line]) & ~(placed >= day)
    if same_day.any():
        in_count |= same_day & ~(_closing_counts(records, history, rows)[line] == day)

    known, came = np.flatnonzero(~np.isnan(count)), ~coming & ~in_count & (units > 0)
    past_line, past_day = np.r_[known, line[came]], np.r_[counted[known].astype(int), day[came]]
    past_units = np.r_[np.maximum(count[known], 0), units[came]]
    past = Batches.sort(past_line, past_day, past_units, past_day + schedule.life[past_line])
    sold = _running_sales(history, forecast, rows, np.r_[past_day, day[overdue], 0].min())
    on_shelf, _ = run_down(past, sold, np.full(size, now))
    _, oversold = run_down(
        Batches(past.line, past.day, past.units, np.full(len(past.line), NEVER)),
        sold,
        np.zeros(size, dtype=int),
    )

    # Nothing says how old counted goods are, so they are taken to be half-way through their life.
    expires = now + (np.nan_to_num(counted + schedule.life - now).astype(int) + 1) // 2
    np.maximum.at(expires, line[came], day[came] + schedule.life[line[came]])

    late = np.zeros(size, dtype=bool)
    late[line[overdue & coming]] = True
    check = overdue & in_count & (schedule.life[line] > now - day)
    should_be_left = (
        units[check] - sold(line[check], counted[line[check]].astype(int)) + sold(line[check], day[check])
    )
    late[line[check][count[line[check]] < should_be_left / 2 - 1]] = True

    this_round = placed >= schedule.placed[line]
    struck = (orders["suggested"].to_numpy() - units)[this_round]
    kept = coming & (units > 0)
    return Shelf(
        units=np.select(
            [counted == now, forecast.weighed[rows]], [on_shelf.round(3), on_shelf.round(1)], on_shelf.round()
        ),
        expires=expires,
        counted=counted,
        negative=(count < 0) | (~np.isnan(count) & (oversold > 0.5)),
        late=late,
        coming=Batches.sort(line[kept], day[kept], units[kept], day[kept] + schedule.life[line[kept]]),
        declined=np.maximum(np.bincount(line[this_round], np.nan_to_num(struck), size), 0),
    )


def run_down(batches: Batches, sold: RunningSales, until: Indices) -> tuple[Floats, Floats]:
    """Sells each line's batches, oldest first, until its day. Returns the stock left and the sales missed."""
    size = len(until)
    arrived = batches.day <= until[batches.line]
    expired = batches.expires <= until[batches.line]
    lines = np.unique(batches.line[arrived])
    line = np.r_[batches.line[expired], batches.line[arrived], lines]
    day = np.r_[batches.expires[expired], batches.day[arrived], until[lines]]
    change = np.r_[-batches.units[expired], batches.units[arrived], np.zeros(len(lines))]
    order = np.lexsort((day, line))
    line, change, gone = line[order], change[order], sold(line, day)[order]
    rank = np.arange(len(line)) - np.searchsorted(line, line)
    demand = np.where(rank > 0, np.diff(gone, prepend=0), 0)

    stock, fresh, missed = np.zeros(size), np.zeros(size), np.zeros(size)
    by_rank = np.argsort(rank, kind="stable")
    for events in np.split(
        by_rank, np.cumsum(np.bincount(rank))[:-1]
    ):  # every line's first event, then second
        at = line[events]
        missed[at] += np.maximum(demand[events] - stock[at], 0)
        fresh[at] += change[events]
        stock[at] = np.minimum(
            np.maximum(stock[at] - demand[events], 0) + np.maximum(change[events], 0), fresh[at]
        )
    return np.maximum(stock, 0), missed


def _running_sales(history: History, forecast: Forecast, rows: Indices, first_day: int) -> RunningSales:
    """Real sales before the origin, expected ones after it. Days never imported sell at the coming rate."""
    step = history.step_days
    periods = min(-(first_day // step), len(history.dates))
    rate = forecast.mean[rows, : history.week].mean(axis=1, dtype=float)
    recent = slice(len(history.dates) - periods, None)
    sales = history.sales[rows, recent]
    sales = np.where(history.status[rows, recent] == Status.NOT_IMPORTED, rate[:, None], np.nan_to_num(sales))
    # Column k holds the sales of the last k periods.
    backwards = np.c_[np.zeros(len(rows)), sales[:, ::-1].cumsum(axis=1, dtype=float)]

    def sold(line: Indices, day: Indices) -> Floats:
        back = np.maximum(-day, 0) / step
        within = np.minimum(back, periods)
        below, above = (
            backwards[line, np.floor(within).astype(int)],
            backwards[line, np.ceil(within).astype(int)],
        )
        total = -(below + (above - below) * (within % 1) + (back - within) * rate[line])
        ahead = day > 0
        total[ahead] = forecast.between(rows[line[ahead]], 0, day[ahead]).mean
        return total

    return sold


def _closing_counts(records: Records, history: History, rows: Indices) -> Floats:
    """The day after each line's last closing stock in a sales file, which precedes that day's delivery."""
    closing = with_lines(records.sales[records.sales["stock"].notna()], history, rows).sort_values("date")
    return per_line(closing, to_days(closing["date"], history.end) + closing["days"].to_numpy(), len(rows))
