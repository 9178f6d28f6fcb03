"""Learners of demand as a multiple of each query's baseline."""

from collections.abc import Callable

import numpy as np

from forecasting.array_types import Floats
from forecasting.models.features.table import FeatureTable, Use
from forecasting.models.trees import lightgbm
from forecasting.progress import Progress

Learned = Callable[[FeatureTable], Floats]  # expected units
Learner = Callable[[FeatureTable, Floats, Progress], Learned]

_LOG_LIMITS = (-5, 4)  # of the multiple that a learner may put on its starting point
_RIDGE = 0.05
_NEWTON_STEPS = 6
_ROWS_AT_ONCE = 8_000  # to spare memory
_ROWS_PER_TREE = 400
_FEWEST_TREES, _USUAL_TREES = 50, 120  # the learning rates are for the usual number


def rule_of_thumb(table: FeatureTable) -> Floats:
    """Before anything is learned: a blend of recent levels, moved most of the way by earlier years."""
    seasons = {"item season": 0.25, "category season": 0.2, "last year": 0.15, "last year's peak": 0.3}
    levels = {"short level": 0.3, "long level": 0.3, "same holiday": 0.3, "at like prices": 0.3}
    return table.blend(levels | seasons)


def recent_average(table: FeatureTable) -> Floats:
    return _average(table, {"short level": 0.25, "long level": 0.45})


def seasonal_average(table: FeatureTable) -> Floats:
    """A long memory of the level, times the full pattern of earlier years: right where those repeat."""
    levels = {"long level": 1.0}
    if table.has_a_year:
        levels = {
            "long level by item season": 0.45,
            "lasting level by item season": 0.2,
            "long level by shop season": 0.35,
        }
    return _average(table, levels | {"last year's peak": 0.3, "lift of its kind": 0.6, "at like prices": 0.2})


def follow_trend(table: FeatureTable, forecast: Floats) -> Floats:
    """Move to a trend as far as it is clear. One shop has too few clear ones to learn that from."""
    trend, clarity = table.columns(["trend", "trend clarity"]).T
    return forecast + clarity * (table.scale * np.exp(trend) - forecast)


def fit_linear(table: FeatureTable, units: Floats, progress: Progress) -> Learned:
    """A ridge-penalised Poisson regression. Unlike trees, it follows a season past anything seen before."""
    factors, fleeting = table.varying(Use.FACTOR, Use.FLEETING), table.varying(Use.FLEETING)
    traits = table.varying(Use.TRAIT)

    def design(table: FeatureTable) -> Floats:
        days_ahead, size = np.split(table.columns(["days ahead", "size"]), 2, axis=1)
        near, big = np.exp(-days_ahead / 6), 1 / (1 + 3 * np.exp(-size))
        x = table.columns([*["size"] * 3, *factors, *factors, *traits, *fleeting])  # then changed in place
        x[:, :3] = np.hstack([np.ones_like(near), near, big])
        plain, by_size = np.split(x[:, 3 : 3 + 2 * len(factors)], 2, axis=1)
        np.multiply(np.clip(plain, -3, 3, out=plain), big, out=by_size)
        x[:, x.shape[1] - len(fleeting) :] *= near
        return x

    x, start = design(table), rule_of_thumb(table)
    target, weights = units / start, _weights(table, start)
    weights /= weights.sum()
    penalty = np.diag([1e-6] + [_RIDGE] * (x.shape[1] - 1))
    slopes = np.zeros(x.shape[1], np.float32)
    for step in range(_NEWTON_STEPS):
        progress.report(step / _NEWTON_STEPS)
        mean = np.exp(np.clip(x @ slopes, *_LOG_LIMITS))
        # Newton's steps overshoot on the way up, so the first ones are damped.
        curvature = np.maximum(mean, (mean + target) / 2) if step < _NEWTON_STEPS / 2 else mean
        roots, hessian = np.sqrt(weights * curvature)[:, None], penalty.copy()
        for first in range(0, len(x), _ROWS_AT_ONCE):
            curved = x[first : first + _ROWS_AT_ONCE] * roots[first : first + _ROWS_AT_ONCE]
            hessian += curved.T @ curved
        gradient = x.T @ (weights * (target - mean)) - penalty @ slopes
        slopes += np.linalg.solve(hessian, gradient)
    return lambda table: rule_of_thumb(table) * np.exp(np.clip(design(table) @ slopes, *_LOG_LIMITS))


def fit_poisson_trees(table: FeatureTable, units: Floats, progress: Progress) -> Learned:
    """Poisson's loss chases spikes, so each tree sees half of the rows and takes bounded steps."""
    settings = {
        "objective": "poisson",
        "poisson_max_delta_step": 0.1,
        "max_delta_step": 0.7,
        "learning_rate": 0.1,
        "feature_fraction": 0.4,
        "bagging_fraction": 0.5,
        "bagging_freq": 1,
        "min_data_in_leaf": 40,
        "monotone_constraints": _rising_with_levels(table),
    }
    return _boost(table, units, lambda table: table.scale, settings, progress)


def fit_tweedie_trees(table: FeatureTable, units: Floats, progress: Progress) -> Learned:
    """Less swayed by spikes than the Poisson trees, and they set out from the rule of thumb."""
    settings = {
        "objective": "tweedie",
        "tweedie_variance_power": 1.5,
        "learning_rate": 0.06,
        "feature_fraction": 0.3,
        "min_data_in_leaf": 50,
    }
    if not table.has_a_year:  # a few months' rushes and lulls would teach that more today is less tomorrow
        settings["monotone_constraints"] = _rising_with_levels(table)
    return _boost(table, units, rule_of_thumb, settings, progress)


def _rising_with_levels(table: FeatureTable) -> list[int]:
    """Constraints under which higher recent sales never lower a forecast."""
    return [int(table.uses[name] is Use.FLEETING) for name in table.varying(*Use)]


def _average(table: FeatureTable, powers: dict[str, float]) -> Floats:
    """Nothing is fitted on top of it that would take the floor back out."""
    return np.maximum(table.blend(powers) - table.floor, 0)


def _weights(table: FeatureTable, start: Floats) -> Floats:
    """For a Poisson fit to multiples of `start`. Rows were drawn by the root of their level already."""
    weights = start / np.sqrt(table.scale)
    return weights / weights.mean()


def _boost(table: FeatureTable, units: Floats, start: Learned, settings: dict, progress: Progress) -> Learned:
    names = table.varying(*Use)
    # More rows bear more trees, in smaller steps.
    rounds = max(len(units) // _ROWS_PER_TREE, _FEWEST_TREES)
    settings = settings | {
        "learning_rate": settings["learning_rate"] * (_USUAL_TREES / rounds) ** 0.5,
        "num_leaves": 31,
        "lambda_l2": 20,
        "max_bin": 63,
        "bin_construct_sample_cnt": 10_000,
        "force_col_wise": True,
        "num_threads": 1,  # the learners run side by side instead
        "verbose": -1,
    }
    training = lightgbm.Dataset(
        table.columns(names),
        units / table.scale,
        weight=_weights(table, table.scale),
        init_score=np.log(start(table) / table.scale),
        params=settings,
    )
    report = [lambda state: progress.report(state.iteration / rounds)]
    trees = lightgbm.train(settings, training, rounds, callbacks=report)

    def learned(table: FeatureTable) -> Floats:
        x = np.ascontiguousarray(table.columns(names))
        return start(table) * np.exp(np.asarray(trees.predict(x, raw_score=True, num_threads=1)))

    return learned
