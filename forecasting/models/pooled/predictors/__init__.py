"""What the pooled learners are told about each question. Nothing comes from after its origin, but plans.

Predictors are yielded one at a time, so that few whole-history arrays are alive at once.
"""

from itertools import chain

import numpy as np

from forecasting.demand.history import History
from forecasting.models.pooled.baseline import Baseline, Questions
from forecasting.models.pooled.predictors.dates import of_dates
from forecasting.models.pooled.predictors.offers import of_prices, of_promotions
from forecasting.models.pooled.predictors.recent import of_item, of_relatives
from forecasting.models.pooled.table import Table
from forecasting.models.pooled.timeline import Timeline
from forecasting.progress import Progress

_MOST_PREDICTORS = 100


def tabulate(line: Timeline, history: History, asked: Questions, progress: Progress) -> Table:
    progress.report(0)
    base, uses = Baseline(line, asked), {}
    values = np.empty((len(asked), _MOST_PREDICTORS), np.float32, order="F")
    sources = of_item(base), of_relatives(base), of_dates(base, history), of_promotions(base), of_prices(base)
    for place, (name, use, column) in enumerate(chain(*sources)):
        progress.report(place / _MOST_PREDICTORS)
        values[:, place], uses[name] = column, use
    return Table(uses, values[:, : len(uses)], base.scale, base.floor * base.boost)
