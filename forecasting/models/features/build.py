"""What the pooled learners are told about each query. Nothing comes from after its origin, but plans.

Features are yielded one at a time, so that few whole-history arrays are alive at once.
"""

from itertools import chain

import numpy as np

from forecasting.models.features.baseline import Baseline, Queries
from forecasting.models.features.dates import of_dates
from forecasting.models.features.offers import of_prices, of_promotions
from forecasting.models.features.panel import DemandPanel
from forecasting.models.features.recent import of_item, of_relatives
from forecasting.models.features.table import FeatureTable
from forecasting.models.features.trend import of_trend
from forecasting.progress import Progress

_MOST_FEATURES = 100


def build_features(panel: DemandPanel, queries: Queries, progress: Progress) -> FeatureTable:
    progress.report(0)
    base, uses = Baseline(panel, queries), {}
    values = np.empty((len(queries), _MOST_FEATURES), np.float32, order="F")
    sources = (
        of_item(base),
        of_relatives(base),
        of_dates(base),
        of_promotions(base),
        of_prices(base),
        of_trend(base),
    )
    for place, (name, use, column) in enumerate(chain(*sources)):
        progress.report(place / _MOST_FEATURES)
        values[:, place], uses[name] = column, use
    return FeatureTable(uses, values[:, : len(uses)], base.scale, base.floor * base.boost)
