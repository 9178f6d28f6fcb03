"""The checks of an order line: what is unusual against what, what to do, and the money at stake."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import latest_true
from forecasting.demand.history import History, Outlook, Standing, Status
from forecasting.i18n import tr_later
from forecasting.inventory.days import to_days
from forecasting.ordering.flags import Flag
from forecasting.ordering.problem import Problem

_NEW_DAYS = 14
_USUAL_DAYS = 28
_HALVING_DAYS = 14  # of the chance that a silent item, or an overdue season, comes back
_CHANCE_OF_SECOND_SEASON = 0.5
_STEADY_WEEKLY_UNITS, _STEADY_SHARE = (
    7,
    0.35,
)  # with a sale in this share of periods, a blank week is no chance


@dataclass(frozen=True)
class Finding:
    """Arrays are per line. The `figures` are the values that the `advice` names."""

    flag: Flag
    raised: Flags
    money: Floats
    advice: str
    figures: dict[str, np.ndarray]


def check_lines(
    lines: pd.DataFrame, problem: Problem, history: History, outlook: Outlook
) -> Iterator[Finding]:
    yield from _of_stock(lines, problem, history)
    yield from _of_silence(lines, problem, history)
    yield from _of_season(problem, history)
    yield from _of_order(lines, problem, history, outlook)


def _of_stock(lines: pd.DataFrame, problem: Problem, history: History) -> Iterator[Finding]:
    schedule, stock, margin = problem.schedule, problem.stock, problem.costs.short
    cover = problem.expected(np.arange(len(lines)), schedule.arrival, schedule.stop)
    missed, keeps = lines["missed"].to_numpy(), ~schedule.one_day
    yield Finding(
        Flag.RUNS_OUT,
        stock.known & (missed >= np.maximum(1, 0.1 * cover)),
        missed * np.fmax(lines["price"].to_numpy(), margin),  # customers take their baskets elsewhere too
        tr_later(
            "About {missed} sales will be missed before the delivery on {day}. Get some sooner if you can."
        ),
        {"missed": missed, "day": lines["arrival"].to_numpy()},
    )
    yield Finding(
        Flag.RECOUNT,
        ~np.isnan(stock.expected_count) & ~stock.late,
        np.fmax(cover, 1) * margin,
        tr_later("The count of {count} is far from the {expected} that should have been there. Check it."),
        {"count": stock.last_count, "expected": stock.expected_count},
    )
    yield Finding(
        Flag.RECOUNT,
        stock.oversold & keeps,
        lines["count_worth"].to_numpy(),
        tr_later("More has sold than the last count and the deliveries allow. Count it again."),
        {},
    )
    usual = history.items["usual_rate"].to_numpy()[problem.rows] * (schedule.stop - schedule.arrival)
    stopped = _has_stopped(history, problem.rows) | (_standing(history, problem) == Standing.PROBABLY_OUT)
    yield Finding(
        Flag.RECOUNT,
        stopped & (stock.low >= 1),
        np.fmax(usual, cover) * margin,
        tr_later("None has sold lately, though {stock} should be in stock. See that it is on the shelf."),
        {"stock": stock.units},
    )
    yield Finding(
        Flag.LATE,
        stock.late,
        cover * margin,
        tr_later("The last delivery does not seem to have come. Check with the supplier, and correct it."),
        {},
    )


def _standing(history: History, problem: Problem) -> np.ndarray:
    return history.items["standing"].to_numpy()[problem.rows]


def _of_silence(lines: pd.DataFrame, problem: Problem, history: History) -> Iterator[Finding]:
    schedule, rows, standing = problem.schedule, problem.rows, _standing(history, problem)
    weekly, cycle = 7 * history.items["usual_rate"].to_numpy()[rows], schedule.next_arrival - schedule.arrival
    money, faded = weekly / 7 * cycle * problem.costs.short, _has_faded(lines, problem, history)
    silent = np.flatnonzero(faded | np.isin(standing, (Standing.PROBABLY_OUT, Standing.LONG_OUT)))
    first = np.zeros(len(rows), int)  # period with no sale
    first[silent] = np.minimum(
        latest_true(history.sales[rows[silent]] > 0)[:, -1] + 1, len(history.dates) - 1
    )
    day = (first - len(history.dates)) * history.step_days
    figures = {"day": history.dates.to_numpy("datetime64[s]")[first], "weekly": weekly}
    # A shelf that our own records show to have run out since the last order is no mystery.
    chance = history.sold_out_chance
    ran_out = chance is not None and chance[rows, -history.week :].max(axis=1) > 0.5
    explained = ran_out & (day > schedule.now - 2 * cycle)
    stopped = (standing == Standing.PROBABLY_OUT) & (problem.stock.low < 1) & ~explained & ~schedule.is_placed
    comes_back = history.items["return_chance"].to_numpy()[rows]  # NaN where the shelf is known to be empty
    yield Finding(
        Flag.STOPPED,
        stopped & np.isnan(comes_back),
        money,
        tr_later("It sold {weekly} a week, and has been out since {day}. Ask if the supplier has it."),
        figures,
    )
    yield Finding(
        Flag.STOPPED,
        stopped & ~np.isnan(comes_back),
        money * comes_back,
        tr_later("None has sold since {day}, against {weekly} a week before. Say if it is out or dropped."),
        figures,
    )
    yield Finding(
        Flag.STOPPED,
        faded & ~explained & ~schedule.is_placed & (lines["order"].to_numpy() > 0),
        money,
        tr_later("None has sold since {day}, against {weekly} a week before. Type 0 if it is over."),
        figures,
    )
    # The longer an item is gone, the less the answer is worth, unless its shelf was known to be empty.
    is_awaited = history.status[rows, first] == Status.SOLD_OUT
    yield Finding(
        Flag.LONG_OUT,
        standing == Standing.LONG_OUT,
        money * np.where(is_awaited, 1, _still_likely(day)),
        tr_later("None has sold since {day}, so none is ordered. Say if it is out, dropped or replaced."),
        figures,
    )


def _still_likely(day: Floats | Indices) -> Floats:
    """For what has been due since `day`, which counts from the end of the sales."""
    return 0.5 ** (np.maximum(-day, 0) / _HALVING_DAYS)


def _has_faded(lines: pd.DataFrame, problem: Problem, history: History) -> Flags:
    """A steady seller that sold none last week, though the forecast takes it to be selling."""
    rows = problem.rows
    selling = history.sales[rows, -_USUAL_DAYS // history.step_days :] > 0
    return (
        (_standing(history, problem) == Standing.SELLING)
        & (7 * history.items["usual_rate"].to_numpy()[rows] >= _STEADY_WEEKLY_UNITS)
        & (history.status[rows, -history.week :] < Status.CLOSED).any(axis=1)
        & (lines["sold_last_week"].to_numpy() == 0)
        & (selling.mean(axis=1) >= _STEADY_SHARE)
        & (problem.stock.low < 1)
    )


def _of_season(problem: Problem, history: History) -> Iterator[Finding]:
    items, schedule, standing = (
        history.items.iloc[problem.rows],
        problem.schedule,
        _standing(history, problem),
    )
    weekly, day = 7 * items["usual_rate"].to_numpy(), to_days(items["standing_date"], history.end)
    cycle = schedule.next_arrival - schedule.arrival
    money, to_place = weekly / 7 * cycle * problem.costs.short, ~schedule.is_placed
    when = {"day": items["standing_date"].to_numpy("datetime64[s]")}
    # One order early, so that the supplier can be asked in time.
    soon = (day < schedule.next_arrival + cycle) & to_place
    yield Finding(
        Flag.SEASON_STARTS,
        (standing == Standing.SEASON_STARTS) & soon,
        money,
        tr_later("In earlier years it sold {weekly} a week from about {day}. Check that you want it again."),
        {**when, "weekly": weekly},
    )
    yield Finding(
        Flag.SEASON_MAY_START,
        (standing == Standing.SEASON_MAY_START) & soon,
        money * _CHANCE_OF_SECOND_SEASON * _still_likely(day),
        tr_later("Last year it sold {weekly} a week from about {day}. Type a quantity if you want it again."),
        {**when, "weekly": weekly},
    )
    yield Finding(
        Flag.SEASON_ENDS,
        (standing == Standing.SEASON_ENDS) & (day < schedule.stop) & to_place,
        money,
        tr_later("Its season should end about {day}, so the order stops there. Raise it if you know better."),
        when,
    )


def _of_order(lines: pd.DataFrame, problem: Problem, history: History, outlook: Outlook) -> Iterator[Finding]:
    schedule, rows, costs = problem.schedule, problem.rows, problem.costs
    order, suggested, price, cost = (
        lines[name].to_numpy() for name in ("order", "suggested", "price", "cost")
    )
    margin, every, to_place = costs.short, np.arange(len(rows)), ~schedule.is_placed
    outlay = np.where(cost > 0, cost, margin)
    demand = problem.forecast.between(rows, schedule.arrival, schedule.stop)
    # A forecast that lies between last week and the last month only follows the sales.
    cover, lately = demand.mean, [_usual_demand(history, problem, days) for days in (7, _USUAL_DAYS)]
    usual = np.clip(cover, np.fmin(*lately), np.fmax(*lately))
    # A wrong forecast costs the margin on what is short, or what it takes to keep or bin what is over.
    change = np.abs(cover - usual)
    if_wrong = change * np.where(cover > usual, np.minimum(costs.hold + costs.waste, outlay), margin)
    promoted = _promoted(outlook, history, rows, schedule.now, schedule.stop)
    beyond_chance = change > np.maximum.reduce(
        [0.6 * usual, 3 * np.sqrt(usual) + 2, np.sqrt(demand.variance)]
    )
    new = _is_new(history, rows)
    yield Finding(
        Flag.UNUSUAL,
        beyond_chance
        & ~promoted
        & ~new
        & ~_has_faded(lines, problem, history)
        & (_standing(history, problem) == Standing.SELLING)
        & to_place
        & (order > 0),
        if_wrong,
        tr_later(
            "We expect {expected} to sell, against {usual} lately. Change the order if you know better."
        ),
        {"expected": cover, "usual": usual},
    )
    yield Finding(
        Flag.UNUSUAL,
        (order > 3 * np.maximum(suggested, cover) + 2 * problem.packing.smallest)
        | ((order > 0) & (suggested > 5 * order + 2 * problem.packing.smallest)),
        np.abs(order - suggested) * np.where(order > suggested, outlay, margin),
        tr_later("You typed {typed}, where we suggest {suggested}. Check that it is not a slip."),
        {"typed": order, "suggested": suggested},
    )
    yield Finding(
        Flag.PROMOTION,
        promoted & to_place & (order > 0),
        np.fmax(change, 0.25 * cover) * margin,
        tr_later("With the promotion we expect {expected} to sell. Check that it is going ahead."),
        {"expected": cover},
    )
    yield Finding(
        Flag.NEW,
        new & to_place & (order > 0),
        order * outlay / 2,
        tr_later(
            "It has few sales to go by, so {expected} is a rough guess. Change the order if you know better."
        ),
        {"expected": cover},
    )
    waste = _likely_waste(lines, problem)
    yield Finding(
        Flag.WASTE,
        waste >= np.maximum(1, 0.25 * cover),
        waste * outlay,
        tr_later("About {waste} will expire before they sell. Mark them down, or ask for a smaller pack."),
        {"waste": waste},
    )
    yield Finding(
        Flag.NO_MARGIN,
        (cost >= price) & (price > 0),
        np.maximum(order, cover) * cost,
        tr_later("Each sale loses money. Check that the cost is that of one unit, not of a pack."),
        {},
    )
    cycle = schedule.next_arrival - schedule.arrival
    is_old = to_days(lines["edited"], history.end) <= schedule.now - np.maximum(cycle - 1, 2)
    yield Finding(
        Flag.OLD_EDIT,
        is_old & (order != suggested),
        np.abs(order - suggested) * outlay,
        tr_later(
            "You typed {typed} on {day}, and we now suggest {suggested}. Clear it if it is out of date."
        ),
        {"typed": order, "suggested": suggested, "day": lines["edited"].to_numpy()},
    )
    need = lines["need"].to_numpy()
    yield Finding(
        Flag.ROUNDED_AWAY,
        lines["real_need"].to_numpy() & (order == 0) & lines["edit"].isna().to_numpy() & to_place,
        np.minimum(need, cover) * margin,
        tr_later("You need {need}, but ordering {least} would lose money. Ask for a smaller pack."),
        {"need": need, "least": problem.packing.smallest},
    )
    gap = problem.expected(every, schedule.stop, schedule.next_arrival)
    yield Finding(
        Flag.SHORT_LIFE,
        (gap >= 1) & to_place,
        gap * margin,
        tr_later("It keeps only until {day}, so about {missed} sales will be missed. Order it more often."),
        {"day": lines["cover_until"].to_numpy(), "missed": gap},
    )


def _likely_waste(lines: pd.DataFrame, problem: Problem) -> Floats:
    """Units that would expire unsold if demand is as expected, leaving out the spare that is meant."""
    schedule, waste = problem.schedule, np.zeros(len(lines))
    line = np.flatnonzero(lines["shelf_life_days"].notna())
    until = np.where(schedule.one_day, schedule.stop, schedule.arrival + schedule.life)[line]
    sells = problem.expected(line, schedule.arrival[line], until)
    order, need, unusable = (lines[name].to_numpy()[line] for name in ("order", "need", "unusable"))
    expiring = np.where(lines["some_later"].to_numpy()[line], 0, unusable)
    waste[line] = np.maximum(order - np.maximum(sells, need), 0) + np.minimum(
        expiring, problem.stock.units[line]
    )
    return waste


def _has_stopped(history: History, rows: Indices) -> np.ndarray:
    """Unsold for too long to be chance, up to the last day on which the store was open."""
    recent = history.status[rows, -history.week :]
    last_open = np.maximum(latest_true(recent < Status.CLOSED)[:, -1], 0)
    return recent[np.arange(len(rows)), last_open] == Status.ZERO_RUN


def _usual_demand(history: History, problem: Problem, recent_days: int) -> Floats:
    """Over the order's span, at the recent rate, with closed days as none; NaN if nothing recent is known."""
    rows, days = problem.rows, problem.schedule.stop - problem.schedule.arrival
    recent = slice(-recent_days // history.step_days, None)
    demand = history.demand[rows, recent]
    periods = (~np.isnan(demand) | (history.status[rows, recent] == Status.CLOSED)).sum(axis=1)
    return days * np.nansum(demand, axis=1) / np.where(periods > 0, periods * history.step_days, np.nan)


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
