"""What the four families have in common: their predictors, their tuning, and their use as forecasters."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.models.interface import Budget
from forecasting.models.published.quantiles import LEVELS
from forecasting.models.published.shared import columns
from forecasting.models.published.shared.columns import NamedColumns
from forecasting.models.published.shared.direct import Encoder
from forecasting.models.published.shared.drivers import TEMPERATURE, Driver, fit_drivers
from forecasting.models.published.shared.rows import RowPanel, Rows
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import Progress

Levels = tuple[float, ...]
Quantiles = Callable[[Floats], Floats]  # rows x predictors -> levels x rows

LAGS = (1, 2, 3, 4, 7, 14, 21)
_LEVELS_FOR_MEAN = (0.35, 0.67, 0.9)
_MOST_ROWS = 60_000
_TUNING_ROWS, _FOLDS = 5_000, 5


def quantile_loss(shortfall: Floats, level: Floats | float) -> Floats:
    """A unit too few costs `level`, and one too many the rest. At 0.5 it is half the absolute error."""
    return np.maximum(level * shortfall, (level - 1) * shortfall)


@dataclass(frozen=True)
class Family:
    name: str  # marked with `tr_later`
    learn: Callable[[Sample, Levels, float, Progress], Quantiles]  # the number is one of `settings`
    settings: tuple[float, ...]  # the usual one first

    def tune(self, sample: Sample, level: float, progress: Progress) -> float:
        """The setting that loses least in cross-validation."""
        sample = sample.at_most(_TUNING_ROWS)
        fold = np.random.default_rng(0).permutation(len(sample)) % _FOLDS
        losses = np.zeros((len(self.settings), _FOLDS))
        for done, (trial, left_out) in enumerate(np.ndindex(losses.shape)):
            part = progress.part(done / losses.size, (done + 1) / losses.size)
            training, test = sample[fold != left_out], sample[fold == left_out]
            order = np.maximum(self.learn(training, (level,), self.settings[trial], part)(test.x)[0], 0)
            losses[trial, left_out] = test.weights @ quantile_loss(test.y - order, level)
        return self.settings[int(losses.sum(axis=1).argmin())]

    def fit(self, history: History, budget: Budget, progress: Progress) -> "QuantileForecaster":
        """Expected demand is a mix of three quantiles and the item's level, weighted on the latest rows."""
        panel = RowPanel(history)
        rows = panel.from_earlier_origins(panel.sample(min(budget.rows, _MOST_ROWS)))
        encoder, sample = Encoder.fit(QuantilePredictors.of(panel, panel.past), panel, rows)
        latest = rows.latest(0.2)
        earlier, later = sample[~latest], sample[latest]
        setting = self.settings[0]
        if budget.search:
            setting = self.tune(earlier, _LEVELS_FOR_MEAN[1], progress.part(0, 0.3))
        held_out = _with_level(
            self.learn(earlier, _LEVELS_FOR_MEAN, setting, progress.part(0.3, 0.55))(later.x)
        )
        root = np.sqrt(later.weights)
        shares = nnls((held_out * root).T, later.y * root)[0]
        return QuantileForecaster(
            encoder, self.learn(sample, LEVELS, setting, progress.part(0.55, 1)), shares
        )


@dataclass(frozen=True)
class QuantileForecaster:
    encoder: Encoder
    quantiles: Quantiles  # at LEVELS
    shares: Floats  # of _LEVELS_FOR_MEAN and the item's level, in the expected demand

    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        return self.mean_and_quantiles(history, outlook, progress)[0]

    def mean_and_quantiles(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        panel = RowPanel(history, outlook)
        figures = self.encoder.apply(self._with_mean, panel, panel.rows_ahead(), progress)
        return np.stack([panel.as_forecast(each) for each in figures])

    def _with_mean(self, x: Floats) -> Floats:
        quantiles = self.quantiles(x)
        return np.vstack([self.shares @ _with_level(quantiles[np.isin(LEVELS, _LEVELS_FOR_MEAN)]), quantiles])


def _with_level(quantiles: Floats) -> Floats:
    """Every quantile of a slow seller may be zero, and its mean is not."""
    return np.vstack([np.maximum(quantiles, 0), np.ones(quantiles.shape[1])])


@dataclass(frozen=True)
class QuantilePredictors:
    categories: NamedColumns  # by item
    weather: tuple[Driver, ...]

    @classmethod
    def of(cls, panel: RowPanel, until: int) -> "QuantilePredictors":
        categories = columns.dummies("Category: {name}", panel.history.items.category)
        return cls(
            categories, fit_drivers(panel, (TEMPERATURE, *panel.history.weather), until, with_errors=False)
        )

    def __call__(self, panel: RowPanel, rows: Rows, level: Floats) -> NamedColumns:
        history, store = panel.history, panel.history.store_of[rows.item]
        sales = {f"Lag {lag}": _lag(panel, rows, lag, level) for lag in LAGS}
        for weeks in (1, 2, 3):
            sales[f"Mean of {weeks}"] = panel.means.mean(rows.item, rows.origin, weeks * history.week, level)
        known = {name: np.minimum(values / level, 10) for name, values in sales.items()}
        known |= {"Log level": np.log(level), "Periods ahead": rows.period - rows.origin}
        known |= columns.weekdays(panel, rows.period) | columns.holidays(panel, store, rows.period, False)
        known["Day of month"] = panel.dates.day.to_numpy()[rows.period]
        known |= {driver.name: driver.expected(panel)[store, rows.period] for driver in self.weather}
        if panel.price is not None:
            known["Log price"] = columns.log_price_change(panel, rows)
        if panel.promo is not None:
            known["Promotion"] = panel.promo[rows.item, rows.period]
        return known | columns.at(self.categories, rows.item)


def _lag(panel: RowPanel, rows: Rows, lag: int, level: Floats) -> Floats:
    """Counted back from the origin, except that whole weeks of days keep to the row's weekday."""
    if panel.history.step_days == 1 and lag % 7 == 0:
        return columns.same_weekday(panel, rows, lag // 7, level)
    return panel.demand_at(rows.item, rows.origin - lag, level)
