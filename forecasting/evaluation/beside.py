"""The published models' forecasts, to lay beside the one in use."""

from forecasting.demand import History, Outlook
from forecasting.evaluation.backtest import quietly
from forecasting.i18n import tr_later
from forecasting.models import Forecast, forecast_demand
from forecasting.progress import SILENT, Progress

PUBLISHED = {
    "wma": tr_later("Moving average"),
    "pivkin": tr_later("Panel regression"),
    "ensemble": tr_later("Censored ensemble"),
}
_SHARES_OF_WORK = (0, 0.05, 0.2, 1)


def published_forecasts(
    history: History, outlook: Outlook, progress: Progress = SILENT
) -> dict[str, Forecast]:
    """By the keys of PUBLISHED, each as if it were chosen. One that has too little data is left out."""
    forecasts = {
        name: forecast_demand(history, outlook, name, quietly(progress.part(*_SHARES_OF_WORK[at : at + 2])))
        for at, name in enumerate(PUBLISHED)
    }
    return {name: forecast for name, forecast in forecasts.items() if forecast.model == name}
