"""The models that can be chosen by name."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module

from forecasting.demand.history import History
from forecasting.i18n import tr, tr_later
from forecasting.models.interface import Budget, Fitted
from forecasting.progress import Progress


@dataclass(frozen=True)
class ModelEntry:
    title: str
    module: str  # loaded only when used, since some bring slow imports

    @property
    def label(self) -> str:
        return tr(self.title)

    def fit(self, history: History, budget: Budget, progress: Progress) -> Fitted:
        return import_module(f"forecasting.models.{self.module}").fit(history, budget, progress)


MODELS: Mapping[str, ModelEntry] = {
    "auto": ModelEntry(tr_later("Automatic (recommended)"), "default.stack"),
    "wma": ModelEntry(tr_later("Four-week moving average"), "published.moving_average"),
    "pivkin": ModelEntry(tr_later("Panel regression (Pivkin)"), "published.pivkin"),
    "ensemble": ModelEntry(tr_later("Censored ensemble (Ozhegov and Teterina)"), "published.ensemble"),
    "linear": ModelEntry(tr_later("Linear model"), "published.newsvendor.linear"),
    "svr": ModelEntry(tr_later("Support vector regression"), "published.newsvendor.svr"),
    "forest": ModelEntry(tr_later("Random forest"), "published.newsvendor.forest"),
    "boosting": ModelEntry(tr_later("Gradient boosting"), "published.newsvendor.boosting"),
}
