"""When each item is ordered, when it arrives, and how long it must last."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.inventory import NEVER
from forecasting.inventory.days import to_days
from forecasting.ordering.shut_days import ShutDays
from forecasting.shop.records import Records
from forecasting.shop.terms import resolve_terms
from forecasting.tables import WEEKDAYS

_ROUND = ["store", "supplier", "order_days", "order_every_days"]  # items that are ordered together
_MOST_ORDERS_SKIPPED = 31


@dataclass(frozen=True)
class Schedule:
    """Days from the forecast origin, per line."""

    now: int  # the order date, or the origin if sales are known beyond it
    next_order: Indices  # the next regular day for ordering, which may be today
    arrival: Indices
    next_arrival: Indices
    stop: Indices  # the first day that this order does not serve
    life: Indices  # days that a delivery keeps, or NEVER
    placed: Floats  # when this round's order was placed, or NaN if it is still to be placed

    @property
    def one_day(self) -> Flags:
        return self.life == 1

    @property
    def is_placed(self) -> Flags:
        return ~np.isnan(self.placed)


class Rhythm:
    """The days on which each of some items may be ordered, and on which it then comes."""

    def __init__(self, terms: pd.DataFrame, origin: pd.Timestamp) -> None:
        self._kind, texts = pd.factorize(terms["order_days"])
        named = np.array([[day in text for day in WEEKDAYS] for text in texts], dtype=bool)
        named = np.roll(named.reshape(-1, 7), -origin.weekday(), axis=1)
        ahead = (np.arange(7)[:, None] + np.arange(7)) % 7
        self._wait = named[:, ahead].argmax(axis=2)  # kinds x weekdays: days until an order day
        self.fixed = named[self._kind].sum(axis=1) > 0
        self.every = terms["order_every_days"].to_numpy().astype(int)
        self._lead, self.delivers = _lead_times(terms, origin)

    def lead(self, day: Indices) -> Indices:
        """The days that an order on `day` takes, when nobody is shut."""
        return self._lead[np.arange(len(day)), day % 7]

    def on_or_after(self, day: Indices | int) -> Indices:
        return day + self._wait[self._kind, day % 7]

    def following(self, day: Indices) -> Indices:
        """The order day after an order on `day`. Named weekdays skip weeks if orders are that far apart."""
        return np.where(self.fixed, self.on_or_after(day + np.maximum(self.every - 6, 1)), day + self.every)


def _lead_times(terms: pd.DataFrame, origin: pd.Timestamp) -> tuple[Indices, Flags]:
    """Lines x 7, with day 0 first: the lead time of an order on that day, and whether goods come on it."""
    days = terms["lead_days"].to_numpy().astype(int)
    lead, delivers = np.repeat(days[:, None], 7, axis=1), np.ones((len(terms), 7), bool)
    routed = np.flatnonzero(terms["delivery_days"] != "")
    routes = terms.iloc[routed].assign(
        paired=lambda own: own["order_days_from"] == own["delivery_days_from"],
        least=lambda own: own["lead_days"].mask(own["lead_days_from"] == "default", 1),
    )
    for route, rows in routes.groupby(["order_days", "delivery_days", "paired", "least"]).indices.items():
        order_days, delivery_days = ([WEEKDAYS.index(day) for day in text.split()] for text in route[:2])
        paired, least = route[2] and len(order_days) == len(delivery_days), int(route[3])
        waits = [min(least + (day - start - least) % 7 for day in delivery_days) for start in range(7)]
        for start, day in zip(order_days, delivery_days, strict=True) if paired else ():
            # The lead time only says in which week that day is. "Mon for Mon" is next Monday, unless it is 0.
            gap = (day - start) % 7 or 7 * bool(least)
            waits[start] = gap + 7 * max((least - gap + 3) // 7, 0)
        lead[routed[rows]], delivers[routed[rows]] = waits, np.isin(range(7), delivery_days)
    return np.roll(lead, -origin.weekday(), axis=1), np.roll(delivers, -origin.weekday(), axis=1)


def make_schedule(
    records: Records, terms: pd.DataFrame, origin: pd.Timestamp, today: int, shut: ShutDays, clock: str = ""
) -> Schedule:
    """`terms` are the lines' resolved terms, with their `store`. `clock` is the time of day, as "14:05"."""

    def comes(order_day: Indices, earliest: Indices | int = -NEVER) -> Indices:
        return shut.first_open(np.maximum(order_day + rhythm.lead(order_day), earliest), rhythm.delivers)

    rhythm, now = Rhythm(terms, origin), max(today, 0)
    cutoffs = records.suppliers[records.suppliers["cutoff"] != ""]
    soonest = today + terms["supplier"].isin(cutoffs["supplier"][cutoffs["cutoff"] < clock]).to_numpy()
    life = terms["shelf_life_days"].fillna(NEVER).to_numpy().astype(int)
    placed, meant_for = _last_orders(records, terms, origin, today)
    last = np.nan_to_num(meant_for, nan=-NEVER).astype(int)
    regular = rhythm.following(last)
    # A manager who comes back more than half-way to the next order is ordering early, not again.
    half_way = last + np.maximum((rhythm.every + 1) // 2, 2)
    is_placed = today < np.where(rhythm.fixed, regular, np.minimum(regular, half_way))

    next_order = rhythm.on_or_after(np.maximum(regular, soonest))
    order_day = np.where(is_placed, last, np.where(rhythm.fixed, next_order, soonest))
    planned = comes(order_day, np.where(is_placed, -NEVER, now))
    # An order that a closure would bring on the same day as this one is no later delivery.
    following = rhythm.following(order_day)
    behind = np.where(is_placed, 0, np.maximum(now - order_day - rhythm.lead(order_day), 0))
    next_arrival = comes(following, following + rhythm.lead(following) + behind)
    for _ in range(_MOST_ORDERS_SKIPPED):
        if not (same := next_arrival <= planned).any():
            break
        following = np.where(same, rhythm.following(following), following)
        next_arrival = np.where(same, comes(following), next_arrival)
    next_arrival = np.maximum(next_arrival, planned + 1)
    on_top = comes(order_day, np.maximum(soonest + rhythm.lead(order_day), now))
    arrival = np.where(is_placed, on_top, planned)
    stop = np.where(life == 1, next_arrival, np.minimum(next_arrival, planned + life))
    return Schedule(
        now,
        next_order,
        arrival,
        next_arrival,
        np.maximum(stop, arrival),
        life,
        np.where(is_placed, placed, np.nan),
    )


def _last_orders(
    records: Records, terms: pd.DataFrame, origin: pd.Timestamp, today: int
) -> tuple[Floats, Floats]:
    """The day on which each line's round was last placed, and the order day for which that was meant."""
    orders = records.deliveries
    placed = to_days(orders["placed"], origin)
    recent = (placed <= today) & (placed > today - terms["order_every_days"].max() - 14)
    orders = orders[
        recent & (orders["status"] != "cancelled") & orders["store"].isin([*terms["store"].unique(), ""])
    ]
    if orders.empty:
        return np.full(len(terms), np.nan), np.full(len(terms), np.nan)
    orders = orders.sort_values(["placed", "due"], ascending=[False, True]).drop_duplicates(["store", "sku"])
    ordered = resolve_terms(records, orders["sku"]).assign(store=orders["store"].to_numpy())
    placed, rhythm = to_days(orders["placed"], origin), Rhythm(ordered, origin)
    order_day = rhythm.on_or_after(placed.astype(int))
    # An order can be placed ahead of the supplier's order day; its due date tells.
    by_due_date = to_days(orders["due"], origin) - rhythm.lead(order_day)
    meant_for = np.fmin(np.fmax(by_due_date, placed), order_day)
    rounds = ordered[_ROUND].assign(placed=placed, meant_for=meant_for)
    # A line that was moved to another supplier for one order says nothing of its usual one's round.
    went_to, usual = orders["supplier"].to_numpy(), rounds["supplier"].to_numpy()
    rounds = rounds[(went_to == usual) | (went_to == "") | (usual == "")]
    rounds = rounds.groupby(_ROUND, as_index=False).max()
    found = terms[_ROUND].merge(rounds, on=_ROUND, how="left")
    return found["placed"].to_numpy(float), found["meant_for"].to_numpy(float)
