"""One way of ordering, played day by day on a shelf of its own."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.array_types import Floats, Indices
from forecasting.inventory import Shelf
from forecasting.ordering import OrderPlan
from forecasting.shop.records import Records


class PlayedShelf:
    """Starts empty. `sold`, `expired` and `held` (at closing) are items x days from `start`."""

    def __init__(self, items: pd.DataFrame, life: Indices, start: pd.Timestamp, days: int) -> None:
        self._items, self._life, self._start = items[["store", "sku"]], life, start
        self._shelf = Shelf(len(items), days)
        self._orders = pd.DataFrame({"row": [], "day": [], "units": []}).astype({"row": int, "day": int})
        self.sold, self.expired, self.held = np.zeros((3, len(items), days))

    def as_records(self, records: Records, day: int) -> Records:
        """The shop's records, had it counted this shelf before opening and listed the goods on order."""
        today = self._start + pd.Timedelta(days=day)
        stock = self._items.assign(stock=self._shelf.stock.round(6), date=today)
        coming = self._orders[self._orders.day >= day]
        deliveries = self._items.iloc[coming.row].assign(
            units=coming.units.to_numpy(),
            due=self._start + pd.to_timedelta(coming.day.to_numpy(), unit="D"),
            status="open",
        )
        unused = {
            name: getattr(records, name)[:0] for name in ("earlier_counts", "waste", "unconfirmed", "edits")
        }
        return replace(
            records,
            stock=tables.conform(stock, tables.COUNTS),
            deliveries=tables.conform(deliveries, tables.DELIVERIES),
            **unused,
        )

    def place(self, plan: OrderPlan) -> None:
        others = plan.lines[~plan.lines["one_day"]].rename(columns={"arrival": "date"})
        lines = pd.concat([table[["row", "date", "order"]] for table in (others, plan.daily)])
        lines = lines[lines["order"] > 0]
        row, units = lines["row"].to_numpy(), lines["order"].to_numpy()
        day = (lines["date"] - self._start).dt.days.to_numpy()
        self._shelf.expect(row, day, units, day + self._life[row] - 1)
        placed = pd.DataFrame({"row": row, "day": day, "units": units})
        self._orders = pd.concat([self._orders, placed], ignore_index=True)

    def trade(self, day: int, demand: Floats) -> None:
        self.sold[:, day], self.expired[:, day] = self._shelf.trade(demand)
        self.held[:, day] = self._shelf.stock
