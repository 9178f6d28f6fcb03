"""One way of ordering, played day by day: deliveries arrive, sell oldest first, and expire."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.array_types import Floats, Indices
from forecasting.ordering import OrderPlan
from forecasting.shop.records import Records


class Shelf:
    """Starts empty. `sold`, `expired` and `held` (at closing) are items x days from `start`."""

    def __init__(self, items: pd.DataFrame, life: Indices, start: pd.Timestamp, days: int) -> None:
        self._items, self._life, self._start = items[["store", "sku"]], life, start
        self._by_expiry = np.zeros((len(items), days + 1))  # by the last day on sale, or beyond the end
        self._orders = pd.DataFrame({"row": [], "day": [], "units": []}).astype({"row": int, "day": int})
        self.sold, self.expired, self.held = np.zeros((3, len(items), days))

    def as_records(self, records: Records, day: int) -> Records:
        """The shop's records, had it counted this shelf before opening and listed the goods on order."""
        today = self._start + pd.Timedelta(days=day)
        stock = self._items.assign(stock=self._by_expiry.sum(axis=1).round(6), date=today)
        coming = self._orders[self._orders.day >= day]
        deliveries = self._items.iloc[coming.row].assign(
            units=coming.units.to_numpy(),
            due=self._start + pd.to_timedelta(coming.day.to_numpy(), unit="D"),
            status="open",
        )
        return replace(
            records,
            stock=tables.conform(stock, tables.STOCK),
            deliveries=tables.conform(deliveries, tables.DELIVERIES),
            edits=tables.empty(tables.EDITS),
        )

    def place(self, plan: OrderPlan) -> None:
        others = plan.lines[~plan.lines["one_day"]].rename(columns={"arrival": "date"})
        lines = pd.concat([table[["row", "date", "order"]] for table in (others, plan.daily)])
        lines = lines[lines["order"] > 0]
        placed = {"row": lines["row"], "day": (lines["date"] - self._start).dt.days, "units": lines["order"]}
        self._orders = pd.concat([self._orders, pd.DataFrame(placed)], ignore_index=True)

    def trade(self, day: int, demand: Floats) -> None:
        stock = self._by_expiry
        due = self._orders[self._orders.day == day]
        rows = due.row.to_numpy()
        np.add.at(
            stock, (rows, np.minimum(day + self._life[rows] - 1, stock.shape[1] - 1)), due.units.to_numpy()
        )
        running = stock.cumsum(axis=1)
        self.sold[:, day] = np.minimum(demand, running[:, -1])
        stock[:] = np.diff(np.maximum(running - demand[:, None], 0), axis=1, prepend=0)
        self.expired[:, day], stock[:, day] = stock[:, day], 0
        self.held[:, day] = stock.sum(axis=1)
