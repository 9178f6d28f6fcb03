"""The ensemble as a forecaster: split in time, with recent sales among the predictors."""

from dataclasses import replace

from forecasting.demand.history import History
from forecasting.models.interface import Budget
from forecasting.models.published.ensemble.censored import THRESHOLDS, fit_ensemble
from forecasting.models.published.ensemble.predictors import EnsemblePredictors
from forecasting.models.published.shared.direct import Direct, Encoder
from forecasting.models.published.shared.rows import RowPanel
from forecasting.progress import Progress

_MOST_ROWS = 80_000
_VALIDATION_SHARE = 0.2  # the paper's 15 to 60
_USUAL_THRESHOLDS = (0.97,)
_DAYS_FOR_SEASONS = 2 * 364  # with less, a month's dummy would learn one year's accidents


def fit(history: History, budget: Budget, progress: Progress) -> Direct:
    panel = RowPanel(history)
    rows = panel.from_earlier_origins(panel.sample(min(budget.rows, _MOST_ROWS)))
    seasons = len(history.dates) * history.step_days >= _DAYS_FOR_SEASONS
    encoder, sample = Encoder.fit(EnsemblePredictors.of(history, seasons), panel, rows)
    later = rows.latest(_VALIDATION_SHARE)
    thresholds = THRESHOLDS if budget.search else _USUAL_THRESHOLDS
    ensemble = fit_ensemble(sample[~later], sample[later], thresholds, budget.search, progress.part(0, 0.85))
    if budget.search:  # the latest weeks say most about the next, so they must not stay held out
        members = tuple(member.refit(sample, progress.part(0.85, 0.85)) for member in ensemble.members)
        ensemble = replace(ensemble, members=members)
    return Direct(encoder, ensemble.predict)
