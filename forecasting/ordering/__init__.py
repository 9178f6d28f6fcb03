"""Demand distribution + stock + supplier terms -> order lines, each with its reason."""

from forecasting.ordering.budget import Cut, cut_to_budget, order_value
from forecasting.ordering.counting import COUNT_COLUMNS, items_to_count
from forecasting.ordering.flags import Flag
from forecasting.ordering.placing import lines_to_place, top_ups
from forecasting.ordering.plan import CSV_COLUMNS, OrderPlan, days_needed, plan_orders, revise_plan
from forecasting.ordering.tuning import tune_buffer
from forecasting.shop.terms import DEFAULT_TERMS, resolve_terms

__all__ = [
    "COUNT_COLUMNS",
    "CSV_COLUMNS",
    "DEFAULT_TERMS",
    "Cut",
    "Flag",
    "OrderPlan",
    "cut_to_budget",
    "days_needed",
    "items_to_count",
    "lines_to_place",
    "order_value",
    "plan_orders",
    "resolve_terms",
    "revise_plan",
    "top_ups",
    "tune_buffer",
]
