"""From a shop's records to its history of demand."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats
from forecasting.demand.arrays import carry_back, carry_forward, ratio
from forecasting.demand.bulk import find_bulk
from forecasting.demand.calendar import (
    Calendar,
    before_feasts,
    check_country,
    check_region,
    event_share,
    holiday_table,
)
from forecasting.demand.closures import find_closed
from forecasting.demand.gaps import find_gaps
from forecasting.demand.grid import Grid, lay_out
from forecasting.demand.history import History, Status
from forecasting.demand.items import list_items, planned_rows
from forecasting.demand.notes import history_notes
from forecasting.demand.overrides import Overrides
from forecasting.demand.promotions import find_promotions
from forecasting.demand.recovery import recover_demand
from forecasting.demand.seasons import find_seasons
from forecasting.demand.sell_outs import infer_sell_outs
from forecasting.demand.standing import find_silences, judge_items, mark_empty_shelves
from forecasting.demand.status import classify
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.progress import SILENT, Progress
from forecasting.shop.records import Records


def build_history(
    records: Records, progress: Progress = SILENT, until: pd.Timestamp | None = None, promotions: str = ""
) -> History:
    """With `until`, the history as it would have been before opening on that day."""
    progress.report(0, tr("Working out demand"))
    records = records if until is None else _before(records, until)
    if not (records.sales.units > 0).any():
        raise InputError(
            "", tr("There are no sales to forecast from."), tr("Add a sales export from your till.")
        )
    items, rows = list_items(records)
    store_of, store_names = pd.factorize(items.store)
    stores = tuple(store_names)
    progress.report(0.15)
    grid = lay_out(records.sales, rows, records.covered, stores, store_of)
    progress.report(0.3)
    overrides = Overrides(records.overrides, items, grid)
    country = check_country(records.settings.country)
    calendar = Calendar(country, check_region(country, records.settings.region))
    lost, gaps = find_gaps(grid, stores, store_of, records.events, calendar)
    grid = replace(grid, known=grid.known & ~lost)
    closed = find_closed(grid, stores, store_of, records.events)
    inferred = infer_sell_outs(records, items, grid, closed, store_of, progress.part(0.3, 0.45))
    status, sold_out_chance = classify(grid, closed, store_of, overrides, inferred)
    silences = find_silences(records, items, grid, status, overrides, inferred)
    mark_empty_shelves(status, silences, grid.step_days)
    progress.report(0.5)
    price, regular_price, promo = _prices(grid, overrides, promotions or records.settings.promotions)
    items["starved"] = inferred.starved
    others = records.store_days.columns.drop(["store", "date", "receipts", "temperature"])
    weather = {name: _by_store(records.store_days, name, stores, grid) for name in others}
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
        calendar=calendar,
        events=records.events,
        notes=grid.notes,
        sold_out_chance=sold_out_chance,
        mishap_rates=inferred.rates,
        gaps=gaps,
        weather={name: values for name, values in weather.items() if values is not None},
        uplifts=records.uplifts,
    )
    history = _correct(history, overrides.where("as_sold"), inferred.unmet, progress.part(0.6, 0.8))
    seasons, by_season = find_seasons(history, silences.stopped)
    wanted = items.index.isin(planned_rows(items, records.plan)) | (items.like != "").to_numpy()
    items = items.join(judge_items(history, silences, by_season, wanted))
    return replace(history, items=items, seasons=seasons, notes=history_notes(history))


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
        stock=records.stock[records.stock.date < until],
        overrides=records.overrides[records.overrides["first"] < until],
    )


def _prices(
    grid: Grid, overrides: Overrides, method: str
) -> tuple[Floats | None, Floats | None, Flags | None]:
    flags = None
    if grid.promo is not None and (grid.promo > 0).any():
        # A day with no sale has no row: it was on promotion if the days on both sides were.
        flags = np.where(
            np.isnan(grid.promo), np.minimum(carry_forward(grid.promo), carry_back(grid.promo)), grid.promo
        )
    confirmed, rejected = overrides.where("promo"), overrides.where("no_promo")
    if grid.price is None:
        promo = (confirmed if flags is None else (flags > 0) | confirmed) & ~rejected
        return None, None, promo if promo.any() else None
    found = find_promotions(grid.price, grid.units, flags, grid.step_days, method)
    return (
        found.price,
        np.where(rejected, found.price, found.regular_price),
        (found.promo | confirmed) & ~rejected,
    )


def _correct(history: History, as_sold: Flags, unmet: Floats | None, progress: Progress) -> History:
    status, demand = history.status, history.demand
    special = holiday_table(history.dates, history.step_days, **vars(history.calendar)).days_to.to_numpy()
    events = event_share(history.events, "event", history.stores, history.dates, history.step_days)
    explained = ((special <= history.step_days) | (events > 0) | ~history.exact)[history.store_of] | as_sold
    if history.step_days > 1:  # a feast's first big week looks like any one-off
        explained |= before_feasts(history.dates, history.step_days, history.calendar)
    if history.promo is not None:
        explained |= history.promo
    bulk, limits = find_bulk(demand, explained | (status != Status.SEEN), history.store_of, history.week)
    status[bulk], demand[bulk] = Status.BULK, limits
    sold_out = ((status == Status.SOLD_OUT) | (status == Status.ZERO_RUN)).astype(np.float32)
    if history.sold_out_chance is not None:
        inferred = (history.sold_out_chance > 0) & (status <= Status.SOLD_OUT)
        sold_out = np.where(inferred, history.sold_out_chance, sold_out)
    if unmet is not None:
        demand = demand + unmet * ((status == Status.SEEN) & ~as_sold)
    weighed = history.items.weighed.to_numpy()
    demand = recover_demand(
        demand, sold_out, history.promo, history.store_of, weighed, history.week, progress
    )
    return replace(history, demand=demand.astype(np.float32, copy=False))


def _by_store(days: pd.DataFrame, column: str, stores: tuple[str, ...], grid: Grid) -> Floats | None:
    """Stores x periods: the total of receipts, or the mean of the weather."""
    days = days[days[column].notna()]
    period = ((days.date - grid.dates[0]).dt.days // grid.step_days).to_numpy()
    inside = (period >= 0) & (period < len(grid.dates))
    values = np.full((len(stores), len(grid.dates)), np.nan, np.float32)
    for row, store in enumerate(stores):
        chosen = inside & days.store.isin((store, "") if column != "receipts" else (store,)).to_numpy()
        total = np.bincount(period[chosen], days[column].to_numpy()[chosen], len(grid.dates))
        count = np.bincount(period[chosen], minlength=len(grid.dates))
        values[row] = ratio(total, count if column != "receipts" else np.minimum(count, 1))
    return None if np.isnan(values).all() else values
