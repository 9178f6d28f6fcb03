"""Error measures. Unless stated, arguments are flat arrays with one entry per item and period."""

import numpy as np
from scipy import special

from forecasting.array_types import Floats, Indices

DAYS_IN_A_MONTH = 365.25 / 12


def mse(demand: Floats, forecast: Floats) -> float:
    return float(np.mean(np.square(demand - forecast, dtype=float)))


def rmse(demand: Floats, forecast: Floats) -> float:
    return float(np.sqrt(mse(demand, forecast)))


def best_level(price: Floats, cost: Floats) -> Floats:
    """The quantile of demand that it pays best to order, for goods that keep one period.

    >>> best_level(np.array([3.0]), np.array([1.0])).round(2).tolist()
    [0.67]
    """
    return (price - cost) / price


def mqe(demand: Floats, order: Floats, price: Floats, cost: Floats) -> float:
    """Mean quantile error: a unit too many costs its cost, and a unit too few its margin."""
    return float(
        np.mean(cost * np.maximum(order - demand, 0) + (price - cost) * np.maximum(demand - order, 0))
    )


def mape(demand: Floats, forecast: Floats, item: Indices) -> float:
    """Each item's total absolute error over its total sales, then the mean over the items that sold."""
    errors, sales = np.bincount(item, np.abs(demand - forecast)), np.bincount(item, demand)
    return float(np.mean(errors[sales > 0] / sales[sales > 0])) if sales.any() else np.nan


def profit(demand: Floats, order: Floats, price: Floats, cost: Floats) -> float:
    """What is ordered and not sold in its period is thrown away."""
    return float(np.sum(price * np.minimum(demand, order) - cost * order, dtype=float))


def economic_effect(
    demand: Floats, order: Floats, last_week: Floats, price: Floats, cost: Floats, days: int
) -> float:
    """Profit per month above that of ordering what sold seven days earlier. The rows span `days`."""
    gain = profit(demand, order, price, cost) - profit(demand, last_week, price, cost)
    return gain * DAYS_IN_A_MONTH / days


def r_squared(demand: Floats, forecast: Floats) -> float:
    return 1 - mse(demand, forecast) / (float(np.var(demand, dtype=float)) or np.nan)


def is_clear_gain(gains: Floats, confidence: float = 0.975) -> bool:
    """Whether gains by item and week are above zero by a t test over the weeks, and by one over the items.

    Either alone would be fooled: a week's weather moves every item, and one best seller moves every week.

    >>> is_clear_gain(np.array([[5.0, 6, 5], [4, 5, 6]]))
    True
    >>> is_clear_gain(np.array([[50.0, 60, 50], [0, 1, 0]]))
    False
    """

    def passes(totals: Floats) -> bool:
        error = totals.std(ddof=1) / np.sqrt(len(totals))
        return bool(totals.mean() > special.stdtrit(len(totals) - 1, confidence) * error)

    items, weeks = gains.shape
    return weeks > 1 and passes(gains.sum(axis=0)) and (items == 1 or passes(gains.sum(axis=1)))
