"""The sell-outs that no till reports, told from the shop's own counts and deliveries."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import latest_true
from forecasting.demand.grid import Grid
from forecasting.demand.movements import ITEMS_AT_ONCE, find_movements, ledger_days, with_lines
from forecasting.inventory import (
    NEVER,
    Ledger,
    Movements,
    Rates,
    Takings,
    chance_sold_out,
    learn_rates,
    write_ledger,
)
from forecasting.inventory.days import to_days
from forecasting.inventory.sell_through import demand_behind
from forecasting.progress import Progress
from forecasting.shop.records import Records
from forecasting.shop.terms import resolve_terms

_SAMPLE = 200  # items from which the shop's rates are learned
_MOSTLY_UNRECORDED = 0.5  # an item whose shelf is refilled unseen this often has no books to speak of
_FAINTEST_CHANCE = 0.02
_CARRIED_OVER = 1.2  # goods from the week before can make a week sell this much of its own deliveries


@dataclass(frozen=True)
class SellOuts:
    chance: Floats | None  # items x periods; NaN where the records say nothing, None if they never do
    starved: Flags  # per item: the shelf is empty, and no order since has suggested any
    rates: Rates
    unmet: Floats | None = None  # items x periods: what was missed on some days of a week's total


def infer_sell_outs(
    records: Records, items: pd.DataFrame, grid: Grid, closed: Flags, store_of: Indices, progress: Progress
) -> SellOuts:
    """Only what was on record before the origin counts. The till's own word on a period comes first."""
    step, origin = grid.step_days, grid.dates[-1] + pd.Timedelta(days=grid.step_days)
    periods = min(-(-ledger_days(records, origin) // step), len(grid.dates))
    starved = np.zeros(len(items), bool)
    if not periods:
        return SellOuts(None, starved, Rates())
    recent = slice(-periods, None)

    def ledger_of(rows: Indices) -> Ledger:
        known, telling = (
            each[store_of[rows], recent] for each in (grid.known, grid.known & grid.exact & ~closed)
        )
        units = np.where(known | closed[store_of[rows], recent], grid.units[rows, recent], np.nan)
        takings = Takings(
            np.arange(-periods, 1) * step,
            units,
            np.zeros_like(known),
            telling,
            items["weighed"].to_numpy()[rows],
        )
        return write_ledger(takings, movements.of_lines(rows))

    life = resolve_terms(records, items["sku"])["shelf_life_days"].fillna(NEVER).to_numpy().astype(int)
    movements = find_movements(records, items, np.arange(len(items)), life, origin, None)
    counted, delivered = (
        np.bincount(table["line"][table["day"] >= -periods * step], minlength=len(items))
        for table in (movements.counts, movements.deliveries)
    )
    followed = np.flatnonzero(counted + delivered)
    if not len(followed):
        return SellOuts(None, starved, Rates())
    rates = learn_rates(ledger_of(_some(followed)), ledger_of(_some(np.flatnonzero(counted > 1))))

    chance = np.full(grid.units.shape, np.nan, np.float32)
    for start in range(0, len(followed), ITEMS_AT_ONCE):
        progress.report(start / len(followed))
        ledger = ledger_of(rows := followed[start : start + ITEMS_AT_ONCE])
        mishaps = rates.of_items(ledger)
        told = ledger.telling[:-1] & (mishaps.restocked < _MOSTLY_UNRECORDED)
        found = chance_sold_out(ledger, mishaps)
        chance[rows, recent] = np.where(told, found * (found >= _FAINTEST_CHANCE), np.nan).T
    unmet = _unmet_within_periods(grid, movements, ~np.isnan(chance)) if step > 1 else None
    if unmet is not None:
        chance[unmet > 0] = 0
    return SellOuts(chance, _starved(records, items, grid, chance), rates, unmet)


def _unmet_within_periods(grid: Grid, movements: Movements, told: Flags) -> Floats:
    step, deliveries = grid.step_days, movements.deliveries
    brief = deliveries[movements.life[deliveries["line"]] < step]
    brief = brief.assign(period=brief["day"] // step + len(grid.dates)).query("period >= 0")
    totals = brief.groupby(["line", "period"], as_index=False).agg(
        units=("units", "sum"), drops=("day", "nunique")
    )
    line, period, delivered, drops = (totals[name].to_numpy() for name in totals)
    sold, unmet = grid.units[line, period], np.zeros(grid.units.shape, np.float32)
    demand = demand_behind(sold, delivered, drops, movements.life[line], step)
    # Sales far beyond the deliveries show that there were others, which are not on record.
    unmet[line, period] = (demand - sold) * (told[line, period] & (sold <= _CARRIED_OVER * delivered))
    return unmet


def _some(rows: Indices) -> Indices:
    return rows[:: max(-(-len(rows) // _SAMPLE), 1)]


def _starved(records: Records, items: pd.DataFrame, grid: Grid, chance: Floats) -> Flags:
    every = np.arange(len(items))
    empty = chance[every, latest_true(~np.isnan(chance))[:, -1]] >= 0.5
    last_sale = (latest_true(grid.units > 0)[:, -1] + 1) * grid.step_days
    orders = records.deliveries[
        records.deliveries["placed"] < grid.dates[-1] + pd.Timedelta(days=grid.step_days)
    ]
    lines = with_lines(orders[orders["suggested"] > 0], items, every)
    last_suggested = np.full(len(items), -np.inf)
    np.maximum.at(last_suggested, lines["line"].to_numpy(), to_days(lines["placed"], grid.dates[0]))
    last_order = to_days(orders["placed"], grid.dates[0]).max(initial=-np.inf)
    return empty & (last_suggested < last_sale) & (last_order >= last_sale)
