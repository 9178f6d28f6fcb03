"""A history in which no period's predictors depend on what it sold, for tests of one period ahead.

A till shows a price or a promotion flag only beside a sale, and a promotion found from prices also
depends on the units sold and on later prices. Either would tell a model something of its target.
"""

from dataclasses import replace

import numpy as np
from scipy import ndimage

from forecasting.array_types import Flags, Floats
from forecasting.demand import History, Status
from forecasting.demand.arrays import carry_forward, latest_true
from forecasting.demand.items import find_rows
from forecasting.evaluation.backtest import really_seen
from forecasting.i18n import tr
from forecasting.shop.records import Records

_STEADY_PERIODS = {1: 28, 7: 8}  # by step: after this many in a row with a sale, one more is no news
_REGULAR_WEEKS, _REGULAR_PERCENTILE = 12, 80
# A file lists offers by themselves if they start on periods with no sale this often, against pure chance.
_SHARE_OF_CHANCE = 0.25
_SMALLEST_CUT = 0.045  # 5% off, rounded to a shelf price


def without_hindsight(records: Records, history: History) -> History:
    """Demand is what sold where it was really seen, since estimates for sell-outs draw on later days.

    The price and the shop's flag are those of the latest earlier sale. They are the period's own only if
    the file lists them whether or not anything sold, or the item has been selling in every period.
    Without flags, a promotion is a price below those of late.
    """
    history = replace(history, demand=np.where(really_seen(history), history.sales, np.nan))
    price = _known_ahead(history, till_column(records, history, "price"), offer=-1)
    flags = _known_ahead(history, till_column(records, history, "promo"), offer=1)
    promo = flags > 0 if (flags > 0).any() else None
    if history.price is None:
        return replace(history, promo=promo)
    regular = np.maximum(_usual_of_late(price, _REGULAR_WEEKS * history.week), price)
    if promo is None:
        promo = price < regular * (1 - _SMALLEST_CUT)
    return replace(history, price=price, regular_price=np.where(promo, regular, price), promo=promo)


def known_ahead_note() -> str:
    return tr(
        "Sold-out days are left out. Where a price or promotion shows only beside a sale, that of the latest "
        "earlier sale is used."
    )


def till_column(records: Records, history: History, column: str) -> Floats:
    """Items x periods: the till's own price or flag, and NaN where it gives none."""
    sales = records.sales
    sales = sales[(sales.days <= history.step_days) & sales[column].notna()]
    row = find_rows(history.items, sales)
    period = ((sales.date - history.dates[0]).dt.days // history.step_days).to_numpy()
    inside = (row >= 0) & (period >= 0) & (period < len(history.dates))
    values = np.full(history.sales.shape, np.nan, np.float32)
    values[row[inside], period[inside]] = sales[column].to_numpy()[inside]
    return np.where(values > 0, values, np.nan) if column == "price" else values


def _steady(history: History) -> Flags:
    sold = history.sales > 0
    missed = ~sold & ~np.isin(history.status, (Status.CLOSED, Status.NOT_IMPORTED))
    total = np.pad(sold.cumsum(axis=1, dtype=np.int16), ((0, 0), (1, 0)))
    in_a_row = total[:, 1:] - np.take_along_axis(total, latest_true(missed) + 1, axis=1)
    return np.pad(in_a_row[:, :-1] >= _STEADY_PERIODS[history.step_days], ((0, 0), (1, 0)))


def _known_ahead(history: History, values: Floats, offer: int) -> Floats:
    """`offer` is the sign of the change with which an offer starts."""
    latest, unsold = carry_forward(values), history.sales == 0
    starts = offer * np.diff(latest, axis=1, prepend=latest[:, :1]) > 0
    by_chance = starts.sum() * (unsold & (history.status == Status.SEEN)).mean()
    if (starts & unsold).sum() > _SHARE_OF_CHANCE * by_chance:
        return latest
    latest = carry_forward(np.where(unsold, np.nan, values))
    earlier = np.pad(latest[:, :-1], ((0, 0), (1, 0)), constant_values=np.nan)
    return np.where(_steady(history), latest, earlier)


def _usual_of_late(price: Floats, periods: int) -> Floats:
    """A high percentile of the prices up to each period. SciPy ranks quickly only in one dimension."""
    first = np.take_along_axis(price, np.isnan(price).argmin(axis=1)[:, None], axis=1)
    padded = np.pad(np.nan_to_num(np.where(np.isnan(price), first, price)), ((0, 0), (periods, 0)), "edge")
    usual = ndimage.percentile_filter(padded.ravel(), _REGULAR_PERCENTILE, periods, origin=(periods - 1) // 2)
    return usual.reshape(padded.shape)[:, periods:]
