"""The model for a short history: each item's recent level, by weekday patterns shared across its category."""

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.models.features.baseline import Baseline, Queries
from forecasting.models.features.panel import DemandPanel
from forecasting.models.interface import Budget
from forecasting.progress import Progress


class Fallback:
    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        panel = DemandPanel(history, outlook)
        base = Baseline(panel, Queries.ahead(panel))
        level = sum(base.rate(panel.units, base.exposure, memory) for memory in ("short", "main", "long")) / 3
        return (level * base.boost).reshape(len(history.items), -1)


def fit(history: History, budget: Budget, progress: Progress) -> Fallback:
    return Fallback()
