"""All that is on record about some shelves, period by period, and what the books make of it."""

from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.inventory.pace import Pace, measure_pace
from forecasting.inventory.shelf import Shelf

NEVER = 10**6  # the shelf life of goods that keep, in days
_NEARBY_DAYS = 21
_CRUMB = 1e-3  # less than this is a rounding error, not goods


@dataclass(frozen=True)
class Takings:
    """Items x periods. Periods may differ in length."""

    edges: Indices  # each period's first day, and the day after the last
    units: Floats  # NaN where nothing is known
    estimated: Flags  # `units` is only what was expected
    telling: Flags  # the store was open, and `units` is just what sold in that period
    weighed: Flags  # per item


@dataclass(frozen=True)
class Movements:
    """Tables of `line`, `day` and `units`. All of it happens before opening."""

    counts: pd.DataFrame  # oldest first, and without that day's deliveries
    deliveries: pd.DataFrame  # also `came`: the chance of it, or NaN if nobody checked
    waste: pd.DataFrame
    life: Indices  # per line: the days for which a delivery can be sold, or NEVER

    def of_lines(self, lines: Indices) -> "Movements":
        place = np.full(len(self.life), -1)
        place[lines] = np.arange(len(lines))
        placed = (
            table.assign(line=place[table["line"]]) for table in (self.counts, self.deliveries, self.waste)
        )
        counts, deliveries, waste = (table[table["line"] >= 0] for table in placed)
        return Movements(counts, deliveries, waste, self.life[lines])


@dataclass(frozen=True)
class Ledger:
    """Periods x items. The last period has no length: it is the morning on which the ledger ends."""

    days: Indices  # per period
    sold: Floats
    estimated: Flags
    telling: Flags
    counted: Floats  # NaN where there was no count
    wasted: Floats
    delivered: Floats
    came: Floats
    cap: Floats  # the most that is left after the period's expiry; infinite where nothing expires
    book: Floats  # the stock on opening, with the deliveries, had nothing gone unrecorded
    pace: Pace
    first: Indices  # per item: the first period with a count or delivery, or one past the last
    known_at_first: Flags  # per item: the stock before that is known, or makes no difference
    undated: Floats  # per item: the counted units that no fresh delivery explains, at the end
    undated_expires: Indices  # per item: the day by which those must be gone
    life: Indices

    @property
    def on_record(self) -> Flags:
        return np.arange(len(self.days))[:, None] >= self.first

    @property
    def oversold(self) -> Flags:
        """More sold than the books allow."""
        return self.telling & self.on_record & (self.sold > self.book + _CRUMB)

    def of_items(self, items: Indices) -> "Ledger":
        taken = {
            field.name: getattr(self, field.name)[..., items]
            for field in fields(self)
            if field.name not in ("days", "pace")
        }
        return Ledger(days=self.days, pace=self.pace.of_items(items), **taken)


