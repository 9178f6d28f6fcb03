"""A shelf whose every movement is known. These are the rules that the belief and all replays share.

Goods arrive before opening and sell oldest first, and a sale that finds the shelf empty is lost. So the
stock is always the newest goods, and expiry is a cap on it: the units that came recently enough to be fresh.
"""

import numpy as np

from forecasting.array_types import Floats, Indices


class Shelf:
    """Some items, period by period.

    >>> shelf = Shelf(1, periods=3)
    >>> shelf.expect(np.array([0]), np.array([0]), np.array([10.0]), last_period=np.array([1]))
    >>> [[float(units[0]) for units in shelf.trade(np.array([3.0]))] for _ in range(3)]
    [[3.0, 0.0], [3.0, 4.0], [0.0, 0.0]]
    """

    def __init__(self, items: int, periods: int) -> None:
        self.period = 0
        self.stock = np.zeros(items)
        self.fresh = np.zeros(items)  # the most that the stock can be
        # The last row is for what comes or expires after the end.
        self.arriving, self.expiring = np.zeros((2, periods + 1, items))

    def expect(
        self, item: Indices, period: Indices, units: Floats, last_period: Indices | None = None
    ) -> None:
        """Deliveries, which can be sold up to and including `last_period`; without one, they keep."""
        beyond = len(self.arriving) - 1
        np.add.at(self.arriving, (np.minimum(period, beyond), item), units)
        if last_period is not None:
            np.add.at(self.expiring, (np.minimum(last_period, beyond), item), units)

    def trade(self, demand: Floats, undated: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """One period. Gives the units sold and those that expired.

        `undated` is the stock that came with no delivery on record and is fresh after this period.
        """
        arriving = self.arriving[self.period]
        sold = np.minimum(demand, self.stock + arriving)
        left = self.stock + arriving - sold
        self.fresh = (self.fresh + arriving - self.expiring[self.period]).round(6)
        self.stock = np.minimum(left, self.fresh + undated)
        self.period += 1
        return sold, left - self.stock
