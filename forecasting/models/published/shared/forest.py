"""A random forest that can be cancelled while it grows."""

from sklearn.ensemble import RandomForestRegressor

from forecasting.models.published.shared.sample import Sample
from forecasting.progress import Progress

_TREES_AT_ONCE = 10


def grow_forest(
    sample: Sample, trees: int, leaf: int, split_share: float, rows_per_tree: int, progress: Progress
) -> RandomForestRegressor:
    """`split_share` is the share of the predictors that each split chooses from."""
    forest = RandomForestRegressor(
        min_samples_leaf=leaf,
        max_features=split_share,
        max_samples=min(rows_per_tree, len(sample)),
        warm_start=True,
        random_state=0,
    )
    for grown in range(0, trees, _TREES_AT_ONCE):
        progress.report(grown / trees)
        forest.set_params(n_estimators=min(grown + _TREES_AT_ONCE, trees))
        forest.fit(sample.x, sample.y, sample_weight=sample.weights)
    return forest
