"""Learners of demand as a multiple of each question's scale, all under Poisson loss."""

from collections.abc import Callable

import numpy as np

from forecasting.demand.history import Floats
from forecasting.models.pooled.features import Table
from forecasting.progress import Progress

Learned = Callable[[Table], Floats]  # expected units
Learner = Callable[[Table, Floats, Progress], Learned]

# Before anything is learned: a blend of recent levels, moved part of the way by last year and by price.
_RULE_OF_THUMB = {
    "x_level_2": 0.3,
    "x_level_4": 0.3,
    "x_year_item": 0.3,
    "x_year_category": 0.3,
    "x_holiday": 0.3,
    "x_like_price": 0.4,
}
_LOG_LIMITS = (-5, 4)


def rule_of_thumb(table: Table) -> Floats:
    return table.scale * np.exp(_starting_point(table))


def _starting_point(table: Table) -> Floats:
    return table.columns(list(_RULE_OF_THUMB)) @ np.array(list(_RULE_OF_THUMB.values()), np.float32)


def _weights(table: Table) -> Floats:
    """Big sellers are drawn as lessons by the root of their level; this gives them the other root."""
    root = np.sqrt(table.scale)
    return root / root.mean()


def fit_linear(table: Table, units: Floats, progress: Progress) -> Learned:
    """A ridge-penalised log-linear model. Unlike trees, it follows a season past anything seen before."""
    varying = table.varying()
    factors = [name for name in varying if name.startswith("x_")]
    fleeting = [
        name
        for name in factors
        if any(word in name for word in ("level", "lag", "_0", "_2", "_now", "typical"))
    ]
    plain = [name for name in varying if name in ("idle", "missed", "variation", "age", "size")]

    def design(table: Table) -> Floats:
        lead, size = np.split(table.columns(["days_ahead", "size"]), 2, axis=1)
        near, big = np.exp(-lead / 6), 1 / (1 + 3 * np.exp(-size))
        x = np.clip(table.columns(factors), -3, 3)
        return np.hstack(
            [np.ones_like(near), near, big, x, x * big, table.columns(plain), table.columns(fleeting) * near]
        )

    x, start = design(table), np.exp(_starting_point(table))
    target, weights = units / (table.scale * start), _weights(table) * start
    weights /= weights.sum()
    penalty = np.diag([1e-6] + [0.05] * (x.shape[1] - 1))
    slopes = np.zeros(x.shape[1], np.float32)
    for step in range(6):
        progress.report(step / 6)
        mean = np.exp(np.clip(x @ slopes, *_LOG_LIMITS))
        # Newton's steps overshoot on the way up, so the first ones are damped.
        curved = x * np.sqrt(weights * (np.maximum(mean, (mean + target) / 2) if step < 3 else mean))[:, None]
        slopes += np.linalg.solve(
            curved.T @ curved + penalty, x.T @ (weights * (target - mean)) - penalty @ slopes
        )
    return lambda table: rule_of_thumb(table) * np.exp(np.clip(design(table) @ slopes, *_LOG_LIMITS))


def fit_trees(table: Table, units: Floats, progress: Progress) -> Learned:
    return _boost(table, units, lambda table: table.scale, 120, {}, progress)


def fit_random_trees(table: Table, units: Floats, progress: Progress) -> Learned:
    """Trees with random cuts, which set out from most of the way to the linear model."""
    linear = fit_linear(table, units, progress.part(0, 0.1))
    return _boost(
        table,
        units,
        lambda table: linear(table) ** 0.6 * table.scale**0.4,
        100,
        {"extra_trees": True},
        progress.part(0.1, 1),
    )


def _boost(
    table: Table, units: Floats, start: Learned, rounds: int, settings: dict, progress: Progress
) -> Learned:
    import lightgbm

    names = table.varying()
    settings = settings | {
        "objective": "poisson",
        "learning_rate": 0.1,
        "poisson_max_delta_step": 0.1,
        "num_leaves": 31,
        "min_data_in_leaf": 100,
        "lambda_l2": 20,
        "feature_fraction": 0.5,
        "max_bin": 63,
        "bin_construct_sample_cnt": 10_000,
        "force_col_wise": True,
        "num_threads": 1,  # the members run side by side instead
        "verbose": -1,
    }
    lessons = lightgbm.Dataset(
        table.columns(names),
        units / table.scale,
        weight=_weights(table),
        init_score=np.log(start(table) / table.scale),
        params=settings,
    )
    trees = lightgbm.train(
        settings, lessons, rounds, callbacks=[lambda state: progress.report(state.iteration / rounds)]
    )
    return lambda table: (
        start(table)
        * np.exp(trees.predict(np.ascontiguousarray(table.columns(names)), raw_score=True, num_threads=1))
    )


def fit_network(table: Table, units: Floats, progress: Progress) -> Learned:
    """A small neural network: smooth where trees go in steps, so their errors partly cancel."""
    from sklearn.neural_network import MLPRegressor

    names = [name for name in table.varying() if name not in ("day_of_month", "day_of_year", "years")]
    x = table.columns(names)
    # A factor that hardly varies is not blown up to look as if it did.
    centre, spread = x.mean(axis=0), np.maximum(x.std(axis=0), np.float32(0.3))

    def standardised(x: Floats) -> Floats:
        return np.ascontiguousarray(np.clip((x - centre) / spread, -3, 3))

    start = rule_of_thumb(table)
    x, target, weights = (
        standardised(x),
        (units / start).astype(np.float32),
        _weights(table) * start / table.scale,
    )
    network = MLPRegressor(
        loss="poisson", hidden_layer_sizes=(64,), alpha=0.3, batch_size=min(256, len(x)), random_state=0
    )
    rates = 3e-3 * np.linspace(1, 0, 4, endpoint=False) ** 1.5
    for epoch, rate in enumerate(rates):
        progress.report(epoch / len(rates))
        network.learning_rate_init = rate
        vars(network).pop("_optimizer", None)
        network.partial_fit(x, target, sample_weight=weights / weights.mean())
    return lambda table: (
        rule_of_thumb(table)
        * np.clip(network.predict(standardised(table.columns(names))), *np.exp(_LOG_LIMITS))
    )
