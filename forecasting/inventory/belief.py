"""A chance for each level of stock, carried through a ledger (DeHoratius, Mersereau and Schrage, 2008)."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from forecasting.array_types import Flags, Floats, Indices
from forecasting.inventory.ledger import Ledger
from forecasting.inventory.levels import Count, Delivery, Drift, Expiry, Move, Sale
from forecasting.inventory.weeks import in_weeks

_WIDTHS = (24, 64, 128)  # levels; past the last, a level stands for several units
# A belief is handed on as a few cases, between these chances. An unlikely empty shelf costs most.
_CASE_EDGES = np.array([0, 0.015, 0.06, 0.2, 0.5, 0.85, 1])
CASE_CHANCES = np.diff(_CASE_EDGES)
# In weeks of sales, for a shelf of which nothing is on record: the cases of an exponential.
UNKNOWN_CASES = -np.log1p(-(_CASE_EDGES[1:] + _CASE_EDGES[:-1]) / 2)
_RANGE = np.array([0.05, 0.5, 0.95])
_VANISH_A_DAY = 2e-4  # a whole shelf is stolen, recalled or mislaid
_WEIGHED_STEP = 0.05
_LEAST_WEIGHT = 1e-18  # far from the numbers that processors are slow with
_MOST_DRIFT = 0.5


@dataclass(frozen=True)
class Mishaps:
    """Per item."""

    loss: Floats  # units that go unrecorded, for each one of demand
    missing: Floats  # the chance that a delivery which nobody checked never came
    restocked: Floats  # the chance that a shelf which is empty on the books is filled without our knowing

    def of_items(self, items: Indices) -> "Mishaps":
        return Mishaps(self.loss[items], self.missing[items], self.restocked[items])


@dataclass(frozen=True)
class Belief:
    """Per item, on the ledger's last morning."""

    cases: Floats  # items x CASE_CHANCES: the stock in each, lowest first
    spread: Floats  # items x 3: low, likely and high; the stock is within them 9 times in 10
    before_count: Floats  # the same as it stood just before the last count; NaN if nothing was known then
    empty: Floats  # the chance of it
    count_fit: Floats  # the logarithm of the chance of its counts, each given what came before
    fit: Floats  # the same for its counts and sales, up to a constant


def follow(ledger: Ledger, mishaps: Mishaps, since: Indices | None = None, day_by_day: int = 28) -> Belief:
    """`since` gives each item a later period to start from, in which it was counted.

    What came before the last `day_by_day` days is followed in weeks.
    """
    if since is not None:
        known = ledger.known_at_first | (since > ledger.first)
        ledger = replace(ledger, first=np.maximum(since, ledger.first), known_at_first=known)
    ledger, size = in_weeks(ledger, day_by_day), len(ledger.first)
    whole = Belief(np.zeros((size, len(CASE_CHANCES))), *np.full((2, size, 3), np.nan), *np.zeros((3, size)))
    for items, walk in _walks(ledger, mishaps):
        for name, values in vars(walk.forward()).items():
            getattr(whole, name)[items] = values
    return whole


def chance_sold_out(ledger: Ledger, mishaps: Mishaps) -> Floats:
    """Periods x items, given all that came later too. NaN before an item's first count or delivery."""
    chance = np.full(ledger.sold.shape, np.nan, np.float32)
    for items, walk in _walks(ledger, mishaps):
        walk.remember = True
        walk.forward()
        chance[:, items] = walk.backward()
    return np.where(ledger.on_record, chance, np.nan)[:-1]


def _walks(ledger: Ledger, mishaps: Mishaps) -> Iterator[tuple[Indices, "_Walk"]]:
    """Items with little stock need few levels, so they are followed apart from the others."""
    on_record = ledger.on_record
    usual = np.minimum(ledger.life / 2, 7) * ledger.pace.daily[-1] + ledger.pace.portion
    beyond_books = ~ledger.known_at_first | ledger.oversold.any(axis=0)
    highest = (ledger.book * on_record).max(axis=0) + 3 * usual * (beyond_books & (ledger.life > 1))
    is_whole = (ledger.pace.portion == 1) & ~((ledger.sold % 1 > 0) & ~ledger.estimated & on_record).any(
        axis=0
    )
    finest = np.where(is_whole, 1, _WEIGHED_STEP)
    kind = np.minimum(np.searchsorted(np.array(_WIDTHS) - 2, highest / finest), len(_WIDTHS) - 1)
    for at, width in enumerate(_WIDTHS):
        if len(items := np.flatnonzero((kind == at) & on_record[-1])):
            step = np.maximum(np.ceil(highest[items] / finest[items] / (width - 2)), 1) * finest[items]
            shelf = _usual_shelf(usual[items] / step, width)
            yield items, _Walk(ledger.of_items(items), mishaps.of_items(items), step, shelf)


