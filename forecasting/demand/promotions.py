"""Tell promotional prices from regular ones."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.arrays import carry_back, carry_forward, latest_true, ratio, spells
from forecasting.demand.spotter import Spotter, calibrate
from forecasting.errors import InputError
from forecasting.i18n import tr

METHODS = ("auto", "spotter")
_LONGEST_WEEKS = 12  # a lower price that lasts longer is the new regular one
# By periods in a week. 5% off, rounded to a shelf price; 3% if a whole week's customers paid it.
_SMALLEST_CUT = {7: 0.045, 1: 0.028}
_LEAST_MOVE, _SMALL_MOVE = 0.002, 0.045
_UNSTEADY_SHARE = {7: 0.1, 1: 0.3}  # of the periods with no large move, those with a small one
# Where the price is a mean over customers, and moves all the time, a cut is so many of its mean moves.
_MOVES_IN_A_CUT, _SURE_CUT = 5, 0.09
_LONE_SHARE, _QUARTER_DAYS = 0.15, 91  # of the days with a price, those far from both neighbours
_WOBBLE_WEEKS = 4
_ROUNDING = 0.011  # a cent, either way
_FEWEST_UNITS = 3  # fewer, at a lower price, may be one customer's discount
_FEWEST_UNITS_GIVEN = 1.5  # a day or two whose discounts add up to less may be a customer's each
_BUSY_DAY_UNITS = 5
_TRAILING_DAYS = 3  # how long a promotion is taken to go on after its last sale


@dataclass(frozen=True)
class Prices:
    price: Floats  # carried forward over periods with no sale
    regular_price: Floats
    promo: Flags


def find_promotions(
    price: Floats, units: Floats, own_flags: Floats | None, step_days: int, method: str = "auto"
) -> Prices:
    """Items x periods. `price` is NaN where nothing sold; `own_flags` (1, 0 or NaN) win where given."""
    if method not in METHODS:
        raise InputError(
            "", tr('"{method}" is not a way to find promotions.', method=method), tr("Use auto or spotter.")
        )
    week = 7 // step_days
    if week > 1 and own_flags is None and method == "auto" and _follow_the_customers(price):
        usual = _usual_prices(price)
        return Prices(usual, usual, np.zeros(price.shape, bool))
    shelf = shelf_prices(price, units) if week > 1 else price
    if method == "spotter":
        spotter = Spotter() if own_flags is None else calibrate(shelf, own_flags, week)
        regular, promo = spotter.spot(shelf, week)
        promo = _well_attested(promo, shelf, regular, units, week) if week > 1 else promo
    else:
        regular, promo = _find_valleys(shelf, units, week)
    # An odd price that one customer paid does not carry over to the days after.
    paid = np.where(np.isnan(price), carry_forward(shelf), price)
    if own_flags is not None:
        regular, promo = _defer_to_shop(carry_forward(shelf), regular, promo, own_flags)
    return Prices(np.where(np.isnan(price) & ~promo, regular, paid), regular, promo)


def spell_totals(values: Floats | Flags, flags: Flags, lengths: Indices) -> Floats:
    """The sum of the values over each of `spells(flags)`."""
    return np.bincount(np.repeat(np.arange(len(lengths)), lengths), values[flags], len(lengths)).astype(float)


def shelf_prices(price: Floats, units: Floats) -> Floats:
    """Daily prices without those seen on one day alone, unless many customers paid them."""
    priced = ~np.isnan(price)
    counts = priced.sum(axis=1)
    row, seen, sold = np.repeat(np.arange(len(price)), counts), price[priced], units[priced]
    first = np.diff(row, prepend=-1) != 0
    last = np.roll(first, -1)
    before = np.where(first, np.where(last, seen, np.roll(seen, -1)), np.roll(seen, 1))
    after = np.where(last, before, np.roll(seen, -1))
    middle = np.clip(seen, np.minimum(before, after), np.maximum(before, after))
    usual = np.bincount(row, sold)[row] / counts[row]
    offer = (sold >= usual) & (sold * (1 - seen / middle) >= _FEWEST_UNITS_GIVEN)
    busy = (usual >= _BUSY_DAY_UNITS) & np.where(seen < middle, offer, sold >= _BUSY_DAY_UNITS)
    shelf = price.copy()
    shelf[priced] = np.where(busy, seen, middle)
    return shelf


def _follow_the_customers(price: Floats) -> bool:
    """Whether the shop's prices leap about from day to day, as with discounts for quantity.

    A low price is then the effect of a big sale. Read as its cause, it would lower every forecast.
    """
    seen = price[~np.isnan(price)]
    before, now, after = seen[:-2], seen[1:-1], seen[2:]
    lone = (now < np.minimum(before, after) * (1 - _SMALL_MOVE)) | (
        now * (1 - _SMALL_MOVE) > np.maximum(before, after)
    )
    return bool(lone.sum() > _LONE_SHARE * len(seen) + len(price))


def _usual_prices(price: Floats) -> Floats:
    """Each item's median price, quarter by quarter back from the end."""
    pad = -price.shape[1] % _QUARTER_DAYS
    quarters = np.pad(price, ((0, 0), (pad, 0)), constant_values=np.nan).reshape(
        len(price), -1, _QUARTER_DAYS
    )
    middle = np.isfinite(quarters).sum(axis=2, keepdims=True) // 2
    medians = np.take_along_axis(np.sort(quarters), middle, axis=2)[..., 0]
    return np.repeat(carry_forward(medians), _QUARTER_DAYS, axis=1)[:, pad:]


