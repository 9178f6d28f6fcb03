"""The one definition of where demand was observed, for features, targets and scores alike."""

import numpy as np

from forecasting.array_types import Flags, Floats
from forecasting.demand.history import History, Status


def observed(history: History) -> Flags:
    """Items x periods: on sale in an open store. An empty shelf that sold nothing tells nothing."""
    return (history.status == Status.SEEN) | ((history.sales > 0) & ~np.isnan(history.demand))


def absent(history: History) -> Flags:
    """Where a launched item only seems to have been off the shelf. At the time it may have been chance."""
    launched = np.logical_or.accumulate(history.status < Status.CLOSED, axis=1)
    return launched & ((history.status == Status.NOT_LISTED) | (history.status == Status.ZERO_RUN))


def targets(history: History) -> Floats:
    """The demand to learn from and be judged by; NaN elsewhere, and where shared out from a longer total."""
    return np.where(observed(history) & history.exact[history.store_of], history.demand, np.nan)
