"""Each family's two-step model, and their combination."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.array_types import Floats
from forecasting.models.published.ensemble.families import (
    FAMILIES,
    Estimator,
    FamilyLearner,
    tuned_learner,
    usual_learner,
)
from forecasting.models.published.shared.least_squares import convex_weights
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import Progress

THRESHOLDS = (1.0, 0.9, 0.8, 0.65, 0.5)
UNCENSORED = (1.0,)  # no chance exceeds it, so the classifier is skipped
_FEWEST_ROWS = 30
_SHARES_OF_WORK = (0, 0.05, 0.1, 0.15, 1)


@dataclass(frozen=True)
class CensoredLearner:
    learner: FamilyLearner
    classifier: Estimator | None  # of the chance that nothing sells
    threshold: float
    regressor: Estimator

    def predict(self, x: Floats) -> Floats:
        expected = np.maximum(self.regressor.predict(x), 0)
        return expected * (_chance(self.classifier, x) <= self.threshold) if self.threshold < 1 else expected

    def refit(self, sample: Sample, progress: Progress) -> "CensoredLearner":
        """The regressor, fitted again on other rows under the same threshold."""
        kept = _chance(self.classifier, sample.x) <= self.threshold
        return replace(self, regressor=self.learner(sample[kept], progress))


@dataclass(frozen=True)
class Ensemble:
    members: tuple[CensoredLearner, ...]  # in the order of FAMILIES
    weights: Floats

    def predict(self, x: Floats) -> Floats:
        pairs = zip(self.members, self.weights, strict=True)
        return np.sum([weight * member.predict(x) for member, weight in pairs if weight > 0], axis=0)


def fit_ensemble(
    training: Sample, validation: Sample, thresholds: tuple[float, ...], tune: bool, progress: Progress
) -> Ensemble:
    """Each member's threshold is the one of `thresholds`, highest first, with the least validation error."""
    members = tuple(
        _fit_member(
            family, training, validation, thresholds, tune, progress.part(*_SHARES_OF_WORK[k : k + 2])
        )
        for k, family in enumerate(FAMILIES)
    )
    forecasts = np.column_stack([member.predict(validation.x) for member in members])
    return Ensemble(members, convex_weights(forecasts, validation.y, validation.weights))


def _fit_member(
    family: str,
    training: Sample,
    validation: Sample,
    thresholds: tuple[float, ...],
    tune: bool,
    progress: Progress,
) -> CensoredLearner:
    def learner_for(sample: Sample) -> FamilyLearner:
        return tuned_learner(family, sample, progress.part(0, 0)) if tune else usual_learner(family)

    learner, classifier = learner_for(training), None
    zeros = replace(training, y=(training.y == 0).astype(np.float32))
    if min(thresholds) < 1 and 0 < zeros.y.mean() < 1:
        classifier = learner_for(zeros)(zeros, progress.part(0, 0.2))
    chance = _chance(classifier, training.x)
    # Thresholds that keep the same rows give the same regressor; the highest stands for them.
    distinct = {int((chance <= threshold).sum()): threshold for threshold in reversed(thresholds)}
    trials = [threshold for kept, threshold in distinct.items() if kept >= _FEWEST_ROWS] or UNCENSORED
    members = []
    for done, threshold in enumerate(trials):
        part = progress.part(0.2, 1).part(done / len(trials), (done + 1) / len(trials))
        members.append(
            CensoredLearner(learner, classifier, threshold, learner(training[chance <= threshold], part))
        )
    if len(members) == 1:
        return members[0]
    return min(
        members, key=lambda member: validation.mean((member.predict(validation.x) - validation.y) ** 2)
    )


def _chance(classifier: Estimator | None, x: Floats) -> Floats:
    return np.zeros(len(x)) if classifier is None else np.clip(classifier.predict(x), 0, 1)
