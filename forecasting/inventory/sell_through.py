"""The demand behind a week's total, for goods that come and expire within the week.

Such a total hides the days that sold out, because other days had goods left. The share of the deliveries
that sold still tells how demand stood to them.
"""

import numpy as np
from scipy import special

from forecasting.array_types import Floats, Indices

_DAILY_VARIATION = 0.12  # of a day's demand about its week's mean, beyond Poisson's, squared
_DEMAND_TO_SUPPLY = np.geomspace(0.05, 1.6, 40)  # selling everything says only that it was more


def demand_behind(sold: Floats, delivered: Floats, drops: Floats, life: Indices, days: int) -> Floats:
    """`delivered` came in `drops` equal parts, each for `life` of the period's `days`.

    >>> sold, delivered, drops = np.array([[20.0, 54, 70], [70, 70, 70], [7, 7, 7]])
    >>> demand_behind(sold, delivered, drops, np.array([1]), days=7).round().tolist()
    [20.0, 65.0, 119.0]
    """
    lasts = np.minimum(life, days / drops)
    shape = (1 / (_DAILY_VARIATION / lasts + drops / np.maximum(sold, 1)))[:, None]
    # E min(demand, 1) for gamma demand with each of the trial means.
    rate = shape / _DEMAND_TO_SUPPLY
    selling = _DEMAND_TO_SUPPLY * special.gammainc(shape + 1, rate) + special.gammaincc(shape, rate)
    trial = np.minimum((selling < (sold / delivered)[:, None]).sum(axis=1), len(_DEMAND_TO_SUPPLY) - 1)
    served = selling[np.arange(len(sold)), trial] / _DEMAND_TO_SUPPLY[trial]
    return sold / served * days / (drops * lasts)
