"""The few functions that both the window and the command line call."""

from forecasting.workflow.last_forecast import SavedForecast
from forecasting.workflow.listings import (
    comparison_table,
    delivery_table,
    forecast_table,
    promotion_table,
    sales_table,
)
from forecasting.workflow.loose_files import files_in, remarks_on
from forecasting.workflow.steps import (
    ShopForecast,
    forecast_for_order,
    forecast_periods,
    order_from,
    place_all,
    review_last_week,
    revise_order,
)

__all__ = [
    "SavedForecast",
    "ShopForecast",
    "comparison_table",
    "delivery_table",
    "files_in",
    "forecast_for_order",
    "forecast_periods",
    "forecast_table",
    "order_from",
    "place_all",
    "promotion_table",
    "remarks_on",
    "review_last_week",
    "revise_order",
    "sales_table",
]