def _find_valleys(shelf: Floats, units: Floats, week: int) -> tuple[Floats, Flags]:
    """A promotion is a dip below the prices on both sides of it. A step up or down is a new price."""
    price = carry_forward(shelf)
    wobble = _wobble(shelf, price, week)
    cut = np.clip(_MOVES_IN_A_CUT * wobble, _SMALLEST_CUT[week], _SURE_CUT).astype(np.float32)
    rim = _rim(np.nan_to_num(price), week)
    low = (price < rim * (1 - cut)) & (price < rim - _ROUNDING)
    low &= ~_new_prices(low, rim, cut, week)[:, None] | (latest_true(~low)[:, -1:] > np.arange(low.shape[1]))
    regular, wobbling = np.where(low, rim, price), wobble[:, 0] > 0
    # A mean over customers is at the shelf price only in some periods, and below it in the others.
    recent = _WOBBLE_WEEKS * week
    highs = ndimage.maximum_filter1d(
        np.nan_to_num(regular[wobbling]), recent, axis=1, origin=(recent - 1) // 2
    )
    regular[wobbling] = np.where(price[wobbling] >= highs * (1 - cut[wobbling]), highs, regular[wobbling])
    regular = np.minimum(regular, rim)
    return regular, _well_attested(low & _still_on(low, shelf, week), shelf, regular, units, week)


def _wobble(shelf: Floats, price: Floats, week: int) -> Floats:
    """Items x 1: the mean small move of the price, where such moves are the rule; else 0."""
    move = np.abs(shelf[:, 1:] / price[:, :-1] - 1)
    small = (move > _LEAST_MOVE) & (move < _SMALL_MOVE)
    count, calm = (flags.sum(axis=1, keepdims=True) for flags in (small, move < _SMALL_MOVE))
    unsteady = count > np.maximum(_UNSTEADY_SHARE[week] * calm, 2)
    return ratio(np.where(small, move, 0).sum(axis=1, keepdims=True), count * unsteady, 0)


def _rim(price: Floats, week: int) -> Floats:
    """The price with every valley of up to _LONGEST_WEEKS filled in, also one still open at the end."""
    width = _LONGEST_WEEKS * week + 1
    padded = np.pad(price, ((0, 0), (width, width)), constant_values=((0, 0), (0, np.inf)))
    highs = ndimage.maximum_filter1d(padded, width, axis=1)
    filled = ndimage.minimum_filter1d(highs, width, axis=1)[:, width:-width]
    # The usual price between two brief rises is no valley. SciPy ranks quickly only in one dimension.
    around = np.pad(price, ((0, 0), (width, width)), mode="reflect")
    usual = ndimage.percentile_filter(around.ravel(), 85, 2 * width + 1).reshape(around.shape)
    return np.maximum(np.minimum(filled, usual[:, width:-width]), price)


def _new_prices(low: Flags, rim: Floats, cut: Floats, week: int) -> Flags:
    """The items whose drop, still open at the end, is more likely a new regular price than a promotion.

    That is judged by how the item's, and the shop's, earlier drops of at least that age turned out.
    """
    items, periods = low.shape
    row, start, stop = spells(low)
    ended, length = stop < periods, stop - start
    age = np.zeros(items, int)
    age[row[~ended]] = length[~ended]
    lasting = (rim[:, 1:] < rim[:, :-1] * (1 - cut)).sum(axis=1)
    passing = np.bincount(row, ended & (length >= age[row]), items)
    shop_passing = np.bincount(length[ended], minlength=periods + 1)[::-1].cumsum()[::-1][age]
    shop_passing = shop_passing + 2 * (age <= Spotter.longest_weeks * week)
    shop_share = shop_passing / (shop_passing + lasting.sum() + 1)
    return (passing + 2 * shop_share) / (passing + lasting + 2) < 0.5


def _still_on(low: Flags, shelf: Floats, week: int) -> Flags:
    """Periods with no sale belong to a promotion if they are close behind it, or the next sale is in it."""
    priced = ~np.isnan(shelf)
    waited = np.arange(low.shape[1], dtype=np.int32) - latest_true(priced)
    return (waited * 7 <= _TRAILING_DAYS * week) | (carry_back(np.where(priced, low, shelf)) > 0)


def _well_attested(promo: Flags, shelf: Floats, regular: Floats, units: Floats, week: int) -> Flags:
    """Leave out the spells in which so little sold that it may have been one customer's discount."""
    _, start, stop = spells(promo)
    attested = spell_totals(units, promo, stop - start) >= _FEWEST_UNITS
    if week > 1:
        given = np.where(np.isnan(shelf), 0, units * (1 - shelf / regular))
        attested &= spell_totals(given, promo, stop - start) >= _FEWEST_UNITS_GIVEN
    attested |= spell_totals(~np.isnan(shelf), promo, stop - start) >= _FEWEST_UNITS
    kept = promo.copy()
    kept[promo] = np.repeat(attested, stop - start)
    return kept


def _defer_to_shop(price: Floats, regular: Floats, found: Flags, own_flags: Floats) -> tuple[Floats, Flags]:
    """Under the shop's own flag, the regular price is the last one without a flag, or ours if higher."""
    promo = np.where(np.isnan(own_flags), found, own_flags > 0)
    regular = np.where(found & ~promo, price, regular)
    unflagged = np.where(promo, np.nan, regular)
    before = carry_forward(unflagged)
    before = np.where(np.isnan(before), carry_back(unflagged), before)
    return np.where(promo, np.fmax(regular, before), regular), promo
