"""Run a model by name and put a distribution around its forecast."""

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.models.default import fallback
from forecasting.models.forecast import Forecast
from forecasting.models.interface import Budget, Fitted, Model, TooLittleData, Validated
from forecasting.models.newcomers import borrow
from forecasting.models.registry import MODELS
from forecasting.models.uncertainty.spread import spread_around
from forecasting.models.validation.rolling_origin import Validation, plan_validation, validate
from forecasting.progress import SILENT, Progress


def forecast_demand(
    history: History, outlook: Outlook, model: str = "auto", progress: Progress = SILENT
) -> Forecast:
    """With too little data for the model, a simpler one runs, and a note says so."""
    if model not in MODELS:
        remedy = tr("Choose one of {models}.", models=", ".join(MODELS))
        raise InputError("", tr('There is no model called "{model}".', model=model), remedy)
    progress.report(0, tr("Learning from past sales"))
    fit: Model = MODELS[model].fit
    notes = []
    try:
        fitted = fit(history, Budget(), progress.part(0, 0.7))
    except TooLittleData as reason:
        fit, model = fallback.fit, "fallback"
        fitted = fit(history, Budget(), progress.part(0.7, 0.7))
        instead = tr("The forecast is a simple average of recent sales, with a wider range.")
        notes.append(f"{reason} {instead}")
    progress.report(0.7, tr("Forecasting"))
    mean = borrow(history, fitted.predict(history, outlook, progress.part(0.7, 0.85)))
    if model != "auto":  # only the stack learns what a long silence means
        mean = mean * history.items["active"].to_numpy()[:, None]
    mean = (mean * outlook.open).astype(np.float32)
    progress.report(0.85, tr("Checking how far past forecasts were off"))
    validation, held_out = _past_forecasts(fit, fitted, history, progress.part(0.85, 0.95))
    noise, drift = spread_around(history, outlook, mean, validation, held_out, progress.part(0.95, 1))
    weighed = history.items["weighed"].to_numpy()
    return Forecast(outlook.dates, history.step_days, mean, noise, drift, weighed, model, tuple(notes))


def _past_forecasts(
    fit: Model, fitted: Fitted, history: History, progress: Progress
) -> tuple[Validation | None, Floats | None]:
    try:
        validation = plan_validation(history)
        if isinstance(fitted, Validated):
            return validation, fitted.held_out
        return validation, validate(fit, history, validation, progress)
    except TooLittleData:
        return None, None
