"""From a shop's records to its history of demand."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.demand.absences import find_absences
from forecasting.demand.arrays import carry_back, carry_forward, latest_true, ratio
from forecasting.demand.calendar import check_country, event_share, holiday_table
from forecasting.demand.closures import find_closed
from forecasting.demand.grid import Grid, lay_out
from forecasting.demand.history import Flags, Floats, History, Indices, Status
from forecasting.demand.items import find_rows, list_items, planned_rows
from forecasting.demand.promotions import find_promotions
from forecasting.demand.recovery import find_bulk, recover_demand
from forecasting.errors import InputError
from forecasting.progress import SILENT, Progress
from forecasting.shop.notes import some_of
from forecasting.shop.records import Records

_LONGEST_WAIT_FOR_STOCK_DAYS = 91  # sold out for longer than this, an item has been dropped
_LATELY_DROPPED_DAYS = 56


def build_history(
    records: Records, progress: Progress = SILENT, until: pd.Timestamp | None = None, promotions: str = "auto"
) -> History:
    """With `until`, the history as it would have been before opening on that day."""
    progress.report(0, "Working out demand")
    records = records if until is None else _before(records, until)
    if not (records.sales.units > 0).any():
        raise InputError("", "There are no sales to forecast from.", "Add a sales export from your till.")
    items, rows = list_items(records)
    store_of, store_names = pd.factorize(items.store)
    stores = tuple(store_names)
    progress.report(0.15)
    grid = lay_out(records.sales, rows, records.covered, stores, store_of)
    progress.report(0.3)
    verdicts = _Verdicts(records.verdicts, items, grid)
    closed = find_closed(grid, stores, store_of, records.events)
    status, dropped = _classify(grid, closed, store_of, verdicts)
    progress.report(0.5)
    price, regular_price, promo = _prices(grid, verdicts, promotions)
    planned = items.index.isin(planned_rows(items, records.plan))
    items["active"] = ~dropped | (items.new & (planned | (items.like != "")))
    history = History(
        items=items,
        dates=grid.dates,
        step_days=grid.step_days,
        sales=np.where(grid.known[store_of], grid.units, np.nan),
        demand=np.where(status < Status.CLOSED, grid.units, np.nan),
        status=status,
        price=price,
        regular_price=regular_price,
        promo=promo,
        stores=stores,
        store_of=store_of,
        exact=grid.exact,
        closed=closed,
        receipts=_by_store(records.store_days, "receipts", stores, grid),
        temperature=_by_store(records.store_days, "temperature", stores, grid),
        country=check_country(records.settings.country),
        events=records.events,
        notes=(*grid.notes, *_lately_dropped(items, grid)),
    )
    return _correct(history, verdicts.where("as_sold"), progress.part(0.7, 1))


class _Verdicts:
    """The manager's word on items' pasts, laid over the grid."""

    def __init__(self, table: pd.DataFrame, items: pd.DataFrame, grid: Grid) -> None:
        self._table = table.assign(
            row=find_rows(items, table),
            start=((table["first"] - grid.dates[0]).dt.days // grid.step_days).clip(lower=0),
            stop=((table["last"] - grid.dates[0]).dt.days // grid.step_days + 1).clip(lower=0),
        ).query("row >= 0")
        self._shape = grid.units.shape

    def where(self, kind: str) -> Flags:
        rivals = ("promo", "no_promo") if kind.endswith("promo") else ("as_sold", "sold_out")
        flags = np.zeros(self._shape, bool)
        for verdict in self._table[self._table.kind.isin(rivals)].itertuples():
            flags[verdict.row, verdict.start : verdict.stop] = verdict.kind == kind
        return flags


def _before(records: Records, until: pd.Timestamp) -> Records:
    sales, covered = records.sales, records.covered
    ends = sales.date + pd.to_timedelta(sales.days, unit="D")
    # A total that runs past `until` holds later sales, so its days are unknown.
    straddling = sales.date[(sales.date < until) & (ends > until)]
    until = min(until, straddling.min()) if len(straddling) else until
    covered = covered[covered["first"] < until]
    return replace(
        records,
        sales=sales[ends <= until],
        covered=covered.assign(last=covered["last"].clip(upper=until - pd.Timedelta(days=1))),
        store_days=records.store_days[records.store_days.date < until],
    )


def _classify(grid: Grid, closed: Flags, store_of: Indices, verdicts: _Verdicts) -> tuple[np.ndarray, Flags]:
    """Each cell's status, and the items that are no longer sold."""
    as_sold, sold = verdicts.where("as_sold"), grid.units > 0
    reported, tracked = _reported_sell_outs(grid)
    sold_out = (reported & ~as_sold) | verdicts.where("sold_out")
    trading = (grid.known & ~closed)[store_of]
    absences = find_absences(sold, trading & ~sold_out, grid.step_days)
    last_sale = latest_true(sold)
    waited = np.arange(sold.shape[1], dtype=np.int32) - last_sale
    abandoned = sold_out & ((last_sale < 0) | (waited * grid.step_days > _LONGEST_WAIT_FOR_STOCK_DAYS))

    status = np.zeros(sold.shape, np.int8)
    status[absences.zero_run & ~tracked & ~as_sold & grid.exact[store_of]] = Status.ZERO_RUN
    status[sold_out] = Status.SOLD_OUT
    status[(absences.not_listed | abandoned) & ~as_sold] = Status.NOT_LISTED
    status[~grid.known[store_of]] = Status.NOT_IMPORTED
    status[closed[store_of]] = Status.CLOSED
    latest = np.maximum(latest_true(trading)[:, -1], 0)
    return status, (status[np.arange(len(status)), latest] == Status.NOT_LISTED) | (last_sale[:, -1] < 0)


