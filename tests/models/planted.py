"""Shops made from arrays, so that a test can plant the effects that it looks for."""

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.shop.records import Records, Settings

MONDAY = pd.Timestamp("2024-01-01")


def shop_from(units, step=1, products=None, store_days=None, **columns):
    """`units` and the other sales columns are items x periods. Every cell gets a row."""
    items, periods = np.shape(units)
    skus = [f"{number:04}" for number in range(items)]
    dates = pd.date_range(MONDAY, periods=periods, freq=f"{step}D")
    cells = {name: np.broadcast_to(values, (items, periods)).ravel() for name, values in columns.items()}
    sales = {"date": np.tile(dates, items), "sku": np.repeat(skus, periods), "units": np.ravel(units)}
    covered = {"first": [dates[0]], "last": [dates[-1] + pd.Timedelta(days=step - 1)]}
    return Records(
        Settings(),
        tables.conform(pd.DataFrame(sales | cells).assign(days=step), tables.SALES),
        tables.conform(pd.DataFrame(covered), tables.COVERED),
        tables.conform(pd.DataFrame({"date": dates, **store_days} if store_days else {}), tables.STORE_DAYS),
        tables.conform(pd.DataFrame({"sku": skus, **(products or {})}), tables.PRODUCTS),
    )


def promoted_shop(items=20, periods=140, step=1, seed=0):
    """Poisson sales of 4 to 20 a period, doubled by promotions at 20% off. Gives the usual means too."""
    random = np.random.default_rng(seed)
    usual = np.linspace(4, 20, items)[:, None]
    week = 7 // step
    promo = (random.random((items, periods // week + 1)) < 0.15).repeat(week, axis=1)[:, :periods]
    units = random.poisson(usual * (1 + promo))
    return shop_from(units, step, price=np.where(promo, 2.4, 3), promo=promo, products={"cost": 1}), usual
