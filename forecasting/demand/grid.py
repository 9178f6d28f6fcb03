"""Lay a shop's rows of sales out as dense arrays, by day or by week."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import ratio
from forecasting.i18n import tr, tr_count

LONGEST_DAYS = {1: 3 * 364 + 28, 7: 5 * 364}  # older sales say little, and cost time and memory
_RECENT_DAYS = 56
_FEWEST_DAYS_OF_A_WEEK = 4
_DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Grid:
    """Items x periods, with NaN where no row says anything, except that `units` is 0 there."""

    dates: pd.DatetimeIndex
    step_days: int
    units: Floats
    price: Floats | None
    promo: Floats | None
    stock: Floats | None
    sold_out: Floats | None
    known: Flags  # stores x periods
    exact: Flags  # stores x periods
    notes: tuple[str, ...]


def lay_out(
    sales: pd.DataFrame, rows: Indices, covered: pd.DataFrame, stores: tuple[str, ...], store_of: Indices
) -> Grid:
    """`rows` gives the item of each row of `sales`, and `store_of` the store of each item."""
    origin = min(sales.date.min(), covered["first"].min()) if len(covered) else sales.date.min()
    start = ((sales.date.to_numpy() - origin.to_datetime64()) // np.timedelta64(1, "D")).astype(np.int32)
    length = sales.days.to_numpy().astype(np.int32)
    known, in_total = _known_days(start, length, store_of[rows], covered, stores, origin)
    step = _choose_step(known, in_total)
    end = known.shape[1] if step == 1 else _end_of_last_week(start, length, known)
    periods = min(-(-end // step), LONGEST_DAYS[step] // step)
    first = end - periods * step
    known_days = _days_by_period(known, first, periods, step).sum(axis=2)
    usable = known_days >= min(step, _FEWEST_DAYS_OF_A_WEEK)

    source, period, share = _pieces(start - first, length, step, periods)
    cells = rows[source].astype(np.int64) * periods + period
    shape = (len(store_of), periods)
    net = np.bincount(cells, sales.units.to_numpy()[source] * share, shape[0] * periods)
    units = np.maximum(net.astype(np.float32), 0).reshape(shape)  # a day of refunds is no negative demand
    if step > 1:
        units *= ratio(np.full_like(known_days, step), known_days, 0).astype(np.float32)[store_of]
    exact = known_days == step
    shared_out = share < 1
    exact[store_of[rows[source][shared_out]], period[shared_out]] = False

    def spread(column: str) -> Floats | None:
        values = sales[column].to_numpy()[source]
        if column in ("promo", "sold_out") and (values > 0).any() and not (values == 0).any():
            values = np.nan_to_num(values)  # a till that marks only the days concerned leaves the rest blank
        given = values > 0 if column == "price" else ~np.isnan(values)
        return _fill(column, cells[given], values[given], shape) if given.any() else None

    return Grid(
        dates=pd.date_range(origin + first * _DAY, periods=periods, freq=f"{step}D"),
        step_days=step,
        units=units,
        price=spread("price"),
        promo=spread("promo"),
        stock=spread("stock"),
        sold_out=spread("sold_out"),
        known=usable,
        exact=exact,
        notes=_notes(known.shape[1] - end, exact[usable]),
    )


def _known_days(
    start: Indices,
    length: Indices,
    row_store: Indices,
    covered: pd.DataFrame,
    stores: tuple[str, ...],
    origin: pd.Timestamp,
) -> tuple[Flags, Flags]:
    """Stores x days: whether sales are known, and whether they are known only as part of a total."""
    spans = covered[covered.store.isin(stores)]
    span_store = pd.Index(stores).get_indexer(spans.store)
    span_start = (spans["first"] - origin).dt.days.to_numpy()
    span_stop = (spans["last"] - origin).dt.days.to_numpy() + 1
    stop = start + length
    width = int(max(stop.max(), span_stop.max(initial=0))) + 1

    def mark(store: Indices, opens: Indices, closes: Indices) -> Flags:
        size, base = len(stores) * width, store.astype(np.int64) * width
        edges = np.bincount(base + opens, minlength=size) - np.bincount(base + closes, minlength=size)
        return edges.reshape(-1, width).cumsum(axis=1)[:, :-1] > 0

    known = mark(span_store, span_start, span_stop) | mark(row_store, start, stop)
    totals = length > 1
    return _add_rest_days(known), mark(row_store[totals], start[totals], stop[totals])


def _add_rest_days(known: Flags) -> Flags:
    """Exports that always run from Monday to Saturday leave no gap: the shop is shut on Sundays."""
    if known.shape[1] < 12:
        return known
    weekday = np.arange(known.shape[1]) % 7
    never = np.stack([~known[:, weekday == day].any(axis=1) for day in range(7)], axis=1)
    never &= (never.sum(axis=1) <= 2)[:, None]
    filled = known.copy()
    for _ in range(2):
        filled[:, 1:] |= filled[:, :-1] & never[:, weekday[1:]]
    last_days = (known.shape[1] + np.arange(2)) % 7
    tail = filled[:, -1:] & np.logical_and.accumulate(never[:, last_days], axis=1)
    return np.hstack([filled, tail[:, tail.any(axis=0)]])


def _choose_step(known: Flags, in_total: Flags) -> int:
    """Days, unless the latest weeks are mostly known as totals."""
    recent = np.flatnonzero(known.any(axis=0))[-_RECENT_DAYS:]
    totals = in_total[:, recent[recent < in_total.shape[1]]].sum()
    return 7 if len(recent) >= 7 and totals > known[:, recent].sum() / 2 else 1


def _end_of_last_week(start: Indices, length: Indices, known: Flags) -> int:
    """Weeks run as the latest weekly totals do, so that none of those has to be split."""
    days = known.shape[1]
    weekly = start[(length >= 5) & (length <= 7) & (start >= days - _RECENT_DAYS)]
    return days - (days - int(np.bincount(weekly % 7).argmax())) % 7 if len(weekly) else days


def _days_by_period(flags: Flags, first: int, periods: int, step: int) -> Flags:
    padded = np.pad(flags, ((0, 0), (max(-first, 0), 0)))
    return padded[:, max(first, 0) : max(first, 0) + periods * step].reshape(len(flags), periods, step)


def _pieces(start: Indices, length: Indices, step: int, periods: int) -> tuple[Indices, Indices, Floats]:
    """Cut rows at period borders. Gives each piece's row, its period and its share of the row."""
    period = start // step
    count = (start + length - 1) // step - period + 1
    source = np.arange(len(start), dtype=np.int32)
    share = np.ones(len(start), np.float32)
    if count.max() > 1:
        source = np.repeat(source, count)
        period = period[source] + np.arange(len(source)) - (count.cumsum() - count)[source]
        stop = np.minimum((start + length)[source], (period + 1) * step)
        share = (stop - np.maximum(start[source], period * step)) / length[source]
    inside = (period >= 0) & (period < periods)
    return source[inside], period[inside], share[inside]


def _fill(column: str, cells: Indices, values: Floats, shape: tuple[int, int]) -> Floats:
    """Where several rows fall in a period: the mean price, any flag, and the lowest stock."""
    size = shape[0] * shape[1]
    if column == "price":
        filled = ratio(np.bincount(cells, values, size), np.bincount(cells, minlength=size))
    else:
        filled = np.full(size, np.nan)
        (np.fmin if column == "stock" else np.fmax).at(filled, cells, values)
    return filled.astype(np.float32).reshape(shape)


def _notes(days_left_over: int, exact: Flags) -> tuple[str, ...]:
    notes = []
    if days_left_over:
        note = tr_count(
            "The last day does not fill a week, so the forecast starts from the week before.",
            "The last {count} days do not fill a week, so the forecast starts from the week before.",
            days_left_over,
        )
        notes.append(note)
    if exact.mean() < 0.5:
        note = tr(
            "Most sales are known only as totals over longer spans, so the forecast is rough. "
            "Daily or weekly exports would sharpen it."
        )
        notes.append(note)
    return tuple(notes)
