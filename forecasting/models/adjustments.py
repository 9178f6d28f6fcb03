"""What is done around every model: known patterns come out before it, and go back in after it."""

from dataclasses import replace

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.dormancy import sold_lately
from forecasting.demand.history import History, Standing, Status

_DOUBT_IN_A_PATTERN = 0.15  # a standard deviation, as a share of what the pattern adds


def without_patterns(history: History, factors: Floats | None) -> History:
    """Demand as it would have been in ordinary weeks. Out of season it is unknown."""
    if factors is None:
        return history
    past = factors[:, : len(history.dates)]
    divisor = np.where(past > 0, past, np.float32(np.nan))
    status = np.where(past > 0, history.status, np.int8(Status.NOT_IMPORTED))
    return replace(history, demand=history.demand / divisor, sales=history.sales / divisor, status=status)


def by_standing(history: History, mean: Floats) -> Floats:
    """Nothing for an item that is gone or awaits an answer; a share of the usual if it may be back."""
    items = history.items
    standing = items["standing"].to_numpy()
    is_over = (standing == Standing.SEASON_ENDS) & (items["standing_date"] < history.end).to_numpy()
    waits = np.isin(standing, (Standing.LONG_OUT, Standing.DROPPED))
    waits |= (standing == Standing.SEASON_MAY_START) & ~sold_lately(history.sales, history.step_days)
    # Squared, since one that comes back within two weeks sells for only part of them.
    least = (items["return_chance"] ** 2 * items["usual_rate"]).fillna(0).to_numpy() * history.step_days
    return np.maximum(mean, least[:, None]) * ~(is_over | waits)[:, None]


def with_patterns(
    mean: Floats, chance: Floats, noise: Floats, drift: Floats, factors: Floats | None
) -> tuple[Floats, Floats, Floats]:
    """The mean, noise and drift of a `Forecast`. `chance` is Poisson's part of the variance."""
    if factors is None:
        return mean, chance + noise, drift
    ahead = factors[:, -mean.shape[1] :]
    doubt = _DOUBT_IN_A_PATTERN * mean * np.maximum(ahead - 1, 0)
    return mean * ahead, chance * ahead + noise * ahead**2, np.hypot(drift * ahead, doubt)
