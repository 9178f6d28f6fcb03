"""Which lines need a look: what is unusual against what, what to do, and the money at stake."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import latest_true
from forecasting.demand.history import History, Outlook, Status
from forecasting.demand.movements import with_lines
from forecasting.i18n import tr, tr_later
from forecasting.inventory.days import to_days
from forecasting.ordering.flags import Flag
from forecasting.ordering.problem import Problem
from forecasting.ordering.wording import about, day_name

_NEW_DAYS = 14
_USUAL_DAYS = 28


@dataclass(frozen=True)
class _Finding:
    """Arrays are per line. The `figures` are the values that the `advice` names."""

    flag: Flag
    raised: Flags
    money: Floats
    advice: str
    figures: dict[str, np.ndarray]


def flag_lines(
    lines: pd.DataFrame, problem: Problem, history: History, outlook: Outlook, dismissals: pd.DataFrame
) -> pd.DataFrame:
    """`flags`, their labels as `attention` and their `advice`, the weightiest first, and its `at_stake`."""
    is_dismissed = _dismissed(with_lines(dismissals, history.items, problem.rows), problem, history.end)
    ordered, found = ~lines["do_not_order"].to_numpy(), []
    for finding in (*_of_stock(lines, problem, history), *_of_order(lines, problem, history, outlook)):
        for line in np.flatnonzero(finding.raised & ordered & ~is_dismissed(finding.flag)).tolist():
            figures = {name: _shown(values[line]) for name, values in finding.figures.items()}
            found.append(
                (-np.nan_to_num(finding.money[line]), line, finding.flag, tr(finding.advice, **figures))
            )

    flags, at_stake = np.zeros(len(lines), int), np.zeros(len(lines))
    attention, advice = np.full((2, len(lines)), "", object)
    for money, line, flag, text in sorted(found):
        if not flags[line]:
            at_stake[line], attention[line], advice[line] = abs(money), flag.label, text
        elif not flags[line] & flag:
            attention[line], advice[line] = f"{attention[line]}; {flag.label}", f"{advice[line]} {text}"
        flags[line] |= flag
    return pd.DataFrame(
        {"flags": flags, "attention": attention, "advice": advice, "at_stake": at_stake.round(2)}
    )


def _shown(value: np.generic) -> str:
    return day_name(pd.Timestamp(value)) if isinstance(value, np.datetime64) else about(value.item())


def _dismissed(dismissals: pd.DataFrame, problem: Problem, origin: pd.Timestamp) -> Callable[[Flag], Flags]:
    age = problem.schedule.now - to_days(dismissals["date"], origin)
    flags, line = dismissals["flag"].to_numpy(), dismissals["line"].to_numpy()
    return lambda flag: (
        np.bincount(line[(flags == flag) & (age <= flag.quiet_days)], minlength=len(problem.rows)) > 0
    )


def _of_stock(lines: pd.DataFrame, problem: Problem, history: History) -> Iterator[_Finding]:
    schedule, stock, margin = problem.schedule, problem.stock, problem.costs.short
    cover = problem.expected(np.arange(len(lines)), schedule.arrival, schedule.stop)
    missed, keeps = lines["missed"].to_numpy(), ~schedule.one_day
    yield _Finding(
        Flag.RUNS_OUT,
        stock.known & (missed >= np.maximum(1, 0.1 * cover)),
        missed * margin,
        tr_later(
            "About {missed} sales will be missed before the delivery on {day}. Get some sooner if you can."
        ),
        {"missed": missed, "day": lines["arrival"].to_numpy()},
    )
    yield _Finding(
        Flag.RECOUNT,
        ~np.isnan(stock.expected_count) & ~stock.late,
        np.fmax(cover, 1) * margin,
        tr_later("The count of {count} is far from the {expected} that should have been there. Check it."),
        {"count": stock.last_count, "expected": stock.expected_count},
    )
    yield _Finding(
        Flag.RECOUNT,
        stock.oversold & keeps,
        lines["count_worth"].to_numpy(),
        tr_later("More has sold than the last count and the deliveries allow. Count it again."),
        {},
    )
    stopped, usual = _has_stopped(history, problem.rows), _usual_demand(history, problem)
    unsold = stopped & stock.known & (stock.units >= 1)
    yield _Finding(
        Flag.RECOUNT,
        unsold,
        np.fmax(usual, cover) * margin,
        tr_later("None has sold lately, though {stock} should be in stock. See that it is on the shelf."),
        {"stock": stock.units},
    )
    yield _Finding(
        Flag.STOPPED,
        stopped & ~unsold & ~schedule.is_placed,
        np.fmax(usual, cover) * margin,
        tr_later("It usually sells, but none has lately, so it is taken to be sold out. Check the shelf."),
        {},
    )
    yield _Finding(
        Flag.LATE,
        stock.late,
        cover * margin,
        tr_later("The last delivery does not seem to have come. Check with the supplier, and correct it."),
        {},
    )


def _of_order(
    lines: pd.DataFrame, problem: Problem, history: History, outlook: Outlook
) -> Iterator[_Finding]:
    schedule, rows, costs = problem.schedule, problem.rows, problem.costs
    order, suggested, price, cost = (
        lines[name].to_numpy() for name in ("order", "suggested", "price", "cost")
    )
    margin, every, to_place = costs.short, np.arange(len(rows)), ~schedule.is_placed
    outlay = np.where(cost > 0, cost, margin)
    demand = problem.forecast.between(rows, schedule.arrival, schedule.stop)
    cover, usual = demand.mean, _usual_demand(history, problem)
    # A wrong forecast costs the margin on what is short, or what it takes to keep or bin what is over.
    change = np.abs(cover - usual)
    if_wrong = change * np.where(cover > usual, np.minimum(costs.hold + costs.waste, outlay), margin)
    promoted = _promoted(outlook, history, rows, schedule.now, schedule.stop)
    beyond_chance = change > np.maximum.reduce(
        [0.6 * usual, 3 * np.sqrt(usual) + 2, np.sqrt(demand.variance)]
    )
    new = _is_new(history, rows)
    yield _Finding(
        Flag.UNUSUAL,
        beyond_chance & ~promoted & ~new & to_place & (order > 0),
        if_wrong,
        tr_later(
            "We expect {expected} to sell, against {usual} lately. Change the order if you know better."
        ),
        {"expected": cover, "usual": usual},
    )
    yield _Finding(
        Flag.UNUSUAL,
        order > 3 * np.maximum(suggested, cover) + 2 * problem.packing.smallest,
        (order - suggested) * outlay,
        tr_later("You typed {typed}, where we suggest {suggested}. Check that it is not a slip."),
        {"typed": order, "suggested": suggested},
    )
    yield _Finding(
        Flag.PROMOTION,
        promoted & to_place & (order > 0),
        np.fmax(change, 0.25 * cover) * margin,
        tr_later("With the promotion we expect {expected} to sell. Check that it is going ahead."),
        {"expected": cover},
    )
    yield _Finding(
        Flag.NEW,
        new & to_place & (order > 0),
        order * outlay / 2,
        tr_later(
            "It has few sales to go by, so {expected} is a rough guess. Change the order if you know better."
        ),
        {"expected": cover},
    )
    waste = _likely_waste(lines, problem)
    yield _Finding(
        Flag.WASTE,
        waste >= np.maximum(1, 0.25 * cover),
        waste * outlay,
        tr_later("About {waste} will expire before they sell. Mark them down, or ask for a smaller pack."),
        {"waste": waste},
    )
    yield _Finding(
        Flag.NO_MARGIN,
        (cost >= price) & (price > 0),
        np.maximum(order, cover) * cost,
        tr_later("Each sale loses money. Check that the cost is that of one unit, not of a pack."),
        {},
    )
    cycle = schedule.next_arrival - schedule.arrival
    is_old = to_days(lines["edited"], history.end) <= schedule.now - np.maximum(cycle - 1, 2)
    yield _Finding(
        Flag.OLD_EDIT,
        is_old & (order != suggested),
        np.abs(order - suggested) * outlay,
        tr_later(
            "You typed {typed} on {day}, and we now suggest {suggested}. Clear it if it is out of date."
        ),
        {"typed": order, "suggested": suggested, "day": lines["edited"].to_numpy()},
    )
    need = lines["need"].to_numpy()
    yield _Finding(
        Flag.ROUNDED_AWAY,
        lines["real_need"].to_numpy() & (order == 0) & lines["edit"].isna().to_numpy() & to_place,
        np.minimum(need, cover) * margin,
        tr_later("You need {need}, but ordering {least} would lose money. Ask for a smaller pack."),
        {"need": need, "least": problem.packing.smallest},
    )
    gap = problem.expected(every, schedule.stop, schedule.next_arrival)
    yield _Finding(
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


def _usual_demand(history: History, problem: Problem) -> Floats:
    """Over the order's span, at the recent rate, with closed days as none; NaN if nothing recent is known."""
    rows, days = problem.rows, problem.schedule.stop - problem.schedule.arrival
    recent = slice(-_USUAL_DAYS // history.step_days, None)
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
