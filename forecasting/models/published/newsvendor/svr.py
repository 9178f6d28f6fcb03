"""Support vector regression: a penalised quantile fit on an approximation of the Gaussian kernel."""

from dataclasses import replace

import numpy as np
from sklearn.kernel_approximation import Nystroem

from forecasting.array_types import Floats
from forecasting.i18n import tr_later
from forecasting.models.published.newsvendor import linear
from forecasting.models.published.newsvendor.family import Family, Levels, Quantiles
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import Progress

_LANDMARKS = 150
_PENALTY = 1e-4
_FURTHEST = 4  # standard deviations; a rare dummy would otherwise put its rows out of every landmark's reach


def learn(sample: Sample, levels: Levels, narrowness: float, progress: Progress) -> Quantiles:
    kernel = Nystroem(
        gamma=narrowness / sample.x.shape[1], n_components=min(_LANDMARKS, len(sample)), random_state=0
    )
    kernel.fit(np.clip(sample.x, -_FURTHEST, _FURTHEST).astype(float))

    def mapped(x: Floats) -> Floats:
        return kernel.transform(np.clip(x, -_FURTHEST, _FURTHEST).astype(float)).astype(np.float32)

    quantiles = linear.learn(replace(sample, x=mapped(sample.x)), levels, _PENALTY, progress)
    return lambda x: quantiles(mapped(x))


FAMILY = Family(tr_later("Support vector"), learn, settings=(0.15, 0.05, 0.5))
fit = FAMILY.fit
