"""All that decides the quantities of some lines."""

from dataclasses import dataclass

from forecasting.array_types import Flags, Floats, Indices
from forecasting.models import Forecast
from forecasting.ordering.costs import Costs
from forecasting.ordering.newsvendor import Packing
from forecasting.ordering.schedule import Schedule
from forecasting.ordering.stock import Stock


@dataclass(frozen=True)
class Problem:
    forecast: Forecast
    rows: Indices  # each line's row in the forecast
    schedule: Schedule
    stock: Stock
    costs: Costs
    packing: Packing
    min_display: Floats
    loss: Floats  # units that will go unrecorded, for each one of demand

    @property
    def weighed(self) -> Flags:
        return self.forecast.weighed[self.rows]

    def expected(self, line: Indices, start: Indices | int, stop: Indices | int) -> Floats:
        return self.forecast.between(self.rows[line], start, stop).mean
