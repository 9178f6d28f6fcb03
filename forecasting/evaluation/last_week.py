"""The rule of thumb "same as last week", as a model, so that its spread comes from its own errors."""

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand import History, Outlook
from forecasting.i18n import tr_later
from forecasting.models.interface import Budget
from forecasting.models.published.moving_average import MovingAverage
from forecasting.progress import Progress

TITLE = tr_later("Same as last week")


class LastWeek:
    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        """The moving average stands in for a day that was closed or not imported.

        So it does for a week with no sale, since a forecast of nothing can have no spare stock.
        """
        week, latest = history.week, history.demand[:, -history.week :]
        latest = np.pad(latest, ((0, 0), (week - latest.shape[1], 0)), constant_values=np.nan)
        latest = np.where(np.nansum(latest, axis=1, keepdims=True) > 0, latest, np.nan)
        repeated = latest[:, np.arange(len(outlook.dates)) % week]
        return np.where(np.isnan(repeated), MovingAverage().predict(history, outlook, progress), repeated)


def fit(history: History, budget: Budget, progress: Progress) -> LastWeek:
    return LastWeek()