def _lately_dropped(items: pd.DataFrame, grid: Grid) -> list[str]:
    """An item that its supplier cannot deliver looks just like one that the shop has given up."""
    recent = grid.units[:, -_LATELY_DROPPED_DAYS // grid.step_days :].sum(axis=1) * ~items.active.to_numpy()
    names = some_of(items.name.iloc[np.argsort(-recent, kind="stable")[: np.count_nonzero(recent)]].unique())
    return [f"Not sold for over four weeks, and so no longer ordered: {names}."] if names else []


def _reported_sell_outs(grid: Grid) -> tuple[Flags, Flags]:
    """Where the till says that the item sold out, and where it says either way."""
    sold_out, tracked = np.zeros(grid.units.shape, bool), np.zeros(grid.units.shape, bool)
    if grid.stock is not None:
        # With no sale there is often no row, and the shelf is as it was.
        stock = np.where(grid.units > 0, grid.stock, carry_forward(grid.stock))
        # A till that does not really count an item shows it as always zero, or ever more negative.
        tracked = (stock >= 0) & (grid.stock > 0).any(axis=1, keepdims=True)
        sold_out = tracked & (stock == 0)
    if grid.sold_out is not None:
        flagged = ~np.isnan(grid.sold_out)
        sold_out, tracked = np.where(flagged, grid.sold_out > 0, sold_out), tracked | flagged
    return sold_out, tracked


def _prices(
    grid: Grid, verdicts: _Verdicts, method: str
) -> tuple[Floats | None, Floats | None, Flags | None]:
    flags = None
    if grid.promo is not None and (grid.promo > 0).any():
        # A day with no sale has no row: it was on promotion if the days on both sides were.
        flags = np.where(
            np.isnan(grid.promo), np.minimum(carry_forward(grid.promo), carry_back(grid.promo)), grid.promo
        )
    confirmed, rejected = verdicts.where("promo"), verdicts.where("no_promo")
    if grid.price is None:
        promo = (confirmed if flags is None else (flags > 0) | confirmed) & ~rejected
        return None, None, promo if promo.any() else None
    found = find_promotions(grid.price, grid.units, flags, grid.step_days, method)
    return (
        found.price,
        np.where(rejected, found.price, found.regular_price),
        (found.promo | confirmed) & ~rejected,
    )


def _correct(history: History, as_sold: Flags, progress: Progress) -> History:
    status, demand = history.status, history.demand
    special = holiday_table(history.dates, history.step_days, history.country).days_to.to_numpy()
    events = event_share(history.events, "event", history.stores, history.dates, history.step_days)
    explained = ((special <= history.step_days) | (events > 0) | ~history.exact)[history.store_of] | as_sold
    if history.promo is not None:
        explained |= history.promo
    bulk, limits = find_bulk(demand, explained | (status != Status.SEEN), history.store_of, history.week)
    status[bulk], demand[bulk] = Status.BULK, limits
    sold_out = (status == Status.SOLD_OUT) | (status == Status.ZERO_RUN)
    weighed = history.items.weighed.to_numpy()
    demand = recover_demand(
        demand, sold_out, history.promo, history.store_of, weighed, history.week, progress
    )
    return replace(history, demand=demand.astype(np.float32, copy=False))


def _by_store(days: pd.DataFrame, column: str, stores: tuple[str, ...], grid: Grid) -> Floats | None:
    """Stores x periods: the mean temperature, or the total of receipts."""
    days = days[days[column].notna()]
    period = ((days.date - grid.dates[0]).dt.days // grid.step_days).to_numpy()
    inside = (period >= 0) & (period < len(grid.dates))
    values = np.full((len(stores), len(grid.dates)), np.nan, np.float32)
    for row, store in enumerate(stores):
        chosen = inside & days.store.isin((store, "") if column == "temperature" else (store,)).to_numpy()
        total = np.bincount(period[chosen], days[column].to_numpy()[chosen], len(grid.dates))
        count = np.bincount(period[chosen], minlength=len(grid.dates))
        values[row] = ratio(total, count if column == "temperature" else np.minimum(count, 1))
    return None if np.isnan(values).all() else values
