"""The default model: pooled learners, mixed by weights fitted on the shop's own latest weeks."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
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
from forecasting.models.interface import Budget, TooLittleData
from forecasting.models.published.shared.least_squares import convex_weights
from forecasting.models.threads import side_by_side
from forecasting.models.validation.rolling_origin import Validation, plan_validation
from forecasting.progress import Progress


class Member(NamedTuple):
    learner: learners.Learner
    usual_weight: float  # a few held-out weeks are a noisy judge, so fitted weights are drawn towards it
    reads_offers: bool = False  # it tells one promotion from another


_FALLBACK = "recent average"
MEMBERS = {
    "poisson trees": Member(learners.fit_poisson_trees, 0.32, reads_offers=True),
    "tweedie trees": Member(learners.fit_tweedie_trees, 0.34, reads_offers=True),
    "linear": Member(learners.fit_linear, 0.18),
    "seasonal average": Member(lambda table, units, progress: learners.seasonal_average, 0.16),
    _FALLBACK: Member(lambda table, units, progress: learners.recent_average, 0),
}
_TRUST_IN_HELD_OUT = 0.2
_FURTHEST = 1.3  # times the members' middle
_NEXT_TO_NOTHING = 0.2  # units; keeps a member's zero from sinking that middle
_LEAST_WEIGHT = 0.02  # a member with less is not worth its time
_WEEKS_FOR_HALF_TRUST, _SALES_FOR_HALF_TRUST = 11, 600
_SALES_OF_A_BIG_SHOP = 3_000
_LEAST_EXPERIENCE = 0.15
_FEWEST_ROWS = 600
_VALIDATION_ROWS, _VALIDATION_SHARE = 10_000, 0.3  # of the training rows, whichever is more
_ROWS_AT_ONCE = 30_000  # to predict, between chances to cancel


@dataclass(frozen=True)
class Stack:
    weights: Mapping[str, float]
    members: Mapping[str, learners.Learned]
    held_out: Floats  # the mix's own forecasts of the held-out weeks
    outlook: Outlook | None
    table: FeatureTable  # of that outlook: one pass over the history serves the fit and the forecast

    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        table = self.table
        if outlook is not self.outlook:
            panel = DemandPanel(history, outlook)
            table = build_features(panel, Queries.ahead(panel), progress.part(0, 0.5))
        jobs = {name: partial(_predict, learned, table) for name, learned in self.members.items()}
        mixed = _mix(self.weights, side_by_side(jobs, progress.part(0.5, 1)))
        return learners.follow_trend(table, mixed).reshape(len(history.items), -1)


def fit(history: History, budget: Budget, progress: Progress) -> Stack:
    validation, target = plan_validation(history), targets(history)
    experience = _experience(history, target)
    panel = DemandPanel(history, budget.outlook)
    training, units = draw_training_rows(panel, target, budget.rows)
    early = np.flatnonzero(training.origin + training.lead < validation.start)
    if len(early) < _FEWEST_ROWS or not units[early].any() or experience < _LEAST_EXPERIENCE:
        raise TooLittleData(tr("There are too few sales yet to learn this shop's patterns."))
    wanted = min(len(early), max(_VALIDATION_ROWS, int(_VALIDATION_SHARE * len(early))))
    early = early[np.linspace(0, len(early) - 1, wanted).astype(int)]
    parts = training, _queries_of(validation), Queries.ahead(panel)
    table = build_features(panel, Queries.joined(*parts), progress.part(0, 0.15))
    del panel  # its whole-history arrays would add to the learners' peak of memory
    edges = np.cumsum([0, *map(len, parts)])
    train, test, ahead = (table.take(slice(*span)) for span in pairwise(edges))

    def hold_out(learner: learners.Learner, progress: Progress) -> Floats:
        learned = learner(train.take(early), units[early], progress.part(0, 0.8))
        return _predict(learned, test, progress.part(0.8, 1)).reshape(len(validation.rows), -1)

    jobs = {name: partial(hold_out, member.learner) for name, member in MEMBERS.items()}
    held_out = side_by_side(jobs, progress.part(0.15, 0.4))
    actual = target[validation.rows[:, None], validation.period]
    weights = _weigh(held_out, actual, validation, experience, _promoted_share(history))
    fits = {name: partial(MEMBERS[name].learner, train, units) for name in weights}
    mixed = learners.follow_trend(test, _mix(weights, held_out).ravel()).reshape(actual.shape)
    return Stack(weights, side_by_side(fits, progress.part(0.4, 1)), mixed, budget.outlook, ahead)


def _mix(weights: Mapping[str, float], forecasts: Mapping[str, Floats]) -> Floats:
    """A weighted mean, in which a member that strays far from the others counts only so far."""
    shares, each = list(weights.values()), np.array([forecasts[name] for name in weights], np.float32)
    # A geometric middle, or one member that runs away with a surge would take the bounds along.
    middle = np.exp(np.tensordot(shares, np.log(each + _NEXT_TO_NOTHING), 1)) - _NEXT_TO_NOTHING
    bounds = np.maximum(middle, 0) / _FURTHEST, np.maximum(middle, 0) * _FURTHEST
    return np.tensordot(shares, np.clip(each, *bounds), 1).astype(np.float32)


def _queries_of(validation: Validation) -> Queries:
    items, columns = len(validation.rows), len(validation.lead)
    origin, lead = np.tile(validation.origin, items), np.tile(validation.lead, items)
    return Queries(np.repeat(validation.rows, columns), origin, lead)


def _experience(history: History, target: Floats) -> float:
    """From 0 to 1: with few weeks or few sales, what is learned is mostly chance, and an average is safer."""
    weeks = np.count_nonzero((target > 0).any(axis=0)) / history.week
    sales = np.count_nonzero(target > 0)
    needed = _WEEKS_FOR_HALF_TRUST / np.cbrt(1 + sales / _SALES_OF_A_BIG_SHOP)  # items make up for weeks
    return min(weeks**2 / (weeks**2 + needed**2), sales / (sales + _SALES_FOR_HALF_TRUST))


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
    forecasts = np.stack([held_out[name][seen] for name in MEMBERS], axis=1).astype(float)
    nearness = 1 / (1 + (validation.lead / (validation.lead.max() + 1) * 6) ** 2)
    fitted = convex_weights(forecasts, actual[seen], (nearness * seen)[seen] / (forecasts.mean(axis=1) + 1))
    usual = np.array([m.usual_weight * (1 if m.reads_offers else 1 - promoted) for m in MEMBERS.values()])
    weights = _TRUST_IN_HELD_OUT * fitted + (1 - _TRUST_IN_HELD_OUT) * usual / usual.sum()
    weights = experience * weights + (1 - experience) * np.array([name == _FALLBACK for name in MEMBERS])
    kept = {name: float(w) for name, w in zip(MEMBERS, weights, strict=True) if w >= _LEAST_WEIGHT}
    return {name: weight / sum(kept.values()) for name, weight in kept.items()}


def _predict(learned: learners.Learned, table: FeatureTable, progress: Progress) -> Floats:
    parts = []
    for start in range(0, len(table.scale), _ROWS_AT_ONCE):
        progress.report(start / len(table.scale))
        parts.append(learned(table.take(slice(start, start + _ROWS_AT_ONCE))))
    return np.concatenate(parts)
