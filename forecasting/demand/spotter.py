"""The Sales Spotter (I. A. Syed, 2015): label each price regular or sale, going forward in time."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import carry_forward, latest_true

_SLACK = 1e-5  # prices are float32, and the rules' comparisons include equality
_LONGEST_SALE_WEEKS = 18
_RECOVERIES = (0.25, 0.5, 0.75, 0.9)
_CALIBRATION_CELLS = 30_000


@dataclass(frozen=True)
class Spotter:
    gap_weeks: int = 13  # M: after this long without a price, start afresh
    longest_weeks: int = 6  # K: a lower price that lasts longer is the new regular one
    tolerance: float = 0.02  # E: a smaller drop is no sale
    recovery: float = 0.25  # F: the share of the drop whose recovery ends the sale

    def spot(self, price: Floats, week: int = 1) -> tuple[Floats, Flags]:
        """The regular price, and where it was on sale. `price` is items x periods, NaN for missing.

        >>> Spotter().spot(np.array([[100.0, 60, 60, 100]]))[1].astype(int).tolist()
        [[0, 1, 1, 0]]
        """
        restart = _restarts(~np.isnan(price), self.gap_weeks * week)
        price = carry_forward(price)
        regular, sale = price.copy(), np.zeros(price.shape, bool)
        closes = np.full(len(price), -1)  # the period that closes each item's latest sale
        for now in range(1, price.shape[1]):
            latest = regular[:, now - 1]
            lower = price[:, now] < (1 - self.tolerance - _SLACK) * latest
            rows = np.flatnonzero(lower & (closes < now) & ~restart[:, now])
            if len(rows) and now > week:  # on daily data, a spike may last up to a week
                rows = rows[np.abs(price[rows, now] / regular[rows, now - 1 - week] - 1) > _SLACK]
            if len(rows):
                ahead = slice(now, now + self.longest_weeks * week + 1)
                closes[rows] = now + self._length(
                    price[rows, ahead], restart[rows, ahead], latest[rows], week
                )
            sale[:, now] = on_sale = closes > now
            regular[on_sale, now] = latest[on_sale]
        return regular, sale

    def _length(self, ahead: Floats, restart: Flags, regular: Floats, week: int) -> Indices:
        """How many periods each candidate lasts, or 0 if it is no sale."""
        drop = regular[:, None] - ahead
        recovered = drop <= (1 - self.recovery) * drop[:, :1] + _SLACK * regular[:, None]
        broken = np.logical_or.accumulate(restart, axis=1)
        recovered &= ~broken
        recovered[:, 0] = False
        cut_short = (ahead.shape[1] <= self.longest_weeks * week) & ~broken[:, -1]
        return np.where(recovered.any(axis=1), recovered.argmax(axis=1), cut_short * ahead.shape[1])


def calibrate(price: Floats, own_flags: Floats, week: int = 1, start: Spotter | None = None) -> Spotter:
    """The K and F that find most of the shop's own flags (1, 0 or NaN).

    The sales found must on average be no longer and no shallower than the flagged ones.
    Where no choice meets that, or nothing is flagged, `start` stands.
    """
    start = start or Spotter()
    rows = np.flatnonzero(((own_flags > 0) & ~np.isnan(price)).any(axis=1))
    if not len(rows):
        return start
    rows = rows[:: -(-len(rows) * price.shape[1] // _CALIBRATION_CELLS)]
    price, flagged, labelled = price[rows], own_flags[rows] > 0, ~np.isnan(own_flags[rows])
    carried = carry_forward(price)
    length, depth = _length_and_depth(flagged, carried, carry_forward(np.where(flagged, np.nan, carried)))
    best, most = start, 0
    for recovery in _RECOVERIES:
        for weeks in range(1, _LONGEST_SALE_WEEKS + 1):
            trial = replace(start, longest_weeks=weeks, recovery=recovery)
            regular, sale = trial.spot(price, week)
            found_length, found_depth = _length_and_depth(sale & labelled, carried, regular)
            if found_length > length:
                break  # a larger K only admits longer sales
            hits = int((sale & flagged).sum())
            if hits > most and found_depth >= depth - _SLACK:
                best, most = trial, hits
    return best


def _length_and_depth(sale: Flags, price: Floats, regular: Floats) -> tuple[float, float]:
    """The mean number of periods of a sale, and its mean discount."""
    spells = sale[:, 0].sum() + (sale[:, 1:] & ~sale[:, :-1]).sum()
    discount = (1 - price / regular)[sale]
    discount = discount[~np.isnan(discount)]
    return float(sale.sum() / max(spells, 1)), float(discount.sum() / max(len(discount), 1))


def _restarts(priced: Flags, gap: int) -> Flags:
    """Prices that follow at least `gap` missing ones."""
    missing = np.arange(priced.shape[1]) - latest_true(priced)
    return priced & (np.pad(missing[:, :-1], ((0, 0), (1, 0))) >= gap)
