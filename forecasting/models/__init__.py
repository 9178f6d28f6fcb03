"""Forecasting models, all behind one interface, and the distribution around their forecasts."""

from forecasting.models.distribution import Demand
from forecasting.models.forecast import Forecast
from forecasting.models.registry import MODELS
from forecasting.models.run import forecast_demand

__all__ = ["MODELS", "Demand", "Forecast", "forecast_demand"]
