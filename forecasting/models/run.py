"""Run a model by name and put a distribution around its forecast."""

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.demand.notes import has_only_days
from forecasting.demand.uplifts import demand_factors
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.models.adjustments import by_standing, with_patterns, without_patterns
from forecasting.models.default import fallback
from forecasting.models.forecast import Forecast
from forecasting.models.interface import Budget, Fitted, Model, TooLittleData, Validated
from forecasting.models.newcomers import borrow
from forecasting.models.published.quantiles import quantile_ratios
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
    return forecast_with(MODELS[model].fit, model, history, outlook, progress)


def forecast_with(
    fit: Model, model: str, history: History, outlook: Outlook, progress: Progress = SILENT
) -> Forecast:
    """The same for any model, listed or not. `model` is its name."""
    progress.report(0, tr("Learning from past sales"))
    factors = demand_factors(history, len(outlook.dates))
    history, notes = without_patterns(history, factors), []
    try:
        fitted = fit(history, Budget(outlook=outlook), progress.part(0, 0.7))
    except TooLittleData as reason:
        fit, model = fallback.fit, "fallback"
        fitted = fit(history, Budget(), progress.part(0.7, 0.7))
        instead = tr("The forecast is a simple average of recent sales, with a wider range.")
        notes.append(instead if has_only_days(history) else f"{reason} {instead}")
    progress.report(0.7, tr("Forecasting"))
    mean = borrow(history, fitted.predict(history, outlook, progress.part(0.7, 0.85)))
    mean = (by_standing(history, mean) * outlook.open).astype(np.float32)
    ratios = quantile_ratios(fitted, history, outlook, progress.part(0.85, 0.85))
    progress.report(0.85, tr("Checking how far past forecasts were off"))
    validation, held_out = _past_forecasts(fit, fitted, history, progress.part(0.85, 0.95))
    spread = spread_around(history, outlook, mean, validation, held_out, progress.part(0.95, 1))
    mean, noise, drift = with_patterns(mean, *spread, factors)
    weighed = history.items["weighed"].to_numpy()
    return Forecast(
        outlook.dates, history.step_days, mean, noise, drift, weighed, model, tuple(notes), ratios
    )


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
