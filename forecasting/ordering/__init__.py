"""Demand distribution + stock + supplier terms -> order lines, each with its reason."""

from forecasting.ordering import wording
from forecasting.ordering.attention import FLAG_LABELS, Flag
from forecasting.ordering.placing import lines_to_place, top_ups
from forecasting.ordering.plan import CSV_COLUMNS, OrderPlan, days_needed, plan_orders, revise_plan
from forecasting.ordering.tuning import tune_buffer
from forecasting.shop.terms import DEFAULT_TERMS, resolve_terms

__all__ = [
    "CSV_COLUMNS",
    "DEFAULT_TERMS",
    "FLAG_LABELS",
    "Flag",
    "OrderPlan",
    "days_needed",
    "lines_to_place",
    "plan_orders",
    "resolve_terms",
    "revise_plan",
    "top_ups",
    "tune_buffer",
    "wording",
]
