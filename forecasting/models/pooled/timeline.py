"""The history and the outlook as periods x items arrays, and running means along them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import group_codes, group_sum
from forecasting.demand.history import History, Outlook, Status


@dataclass(frozen=True)
class Timeline:
    """Arrays are periods x items. Those that can be planned run on through the outlook."""

    dates: pd.DatetimeIndex  # past and future
    week: int
    units: Floats  # 0 where not `known`
    known: Floats  # 1 or 0
    on_shelf: Floats  # `known`, less the stretches in which the item seems to have been absent
    price: Floats | None
    discount: Floats | None
    promo: Flags | None
    groups: dict[
        str, Indices
    ]  # of each item: shop, store, category, sku, aisle (store and category), brand, item

    @property
    def past(self) -> int:
        return len(self.units)

    def periods(self, days: float) -> float:
        return days * self.week / 7

    def pool(self, values: Floats, group: str) -> Floats:
        """Periods x groups: the sum over each group's items."""
        return values if group == "item" else group_sum(values.T, self.groups[group]).T

    def distinct(self, *groups: str) -> list[str]:
        """Those that divide the items in a way of their own, and into more than single items."""
        ways = {self.groups[group].tobytes(): group for group in reversed(groups)}
        return [
            group
            for group in groups
            if group in ways.values() and self.groups[group].max() < self.units.shape[1] - 1
        ]


def lay_timeline(history: History, outlook: Outlook | None = None) -> Timeline:
    """Only hindsight can tell a gap in supply from a run of bad luck, so zeros stay zeros here."""
    outlook = outlook or history.outlook_at(len(history.dates), 0)
    status = history.status
    absent = (status == Status.ZERO_RUN) | (status == Status.NOT_LISTED)
    launched = np.logical_or.accumulate(status < Status.CLOSED, axis=1)
    empty_shelf = (status == Status.SOLD_OUT) & (history.sales == 0)
    known = launched & (status != Status.CLOSED) & (status != Status.NOT_IMPORTED) & ~empty_shelf
    on_shelf = known & ~absent

    def joined(past: np.ndarray | None, future: np.ndarray | None) -> np.ndarray | None:
        return None if past is None or future is None else np.vstack([past.T, future.T])

    price = joined(history.price, outlook.price)
    regular = joined(history.regular_price, outlook.regular_price)
    items = history.items.assign(shop="")
    keys = {name: [name] for name in ("shop", "store", "category", "sku")}
    keys |= {"aisle": ["store", "category"], "brand": ["store", "category", "brand"]}
    return Timeline(
        dates=history.dates.append(outlook.dates),
        week=history.week,
        units=np.ascontiguousarray(np.where(on_shelf, history.demand, 0).T, np.float32),
        known=np.ascontiguousarray(known.T, np.float32),
        on_shelf=np.ascontiguousarray(on_shelf.T, np.float32),
        price=price,
        discount=None if price is None or regular is None else np.nan_to_num(1 - price / regular),
        promo=joined(history.promo, outlook.promo),
        groups={name: group_codes(items, columns) for name, columns in keys.items()}
        | {"item": np.arange(len(items))},
    )


def fading_sum(values: Floats | Flags, half_life: float, stride: int = 1) -> Floats:
    """For each period, the sum of it and of every `stride`-th before it, halving each `half_life` steps."""
    keep = np.float32(0.5 ** (1 / half_life))
    total = values.astype(np.float32, order="C")
    for period in range(stride, len(total)):
        total[period] += keep * total[period - stride]
    return total


def fading_rate(units: Floats | Flags, exposure: Floats, half_life: float) -> Floats:
    """Units per exposure, recent periods counting most. It stands still while nothing is known."""
    rate, weight = fading_sum(units, half_life), fading_sum(exposure, half_life)
    stale = weight < 1e-12
    rate /= np.maximum(weight, 1e-12, out=weight)
    for period in np.flatnonzero(stale[1:].any(axis=1)) + 1:
        np.copyto(rate[period], rate[period - 1], where=stale[period])
    return rate


def periods_since(flags: Flags) -> Floats:
    """Periods since the latest flagged one, itself included; before the first, since the start."""
    place = np.arange(len(flags), dtype=np.float32)[:, None]
    return place - np.maximum.accumulate(np.where(flags, place, np.float32(-1)), axis=0)
