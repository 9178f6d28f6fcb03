"""What to make of an item that has fallen silent: out of stock, out of season, or dropped."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.absences import LONGEST_SELL_OUT_DAYS
from forecasting.demand.arrays import latest_true, ratio, spells
from forecasting.demand.episodes import Totals
from forecasting.demand.grid import Grid
from forecasting.demand.history import History, Standing, Status
from forecasting.demand.movements import per_line, with_lines
from forecasting.demand.overrides import Overrides
from forecasting.demand.sell_outs import SellOuts
from forecasting.inventory.days import to_days
from forecasting.shop.records import Records

_LONGEST_KNOWN_WAIT_DAYS = 63  # where the till or the books show the shelf empty all along
_ASKED_FOR_DAYS = 91  # after which an unanswered item is taken to be dropped
_LONGEST_WAIT_DAYS = 182  # for an item that is said to be out, or that has stock
_USUAL_DAYS = 56
_RETURN_DAYS = 14
_PRIOR_SILENCES, _PRIOR_RETURNS = 2, 1.5  # what a shop with no past is taken to have seen


@dataclass(frozen=True)
class Silences:
    """Per item: the time since its last sale."""

    start: Indices  # the period after that sale
    stopped: Flags  # for too long to be chance, or with its shelf shown empty
    empty: Flags  # a count, the till, the books or the manager say that there is none
    stocked: Flags  # they say that there is some
    patience: Indices  # days for which it is ordered as usual
    dropped: Flags  # by the manager


def find_silences(
    records: Records,
    items: pd.DataFrame,
    grid: Grid,
    status: np.ndarray,
    overrides: Overrides,
    inferred: SellOuts,
) -> Silences:
    every, step, periods = np.arange(len(items)), grid.step_days, len(grid.dates)
    start = latest_true(grid.units > 0)[:, -1] + 1
    latest = np.maximum(latest_true((status != Status.CLOSED) & (status != Status.NOT_IMPORTED))[:, -1], 0)
    silent, last = (start > 0) & (start <= latest), status[every, latest]
    shown_empty = silent & (status[every, np.minimum(start, periods - 1)] == Status.SOLD_OUT)
    shown_empty = (shown_empty & (last == Status.NOT_LISTED)) | (silent & (last == Status.SOLD_OUT))
    unlikely = silent & ((last == Status.ZERO_RUN) | (last == Status.NOT_LISTED))
    # A slow seller may well wait a week or two for its next customer, full shelf or not.
    missed = _rate_before(grid.units, status, start, step) * (latest + 1 - start)

    counts = with_lines(records.stock.dropna(subset="stock"), items, every)
    count = per_line(counts, counts["stock"], len(items))
    current = ~(per_line(counts, to_days(counts["date"], grid.dates[0]), len(items)) < start * step)
    believed = np.full(len(items), np.nan) if inferred.chance is None else inferred.chance[every, latest]
    answer = overrides.latest_since(np.maximum(start - 1, 0), ("sold_out", "dropped", "as_sold"))
    said_out = silent & (answer == "sold_out")
    empty = shown_empty | said_out | (unlikely & current & (count <= 0))
    patience = np.select(
        [inferred.starved, said_out, shown_empty],
        [periods * step, _LONGEST_WAIT_DAYS, _LONGEST_KNOWN_WAIT_DAYS],
        LONGEST_SELL_OUT_DAYS,
    )
    stocked = ~empty & ((current & (count > 0)) | (believed < 0.5))
    stopped = unlikely | said_out | (shown_empty & ((missed > 7) | inferred.starved))
    return Silences(start, stopped, empty, stocked, patience, answer == "dropped")


def mark_empty_shelves(status: np.ndarray, silences: Silences, step_days: int) -> None:
    """An item that stopped dead with none in stock has been sold out since, so its level stands."""
    periods = status.shape[1]
    rows = np.flatnonzero(silences.empty & ((periods - silences.start) * step_days <= silences.patience))
    traded = (status[rows] != Status.CLOSED) & (status[rows] != Status.NOT_IMPORTED)
    since = np.arange(periods) >= silences.start[rows, None]
    status[rows] = np.where(since & traded, Status.SOLD_OUT, status[rows])


def judge_items(history: History, silences: Silences, seasons: pd.DataFrame, wanted: Flags) -> pd.DataFrame:
    """The columns standing, standing_date, usual_rate, return_chance and active of `History.items`.

    `wanted` marks the new items that are planned, or are to sell like another.
    """
    step, start, starved = history.step_days, silences.start, history.items["starved"].to_numpy()
    traded = (history.status != Status.CLOSED) & (history.status != Status.NOT_IMPORTED)
    # Weeks in which the store itself was shut or lost say nothing about the item.
    days = (latest_true(traded)[:, -1] + 1 - start) * step
    by_season = seasons["standing"].to_numpy()
    by_season = np.where(starved & (by_season == Standing.SEASON_MAY_START), Standing.SELLING, by_season)
    ended = by_season == Standing.SEASON_ENDS
    waiting = silences.stopped & ~silences.stocked
    cases = {
        Standing.DROPPED: silences.dropped | ((start == 0) & ~wanted),
        **{code: by_season == code for code in (Standing.SEASON_STARTS, Standing.SEASON_MAY_START)},
        Standing.OFF_SEASON: by_season == Standing.OFF_SEASON,
        Standing.SEASON_ENDS: ended,
        Standing.PROBABLY_OUT: waiting & (days <= silences.patience),
        Standing.LONG_OUT: waiting & (days <= silences.patience + _ASKED_FOR_DAYS),
        Standing.SELLING: (start == 0) | (~waiting & (days <= _LONGEST_WAIT_DAYS)),
    }
    standing = np.select(list(cases.values()), list(cases), Standing.DROPPED).astype(np.int8)
    is_out = (standing == Standing.PROBABLY_OUT) | (standing == Standing.LONG_OUT)
    dated = np.isin(standing, (Standing.SEASON_STARTS, Standing.SEASON_MAY_START, Standing.SEASON_ENDS))
    day = np.where(is_out, start * step, seasons["period"] * step + ended * (step - 1))
    rate = np.where(
        dated, seasons["rate"], _rate_before(np.nan_to_num(history.demand), history.status, start, step)
    )
    unknown = (standing == Standing.PROBABLY_OUT) & ~silences.empty
    return pd.DataFrame(
        {
            "standing": standing,
            "standing_date": (history.dates[0] + pd.to_timedelta(day, unit="D")).where(is_out | dated),
            "usual_rate": rate / step,
            "return_chance": np.where(unknown, _return_chance(history, days // step), np.nan),
            "active": (standing != Standing.DROPPED) & (standing != Standing.OFF_SEASON),
        }
    )


def _rate_before(units: Floats, status: np.ndarray, start: Indices, step: int) -> Floats:
    """Units a period on the shelf, over the weeks up to each item's last sale."""
    periods = np.maximum(start[:, None] - 1 - np.arange(_USUAL_DAYS // step), -1)
    units, status = (np.take_along_axis(values, periods, axis=1) for values in (units, status))
    on_shelf = (periods >= 0) & ((status == Status.SEEN) | (units > 0))
    return ratio((units * on_shelf).sum(axis=1), on_shelf.sum(axis=1), 0)


def _return_chance(history: History, age: Indices) -> Floats:
    """Of the shop's earlier silences that reached each `age`, the share that ended within two weeks more."""
    status, soon = history.status, _RETURN_DAYS // history.step_days
    row, start, stop = spells(~(history.sales > 0))
    unlikely = Totals((status == Status.ZERO_RUN) | (status == Status.NOT_LISTED))(row, start, stop) > 0
    length, ended = (stop - start)[unlikely & (start > 0)], (stop < status.shape[1])[unlikely & (start > 0)]
    closed, still_open = np.sort(length[ended]), np.sort(length[~ended])
    back = np.searchsorted(closed, age + soon, "right") - np.searchsorted(closed, age)
    longer = sum(len(each) - np.searchsorted(each, age + soon, "right") for each in (closed, still_open))
    return (back + _PRIOR_RETURNS) / (back + longer + _PRIOR_SILENCES)
