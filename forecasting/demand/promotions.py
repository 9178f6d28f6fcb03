"""Tell promotional prices from regular ones."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from forecasting.demand.arrays import carry_forward
from forecasting.demand.history import Flags, Floats


@dataclass(frozen=True)
class Prices:
    price: Floats  # carried forward over periods with no sale
    regular_price: Floats
    promo: Flags


def find_promotions(
    price: Floats, units: Floats, own_flags: Floats | None, step_days: int, method: str = "auto"
) -> Prices:
    """Items x periods. `price` is NaN where nothing sold; `own_flags` (1, 0 or NaN) win where given."""
    price = carry_forward(price)
    regular = ndimage.maximum_filter1d(np.nan_to_num(price), 12 * 7 // step_days + 1, axis=1)
    promo = price < 0.95 * regular
    if own_flags is not None:
        promo = np.where(np.isnan(own_flags), promo, own_flags > 0)
    return Prices(price, np.where(promo, regular, price), promo)
