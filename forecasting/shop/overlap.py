"""Settling imports that speak of the same days, so that nothing counts twice.

Between daily rows, and between totals for the same period, the later import wins. Other totals are taken
from the shortest to the longest: each adds only what finer rows leave unexplained, on the days that those
do not cover. Where a later total contradicts an item's earlier rows, it replaces them.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.shop.spans import day_numbers

Mask = NDArray[np.bool_]
Pieces = NDArray[np.void]

# A piece is all or part of the sales row `row`: the days from `start` up to, but without, `stop`.
_PIECE = np.dtype([(name, "i4") for name in ("row", "item", "rank", "start", "stop")] + [("units", "f8")])
_TOLERANCE = 0.005  # units; tills round weights


@dataclass(frozen=True)
class _Period:
    rank: int
    start: int
    stop: int


def settle_sales(
    sales: pd.DataFrame, covered: pd.DataFrame, periods: pd.DataFrame
) -> tuple[pd.DataFrame, bool]:
    """Rows of which no two of an item overlap, and whether any total had to be shared out by days.

    Each table has the `rank` of its import. `periods` lists the spans that are given as totals.
    """
    if covered["rank"].nunique() < 2 or sales.empty:
        return sales.drop(columns="rank"), False
    everything = np.empty(len(sales), _PIECE)
    everything["row"], everything["item"] = np.arange(len(sales)), pd.factorize(sales["sku"])[0]
    everything["rank"], everything["units"] = sales["rank"], sales["units"].fillna(0)
    everything["start"] = day_numbers(sales["date"])
    everything["stop"] = everything["start"] + sales["days"].to_numpy()
    spans, totals = _spans_by_store(covered), _spans_by_store(periods)
    settled, shared_out = [], False
    for store, rows in sales.groupby("store").indices.items():
        ledger = _Ledger(everything[rows], spans[store], totals.get(store, np.empty((0, 3), int)))
        settled.append(ledger.settle())
        shared_out |= ledger.shared_out
    return _as_rows(sales.drop(columns="rank"), np.concatenate(settled), everything), shared_out


def _spans_by_store(spans: pd.DataFrame) -> dict[str, NDArray[np.int64]]:
    """Rows of rank, start and stop."""
    values = np.c_[spans["rank"].to_numpy(), day_numbers(spans["first"]), day_numbers(spans["last"]) + 1]
    return {store: values[rows] for store, rows in spans.groupby("store").indices.items()}


def _as_rows(sales: pd.DataFrame, pieces: Pieces, everything: Pieces) -> pd.DataFrame:
    pieces = pieces[np.argsort(pieces["row"], kind="stable")]
    rows = sales.take(pieces["row"]).reset_index(drop=True)
    return rows.assign(
        date=pieces["start"].astype("datetime64[D]").astype("datetime64[s]"),
        days=(pieces["stop"] - pieces["start"]).astype(np.int64),
        units=pieces["units"],
        stock=rows["stock"].where(pieces["stop"] == everything["stop"][pieces["row"]]),
    )


def _paint(line: NDArray, start: NDArray, stop: NDArray, shape: tuple[int, int]) -> Mask:
    """Lines x days: true on the given spans."""
    edges = np.zeros((shape[0], shape[1] + 1), np.int32)
    np.add.at(edges, (line, start), 1)
    np.add.at(edges, (line, stop), -1)
    return edges.cumsum(axis=1, dtype=np.int32)[:, :-1] > 0


def _touches(days: Mask, start: NDArray, stop: NDArray) -> Mask:
    running = np.r_[0, days.cumsum()]
    return running[stop] > running[start]


class _Ledger:
    """One store's sales. Inside, ranks count from 0 and days from the store's first."""

    def __init__(self, rows: Pieces, covered: NDArray[np.int64], periods: NDArray[np.int64]) -> None:
        ranks = np.unique(covered[:, 0])
        self._origin = min(covered[:, 1].min(), rows["start"].min())
        self._shape = (len(ranks), max(covered[:, 2].max(), rows["stop"].max()) - self._origin)
        self._covered, self._periods = (
            np.c_[np.searchsorted(ranks, spans[:, 0]), spans[:, 1:] - self._origin]
            for spans in (covered, periods)
        )
        self._rows = rows[np.argsort(rows["start"], kind="stable")]
        self._rows["rank"] = np.searchsorted(ranks, self._rows["rank"])
        self._rows["start"] -= self._origin
        self._rows["stop"] -= self._origin
        self.shared_out = False

    def settle(self) -> Pieces:
        rows = self._rows
        daily = rows["stop"] - rows["start"] == 1
        claimed = self._days_of(self._covered) & ~self._days_of(self._periods)
        claimed[rows["rank"][daily], rows["start"][daily]] = True
        latest_daily = len(claimed) - 1 - claimed[::-1].argmax(axis=0)

        periods = self._periods[np.argsort(-self._periods[:, 0], kind="stable")]
        periods = periods[np.unique(periods[:, 1:], axis=0, return_index=True)[1]]
        disputed_days = (claimed | self._days_of(periods)).sum(axis=0) > 1
        disputed = _touches(disputed_days, periods[:, 1], periods[:, 2])
        undisputed = np.isin(
            self._key(rows["rank"], rows["start"], rows["stop"]), self._key(*periods[~disputed].T)
        )
        kept = rows[np.where(daily, rows["rank"] == latest_daily[rows["start"]], undisputed)]
        if disputed.any():
            kept = self._add_totals(kept, periods[disputed], claimed)
        kept["start"] += self._origin
        kept["stop"] += self._origin
        return kept

    def _days_of(self, spans: NDArray[np.int64]) -> Mask:
        return _paint(spans[:, 0], spans[:, 1], spans[:, 2], self._shape)

    def _key(self, rank: NDArray, start: NDArray, stop: NDArray) -> NDArray[np.int64]:
        width = self._shape[1] + 1
        return (rank.astype(np.int64) * width + start) * width + stop

    def _add_totals(self, kept: Pieces, periods: NDArray[np.int64], claimed: Mask) -> Pieces:
        by_start = _by_start(kept)
        starts = self._rows["start"].copy()
        longest = (self._rows["stop"] - starts).max()
        for rank, start, stop in periods[np.lexsort((-periods[:, 0], periods[:, 2] - periods[:, 1]))]:
            later: Mask = claimed[rank + 1 :, start:stop].sum(axis=0) > 0
            earlier: Mask = claimed[:rank, start:stop].sum(axis=0) > 0
            claimed[rank, start:stop] = True
            if later.all():
                continue
            given = self._rows[slice(*np.searchsorted(starts, [start - longest, stop]))]
            given = given[(given["rank"] == rank) & (given["stop"] > start)]
            is_total = (given["start"] == start) & (given["stop"] == stop)
            # Rows settled so far are no longer than this period, or else undisputed.
            near = np.concatenate(
                [kept[:0], *(by_start.pop(day) for day in range(2 * start - stop, stop) if day in by_start)]
            )
            # The same file may give some items for other periods; this total says nothing of those.
            involved = (near["stop"] > start) & ~np.isin(near["item"], given["item"][~is_total])
            period = _Period(rank, start, stop)
            pieces, shared_out = _reconcile(period, given[is_total], near[involved], later, earlier)
            by_start |= _by_start(np.concatenate([near[~involved], pieces]))
            self.shared_out |= shared_out
        return np.concatenate([kept[:0], *by_start.values()])


def _by_start(pieces: Pieces) -> dict[int, Pieces]:
    pieces = pieces[np.argsort(pieces["start"], kind="stable")]
    days, first = np.unique(pieces["start"], return_index=True)
    return dict(zip(days.tolist(), np.split(pieces, first)[1:], strict=True))


def _reconcile(
    period: _Period, totals: Pieces, finer: Pieces, later: Mask, earlier: Mask
) -> tuple[Pieces, bool]:
    """The finer pieces that stand, with what remains of each total; and whether that took an estimate.

    `later` and `earlier` mark the period's days that other imports have already accounted for.
    """
    items = np.union1d(totals["item"], finer["item"])
    total_line, line = np.searchsorted(items, totals["item"]), np.searchsorted(items, finer["item"])
    total = np.bincount(total_line, totals["units"], len(items))
    start = np.maximum(finer["start"], period.start) - period.start
    stop = np.minimum(finer["stop"], period.stop) - period.start
    inside = stop - start == finer["stop"] - finer["start"]

    def per_item(values: NDArray, chosen: Mask) -> NDArray:
        return np.bincount(line[chosen], values[chosen], len(items))

    free = ~later & ~earlier
    unexplained = total - per_item(finer["units"], inside)
    room = np.inf if free.any() else per_item(finer["units"], ~inside)
    contradicted = (unexplained < -_TOLERANCE) | (unexplained > room + _TOLERANCE)
    stands = ~(contradicted[line] & inside & (finer["rank"] < period.rank) & ~_touches(later, start, stop))

    taken = _paint(line[stands], start[stands], stop[stands], (len(items), len(free)))
    open_days = np.where(contradicted[:, None], ~later, free) & ~taken
    remainder = total - per_item(finer["units"], inside & stands)
    remainder = np.where(taken.any(axis=1), np.maximum(remainder, 0), remainder)
    # Of a row that reaches outside the period, the part inside is unknown: it takes its days' share.
    days = open_days.sum(axis=1) + per_item(stop - start, ~inside)
    pieces, shared_out = _spread(totals, remainder[total_line], open_days[total_line], days[total_line])
    return np.concatenate([finer[stands], pieces]), shared_out


def _spread(totals: Pieces, remainder: NDArray, open_days: Mask, days: NDArray) -> tuple[Pieces, bool]:
    """A piece for each run of open days, with that run's share of `days`. Whole units stay whole."""
    edges = np.diff(np.pad(open_days, ((0, 0), (1, 1))).view(np.int8), axis=1)
    (line, start), stop = np.nonzero(edges == 1), np.nonzero(edges == -1)[1]
    days_before = open_days.cumsum(axis=1)[line, start] - 1
    amount = remainder[line]
    scale = np.where(np.abs(amount - amount.round()) < 1e-9, 1, 1e6)
    before, after = (
        np.round(amount * scale * passed / days[line]) for passed in (days_before, days_before + stop - start)
    )
    pieces = totals[line]
    pieces["stop"] = pieces["start"] + stop
    pieces["start"] += start
    pieces["units"] = (after - before) / scale
    untouched = stop - start == open_days.shape[1]
    shared_out = bool(((stop - start < days[line]) & (amount != 0)).any())
    return pieces[untouched | (np.abs(pieces["units"]) > 1e-5)], shared_out
