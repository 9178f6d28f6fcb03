"""The few functions that both the window and the command line call."""

from forecasting.workflow.last_forecast import load_forecast, save_forecast
from forecasting.workflow.listings import comparison_table, forecast_table, promotion_table, sales_table
from forecasting.workflow.loose_files import files_in, remarks_on
from forecasting.workflow.steps import (
    ShopForecast,
    forecast_for_order,
    forecast_periods,
    order_from,
    revise_order,
)

__all__ = [
    "ShopForecast",
    "comparison_table",
    "files_in",
    "forecast_for_order",
    "forecast_periods",
    "forecast_table",
    "load_forecast",
    "order_from",
    "promotion_table",
    "remarks_on",
    "revise_order",
    "sales_table",
    "save_forecast",
]
