"""The model for a short history: each item's recent level, by weekday patterns shared across its category."""

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.models.interface import Budget
from forecasting.models.pooled.baseline import Baseline, Questions
from forecasting.models.pooled.timeline import lay_timeline
from forecasting.progress import Progress


class Cautious:
    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        line = lay_timeline(history, outlook)
        base = Baseline(line, Questions.ahead(line))
        level = sum(base.rate(line.units, base.exposure, memory) for memory in ("short", "main", "long")) / 3
        return (level * base.boost).reshape(len(history.items), -1)


def fit(history: History, budget: Budget, progress: Progress) -> Cautious:
    return Cautious()
