"""Weighted least squares on named predictors, and on forecasts to be combined."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Floats
from forecasting.i18n import tr_later
from forecasting.models.published.shared.columns import FEWEST_CASES, ColumnRanges, NamedColumns
from forecasting.models.published.shared.names import spell

CONSTANT = tr_later("Constant")
_REDUNDANT = 1e-4  # the share of a predictor's variance that earlier ones must leave unexplained


@dataclass(frozen=True)
class Equation:
    ranges: ColumnRanges
    constant: float
    slopes: Floats  # zero for a predictor that repeats others
    table: pd.DataFrame | None  # coefficient, standard error, t and p by predictor, if they were asked for

    def predict(self, columns: NamedColumns, count: int) -> Floats:
        return self.constant + self.ranges.matrix(columns, count) @ self.slopes


def fit_equation(
    columns: NamedColumns,
    target: Floats,
    weights: Floats,
    with_errors: bool = False,
    fewest_cases: int = FEWEST_CASES,
) -> Equation:
    """With errors, statsmodels does the fit. Without, the normal equations give the same, far sooner."""
    ranges = ColumnRanges.of(columns, fewest_cases)
    matrix = ranges.matrix(columns, len(target)).astype(float)
    weights = weights / weights.sum(dtype=float)
    centre, root = weights @ matrix, np.sqrt(weights)
    scaled = (matrix - centre) * root[:, None]
    gram = scaled.T @ scaled
    kept = _independent(gram)
    slopes = np.zeros(len(ranges.names), np.float32)
    if not with_errors:
        slopes[kept] = np.linalg.solve(gram[np.ix_(kept, kept)], (scaled.T @ (target * root))[kept])
        return Equation(ranges, float(weights @ target - centre @ slopes), slopes, None)

    from statsmodels.regression.linear_model import WLS

    design = np.column_stack([np.ones(len(target)), matrix[:, kept]])
    with np.errstate(divide="ignore", invalid="ignore"):  # a perfect fit has no errors to divide by
        result = WLS(target.astype(float), design, weights, hasconst=True).fit(cov_type="HC0", use_t=True)
        figures = {tr_later("Coefficient"): result.params, tr_later("Standard error"): result.bse}
        names = [spell(name) for name in (CONSTANT, *(ranges.names[k] for k in kept))]
        table = pd.DataFrame(figures | {"t": result.tvalues, "p": result.pvalues}, names)
    slopes[kept] = result.params[1:]
    return Equation(ranges, float(result.params[0]), slopes, table)


def convex_weights(forecasts: Floats, actual: Floats, weights: Floats) -> Floats:
    """The least-squares mix of the columns, with shares that are not negative and sum to one.

    >>> convex_weights(np.array([[0.0, 4], [4, 8]]), np.array([1.0, 5]), np.ones(2)).round(2).tolist()
    [0.75, 0.25]
    """
    from scipy.optimize import nnls

    errors = (forecasts - actual[:, None]) * np.sqrt(weights)[:, None]
    errors = errors / max(float(np.linalg.norm(errors)), 1e-12)
    # The loss is homogeneous in the shares, so a pull of their sum towards one, rescaled, is exact.
    shares = nnls(np.vstack([errors, np.ones(errors.shape[1])]), np.append(np.zeros(len(errors)), 1))[0]
    return shares / shares.sum()


def _independent(gram: Floats) -> list[int]:
    """The predictors that add something to those before them."""
    left, kept = gram.copy(), []
    for place in range(len(gram)):
        if left[place, place] > _REDUNDANT * gram[place, place] + 1e-12:
            kept.append(place)
            rest = left[place, place:].copy()
            left[place:, place:] -= np.outer(rest, rest / rest[0])
    return kept
