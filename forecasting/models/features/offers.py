"""Features from prices and promotions, which are planned ahead: the item's own and its rivals'."""

from collections.abc import Iterator

import numpy as np

from forecasting.array_types import Flags, Floats
from forecasting.models.features.baseline import Baseline
from forecasting.models.features.seasons import RELATIVES, shrink
from forecasting.models.features.smoothing import ewm_sum, lagged, periods_since
from forecasting.models.features.table import Feature, Use

_PRICE_TOLERANCE = 0.06  # prices this far apart count as a third as alike
_LIKE_PRICE_HALF_LIFE_WEEKS = 20


def of_promotions(base: Baseline) -> Iterator[Feature]:
    panel = base.panel
    if panel.promo is None or not panel.promo[:, : panel.past].any():
        return
    promo, past, before = base.due(panel.promo), panel.promo[:, : panel.past], (base.item, base.target - 1)
    yield "promotion", Use.FACTOR, promo
    yield "lift", Use.FACTOR, np.log(base.lift)
    yield "usual lift", Use.TRAIT, np.log(base.usual_lift)
    yield "promotion goes on", Use.FACTOR, promo & panel.promo[before]
    yield "promotion age", Use.TRAIT, np.log1p(base.due(periods_since(~panel.promo)))
    waited = periods_since(panel.promo)[before]
    yield "since a promotion", Use.TRAIT, np.log1p(np.minimum(waited, panel.periods(120)))
    yield "week after a promotion", Use.FACTOR, ~promo & (waited < np.minimum(panel.week, base.target))
    yield "promoted lately", Use.FACTOR, base.rate(past * panel.known, panel.known, "main")
    yield "promoted now", Use.FLEETING, base.then(past)
    for name, chosen in (("off", ~past), ("on", past)):
        weight = np.where(chosen, 1, np.float32(1e-3))
        rate = base.rate(panel.units * weight, base.exposure * weight, "long")
        yield f"level {name} promotion", Use.FACTOR, base.against_level(rate) * (promo == (name == "on"))
    for group in panel.distinct("store", "aisle", "brand", "sku"):
        flags = panel.promo.astype(np.float32)
        yield f"{group} promotions", Use.FACTOR, _among_others(base, flags, group)
        if group in ("brand", "sku"):  # one that starts everywhere at once is probably advertised
            flags[:, 1:] *= ~panel.promo[:, :-1]
            yield f"{group} promotions starting", Use.FACTOR, _among_others(base, flags, group)
    # A promotion with no cut in price is a display or an advertisement, whose lift is another matter.
    uncut = panel.promo if panel.discount is None else panel.promo & (panel.discount < 0.05)
    alike = np.where(base.due(uncut), *(_lift_in(base, kind) for kind in (uncut, panel.promo & ~uncut)))
    yield "lift of its kind", Use.FACTOR, alike * promo


def of_prices(base: Baseline) -> Iterator[Feature]:
    panel = base.panel
    if panel.price is None or panel.discount is None or panel.promo is None:
        return
    log_price: np.ndarray = np.log(panel.price)
    asked, past = base.due(log_price), log_price[:, : panel.past]
    priced = panel.known * np.isfinite(past)
    for memory in ("main", "lasting"):
        mean = base.rate(np.nan_to_num(past) * priced, priced, memory)
        gap = np.clip(np.nan_to_num(asked - mean), -1, 1) * (mean != 0)
        yield f"price against its {memory} mean", Use.FACTOR, gap
    yield "price", Use.LABEL, np.nan_to_num(asked)
    if not panel.discount[:, : panel.past].any():
        return
    yield "discount", Use.FACTOR, base.due(panel.discount)
    if panel.week == 1:  # a daily price steps only on days with a sale, which would give the sale away
        step = asked - log_price[base.item, base.target - 1]
        yield "price step", Use.FACTOR, np.clip(np.nan_to_num(step), -1, 1)
    for group in panel.distinct("aisle", "sku"):
        yield f"{group} discount", Use.FACTOR, _among_others(base, panel.discount, group)
    yield from _at_like_prices(base, log_price, panel.promo)


def _lift_in(base: Baseline, chosen: Flags) -> Floats:
    """How the chosen periods of this item, and of its relatives, have sold against the baseline."""
    panel = base.panel
    expected: Floats = base.exposure * lagged(base.levels, 1)
    held, year = chosen[:, : panel.past], panel.periods(365)
    sold, expected = ewm_sum(panel.units * held, year), ewm_sum(expected * held, year)
    return np.log(np.maximum(base.then(shrink(panel, sold, expected, RELATIVES, trust=100)), 0.1))


def _among_others(base: Baseline, values: Floats, group: str) -> Floats:
    """The mean over the other items of the group, in the period asked about."""
    members = base.panel.groups[group]
    total = base.panel.pool(values, group)[members[base.item], base.target]
    return (total - base.due(values)) / np.maximum(np.bincount(members)[members[base.item]] - 1, 1)


def _at_like_prices(base: Baseline, log_price: np.ndarray, promo: np.ndarray) -> Iterator[Feature]:
    """What the item sold in past weeks, counting most those when its price and promotion were alike."""
    panel, asked, promoted = base.panel, base.due(log_price), base.due(promo)
    log_price, promo = (np.ascontiguousarray(values[:, : panel.past]) for values in (log_price, promo))
    sold, weight = np.zeros((2, len(asked)), np.float32)
    for weeks_ago in range(78 if panel.week == 1 else 26):
        period = base.same_weekday - weeks_ago * panel.week
        cell = base.item * panel.past + np.maximum(period, 0)
        alike = np.exp(np.abs(np.nan_to_num(log_price.take(cell) - asked, nan=1)) / -_PRICE_TOLERANCE)
        alike *= np.where(promo.take(cell) == promoted, 1, np.float32(0.2)) * (period >= 0)
        alike *= 0.5 ** (weeks_ago / _LIKE_PRICE_HALF_LIFE_WEEKS)
        sold += alike * panel.units.take(cell)
        weight += alike * base.plain_exposure.take(cell)
    rate = (sold / base.lift + 0.02 * base.level) / (weight + 0.02)
    yield "at like prices", Use.FACTOR, base.against_level(rate)
    yield "weeks at like prices", Use.TRAIT, np.log(weight + 0.01)
