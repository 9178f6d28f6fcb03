"""Linear quantile regression with a ridge penalty."""

import numpy as np

from forecasting.array_types import Floats
from forecasting.i18n import tr_later
from forecasting.models.published.newsvendor.family import Family, Levels, Quantiles
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import Progress

_ROUNDS = 15
_SMOOTHING = 0.02  # errors smaller than this share of the level are treated as squared


def learn(sample: Sample, levels: Levels, penalty: float, progress: Progress) -> Quantiles:
    """By reweighted least squares. The libraries' solvers have no ridge penalty, and are far slower."""
    x = np.column_stack([np.ones(len(sample), np.float32), sample.x])
    share = sample.weights / sample.weights.sum()
    ridge = np.diag([0] + [penalty] * sample.x.shape[1])

    def solve(pull: Floats, push: Floats | float) -> Floats:
        scaled = x * np.sqrt(pull, dtype=np.float32)[:, None]
        return np.linalg.solve(scaled.T @ scaled + ridge, x.T @ (pull * sample.y + push).astype(np.float32))

    start, fitted = solve(share, 0), []
    for done, level in enumerate(levels):
        slopes = start
        for turn in range(_ROUNDS):
            progress.report((done + turn / _ROUNDS) / len(levels))
            # Each round minimises a parabola that lies above the loss and touches it at the last errors.
            errors = np.abs(sample.y - x @ slopes.astype(np.float32))
            slopes = solve(share / (errors + _SMOOTHING), share * (2 * level - 1))
        fitted.append(slopes)
    table = np.array(fitted, np.float32)
    return lambda x: table[:, :1] + table[:, 1:] @ x.T


FAMILY = Family(tr_later("Linear"), learn, settings=(0.003, 0.03, 0.3))
fit = FAMILY.fit
