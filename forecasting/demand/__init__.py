"""From sales to demand: closed days, sell-outs, bulk sales, promotions and the calendar."""

from forecasting.demand.build import build_history
from forecasting.demand.history import History, Outlook, Standing, Status
from forecasting.demand.items import planned_rows
from forecasting.demand.outlook import build_outlook, periods_before_plan

__all__ = [
    "History",
    "Outlook",
    "Standing",
    "Status",
    "build_history",
    "build_outlook",
    "periods_before_plan",
    "planned_rows",
]
