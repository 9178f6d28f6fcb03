"""Which lines need a look, and which items matter most."""

from enum import IntEnum

import numpy as np
import pandas as pd

from forecasting.array_types import Floats, Indices
from forecasting.demand.arrays import latest_true
from forecasting.demand.history import History, Outlook, Status
from forecasting.ordering.days import to_days
from forecasting.ordering.quantity import Problem

_NEW_DAYS = 14
_USUAL_DAYS = 28
_RANKING_DAYS = 91
_MARKED_SHARE, _FEWEST_MARKED, _MOST_MARKED = 0.04, 5, 25  # in each store


class Flag(IntEnum):
    """The bits of a line's `flags`."""

    RUNS_OUT = 1
    WASTE = 2
    UNUSUAL = 4
    RECOUNT = 8
    NEW = 16
    PROMOTION = 32
    NO_MARGIN = 64
    LATE = 128
    ROUNDED_AWAY = 256
    SHORT_LIFE = 512
    OLD_EDIT = 1024
    STOPPED = 2048


FLAG_LABELS = {
    Flag.RECOUNT: "Recount the stock",
    Flag.LATE: "Delivery is late",
    Flag.RUNS_OUT: "Will run out before delivery",
    Flag.STOPPED: "Stopped selling: sold out?",
    Flag.NO_MARGIN: "Cost is at or above price",
    Flag.ROUNDED_AWAY: "Needed, but the pack is too big",
    Flag.WASTE: "Likely waste",
    Flag.SHORT_LIFE: "Does not keep until the next delivery",
    Flag.OLD_EDIT: "Your figure from an earlier order",
    Flag.UNUSUAL: "Unusual quantity",
    Flag.PROMOTION: "Promotion ahead",
    Flag.NEW: "New item",
}


def flag_lines(lines: pd.DataFrame, problem: Problem, history: History, outlook: Outlook) -> pd.DataFrame:
    """`flags`, their labels as `attention`, and `at_stake`: the most that any one puts at risk."""
    stakes = _stakes(lines, problem, history, outlook)
    ordered = ~lines["do_not_order"].to_numpy()
    flags = sum(np.where(~np.isnan(stake) & ordered, int(flag), 0) for flag, stake in stakes.items())
    labels = {
        value: "; ".join(label for flag, label in FLAG_LABELS.items() if value & flag)
        for value in np.unique(flags).tolist()
    }
    at_stake = np.nan_to_num(np.fmax.reduce(list(stakes.values()))) * ordered
    attention = pd.Series(flags).map(labels).astype("str")
    return pd.DataFrame({"flags": flags, "attention": attention, "at_stake": at_stake.round(2)})


def choose_marked(lines: pd.DataFrame) -> np.ndarray:
    """The few flagged lines of each store with the most at stake. Marking many would hide them all."""
    flagged = np.flatnonzero(lines["flags"].to_numpy() > 0)
    store = lines["store_row"].to_numpy()
    allowed = np.clip(np.bincount(store) * _MARKED_SHARE, _FEWEST_MARKED, _MOST_MARKED)
    ranked = flagged[np.lexsort((-lines["at_stake"].to_numpy()[flagged], store[flagged]))]
    rank = np.arange(len(ranked)) - np.searchsorted(store[ranked], store[ranked])
    marked = np.zeros(len(lines), dtype=bool)
    marked[ranked[rank < allowed[store[ranked]]]] = True
    return marked


