"""When each item is ordered, when it arrives, and how long it must last."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.inventory import NEVER
from forecasting.inventory.days import to_days
from forecasting.ordering.wording import WEEKDAYS
from forecasting.shop.records import Records
from forecasting.shop.terms import resolve_terms

_ROUND = ["store", "supplier", "order_days", "order_every_days"]  # items that are ordered together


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
    """The days on which each of some items may be ordered."""

    def __init__(self, terms: pd.DataFrame, origin: pd.Timestamp) -> None:
        self._kind, texts = pd.factorize(terms["order_days"])
        named = np.array([[day in text for day in WEEKDAYS] for text in texts], dtype=bool)
        named = np.roll(named.reshape(-1, 7), -origin.weekday(), axis=1)
        ahead = (np.arange(7)[:, None] + np.arange(7)) % 7
        self._wait = named[:, ahead].argmax(axis=2)  # kinds x weekdays: days until an order day
        self.fixed = named[self._kind].sum(axis=1) > 0
        self.every = terms["order_every_days"].to_numpy().astype(int)

    def on_or_after(self, day: Indices | int) -> Indices:
        return day + self._wait[self._kind, day % 7]

    def following(self, day: Indices) -> Indices:
        """The order day after an order on `day`. Named weekdays skip weeks if orders are that far apart."""
        return np.where(self.fixed, self.on_or_after(day + np.maximum(self.every - 6, 1)), day + self.every)


def make_schedule(records: Records, terms: pd.DataFrame, origin: pd.Timestamp, today: int) -> Schedule:
    """`terms` are the lines' resolved terms, with their `store`."""
    rhythm, now = Rhythm(terms, origin), max(today, 0)
    lead = terms["lead_days"].to_numpy().astype(int)
    life = terms["shelf_life_days"].fillna(NEVER).to_numpy().astype(int)
    placed, meant_for = _last_orders(records, terms, origin, today)
    last = np.nan_to_num(meant_for, nan=-NEVER).astype(int)
    regular = rhythm.following(last)
    # A manager who comes back more than half-way to the next order is ordering early, not again.
    half_way = last + np.maximum((rhythm.every + 1) // 2, 2)
    is_placed = today < np.where(rhythm.fixed, regular, np.minimum(regular, half_way))

    next_order = rhythm.on_or_after(np.maximum(regular, today))
    order_day = np.where(is_placed, last, np.where(rhythm.fixed, next_order, today))
    planned = np.where(is_placed, order_day + lead, np.maximum(order_day + lead, now))
    next_arrival = planned + rhythm.following(order_day) - order_day
    arrival = np.maximum(np.maximum(planned, today + lead), now)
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
    placed = to_days(orders["placed"], origin)
    # An order can be placed ahead of the supplier's order day; its due date tells.
    by_due_date = to_days(orders["due"], origin) - ordered["lead_days"].to_numpy()
    meant_for = np.fmin(np.fmax(by_due_date, placed), Rhythm(ordered, origin).on_or_after(placed.astype(int)))
    rounds = ordered[_ROUND].assign(placed=placed, meant_for=meant_for).groupby(_ROUND, as_index=False).max()
    found = terms[_ROUND].merge(rounds, on=_ROUND, how="left")
    return found["placed"].to_numpy(float), found["meant_for"].to_numpy(float)
