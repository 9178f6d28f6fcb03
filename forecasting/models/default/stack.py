"""The default model: the others mixed, by weights fitted on the shop's own latest weeks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.i18n import tr
from forecasting.models.default import learners
from forecasting.models.default.sampling import draw_training_rows
from forecasting.models.features.baseline import Queries
from forecasting.models.features.build import build_features
from forecasting.models.features.observed import targets
from forecasting.models.features.panel import DemandPanel
from forecasting.models.features.table import FeatureTable
from forecasting.models.interface import Budget, Fitted, Model, TooLittleData
from forecasting.models.published import ensemble, moving_average, pivkin
from forecasting.models.published.shared.least_squares import convex_weights
from forecasting.models.threads import side_by_side
from forecasting.models.validation.rolling_origin import QUICK, Validation, plan_validation, validate
from forecasting.progress import Progress


class _Member(NamedTuple):
    learner: learners.Learner
    usual_weight: float  # a few held-out weeks are a noisy judge, so fitted weights are drawn towards it
    reads_offers: bool = False


_FALLBACK = "recent average"
_POOLED = {
    "poisson trees": _Member(learners.fit_poisson_trees, 0.35, reads_offers=True),
    "tweedie trees": _Member(learners.fit_tweedie_trees, 0.35, reads_offers=True),
    "linear": _Member(learners.fit_linear, 0.12),
    "seasonal average": _Member(lambda table, units, progress: learners.seasonal_average, 0.18),
    _FALLBACK: _Member(lambda table, units, progress: learners.recent_average, 0),
}
_PUBLISHED: Mapping[str, Model] = {"ensemble": ensemble.fit, "pivkin": pivkin.fit, "wma": moving_average.fit}
_TRUST_IN_HELD_OUT = 0.3
_LEAST_WEIGHT = 0.02  # a member with less is not worth its time
_WEEKS_FOR_HALF_TRUST, _SALES_FOR_HALF_TRUST = 11, 600
_LEAST_EXPERIENCE = 0.15
_MOST_ROWS = 100_000
_FEWEST_ROWS = 600


@dataclass(frozen=True)
class Stack:
    weights: Mapping[str, float]
    pooled: Mapping[str, learners.Learned]
    published: Mapping[str, Fitted]
    held_out: Floats  # the mix's own forecasts of the held-out weeks

    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        items, horizon = len(history.items), len(outlook.dates)
        panel = DemandPanel(history, outlook)
        table = build_features(panel, Queries.ahead(panel), progress.part(0, 0.5))
        jobs = {name: partial(_predict, learned, table) for name, learned in self.pooled.items()}
        jobs |= {name: partial(fitted.predict, history, outlook) for name, fitted in self.published.items()}
        forecasts = side_by_side(jobs, progress.part(0.5, 1))
        return _mix(self.weights, {name: each.reshape(items, horizon) for name, each in forecasts.items()})


def fit(history: History, budget: Budget, progress: Progress) -> Stack:
    validation, target = plan_validation(history), targets(history)
    experience = _experience(history, target)
    panel = DemandPanel(history)
    training = draw_training_rows(panel, target, panel.past, min(budget.rows, _MOST_ROWS))
    units = target[training.item, training.origin + training.lead]
    early = np.flatnonzero(training.origin + training.lead < validation.start)
    if len(early) < _FEWEST_ROWS or not units[early].any() or experience < _LEAST_EXPERIENCE:
        raise TooLittleData(tr("There are too few sales yet to learn this shop's patterns."))
    early = early[:: 1 + 2 * len(early) // _MOST_ROWS]
    table = build_features(panel, _joined(training, validation), progress.part(0, 0.15))
    train, test = table.take(slice(len(training))), table.take(slice(len(training), None))

    def hold_out(learner: learners.Learner, progress: Progress) -> Floats:
        learned = learner(train.take(early), units[early], progress.part(0, 0.8))
        return _predict(learned, test, progress.part(0.8, 1)).reshape(len(validation.rows), -1)

    jobs = {name: partial(hold_out, member.learner) for name, member in _POOLED.items()}
    jobs |= {name: partial(validate, model, history, validation) for name, model in _PUBLISHED.items()}
    held_out = side_by_side(jobs, progress.part(0.15, 0.6))
    actual = target[validation.rows[:, None], validation.period]
    weights = _weigh(held_out, actual, validation, experience, _promoted_share(history))

    fits: dict[str, Callable] = {name: partial(each.learner, train, units) for name, each in _POOLED.items()}
    fits |= {name: partial(model, history, QUICK) for name, model in _PUBLISHED.items()}
    fitted = side_by_side({name: fits[name] for name in weights}, progress.part(0.6, 1))
    total = sum(weights[name] for name in fitted)
    weights = {name: weights[name] / total for name in fitted}
    return Stack(
        weights,
        pooled={name: each for name, each in fitted.items() if name in _POOLED},
        published={name: each for name, each in fitted.items() if name in _PUBLISHED},
        held_out=_mix(weights, held_out),
    )


def _mix(weights: Mapping[str, float], forecasts: Mapping[str, Floats]) -> Floats:
    return np.sum([weight * forecasts[name] for name, weight in weights.items()], axis=0, dtype=np.float32)


def _joined(training: Queries, validation: Validation) -> Queries:
    items, columns = len(validation.rows), len(validation.lead)
    return Queries(
        np.concatenate([training.item, np.repeat(validation.rows, columns)]),
        np.concatenate([training.origin, np.tile(validation.origin, items)]),
        np.concatenate([training.lead, np.tile(validation.lead, items)]),
    )


def _experience(history: History, target: Floats) -> float:
    """From 0 to 1: with few weeks or few sales, what is learned is mostly chance, and an average is safer."""
    weeks = np.count_nonzero((target > 0).any(axis=0)) / history.week
    sales = np.count_nonzero(target > 0)
    return min(weeks**2 / (weeks**2 + _WEEKS_FOR_HALF_TRUST**2), sales / (sales + _SALES_FOR_HALF_TRUST))


def _promoted_share(history: History) -> float:
    """Promotions' share of squared demand, which is roughly their share of the squared error."""
    if history.promo is None:
        return 0
    squares = np.nan_to_num(history.demand) ** 2
    return float(squares[history.promo].sum() / squares.sum())


