"""The four families of learners. Each serves as the regressor and, on zeros and ones, as the classifier."""

import warnings
from collections.abc import Callable
from typing import Protocol

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import Lasso, LassoCV, Ridge, RidgeCV
from sklearn.model_selection import KFold

from forecasting.array_types import Floats
from forecasting.i18n import tr_later
from forecasting.models.published.shared.forest import grow_forest
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import Progress

LEAST_SQUARES, RIDGE, LASSO, FOREST = FAMILIES = (
    tr_later("Least squares"),
    tr_later("Ridge"),
    tr_later("Lasso"),
    tr_later("Random forest"),
)
_FOLDS = KFold(3, shuffle=True, random_state=0)
_TUNING_ROWS = 15_000
_RIDGE_PENALTIES = np.logspace(-4, 0, 9)  # per row
_SPLIT_SHARES = (0.2, 0.35, 0.6)


class Estimator(Protocol):
    def predict(self, x: Floats) -> Floats: ...


FamilyLearner = Callable[[Sample, Progress], Estimator]


def usual_learner(family: str) -> FamilyLearner:
    """Settings that suit most shops, and a small forest."""
    if family == FOREST:
        return lambda sample, progress: grow_forest(sample, 10, 15, 0.3, 3_000, progress)
    return _linear(family, {LEAST_SQUARES: 0, RIDGE: 0.02, LASSO: 0.005}[family])


def tuned_learner(family: str, sample: Sample, progress: Progress) -> FamilyLearner:
    """Penalties and predictors per split by cross-validation; the paper's 50 trees with leaves of 5."""
    progress.report(0)
    if family == LEAST_SQUARES or np.ptp(sample.y) == 0:
        return usual_learner(family)
    few = sample.at_most(_TUNING_ROWS)
    if family == FOREST:
        share = min(_SPLIT_SHARES, key=lambda share: _forest_error(few, share, progress.part(0, 0)))
        return lambda sample, progress: grow_forest(sample, 50, 5, share, 5_000, progress)
    if family == RIDGE:
        return _linear(family, _fit(RidgeCV(_RIDGE_PENALTIES * len(few)), few).alpha_ / len(few))
    return _linear(family, _fit(LassoCV(alphas=15, cv=_FOLDS, precompute=True), few).alpha_)


def _linear(family: str, penalty: float) -> FamilyLearner:
    def learn(sample: Sample, progress: Progress) -> Estimator:
        progress.report(0)
        if family == LASSO:
            return _fit(Lasso(penalty, precompute=True, tol=1e-3), sample)
        # A trace of a penalty keeps least squares defined where dummies repeat each other.
        return _fit(Ridge(max(penalty, 1e-6) * sample.weights.sum()), sample)

    return learn


def _fit(estimator: Lasso | Ridge, sample: Sample) -> Lasso | Ridge:
    with warnings.catch_warnings():
        # Stopping short among near-equal predictors changes no forecast that matters.
        warnings.simplefilter("ignore", ConvergenceWarning)
        return estimator.fit(sample.x.astype(float), sample.y.astype(float), sample.weights.astype(float))


def _forest_error(sample: Sample, split_share: float, progress: Progress) -> float:
    errors = []
    for inside, outside in _FOLDS.split(sample.x):
        forest, held_out = grow_forest(sample[inside], 10, 5, split_share, 2_000, progress), sample[outside]
        errors.append(held_out.mean((forest.predict(held_out.x) - held_out.y) ** 2))
    return float(np.mean(errors))
