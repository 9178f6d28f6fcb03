"""The default model: the others mixed, by weights fitted on the shop's own latest weeks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.models import ensemble, moving_average, pivkin
from forecasting.models.interface import Budget, Fitted, Model, TooLittleData
from forecasting.models.panel.least_squares import convex_weights
from forecasting.models.pooled import learners
from forecasting.models.pooled.baseline import Questions
from forecasting.models.pooled.lessons import draw_lessons
from forecasting.models.pooled.predictors import tabulate
from forecasting.models.pooled.table import Table
from forecasting.models.pooled.timeline import lay_timeline
from forecasting.models.rehearsal import QUICK, Rehearsal, answers, plan_rehearsal, rehearse
from forecasting.models.threads import side_by_side
from forecasting.progress import Progress

_POOLED: Mapping[str, learners.Learner] = {
    "poisson trees": learners.fit_poisson_trees,
    "tweedie trees": learners.fit_tweedie_trees,
    "linear": learners.fit_linear,
    "seasonal average": lambda table, units, progress: learners.seasonal_average,
    "recent average": lambda table, units, progress: learners.recent_average,
}
_PUBLISHED: Mapping[str, Model] = {"ensemble": ensemble.fit, "pivkin": pivkin.fit, "wma": moving_average.fit}
# A few held-out weeks are a noisy judge, so fitted weights are drawn towards these.
_USUAL_WEIGHTS = {"poisson trees": 0.35, "tweedie trees": 0.35, "linear": 0.12, "seasonal average": 0.18}
_TRUST_IN_HELD_OUT = 0.3
_LEAST_WEIGHT = 0.02  # a member with less is not worth its time
_WEEKS_FOR_HALF_TRUST, _SALES_FOR_HALF_TRUST = 11, 600
_LEAST_EXPERIENCE = 0.15
_MOST_LESSONS = 100_000
_FEWEST_LESSONS = 600


@dataclass(frozen=True)
class Stack:
    weights: Mapping[str, float]
    pooled: Mapping[str, learners.Learned]
    published: Mapping[str, Fitted]
    rehearsed: Floats  # the mix's own forecasts of the held-out weeks

    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        items, horizon = len(history.items), len(outlook.dates)
        line = lay_timeline(history, outlook)
        table = tabulate(line, history, Questions.ahead(line), progress.part(0, 0.5))
        jobs = {name: partial(_answer, learned, table) for name, learned in self.pooled.items()}
        jobs |= {name: partial(fitted.predict, history, outlook) for name, fitted in self.published.items()}
        forecasts = side_by_side(jobs, progress.part(0.5, 1))
        return _mix(self.weights, {name: each.reshape(items, horizon) for name, each in forecasts.items()})


def fit(history: History, budget: Budget, progress: Progress) -> Stack:
    rehearsal, truth = plan_rehearsal(history), answers(history)
    experience = _experience(history, truth)
    line = lay_timeline(history)
    lessons = draw_lessons(line, truth, line.past, min(budget.rows, _MOST_LESSONS))
    units = truth[lessons.item, lessons.origin + lessons.lead]
    early = np.flatnonzero(lessons.origin + lessons.lead < rehearsal.start)
    if len(early) < _FEWEST_LESSONS or not units[early].any() or experience < _LEAST_EXPERIENCE:
        raise TooLittleData("There are too few sales yet to learn this shop's patterns.")
    early = early[:: 1 + 2 * len(early) // _MOST_LESSONS]
    table = tabulate(line, history, _joined(lessons, rehearsal), progress.part(0, 0.15))
    taught, tested = table.take(slice(len(lessons))), table.take(slice(len(lessons), None))

    def trial(learner: learners.Learner, progress: Progress) -> Floats:
        learned = learner(taught.take(early), units[early], progress.part(0, 0.8))
        return _answer(learned, tested, progress.part(0.8, 1)).reshape(len(rehearsal.rows), -1)

    jobs = {name: partial(trial, learner) for name, learner in _POOLED.items()}
    jobs |= {name: partial(rehearse, model, history, rehearsal) for name, model in _PUBLISHED.items()}
    trials = side_by_side(jobs, progress.part(0.15, 0.6))
    weights = _weigh(
        trials,
        truth[rehearsal.rows[:, None], rehearsal.period],
        rehearsal,
        experience,
        _promoted_share(history),
    )

    fits: dict[str, Callable] = {name: partial(learner, taught, units) for name, learner in _POOLED.items()}
    fits |= {name: partial(model, history, QUICK) for name, model in _PUBLISHED.items()}
    fitted = side_by_side({name: fits[name] for name in weights}, progress.part(0.6, 1))
    total = sum(weights[name] for name in fitted)
    weights = {name: weights[name] / total for name in fitted}
    return Stack(
        weights,
        pooled={name: each for name, each in fitted.items() if name in _POOLED},
        published={name: each for name, each in fitted.items() if name in _PUBLISHED},
        rehearsed=_mix(weights, trials),
    )


def _mix(weights: Mapping[str, float], forecasts: Mapping[str, Floats]) -> Floats:
    return np.sum([weight * forecasts[name] for name, weight in weights.items()], axis=0, dtype=np.float32)


def _joined(lessons: Questions, rehearsal: Rehearsal) -> Questions:
    items, columns = len(rehearsal.rows), len(rehearsal.lead)
    return Questions(
        np.concatenate([lessons.item, np.repeat(rehearsal.rows, columns)]),
        np.concatenate([lessons.origin, np.tile(rehearsal.origin, items)]),
        np.concatenate([lessons.lead, np.tile(rehearsal.lead, items)]),
    )


def _experience(history: History, truth: Floats) -> float:
    """From 0 to 1: with few weeks or few sales, what is learned is mostly chance, and an average is safer."""
    weeks = np.count_nonzero((truth > 0).any(axis=0)) / history.week
    sales = np.count_nonzero(truth > 0)
    return min(weeks**2 / (weeks**2 + _WEEKS_FOR_HALF_TRUST**2), sales / (sales + _SALES_FOR_HALF_TRUST))


def _promoted_share(history: History) -> float:
    """Promotions' share of squared demand, which is roughly their share of the squared error."""
    if history.promo is None:
        return 0
    squares = np.nan_to_num(history.demand) ** 2
    return float(squares[history.promo].sum() / squares.sum())


