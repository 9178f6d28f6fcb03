"""A ledger's older days merged into weeks, which are far quicker to follow and say nearly as much."""

from dataclasses import replace

import numpy as np

from forecasting.array_types import Floats, Indices
from forecasting.inventory.ledger import Ledger
from forecasting.inventory.pace import Pace

_WEEK = 7


def in_weeks(ledger: Ledger, recent_days: int) -> Ledger:
    """All but the last `recent_days`. A count still opens a period, and an estimate stands alone."""
    left = ledger.days[::-1].cumsum()[::-1]
    alone = (left <= recent_days) | (ledger.days > 1) | ledger.estimated.any(axis=1)
    opens = alone | np.r_[True, alone[:-1]] | (left % _WEEK == 0) | ~np.isnan(ledger.counted).all(axis=1)
    if opens.all():
        return ledger
    starts, period = np.flatnonzero(opens), opens.cumsum() - 1
    ends = np.r_[starts[1:], len(opens)] - 1

    def total(values: Floats | Indices) -> np.ndarray:
        return np.add.reduceat(values, starts)

    days, delivered, pace = total(ledger.days), total(ledger.delivered), ledger.pace
    # What is left at the end is at most each day's cap, and all that came after it.
    came_so_far = ledger.delivered.cumsum(axis=0)
    cap = np.minimum.reduceat(ledger.cap + came_so_far[ends[period]] - came_so_far, starts)
    return replace(
        ledger,
        days=days,
        sold=total(ledger.sold),
        estimated=ledger.estimated[starts],
        telling=np.logical_or.reduceat(ledger.telling, starts),
        counted=ledger.counted[starts],
        wasted=total(ledger.wasted),
        delivered=delivered,
        came=np.fmin.reduceat(ledger.came, starts),
        cap=cap,
        book=ledger.book[starts] - ledger.delivered[starts] + delivered,
        pace=Pace(
            pace.daily[starts],
            pace.variation[starts] / (ends - starts + 1).astype(np.float32)[:, None],
            np.maximum(np.multiply.reduceat(pace.no_sale, starts), np.minimum(pace.no_sale[starts], 1e-3)),
            pace.portion,
        ),
        first=np.r_[period, len(starts)][ledger.first],
    )
