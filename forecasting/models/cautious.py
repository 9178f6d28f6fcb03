"""The model for a short history: each item's recent level, by weekday patterns shared across its category."""

import numpy as np

from forecasting.demand.history import Floats, History, Outlook
from forecasting.models.interface import Budget
from forecasting.models.pooled.seasons import weekday_factors
from forecasting.models.pooled.timeline import fading_rate, lay_timeline
from forecasting.progress import Progress

_HALF_LIVES_DAYS = (14, 42)


class Cautious:
    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        line, week = lay_timeline(history, outlook), history.week
        latest = weekday_factors(line, 13)[-week:]
        by_weekday = np.vstack([np.ones((week - len(latest), len(history.items)), np.float32), latest])
        exposure = line.known * by_weekday[np.arange(-line.past, 0) % week]
        level = np.mean(
            [fading_rate(line.units, exposure, line.periods(days))[-1] for days in _HALF_LIVES_DAYS], axis=0
        )
        return (level * by_weekday[np.arange(len(outlook.dates)) % week]).T


def fit(history: History, budget: Budget, progress: Progress) -> Cautious:
    return Cautious()