def _weigh(
    trials: Mapping[str, Floats], actual: Floats, rehearsal: Rehearsal, experience: float, promoted: float
) -> dict[str, float]:
    """Least squares on errors scaled as a count's would be, the nearest periods counting most."""
    seen = ~np.isnan(actual)
    forecasts = np.stack([trial[seen] for trial in trials.values()], axis=1).astype(float)
    nearness = np.broadcast_to(1 / (1 + (rehearsal.lead / (rehearsal.lead.max() + 1) * 6) ** 2), actual.shape)
    fitted = convex_weights(forecasts, actual[seen], nearness[seen] / (forecasts.mean(axis=1) + 1))
    # Where promotions make the sales, it takes trees to tell one offer from another.
    usual = np.array(
        [_USUAL_WEIGHTS.get(name, 0) * (1 if "trees" in name else 1 - promoted) for name in trials]
    )
    weights = _TRUST_IN_HELD_OUT * fitted + (1 - _TRUST_IN_HELD_OUT) * usual / usual.sum()
    safe = np.array([name == "recent average" for name in trials])
    weights = experience * weights + (1 - experience) * safe
    return {
        name: float(weight) for name, weight in zip(trials, weights, strict=True) if weight >= _LEAST_WEIGHT
    }


def _answer(learned: learners.Learned, table: Table, progress: Progress) -> Floats:
    parts = []
    for start in range(0, len(table.scale), 30_000):
        progress.report(start / len(table.scale))
        parts.append(learned(table.take(slice(start, start + 30_000))))
    return np.concatenate(parts)
