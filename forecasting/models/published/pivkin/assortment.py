"""Where an item stands in its product group: its cluster, and the rivals in its price band."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Floats, Indices
from forecasting.demand.arrays import ratio
from forecasting.demand.history import History, Status
from forecasting.i18n import tr_later
from forecasting.models.published.shared.columns import NamedColumns, dummies, filled
from forecasting.models.published.shared.names import PredictorName
from forecasting.models.published.shared.rows import RowPanel, Rows

_ITEMS_PER_CLUSTER = 5


@dataclass(frozen=True)
class PriceBands:
    """Bands of equal width up to the 0.9 quantile of a group's prices, and one band above it.

    >>> PriceBands(lowest=1, top=5, share=0.5).band(np.array([1, 2.9, 3, 5, 5.1, 40])).tolist()
    [0, 0, 1, 1, 2, 2]
    """

    lowest: float
    top: float
    share: float  # the paper's d: a band's width as a share of the span from `lowest` to `top`

    @property
    def count(self) -> int:
        return int(np.ceil(1 / self.share)) + 1

    def band(self, price: Floats) -> Indices:
        place = (np.nan_to_num(price) - self.lowest) / max(self.share * (self.top - self.lowest), 1e-9)
        return np.where(price > self.top, self.count - 1, np.clip(place, 0, self.count - 2).astype(int))


def rivals(panel: RowPanel, members: Indices, bands: PriceBands, rows: Rows) -> NamedColumns:
    """How many others of the group are in each row's price band, in its store, and how many on promotion."""
    assert panel.price is not None and panel.promo is not None
    history, first = panel.history, rows.period.min()
    periods = np.arange(first, rows.period.max() + 1)
    span = slice(first, periods[-1] + 1)
    price = panel.price[members, span]
    # Whether an item is listed is taken from the period before, which is known in advance.
    status = history.status[members][:, np.clip(periods - 1, 0, panel.past - 1)]
    listed = (status != Status.NOT_LISTED) & ~np.isnan(price)
    cell = (history.store_of[members, None] * len(periods) + periods - first) * bands.count + bands.band(
        price
    )
    own = np.searchsorted(members, rows.item), rows.period - first

    def others(counted: np.ndarray) -> Floats:
        return np.bincount(cell[counted], minlength=cell.max() + 1)[cell[own]] - counted[own]

    return {
        tr_later("Items in the price band"): others(listed),
        tr_later("Items on promotion in the price band"): others(listed & panel.promo[members, span]),
    }


def attributes(items: pd.DataFrame, members: Indices) -> NamedColumns:
    """Weight, maker and country, by item. What counts as rare is judged within the group."""
    group = items.iloc[members]
    described = {tr_later("Pack weight"): filled(group.weight.to_numpy())}
    described |= dummies(tr_later("Maker: {name}"), group.brand) | dummies(
        tr_later("Country: {name}"), group.country
    )
    return {name: _among_all(values, members, len(items)) for name, values in described.items()}


def traits(history: History, members: Indices, described: NamedColumns, until: int) -> Floats:
    """Members x standardised weight, maker, country, mean price and share of periods on promotion."""
    parts = [values[members] for values in described.values()]
    if history.price is not None:
        price = history.price[members, :until]
        parts.append(filled(ratio(np.nansum(price, axis=1), (~np.isnan(price)).sum(axis=1))))
    if history.promo is not None:
        parts.append(history.promo[members, :until].mean(axis=1))
    table = np.column_stack(parts).astype(float)
    return ratio(table - table.mean(axis=0), table.std(axis=0), 0).round(4)


def clusters(points: Floats, members: Indices, item_count: int, wanted: int) -> NamedColumns:
    """Dummies, by item, for up to `wanted` k-means clusters, less the first."""
    count = min(wanted, len(np.unique(points, axis=0)), len(points) // _ITEMS_PER_CLUSTER)
    if count < 2:
        return {}
    from sklearn.cluster import KMeans

    labels = KMeans(count, n_init=1, random_state=0).fit_predict(points)
    return {
        PredictorName(tr_later("Cluster {number}"), number=k + 1): _among_all(
            labels == k, members, item_count
        )
        for k in range(1, count)
    }


def _among_all(values: np.ndarray, members: Indices, item_count: int) -> np.ndarray:
    spread = np.zeros(item_count, values.dtype)
    spread[members] = values
    return spread
