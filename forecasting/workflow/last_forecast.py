"""Keep the last forecast beside the shop file, so that the window opens on it without a new fit.

It is only a cache: plain arrays that are ignored when out of date or damaged.
"""

import json
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np

import forecasting
from forecasting.demand import build_history, build_outlook
from forecasting.errors import InputError
from forecasting.files import atomic_write
from forecasting.models import Forecast
from forecasting.progress import SILENT, Progress
from forecasting.shop import Records, Shop
from forecasting.workflow.steps import ShopForecast


def save_forecast(shop: Shop, revision: str, forecast: ShopForecast) -> None:
    """`revision` is the shop's `forecast_revision` from before its records were loaded."""
    demand = forecast.demand
    facts = {"key": _key(revision), "model": demand.model, "notes": demand.notes, "buffer": forecast.buffer}
    with suppress(InputError), atomic_write(_path(shop)) as temporary:
        np.savez(temporary, facts=json.dumps(facts), mean=demand.mean, noise=demand.noise, drift=demand.drift)


def load_forecast(
    shop: Shop, revision: str, records: Records, progress: Progress = SILENT
) -> ShopForecast | None:
    """The forecast saved for this revision, if there is one."""
    try:
        with _path(shop).open("rb") as file, np.load(file, allow_pickle=False) as saved:
            facts = json.loads(str(saved["facts"]))
            if facts["key"] != _key(revision):
                return None
            mean, noise, drift = saved["mean"], saved["noise"], saved["drift"]
    except (OSError, ValueError, KeyError, EOFError, NotImplementedError, zipfile.BadZipFile):
        return None
    history = build_history(records, progress)
    if len(mean) != len(history.items):
        return None
    outlook = build_outlook(history, records.plan, mean.shape[1])
    weighed = history.items["weighed"].to_numpy()
    forecast = Forecast(
        outlook.dates, history.step_days, mean, noise, drift, weighed, facts["model"], tuple(facts["notes"])
    )
    return ShopForecast(history, outlook, forecast, facts["buffer"])


def _path(shop: Shop) -> Path:
    return shop.path.with_name(f"{shop.path.name}.forecast.npz")


def _key(revision: str) -> str:
    return f"{forecasting.__version__} {revision}"
