"""The manager's word on how much more, or less, some days will sell."""

import numpy as np
import pandas as pd

from forecasting.array_types import Floats
from forecasting.demand.history import History

_SCOPES = {"shop": None, "category": "category", "item": "sku"}  # the column that each names, widest first
_WEEKS_BEFORE = 4


def demand_factors(history: History, ahead: int) -> Floats | None:
    """Items x periods, with `ahead` more: seasons and uplifts together. None if all are 1.

    An uplift counts from the usual demand, so it does not multiply a known peak. For days that are past,
    it counts as far as it came true.
    """
    step, past = history.step_days, len(history.dates)
    seasons = None if history.seasons is None else history.seasons.factors(past + ahead)
    if history.uplifts.empty:
        return seasons
    if seasons is None:
        seasons = np.ones((len(history.items), past + ahead), np.float32)
    factors, days = seasons.copy(), pd.date_range(history.dates[0], periods=(past + ahead) * step)
    for scope, column in _SCOPES.items():
        for uplift in history.uplifts[
            (history.uplifts.scope == scope) & (history.uplifts.factor >= 0)
        ].itertuples():
            share = ((days >= uplift.first) & (days <= uplift.last)).reshape(-1, step).mean(axis=1)
            rows = np.flatnonzero(history.items[column] == uplift.name) if column else np.arange(len(factors))
            periods = np.flatnonzero(share)
            if not len(rows) or not len(periods):
                continue
            typed = 1 + (uplift.factor - 1) * share[periods]
            typed[periods < past] = _as_it_came(
                history.demand[rows], periods[periods < past], typed, history.week
            )
            known = seasons[np.ix_(rows, periods)]
            if scope != "item":  # it wakes no dormant item, and flattens no higher peak
                typed = np.where((known < 1) | (typed < 1), known * typed, np.maximum(known, typed))
            factors[np.ix_(rows, periods)] = typed
    return factors


def _as_it_came(demand: Floats, periods: np.ndarray, typed: Floats, week: int) -> Floats:
    typed = typed[: len(periods)]
    if not len(periods):
        return typed
    before, during = demand[:, max(periods[0] - _WEEKS_BEFORE * week, 0) : periods[0]], demand[:, periods]
    if not np.nansum(before) or np.isnan(during).all():
        return typed
    return np.clip(np.nanmean(during) / np.nanmean(before), np.minimum(typed, 1), np.maximum(typed, 1))