def _weigh(
    held_out: Mapping[str, Floats], actual: Floats, validation: Validation, experience: float, promoted: float
) -> dict[str, float]:
    """Least squares on errors scaled as a count's would be, the nearest periods counting most."""
    seen = ~np.isnan(actual)
    forecasts = np.stack([forecast[seen] for forecast in held_out.values()], axis=1).astype(float)
    nearness = 1 / (1 + (validation.lead / (validation.lead.max() + 1) * 6) ** 2)
    fitted = convex_weights(forecasts, actual[seen], (nearness * seen)[seen] / (forecasts.mean(axis=1) + 1))
    shares = {name: m.usual_weight * (1 if m.reads_offers else 1 - promoted) for name, m in _POOLED.items()}
    usual = np.array([shares.get(name, 0) for name in held_out])
    weights = _TRUST_IN_HELD_OUT * fitted + (1 - _TRUST_IN_HELD_OUT) * usual / usual.sum()
    safe = np.array([name == _FALLBACK for name in held_out])
    weights = experience * weights + (1 - experience) * safe
    return {name: float(w) for name, w in zip(held_out, weights, strict=True) if w >= _LEAST_WEIGHT}


def _predict(learned: learners.Learned, table: FeatureTable, progress: Progress) -> Floats:
    parts = []
    for start in range(0, len(table.scale), 30_000):
        progress.report(start / len(table.scale))
        parts.append(learned(table.take(slice(start, start + 30_000))))
    return np.concatenate(parts)
