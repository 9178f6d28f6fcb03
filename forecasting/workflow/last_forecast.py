"""Keep the last forecast beside the shop file, so that the next run needs no new fit.

The one before it is kept too, to set against what then sold. Both are only caches: plain arrays that are
ignored when out of date or damaged.
"""

import hashlib
import json
import zipfile
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import forecasting
from forecasting.demand import History, Outlook
from forecasting.errors import InputError
from forecasting.files import atomic_write
from forecasting.i18n import language
from forecasting.models import Forecast
from forecasting.shop import Settings, Shop

_DAMAGE = (OSError, ValueError, KeyError, EOFError, NotImplementedError, zipfile.BadZipFile)


@dataclass(frozen=True)
class SavedForecast:
    shop: Shop
    revision: str  # the shop's `forecast_revision`, from before its records were loaded

    def load(self, settings: Settings, history: History, outlook: Outlook) -> Forecast | None:
        """The saved forecast, cut to the outlook, if it is for this shop as it is and reaches that far."""
        facts, arrays = _read(_path(self.shop, "forecast"))
        periods = len(outlook.dates)
        if facts.get("key") != self._key(settings, history) or facts["periods"] < periods:
            return None
        if len(arrays["mean"]) != len(history.items):
            return None
        cut: dict[str, Any] = {
            name: each[:, :periods] if each.ndim > 1 else each for name, each in arrays.items()
        }
        return Forecast(
            outlook.dates, history.step_days, model=facts["model"], notes=tuple(facts["notes"]), **cut
        )

    def save(self, settings: Settings, history: History, forecast: Forecast) -> None:
        path, origin = _path(self.shop, "forecast"), f"{history.end:%Y-%m-%d}"
        facts = {
            "key": self._key(settings, history),
            "model": forecast.model,
            "notes": forecast.notes,
            "origin": origin,
            "periods": len(forecast.dates),
            "step_days": forecast.step_days,
            "items": {name: history.items[name].tolist() for name in ("store", "sku")},
        }
        values = {field.name: getattr(forecast, field.name) for field in fields(forecast)}
        arrays: dict[str, Any] = {name: each for name, each in values.items() if isinstance(each, np.ndarray)}
        with suppress(InputError, OSError):
            if _read(path)[0].get("origin", origin) < origin:
                path.replace(_path(self.shop, "earlier"))
            with atomic_write(path) as temporary:
                np.savez(temporary, facts=np.frombuffer(json.dumps(facts).encode(), np.uint8), **arrays)

    def _key(self, settings: Settings, history: History) -> list[str]:
        chosen = [settings.country, settings.region, settings.model, settings.promotions]
        # Today's counts and shelf lives leave the revision alone, but can change how the past is read.
        past = hashlib.sha256(history.items.to_csv().encode(errors="replace"))
        for values in (history.demand, history.status):
            past.update(np.ascontiguousarray(values).data)
        return [forecasting.__version__, self.revision, past.hexdigest(), language(), *chosen]


def earlier_forecast(shop: Shop) -> pd.DataFrame | None:
    """What was expected before the latest sales came in: a row per store and sku, a column per period."""
    facts, arrays = _read(_path(shop, "earlier"))
    if not facts:
        return None
    dates = pd.date_range(facts["origin"], periods=facts["periods"], freq=f"{facts['step_days']}D")
    return pd.DataFrame(arrays["mean"], pd.MultiIndex.from_frame(pd.DataFrame(facts["items"])), dates)


def _read(path: Path) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as saved:
            arrays = dict(saved)
            return json.loads(arrays.pop("facts").tobytes().decode()), arrays
    except _DAMAGE:
        return {}, {}


def _path(shop: Shop, which: str) -> Path:
    return shop.path.with_name(f"{shop.path.name}.{which}.npz")
