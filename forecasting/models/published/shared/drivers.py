"""Receipts and the weather. None of it is known in advance, so each has a forecast of its own."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Floats, Indices
from forecasting.demand.arrays import ratio
from forecasting.demand.history import History
from forecasting.i18n import tr_later
from forecasting.models.published.shared import columns
from forecasting.models.published.shared.least_squares import Equation, fit_equation
from forecasting.models.published.shared.rows import LEVEL_PERIODS, RowPanel, TrailingMeans

RECEIPTS = tr_later("Receipts (share above usual)")
TEMPERATURE = tr_later("Temperature (degrees above usual)")
_LAGS = {1: (1, 2, 3, 7, 14), 7: (1, 2, 3)}
_FEWEST_PERIODS = 28


@dataclass(frozen=True)
class Driver:
    """An autoregression, stores pooled, of the departure from the weeks that set an item's level."""

    name: str  # RECEIPTS, TEMPERATURE or a key of `History.weather`
    equation: Equation

    def actual(self, panel: RowPanel) -> Floats:
        """Stores x periods, with zero for unknown."""
        past = np.nan_to_num(_departures(panel.history, self.name))
        return np.pad(past, ((0, 0), (0, len(panel.dates) - panel.past)))

    def expected(self, panel: RowPanel) -> Floats:
        """Stores x periods: the past as forecast one period before, and the outlook from the origin."""
        series = self.actual(panel)
        stores = np.arange(len(series))
        for period in range(panel.past, len(panel.dates)):
            series[:, period] = self._predict(panel, series, stores, np.full(len(stores), period))
        return self._predict(panel, series, *np.indices(series.shape).reshape(2, -1)).reshape(series.shape)

    def _predict(self, panel: RowPanel, series: Floats, store: Indices, period: Indices) -> Floats:
        return self.equation.predict(_predictors(panel, self.name, series, store, period), len(store))


def fit_drivers(panel: RowPanel, names: tuple[str, ...], until: int, with_errors: bool) -> tuple[Driver, ...]:
    """Those that the shop has, fitted on the periods before `until`."""
    drivers = []
    for name in names:
        series = _departures(panel.history, name)
        store, period = np.nonzero(~np.isnan(series[:, :until]))
        if len(np.unique(period)) >= _FEWEST_PERIODS:
            predictors = _predictors(panel, name, np.nan_to_num(series), store, period)
            # A holiday seen once must count: the regression credits its sales to that day's receipts.
            weights = np.ones(len(store))
            equation = fit_equation(predictors, series[store, period], weights, with_errors, fewest_cases=1)
            drivers.append(Driver(name, equation))
    return tuple(drivers)


def _departures(history: History, name: str) -> Floats:
    values = {RECEIPTS: history.receipts, TEMPERATURE: history.temperature, **history.weather}[name]
    if values is None:
        return np.full(history.closed.shape, np.nan)
    if name == RECEIPTS:
        values = np.where(history.closed | ~history.exact, np.nan, values)
    store, period = np.arange(len(values))[:, None], np.arange(values.shape[1])
    usual = TrailingMeans(values).mean(store, period, LEVEL_PERIODS[history.step_days], np.nan)
    return ratio(values, usual) - 1 if name == RECEIPTS else values - usual


def _predictors(
    panel: RowPanel, name: str, series: Floats, store: Indices, period: Indices
) -> columns.NamedColumns:
    lags = {
        f"Lag {lag}": np.where(period >= lag, series[store, np.maximum(period - lag, 0)], 0)
        for lag in _LAGS[panel.history.step_days]
    }
    if name != RECEIPTS:
        return lags
    return lags | columns.weekdays(panel, period) | columns.holidays(panel, store, period, by_name=True)
