"""Run a model by name and put a distribution around its forecast."""

from importlib import import_module

from forecasting.demand.history import History, Outlook
from forecasting.models.forecast import Forecast
from forecasting.models.interface import Budget
from forecasting.progress import SILENT, Progress

MODELS = {"auto": "moving_average", "wma": "moving_average"}


def forecast_demand(
    history: History, outlook: Outlook, model: str = "auto", progress: Progress = SILENT
) -> Forecast:
    fitted = import_module(f"forecasting.models.{MODELS[model]}").fit(history, Budget(), progress)
    mean = fitted.predict(history, outlook, progress) * outlook.open
    weighed = history.items.weighed.to_numpy()
    return Forecast(outlook.dates, history.step_days, mean, mean + 0.15 * mean**2, 0.2 * mean, weighed, "wma")