def abc_classes(history: History, rows: Indices, price: Floats) -> np.ndarray:
    """A: the items that bring the first 80% of a store's recent takings. B: the next 15%. C: the rest.

    An item with no price counts at the median price; with no prices at all, units are ranked.
    """
    units = np.nansum(history.sales[rows, -_RANKING_DAYS // history.step_days :], axis=1, dtype=float)
    priced = price > 0
    takings = np.maximum(units, 0) * np.where(priced, price, np.median(price[priced]) if priced.any() else 1)
    ranked = pd.Series(takings).sort_values(ascending=False, kind="stable")
    stores = ranked.groupby(history.store_of[rows][ranked.index])
    before = ((stores.cumsum() - ranked) / stores.transform("sum")).sort_index().to_numpy()
    return np.select([takings <= 0, before < 0.8, before < 0.95], ["C", "A", "B"], "C")


def _stakes(lines: pd.DataFrame, problem: Problem, history: History, outlook: Outlook) -> dict[Flag, Floats]:
    """The money at stake on each line, or NaN where the flag is not raised."""
    schedule, shelf, rows = problem.schedule, problem.shelf, problem.rows
    order, suggested, missed = (lines[name].to_numpy() for name in ("order", "suggested", "missed"))
    price, cost = lines["price"].to_numpy(), lines["cost"].to_numpy()
    margin = problem.costs.short
    outlay = np.where(cost > 0, cost, margin)
    every = np.arange(len(rows))
    cover = problem.expected(every, schedule.arrival, schedule.stop)
    to_place = ~schedule.is_placed

    waste = _likely_waste(lines, problem)
    stopped = _has_stopped(history, rows)
    unsold_for_long = stopped & shelf.known & (shelf.units >= 1)
    usual = _usual_rate(history, rows) * (schedule.stop - schedule.arrival)
    promoted = _promoted(outlook, history, rows, schedule.now, schedule.stop)
    change = np.abs(cover - usual)
    surprising = (change > np.maximum(0.6 * usual, 3 * np.sqrt(usual) + 2)) & ~promoted & to_place
    mistyped = order > 3 * np.maximum(suggested, cover) + 2 * problem.packing.smallest
    gap = problem.expected(every, schedule.stop, schedule.next_arrival)
    rounded_away = lines["real_need"].to_numpy() & (order == 0) & lines["edit"].isna().to_numpy() & to_place
    cycle = schedule.next_arrival - schedule.arrival
    old_edit = to_days(lines["edited"], history.end) <= schedule.now - np.maximum(cycle - 1, 2)

    def when(raised: np.ndarray, money: Floats) -> Floats:
        return np.where(raised, money, np.nan)

    return {
        Flag.RUNS_OUT: when(shelf.known & (missed >= np.maximum(1, 0.1 * cover)), missed * margin),
        Flag.WASTE: when(waste >= np.maximum(1, 0.25 * cover), waste * outlay),
        Flag.UNUSUAL: when(surprising | mistyped, np.where(mistyped, order - suggested, change) * outlay),
        Flag.RECOUNT: when((shelf.negative | unsold_for_long) & ~schedule.one_day, cover * outlay),
        Flag.STOPPED: when(stopped & ~unsold_for_long & to_place, np.fmax(usual, cover) * margin),
        Flag.NEW: when(_is_new(history, rows) & to_place, np.maximum(order, cover) * outlay),
        Flag.PROMOTION: when(promoted & to_place & (order > 0), np.fmax(change, 0.25 * cover) * outlay),
        Flag.NO_MARGIN: when((cost >= price) & (price > 0), np.maximum(order, cover) * cost),
        Flag.OLD_EDIT: when(old_edit & (order != suggested), np.abs(order - suggested) * outlay),
        Flag.LATE: when(shelf.late, cover * margin),
        Flag.ROUNDED_AWAY: when(rounded_away, np.minimum(lines["need"].to_numpy(), cover) * margin),
        Flag.SHORT_LIFE: when((gap >= 1) & to_place, gap * margin),
    }


def _likely_waste(lines: pd.DataFrame, problem: Problem) -> Floats:
    """Units that would expire unsold if demand is as expected, leaving out the spare that is meant."""
    schedule, waste = problem.schedule, np.zeros(len(lines))
    line = np.flatnonzero(lines["shelf_life_days"].notna())
    until = np.where(schedule.one_day, schedule.stop, schedule.arrival + schedule.life)[line]
    sells = problem.expected(line, schedule.arrival[line], until)
    order, need, unusable = (lines[name].to_numpy()[line] for name in ("order", "need", "unusable"))
    expiring = np.where(problem.shelf.expires[line] < schedule.stop[line], unusable, 0)
    waste[line] = np.maximum(order - np.maximum(sells, need), 0) + np.minimum(
        expiring, problem.shelf.units[line]
    )
    return waste


def _has_stopped(history: History, rows: Indices) -> np.ndarray:
    """Unsold for too long to be chance, up to the last day on which the store was open."""
    recent = history.status[rows, -history.week :]
    last_open = np.maximum(latest_true(recent < Status.CLOSED)[:, -1], 0)
    return recent[np.arange(len(rows)), last_open] == Status.ZERO_RUN


def _usual_rate(history: History, rows: Indices) -> Floats:
    """Recent demand per day, with closed days as none; NaN if nothing recent is known."""
    recent = slice(-_USUAL_DAYS // history.step_days, None)
    demand = history.demand[rows, recent]
    periods = (~np.isnan(demand) | (history.status[rows, recent] == Status.CLOSED)).sum(axis=1)
    return np.nansum(demand, axis=1) / np.where(periods > 0, periods * history.step_days, np.nan)


def _promoted(outlook: Outlook, history: History, rows: Indices, start: int, stop: Indices) -> np.ndarray:
    if outlook.promo is None:
        return np.zeros(len(rows), dtype=bool)
    first_day = np.arange(len(outlook.dates)) * history.step_days
    covered = (first_day + history.step_days > start) & (first_day < stop[:, None])
    return (outlook.promo[rows] & covered).sum(axis=1) > 0


def _is_new(history: History, rows: Indices) -> np.ndarray:
    """Never sold, or first sold lately. In a short history every item would be."""
    recent = _NEW_DAYS // history.step_days
    if len(history.dates) < 4 * recent:
        return history.items["new"].to_numpy()[rows]
    return np.asarray(~(history.sales[rows, :-recent] > 0).any(axis=1))