def _usual_shelf(week: Floats, width: int) -> Floats:
    """Items x levels, for a shelf that is known only to be in use: about a week's sales, or next to none."""
    level = np.arange(width)
    weights = np.zeros((len(week), width), np.float32)
    for share, mean in ((0.75, week), (0.25, week / 7)):
        geometric = np.exp(-level * np.log1p(1 / mean)[:, None]) + _LEAST_WEIGHT
        weights += share * geometric / geometric.sum(axis=1, keepdims=True)
    return weights


@dataclass
class _Walk:
    """Level k of an item is `k x step - offset` units. The offset keeps the likeliest path exact."""

    ledger: Ledger
    mishaps: Mishaps
    step: Floats
    usual: Floats
    remember: bool = False
    # For each period: the moves until closing, the weight then on level 0, the later moves, and the scale.
    _trail: list[tuple[list[Move], Floats, list[Move], Floats]] = field(default_factory=list)

    def forward(self) -> Belief:
        ledger, size = self.ledger, len(self.step)
        self._weights, self._offset = self.usual.copy(), np.zeros(size)
        self._weights[ledger.known_at_first] = np.arange(self.usual.shape[1]) == 0
        self._before_count = np.full((size, 3), np.nan)
        self._count_fit, fit = np.zeros((2, size))
        for now in range(ledger.first.min(), len(ledger.days)):
            active = ledger.first <= now
            trading = self._apply(self._until_close(now, active))
            empty = self._weights[:, 0].copy()
            overnight = self._apply(self._overnight(now, active))
            self._weights += _LEAST_WEIGHT
            scale = np.einsum("ij->i", self._weights)
            self._weights /= scale[:, None]
            fit += np.log(scale)
            if self.remember:
                self._trail.append((trading, empty, overnight, scale))
        every = np.arange(size)
        cumulative = self._weights.cumsum(axis=1, dtype=float)
        within = np.diff(
            np.clip(cumulative[:, None], _CASE_EDGES[:-1, None], _CASE_EDGES[1:, None])
            - _CASE_EDGES[:-1, None],
            prepend=0,
        )
        cases = np.einsum("icl,il->ic", within, self._units(every)) / within.sum(axis=2)
        return Belief(
            cases, self._spread(every), self._before_count, self._weights[:, 0], self._count_fit, fit
        )

    def backward(self) -> Floats:
        chance, later = np.zeros(self.ledger.sold.shape, np.float32), np.ones_like(self._weights)
        for back, (trading, empty, overnight, scale) in enumerate(reversed(self._trail), start=1):
            later /= scale[:, None]
            for move in reversed(overnight):
                move.backward(later)
            chance[-back] = empty * later[:, 0]
            for move in reversed(trading):
                move.backward(later)
            np.clip(later, _LEAST_WEIGHT, 1 / _LEAST_WEIGHT, out=later)
        return np.minimum(chance, 1)

    def _apply(self, moves: Iterator[Move]) -> list[Move]:
        done = []
        for move in moves:  # each is made from the weights that the last one left
            move.forward(self._weights)
            done.append(move)
        return done

    def _until_close(self, now: int, active: Flags) -> Iterator[Move]:
        ledger, weights, step = self.ledger, self._weights, self.step
        if len(items := np.flatnonzero(active & (ledger.wasted[now] > 0))):
            ones = np.ones(len(items), np.float32)
            levels = self._take(items, ledger.wasted[now, items])
            yield Sale(items, levels, ones, ones, 0 * ones, self.usual)
        if len(items := np.flatnonzero(active & ~np.isnan(ledger.counted[now]))):
            yield self._count(now, items)
            self._settle(items, ledger.counted[now, items])
        if len(items := np.flatnonzero(active & (ledger.delivered[now] > 0))):
            self._offset[items[weights[items, 0] > weights[items].sum(axis=1) / 2]] = 0
            came = ledger.came[now, items]
            came = np.where(np.isnan(came), 1 - self.mishaps.missing[items], came).astype(np.float32)
            yield Delivery(items, -self._take(items, -ledger.delivered[now, items]), came)
        # Of sales that are only an estimate, the whole levels go here and the rest in the night's drift.
        sold = np.where(ledger.estimated[now], ledger.sold[now] // step * step, ledger.sold[now])
        if len(items := np.flatnonzero(active & ((sold > 0) | ledger.telling[now]))):
            yield self._sale(now, items, sold[items])

    def _count(self, now: int, items: Indices) -> Count:
        """Notes how well it fits, and gives the move to its nearest level."""
        units = self.ledger.counted[now, items]
        level = np.maximum(np.round((units + self._offset[items]) / self.step[items]), 1) * (units > 0)
        count = Count(items, np.minimum(level, self.usual.shape[1] - 1).astype(int))
        followed = self.ledger.first[items] < now
        fit = np.log(count.chance(self._weights) / self._weights[items].sum(axis=1))
        self._count_fit[items] += fit * followed
        self._before_count[items[followed]] = self._spread(items[followed])
        return count

    def _sale(self, now: int, items: Indices, sold: Floats) -> Sale:
        ledger = self.ledger
        levels, telling = self._take(items, sold), ledger.telling[now, items]
        just_enough = np.where(sold > 0, levels > 0, 1 / ledger.pace.no_sale[now, items])
        emptied = self._weights[items, np.minimum(levels, self.usual.shape[1] - 1)]
        close = np.flatnonzero(telling & (sold > 0) & (levels > 0) & (emptied > 1e-4))
        odds = ledger.pace.odds_of_more(now, items[close], sold[close], ledger.days[now])
        just_enough[close] += odds * np.minimum(ledger.pace.portion / self.step, 1)[items[close]]
        restocked = self.mishaps.restocked[items] * telling
        enough, too_few = np.where(telling, just_enough * (1 - restocked), 1), ~telling
        enough, too_few, restocked = np.array([enough, too_few, restocked], np.float32)
        return Sale(items, levels, enough, too_few, restocked, self.usual)

    def _overnight(self, now: int, active: Flags) -> Iterator[Move]:
        ledger, pace, step = self.ledger, self.ledger.pace, self.step
        days, guess = ledger.days[now] * active, ledger.sold[now] * ledger.estimated[now] * active
        down = (self.mishaps.loss * pace.daily[now] * days + guess % step) / step
        variance = (guess * pace.portion + pace.variation[now] * guess**2) / step**2
        either_way = np.maximum(variance - down, 0) / 2
        repeats = np.clip(np.ceil((down + 2 * either_way) / _MOST_DRIFT), 1, 12)
        down = np.minimum(down / repeats, 1)
        either_way = np.minimum(either_way / repeats, np.maximum(_MOST_DRIFT - down, 0) / 2)
        for done in range(int(repeats.max())):
            chances = np.stack([down + either_way, either_way, _VANISH_A_DAY * days / repeats])
            fall, rise, vanish = (chances * (done < repeats)).astype(np.float32)
            yield Drift(fall[:, None], rise[:, None] if rise.any() else None, vanish)
        if len(items := np.flatnonzero(active & np.isfinite(ledger.cap[now]))):
            cap = ledger.cap[now, items]
            level = np.ceil((cap + self._offset[items]) / step[items] - 1e-4) * (cap > 0)
            level = np.minimum(level, self.usual.shape[1] - 1).astype(int)
            yield Expiry(items, level)
            full = self._weights[items, level] > self._weights[items].sum(axis=1) / 2
            full &= level < self.usual.shape[1] - 1
            self._offset[items[full]] = (level * step[items] - cap)[full]

    def _take(self, items: Indices, units: Floats) -> Indices:
        """The levels that go with these units. What is left over goes into the offset."""
        total = self._offset[items] + units
        levels = np.floor(total / self.step[items] + 1e-3)
        levels = np.where(units < 0, np.minimum(levels, 0), np.maximum(levels, 0))
        self._offset[items] = total - levels * self.step[items]
        return levels.astype(int)

    def _settle(self, items: Indices, units: Floats) -> None:
        """Makes the one level that has all the weight stand for just these units."""
        self._offset[items] = self._weights[items].argmax(axis=1) * self.step[items] - units

    def _units(self, items: Indices) -> Floats:
        level = np.arange(self.usual.shape[1])
        return np.maximum(level * self.step[items, None] - self._offset[items, None], 0) * (level > 0)

    def _spread(self, items: Indices) -> Floats:
        cumulative = self._weights[items].cumsum(axis=1)
        level = (cumulative[:, None] < _RANGE[:, None] * cumulative[:, None, -1:]).sum(axis=2)
        return np.take_along_axis(self._units(items), level, axis=1)
