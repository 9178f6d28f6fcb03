"""Predictors from prices and promotions, which are planned ahead: the item's own and its rivals'."""

from collections.abc import Iterator

import numpy as np

from forecasting.array_types import Flags, Floats
from forecasting.models.pooled.baseline import Baseline
from forecasting.models.pooled.seasons import RELATIVES, shrink
from forecasting.models.pooled.table import Predictor, Use
from forecasting.models.pooled.timeline import fading_sum, periods_since

_PRICE_TOLERANCE = 0.06  # prices this far apart count as a third as alike
_LIKE_PRICE_HALF_LIFE_WEEKS = 20


def of_promotions(base: Baseline) -> Iterator[Predictor]:
    line = base.line
    if line.promo is None or not line.promo.any():
        return
    promo, past, before = base.due(line.promo), line.promo[: line.past], (base.target - 1, base.item)
    yield "promotion", Use.FACTOR, promo
    yield "lift", Use.FACTOR, np.log(base.lift)
    yield "usual lift", Use.TRAIT, np.log(base.usual_lift)
    yield "promotion goes on", Use.FACTOR, promo & line.promo[before]
    yield "promotion age", Use.TRAIT, np.log1p(base.due(periods_since(~line.promo)))
    waited = periods_since(line.promo)[before]
    yield "since a promotion", Use.TRAIT, np.log1p(np.minimum(waited, line.periods(120)))
    yield "week after a promotion", Use.FACTOR, ~promo & (waited < np.minimum(line.week, base.target))
    yield "promoted lately", Use.FACTOR, base.rate(past * line.known, line.known, "main")
    yield "promoted now", Use.FLEETING, base.then(past)
    for name, chosen in (("off", ~past), ("on", past)):
        weight = np.where(chosen, 1, np.float32(1e-3))
        rate = base.rate(line.units * weight, base.exposure * weight, "long")
        yield f"level {name} promotion", Use.FACTOR, base.against_level(rate) * (promo == (name == "on"))
    for group in line.distinct("store", "aisle", "brand", "sku"):
        flags = line.promo.astype(np.float32)
        yield f"{group} promotions", Use.FACTOR, _among_others(base, flags, group)
        if group in ("brand", "sku"):  # one that starts everywhere at once is probably advertised
            flags[1:] *= ~line.promo[:-1]
            yield f"{group} promotions starting", Use.FACTOR, _among_others(base, flags, group)
    # A promotion with no cut in price is a display or an advertisement, whose lift is another matter.
    uncut = line.promo if line.discount is None else line.promo & (line.discount < 0.05)
    alike = np.where(base.due(uncut), *(_lift_in(base, kind) for kind in (uncut, line.promo & ~uncut)))
    yield "lift of its kind", Use.FACTOR, alike * promo


def of_prices(base: Baseline) -> Iterator[Predictor]:
    line = base.line
    if line.price is None or line.discount is None or line.promo is None:
        return
    log_price = np.log(line.price)
    asked, past = base.due(log_price), log_price[: line.past]
    priced = line.known * np.isfinite(past)
    for memory in ("main", "lasting"):
        mean = base.rate(np.nan_to_num(past) * priced, priced, memory)
        yield (
            f"price against its {memory} mean",
            Use.FACTOR,
            np.clip(np.nan_to_num(asked - mean), -1, 1) * (mean != 0),
        )
    yield "price", Use.LABEL, np.nan_to_num(asked)
    if not line.discount.any():
        return
    yield "discount", Use.FACTOR, base.due(line.discount)
    if (
        line.week == 1
    ):  # a daily price is seen to step only on days with a sale, which would give the sale away
        yield (
            "price step",
            Use.FACTOR,
            np.clip(np.nan_to_num(asked - log_price[base.target - 1, base.item]), -1, 1),
        )
    for group in line.distinct("aisle", "sku"):
        yield f"{group} discount", Use.FACTOR, _among_others(base, line.discount, group)
    yield from _at_like_prices(base, log_price, line.promo)


def _lift_in(base: Baseline, chosen: Flags) -> Floats:
    """How the chosen periods of this item, and of its relatives, have sold against the baseline."""
    line = base.line
    expected = base.exposure * np.vstack([base.levels[:1], base.levels[:-1]])
    sold, expected = (
        fading_sum(values * chosen[: line.past], line.periods(365)) for values in (line.units, expected)
    )
    return np.log(np.maximum(base.then(shrink(line, sold, expected, RELATIVES, trust=100)), 0.1))


def _among_others(base: Baseline, values: Floats, group: str) -> Floats:
    """The mean over the other items of the group, in the period asked about."""
    members = base.line.groups[group]
    total = base.line.pool(values, group)[base.target, members[base.item]]
    return (total - base.due(values)) / np.maximum(np.bincount(members)[members[base.item]] - 1, 1)


def _at_like_prices(base: Baseline, log_price: Floats, promo: Flags) -> Iterator[Predictor]:
    """What the item sold in past weeks, counting most those when its price and promotion were alike."""
    line, asked, promoted = base.line, base.due(log_price), base.due(promo)
    sold, weight = np.zeros((2, len(asked)), np.float32)
    for weeks_ago in range(78 if line.week == 1 else 26):
        period = base.same_weekday - weeks_ago * line.week
        cell = np.maximum(period, 0) * line.units.shape[1] + base.item
        alike = np.exp(np.abs(np.nan_to_num(log_price.take(cell) - asked, nan=1)) / -_PRICE_TOLERANCE)
        alike *= np.where(promo.take(cell) == promoted, 1, np.float32(0.2)) * (period >= 0)
        alike *= 0.5 ** (weeks_ago / _LIKE_PRICE_HALF_LIFE_WEEKS)
        sold += alike * line.units.take(cell)
        weight += alike * base.plain_exposure.take(cell)
    yield (
        "at like prices",
        Use.FACTOR,
        base.against_level((sold / base.lift + 0.02 * base.level) / (weight + 0.02)),
    )
    yield "weeks at like prices", Use.TRAIT, np.log(weight + 0.01)