def write_ledger(takings: Takings, movements: Movements) -> Ledger:
    """Movements before the first period, or after the morning that follows the last, are left out."""
    edges, life = np.r_[takings.edges, takings.edges[-1]], movements.life
    shape = (len(edges) - 1, len(life))
    morning = ((0, 1), (0, 0))
    sold, telling = np.pad(takings.units.T, morning), np.pad(takings.telling.T, morning)
    estimated = np.pad(takings.estimated.T, morning) | np.isnan(sold)
    counts, deliveries, waste = (
        _with_periods(table, takings.edges)
        for table in (movements.counts, movements.deliveries, movements.waste)
    )
    line, period, day, units = _columns(deliveries)
    shelf = Shelf(shape[1], shape[0])
    shelf.expect(line, period, units, np.searchsorted(edges[1:], day + life[line]))
    came = np.full(shape, np.nan, np.float32)
    np.fmin.at(came, (period, line), deliveries["came"].to_numpy(np.float32))
    wasted = np.zeros(shape, np.float32)
    np.add.at(wasted, (waste["period"].to_numpy(), waste["line"].to_numpy()), waste["units"].to_numpy())

    counts = counts[life[counts["line"].to_numpy()] > 1]  # yesterday's one-day goods are not for sale
    counted = _at_period_starts(counts, deliveries, np.nan_to_num(sold), edges)
    delivered = shelf.arriving[:-1].astype(np.float32)
    happened = ~np.isnan(counted) | (delivered > 0)
    first = np.where(happened.any(axis=0), happened.argmax(axis=0), shape[0])
    known = ~np.isnan(counted[np.minimum(first, shape[0] - 1), np.arange(shape[1])]) | (life == 1)

    days = np.diff(edges)
    sold = _with_gaps_filled(sold, days)
    book, cap = np.zeros((2, *shape), np.float32)
    undated, undated_expires = np.zeros(shape[1]), np.full(shape[1], edges[0])
    expired, expired_on = np.zeros((2, shape[1]))
    for now in range(shape[0]):
        # Goods that have just expired are off the books already, should the manager note them as waste.
        wasted[now] = np.maximum(wasted[now] - expired * (edges[now] - expired_on < 7), 0)
        shelf.stock = np.maximum(shelf.stock - wasted[now], 0)
        if happened[now].any():
            is_counted, unknown = ~np.isnan(counted[now]), (first == now) & ~known
            shelf.stock = np.where(is_counted, counted[now], shelf.stock)
            excess = np.where(unknown, np.inf, np.maximum(shelf.stock - shelf.fresh, 0))
            undated = np.where(is_counted | unknown, excess, undated)
            undated_expires = np.where(is_counted | unknown, edges[now] + life, undated_expires)
        book[now] = shelf.stock + delivered[now]
        gone = (undated > 0) & (undated_expires <= edges[now + 1])
        undated = np.where(gone, 0, undated)
        _, spoilt = shelf.trade(sold[now], undated)
        expired, expired_on = (
            np.where(spoilt > 0, spoilt, expired),
            np.where(spoilt > 0, edges[now + 1], expired_on),
        )
        expires = gone | (shelf.expiring[now] > 0) | (life <= days[now])
        cap[now] = np.where(expires, shelf.fresh + undated, np.inf)

    bare = (np.arange(shape[0])[:, None] >= first) & known & (book < _CRUMB) & (sold == 0)
    pace = measure_pace(sold, telling & ~bare, days, takings.weighed)
    return Ledger(
        days, sold, estimated, telling, counted, wasted, delivered, came, cap, book, pace, first, known,
        undated, undated_expires, life,
    )  # fmt: skip


def _with_gaps_filled(sold: Floats, days: Indices) -> Floats:
    """Periods that were never imported sell at the rate of the weeks around them."""
    unknown = np.isnan(sold)
    if not unknown.any():
        return sold.astype(np.float32)
    middle = days.cumsum() - days / 2
    nearness = np.exp(-np.abs(middle - middle[:, None]) / _NEARBY_DAYS)
    rate = nearness @ np.nan_to_num(sold) / np.maximum(nearness @ (~unknown * days[:, None]), 1e-12)
    return np.where(unknown, rate * days[:, None], sold).astype(np.float32)


def _with_periods(table: pd.DataFrame, edges: Indices) -> pd.DataFrame:
    table = table[table["day"].between(edges[0], edges[-1])]
    return table.assign(period=np.searchsorted(edges, table["day"].to_numpy(), side="right") - 1)


def _columns(table: pd.DataFrame) -> tuple[np.ndarray, ...]:
    return tuple(table[name].to_numpy() for name in ("line", "period", "day", "units"))


def _at_period_starts(counts: pd.DataFrame, deliveries: pd.DataFrame, sold: Floats, edges: Indices) -> Floats:
    """A count in the middle of a week's total is moved back, by the share of the sales that came before."""
    line, period, day, units = _columns(counts)
    counted = np.full(sold.shape, np.nan, np.float32)
    if (day > edges[period]).any():
        share = (day - edges[period]) / np.maximum(np.diff(edges)[period], 1)
        pairs = counts.assign(count=np.arange(len(counts))).merge(deliveries, on=["line", "period"])
        pairs = pairs[pairs["day_y"] < pairs["day_x"]]
        units = (
            units + sold[period, line] * share - np.bincount(pairs["count"], pairs["units_y"], len(counts))
        )
    counted[period, line] = np.maximum(units, 0)
    return counted
