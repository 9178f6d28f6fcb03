"""The models that can be chosen by name."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module

from forecasting.demand.history import History
from forecasting.models.interface import Budget, Fitted
from forecasting.progress import Progress


@dataclass(frozen=True)
class ModelEntry:
    label: str
    module: str  # loaded only when used, since some bring slow imports

    def fit(self, history: History, budget: Budget, progress: Progress) -> Fitted:
        return import_module(f"forecasting.models.{self.module}").fit(history, budget, progress)


MODELS: Mapping[str, ModelEntry] = {
    "auto": ModelEntry("Automatic (recommended)", "stack"),
    "wma": ModelEntry("Four-week moving average", "moving_average"),
    "pivkin": ModelEntry("Panel regression (Pivkin)", "pivkin"),
    "ensemble": ModelEntry("Censored ensemble (Ozhegov and Teterina)", "ensemble"),
    "linear": ModelEntry("Linear model", "newsvendor.linear"),
    "svr": ModelEntry("Support vector regression", "newsvendor.svr"),
    "forest": ModelEntry("Random forest", "newsvendor.forest"),
    "boosting": ModelEntry("Gradient boosting", "newsvendor.boosting"),
}
