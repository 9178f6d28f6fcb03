"""The Sales Spotter (I. A. Syed, 2015): label each price regular or sale, going forward in time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import carry_forward, latest_true, ratio, spells

_SLACK = 1e-5  # prices are float32, and the rules' comparisons include equality
LONGEST_SALE_WEEKS = 18
RECOVERIES = (0.25, 0.5, 0.75, 0.9)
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


@dataclass(frozen=True)
class SaleSpells:
    """One entry for each sale. A figure that cannot be told, at either end of the prices, is NaN."""

    row: Indices
    periods: Indices
    dip: Floats  # of the first period's price, as a share of the price before
    recovery: Floats  # the price after the sale over the price before

    @classmethod
    def find(cls, sale: Flags, price: Floats) -> "SaleSpells":
        """Leaves out a spell whose first or last price is no lower than the one before it.

        >>> found = SaleSpells.find(np.array([[0, 1, 1, 0, 1]]) > 0, np.array([[100.0, 75, 50, 90, 90]]))
        >>> found.periods.tolist(), found.dip.tolist(), found.recovery.tolist()
        ([2], [0.25], [0.9])
        """
        row, start, stop = spells(sale)
        price = np.pad(carry_forward(price), ((0, 0), (1, 1)), constant_values=np.nan)
        before, first, last, after = (price[row, at] for at in (start, start + 1, stop, stop + 1))
        found = cls(row, stop - start, 1 - ratio(first, before), ratio(after, before))
        return found[np.maximum(first, last) < before]

    def __len__(self) -> int:
        return len(self.row)

    def __getitem__(self, chosen: Flags) -> "SaleSpells":
        return SaleSpells(*(values[chosen] for values in vars(self).values()))


@dataclass(frozen=True)
class Trial:
    """What one choice of the parameters finds."""

    spotter: Spotter
    found: SaleSpells
    hits: Indices  # by item: the flagged periods among those found

    def of_items(self, chosen: Flags) -> "Trial":
        return Trial(self.spotter, self.found[chosen[self.found.row]], self.hits * chosen)


def calibrate(price: Floats, own_flags: Floats, week: int = 1) -> Spotter:
    """The K and F that find most of the shop's own flags (1, 0 or NaN).

    The sales found must on average be no longer than the flagged ones, and open with no smaller a dip.
    Where no choice meets that, or nothing is flagged, the paper's values stand.
    """
    rows = np.flatnonzero(((own_flags > 0) & ~np.isnan(price)).any(axis=1))
    rows = rows[:: max(-(-len(rows) * price.shape[1] // _CALIBRATION_CELLS), 1)]
    price, own_flags = price[rows], own_flags[rows]
    if not len(flagged := SaleSpells.find(own_flags > 0, price)):
        return Spotter()
    longest = float(flagged.periods.mean())
    trials = try_parameters(Spotter(), RECOVERIES, price, own_flags, week, longest)
    best = best_trial(trials, longest, float(flagged.dip.mean()))
    return best.spotter if best else Spotter()


def try_parameters(
    start: Spotter, recoveries: Iterable[float], price: Floats, own_flags: Floats, week: int, longest: float
) -> Iterator[Trial]:
    """Each F with each K in turn, until the sales found last more than `longest` periods on average."""
    for recovery in recoveries:
        for weeks in range(1, LONGEST_SALE_WEEKS + 1):
            spotter = replace(start, longest_weeks=weeks, recovery=recovery)
            sale = spotter.spot(price, week)[1] & ~np.isnan(own_flags)
            found = SaleSpells.find(sale, price)
            if len(found) and found.periods.mean() > longest:
                break  # a larger K only admits longer sales
            yield Trial(spotter, found, (sale & (own_flags > 0)).sum(axis=1))


def best_trial(trials: Iterable[Trial], longest: float, least_dip: float) -> Trial | None:
    """The first with the most hits, of those whose sales keep to this mean length and mean dip."""
    allowed = (
        trial
        for trial in trials
        if len(trial.found)
        and trial.hits.any()
        and trial.found.periods.mean() <= longest
        and trial.found.dip.mean() >= least_dip - _SLACK
    )
    return max(allowed, key=lambda trial: trial.hits.sum(), default=None)


def _restarts(priced: Flags, gap: int) -> Flags:
    """Prices that follow at least `gap` missing ones."""
    missing = np.arange(priced.shape[1]) - latest_true(priced)
    return priced & (np.pad(missing[:, :-1], ((0, 0), (1, 0))) >= gap)
