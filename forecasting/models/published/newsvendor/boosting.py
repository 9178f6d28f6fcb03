"""Gradient boosting under quantile loss."""

import numpy as np

from forecasting.i18n import tr_later
from forecasting.models.published.newsvendor.family import Family, Levels, Quantiles
from forecasting.models.published.shared.sample import Sample
from forecasting.models.trees import lightgbm
from forecasting.progress import Progress

_ROUNDS = 60
_SETTINGS = {
    "objective": "quantile",
    "learning_rate": 0.15,
    "min_data_in_leaf": 30,
    "max_bin": 63,
    "num_threads": 1,
    "force_col_wise": True,
    "feature_pre_filter": False,
    "seed": 0,
    "verbose": -1,
}


def learn(sample: Sample, levels: Levels, leaves: float, progress: Progress) -> Quantiles:
    boosters = [
        _boost(sample, level, int(leaves), progress.part(done / len(levels), (done + 1) / len(levels)))
        for done, level in enumerate(levels)
    ]
    return lambda x: np.array([booster.predict(x, num_threads=1) for booster in boosters])


def _boost(sample: Sample, level: float, leaves: int, progress: Progress) -> lightgbm.Booster:
    return lightgbm.train(
        _SETTINGS | {"alpha": level, "num_leaves": leaves},
        lightgbm.Dataset(sample.x, sample.y, weight=sample.weights),
        _ROUNDS,
        callbacks=[lambda state: progress.report(state.iteration / _ROUNDS)],
    )


FAMILY = Family(tr_later("Gradient boosting"), learn, settings=(16, 6, 40))
fit = FAMILY.fit
