"""Predictors from recent sales: the item's own, and those of related items."""

from collections.abc import Iterator

import numpy as np

from forecasting.array_types import Floats
from forecasting.models.pooled.baseline import Baseline
from forecasting.models.pooled.seasons import weekday_factors
from forecasting.models.pooled.table import Predictor, Use
from forecasting.models.pooled.timeline import fading_rate, fading_sum, periods_since


def of_item(base: Baseline) -> Iterator[Predictor]:
    line = base.line
    yield "days ahead", Use.TRAIT, base.lead * (7 // line.week)
    yield "size", Use.TRAIT, np.log(base.level)
    yield "age", Use.TRAIT, np.log1p(np.minimum(base.then(line.known.cumsum(axis=0)), line.periods(180)))
    yield "category", Use.LABEL, line.groups["category"][base.item]
    yield "lasting size", Use.LABEL, base.rate(line.units, base.plain_exposure, "lasting")
    for memory in ("instant", "brief", "short", "long", "lasting"):
        yield (
            f"{memory} level",
            Use.FLEETING,
            base.against_level(base.rate(line.units, base.exposure, memory)),
        )
    adjusted = line.units / np.maximum(base.exposure, 0.02)
    lags = {"last period": base.last, "the one before": np.maximum(base.last - 1, 0)}
    if line.week > 1:
        lags["same weekday"] = base.same_weekday
        yield "weekday factor", Use.FACTOR, np.log(base.weekday)
        yield (
            "weekday lately",
            Use.FACTOR,
            np.log(weekday_factors(line, 2.5)[base.same_weekday, base.item] / base.weekday),
        )
    for name, period in lags.items():
        yield (
            name,
            Use.FLEETING,
            base.against_level(adjusted[period, base.item]) * line.known[period, base.item],
        )
    yield from _gaps(base)
    yield from _surges(base, adjusted)


def of_relatives(base: Baseline) -> Iterator[Predictor]:
    """Whether related items have lately been busier or quieter than their own levels."""
    line = base.line
    earlier = np.vstack([base.levels[:1], base.levels[:-1]])
    damping = 1 / np.sqrt(earlier + 1)  # so that one big seller does not speak for its group
    sold, expected = line.units * damping, base.exposure * earlier * damping
    for group in line.distinct("store", "aisle", "brand", "sku"):
        totals, member = (line.pool(sold, group), line.pool(expected, group)), line.groups[group][base.item]
        for memory in ("instant", "short"):
            top, bottom = (fading_sum(total, base.memory[memory])[base.last, member] for total in totals)
            yield f"{memory} {group} level", Use.FLEETING, np.log((top + 3) / (bottom + 3))


def _gaps(base: Baseline) -> Iterator[Predictor]:
    """How long since the last sale, and how unusual that is."""
    line = base.line
    sold = line.units > 0
    yield "selling share", Use.TRAIT, base.rate(sold, line.known, "main")
    idle = base.then(periods_since(sold)).astype(int)
    yield "idle", Use.TRAIT, np.log1p(idle)
    last_sale = np.maximum(base.last - idle, 0), base.item
    while_selling = fading_rate(line.units, base.exposure * line.on_shelf, 2 * base.memory["main"])[last_sale]
    yield "level on the shelf", Use.FACTOR, base.against_level(while_selling)
    seen = line.known.cumsum(axis=0)
    yield "sales missed", Use.TRAIT, np.log1p((base.then(seen) - seen[last_sale]) * while_selling)


def _surges(base: Baseline, adjusted: Floats) -> Iterator[Predictor]:
    """Many tills record no prices, so that a promotion shows only as a surge, which will end."""
    line = base.line
    root = fading_rate(np.sqrt(adjusted), line.known, base.memory["long"])
    yield "typical level", Use.FLEETING, base.against_level(base.then(root) ** 2)
    mean, square = (base.rate(values, line.known, "long") for values in (adjusted, adjusted**2))
    yield "variation", Use.TRAIT, np.sqrt(np.maximum(square / (mean + base.floor) ** 2 - 1, 0))
    surge = adjusted > 2 * root**2 + 2 * root + 1
    yield "since a surge", Use.TRAIT, np.log1p(base.then(periods_since(surge)))
    yield "surge share", Use.TRAIT, base.rate(surge, line.known, "short")
    busy = fading_rate(surge, line.known, 1.0) > 0.3
    lasted = base.then(periods_since(~busy))
    yield "surge age", Use.LABEL, np.minimum(np.where(lasted > 0, lasted + base.lead, 0), 4 * line.week + 4)
    yield "surge habit", Use.TRAIT, base.rate(busy * line.known, line.known, "lasting")
    calm = np.where(busy, np.float32(1e-3), 1)
    yield (
        "calm level",
        Use.FACTOR,
        base.against_level(base.rate(line.units * calm, base.exposure * calm, "main")),
    )
