"""Items with little or no past of their own borrow from others."""

import numpy as np
import pandas as pd

from forecasting.array_types import Floats
from forecasting.demand.arrays import group_codes, group_sum, ratio
from forecasting.demand.history import History
from forecasting.demand.items import find_rows

_DAYS_OF_TRUST_IN_NAMED = 7  # after this long on sale, an item's own sales count as much as its model's
_DAYS_OF_TRUST_IN_CATEGORY = 0.5
_NEW_FOR_DAYS = 28


def days_on_sale(history: History) -> Floats:
    return (~np.isnan(history.demand)).sum(axis=1) * float(history.step_days)


def borrow(history: History, mean: Floats) -> Floats:
    """Draw each new item's forecast towards that of the item that the manager named, or of its category."""
    items, days = history.items, days_on_sale(history)
    active = items["active"].to_numpy()
    new = active & (days < min(_NEW_FOR_DAYS, days.max() / 2))
    if not new.any():
        return mean
    settled = active & ~new
    named = find_rows(items, items.assign(sku=items["like"]))
    has_model = (named >= 0) & settled[named]
    borrowed = np.where(has_model[:, None], mean[named], _typical(items, mean, settled))
    trust = np.where(has_model, _DAYS_OF_TRUST_IN_NAMED, _DAYS_OF_TRUST_IN_CATEGORY)
    share = (new * trust / (trust + days) * (1 - days / _NEW_FOR_DAYS))[:, None]
    return (1 - share) * mean + share * borrowed


def _typical(items: pd.DataFrame, mean: Floats, settled: np.ndarray) -> Floats:
    """For each item, a middling settled item of its category, or else of its store."""
    typical = np.zeros_like(mean)
    for columns in (["store"], ["store", "category"]):
        groups = group_codes(items, columns)
        # The mean of roots, squared: a best seller should not set the expectation.
        roots = group_sum(np.sqrt(mean) * settled[:, None], groups)
        count = np.bincount(groups, settled)[groups, None]
        typical = np.where(count > 0, ratio(roots[groups], count, 0) ** 2, typical)
    return typical
