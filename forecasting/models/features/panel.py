"""A history and the outlook after it, on one axis of time."""

from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.array_types import Floats, Indices
from forecasting.demand.arrays import group_codes, group_sum, latest_true
from forecasting.demand.calendar import event_share, holiday_table
from forecasting.demand.history import History, Outlook
from forecasting.models.features.observed import absent, observed

_GROUP_KEYS = {name: [name] for name in ("shop", "store", "category", "sku")} | {
    "aisle": ["store", "category"],
    "brand": ["store", "category", "brand"],
}


class DemandPanel:
    """Arrays are items x periods. Those that can be planned run on through the outlook."""

    def __init__(self, history: History, outlook: Outlook | None = None) -> None:
        self.history, self.past, self.week = history, len(history.dates), history.week
        self.dates = history.dates if outlook is None else history.dates.append(outlook.dates)
        self.price, self.regular_price, self.promo = (
            _joined(getattr(history, name), getattr(outlook, name, None), len(self.dates))
            for name in ("price", "regular_price", "promo")
        )

    @cached_property
    def observed(self) -> Floats:
        return observed(self.history).astype(np.float32)

    @cached_property
    def known(self) -> Floats:
        """`observed`, and the zeros of an absence: only hindsight tells those from bad luck."""
        return self.observed + absent(self.history)

    @cached_property
    def units(self) -> Floats:
        return np.where(self.observed, self.history.demand, 0)

    @cached_property
    def last_sale(self) -> Indices:
        """For each past period, the latest one up to it with a sale; 0 before the first."""
        return np.maximum(latest_true(self.units > 0), 0)

    @cached_property
    def discount(self) -> Floats | None:
        return None if self.price is None else np.nan_to_num(1 - self.price / self.regular_price)

    @cached_property
    def holidays(self) -> pd.DataFrame:
        return holiday_table(self.dates, self.history.step_days, **vars(self.history.calendar))

    @cached_property
    def events(self) -> Floats:
        """Stores x periods."""
        history = self.history
        return event_share(history.events, "event", history.stores, self.dates, history.step_days)

    @cached_property
    def groups(self) -> dict[str, Indices]:
        """Each item's group, for each way of grouping them."""
        items = self.history.items.assign(shop="")
        codes = {name: group_codes(items, columns) for name, columns in _GROUP_KEYS.items()}
        return codes | {"item": np.arange(len(items))}

    def periods(self, days: float) -> float:
        return days * self.week / 7

    def pool(self, values: Floats, group: str) -> Floats:
        """Groups x periods: the sum over each group's items."""
        return values if group == "item" else group_sum(values, self.groups[group])

    def distinct(self, *groups: str) -> list[str]:
        """Those that divide the items in a way of their own, and into more than single items."""
        ways = {self.groups[group].tobytes(): group for group in reversed(groups)}
        return [g for g in groups if g in ways.values() and self.groups[g].max() < len(self.units) - 1]


def _joined(past: np.ndarray | None, future: np.ndarray | None, periods: int) -> np.ndarray | None:
    if past is None or past.shape[1] == periods:
        return past
    if future is None:
        future = np.zeros((len(past), periods - past.shape[1]), past.dtype)
    return np.hstack([past, future])
