"""Run a model by name and put a distribution around its forecast."""

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.errors import InputError
from forecasting.models import cautious
from forecasting.models.forecast import Forecast
from forecasting.models.interface import Budget, Fitted, Model, Rehearsed, TooLittleData
from forecasting.models.newcomers import borrow
from forecasting.models.registry import MODELS
from forecasting.models.rehearsal import Rehearsal, plan_rehearsal, rehearse
from forecasting.models.spread import spread_around
from forecasting.progress import SILENT, Progress


def forecast_demand(
    history: History, outlook: Outlook, model: str = "auto", progress: Progress = SILENT
) -> Forecast:
    """With too little data for the model, a simpler one runs, and a note says so."""
    if model not in MODELS:
        raise InputError("", f'There is no model called "{model}".', f"Choose one of {', '.join(MODELS)}.")
    progress.report(0, "Learning from past sales")
    fit: Model = MODELS[model].fit
    notes = []
    try:
        fitted = fit(history, Budget(), progress.part(0, 0.7))
    except TooLittleData as reason:
        fit, model = cautious.fit, "cautious"
        fitted = fit(history, Budget(), progress.part(0.7, 0.7))
        notes.append(f"{reason} The forecast is a simple average of recent sales, with a wider range.")
    progress.report(0.7, "Forecasting")
    mean = borrow(history, fitted.predict(history, outlook, progress.part(0.7, 0.85)))
    if (
        model != "auto"
    ):  # only the stack learns what a long silence means; the others would recall better days
        mean = mean * history.items["active"].to_numpy()[:, None]
    mean = (mean * outlook.open).astype(np.float32)
    progress.report(0.85, "Checking how far past forecasts were off")
    rehearsal, rehearsed = _past_forecasts(fit, fitted, history, progress.part(0.85, 0.95))
    noise, drift = spread_around(history, outlook, mean, rehearsal, rehearsed, progress.part(0.95, 1))
    weighed = history.items["weighed"].to_numpy()
    return Forecast(outlook.dates, history.step_days, mean, noise, drift, weighed, model, tuple(notes))


def _past_forecasts(
    fit: Model, fitted: Fitted, history: History, progress: Progress
) -> tuple[Rehearsal | None, Floats | None]:
    try:
        rehearsal = plan_rehearsal(history)
        if isinstance(fitted, Rehearsed):
            return rehearsal, fitted.rehearsed
        return rehearsal, rehearse(fit, history, rehearsal, progress)
    except TooLittleData:
        return None, None
