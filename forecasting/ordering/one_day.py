"""The day-by-day quantities of goods that keep for one day."""

import numpy as np
import pandas as pd

from forecasting.demand.history import Floats
from forecasting.ordering.schedule import WEEKDAYS
from forecasting.ordering.wording import number


def share_out(daily: pd.DataFrame, edit: Floats, pack: Floats) -> Floats:
    """Each day's order: ours, or its share of the total that the manager typed, in whole packs if that is."""
    line, suggested = daily["line"].to_numpy(), daily["suggested"].to_numpy()
    if np.isnan(edit[line]).all():
        return suggested
    ours = np.bincount(line, suggested)[line] > 0
    weight = pd.Series(np.where(ours, suggested, daily["forecast"] + 1e-9)).groupby(line)
    share = (weight.cumsum() / weight.transform("sum")).to_numpy()
    # Rounding the running total keeps the sum exact.
    total = edit[line]
    running = np.where(
        share > 1 - 1e-6, total, np.minimum(np.round(share * total / pack[line]) * pack[line], total)
    )
    before = np.where(np.diff(line, prepend=-1) > 0, 0, np.roll(running, 1))
    return np.where(np.isnan(total), suggested, (running - before).round(6))


def describe_days(daily: pd.DataFrame, column: str, size: int) -> pd.Series:
    """For each line with several days and something ordered, text such as "Mon 12, Tue 10"."""
    days: dict[int, list[str]] = {}
    line = daily["line"].to_numpy()
    chosen = daily[(np.bincount(line)[line] > 1) & (np.bincount(line, daily[column])[line] > 0)]
    for at, weekday, units in zip(chosen["line"], chosen["date"].dt.weekday, chosen[column], strict=True):
        days.setdefault(at, []).append(f"{WEEKDAYS[weekday]} {number(units)}")
    texts = np.full(size, "", dtype=object)
    texts[list(days)] = [", ".join(parts) for parts in days.values()]
    return pd.Series(texts, dtype="str")
