"""A random forest whose forecast is a quantile of the demand in the leaves that a row falls into."""

import numpy as np

from forecasting.array_types import Floats, Indices
from forecasting.i18n import tr_later
from forecasting.models.published.newsvendor.family import Family, Levels, Quantiles
from forecasting.models.published.shared.forest import grow_forest
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import Progress

_TREES = 30
_ROWS_PER_TREE = 8_000
_KEPT_PER_LEAF = 6


def learn(sample: Sample, levels: Levels, leaf: float, progress: Progress) -> Quantiles:
    trees = grow_forest(sample, _TREES, int(leaf), 0.35, _ROWS_PER_TREE, progress.part(0, 0.8)).estimators_
    random = np.random.default_rng(0)
    sample = sample[np.argsort(sample.y, kind="stable")]
    kept = []
    for done, tree in enumerate(trees):
        progress.report(0.8 + 0.2 * done / _TREES)
        kept.append(_spread_of_leaves(sample, tree.apply(sample.x), tree.tree_.node_count, random))

    def quantiles(x: Floats) -> Floats:
        pooled = np.hstack([values[tree.apply(x)] for tree, values in zip(trees, kept, strict=True)])
        pooled.sort(axis=1)
        return pooled[:, (np.array(levels) * pooled.shape[1]).astype(int)].T

    return quantiles


def _spread_of_leaves(sample: Sample, leaves: Indices, nodes: int, random: np.random.Generator) -> Floats:
    """Nodes x a few evenly spaced quantiles of each leaf's rows. The sample is sorted by demand."""
    order = np.argsort(leaves, kind="stable")
    totals = np.bincount(leaves, sample.weights, nodes)[:, None]
    shares = (np.arange(_KEPT_PER_LEAF) + random.random((nodes, 1))) / _KEPT_PER_LEAF
    places = np.searchsorted(
        sample.weights[order].cumsum(dtype=float), totals.cumsum(axis=0) - shares * totals
    )
    return sample.y[order[np.minimum(places, len(order) - 1)]].astype(np.float32)


FAMILY = Family(tr_later("Random forest"), learn, settings=(10, 5, 30))
fit = FAMILY.fit
