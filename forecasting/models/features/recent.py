"""Features from recent sales: the item's own, and those of related items."""

from collections.abc import Iterator

import numpy as np

from forecasting.array_types import Floats
from forecasting.models.features.baseline import Baseline
from forecasting.models.features.seasons import weekday_factors, without_rushes
from forecasting.models.features.smoothing import ewm_rate, ewm_sum, lagged, periods_since
from forecasting.models.features.table import Feature, Use


def of_item(base: Baseline) -> Iterator[Feature]:
    panel, exposure = base.panel, base.exposure
    yield "days ahead", Use.LABEL, base.lead * (7 // panel.week)
    yield "size", Use.TRAIT, np.log(base.level)
    yield "age", Use.TRAIT, np.log1p(np.minimum(base.then(panel.known.cumsum(axis=1)), panel.periods(180)))
    yield "category", Use.LABEL, panel.groups["category"][base.item]
    yield "lasting size", Use.LABEL, base.rate(panel.units, base.plain_exposure, "lasting")
    for memory in ("instant", "brief", "short", "long", "lasting"):
        yield f"{memory} level", Use.FLEETING, base.against_level(base.level_by(exposure, memory))
    adjusted = panel.units / np.maximum(base.exposure, 0.02)
    lags = {"last period": base.last, "the one before": np.maximum(base.last - 1, 0)}
    if panel.week > 1:
        lags["same weekday"] = base.same_weekday
        yield "weekday factor", Use.FACTOR, np.log(base.weekday)
        lately = weekday_factors(panel, 2.5)[base.item, base.same_weekday]
        yield "weekday lately", Use.FACTOR, np.log(lately / base.weekday)
    for name, period in lags.items():
        cells = base.item, period
        yield name, Use.FLEETING, base.against_level(adjusted[cells]) * panel.known[cells]
    yield from _gaps(base)
    yield from _surges(base, adjusted)


def of_relatives(base: Baseline) -> Iterator[Feature]:
    """Whether related items have lately been busier or quieter than their own levels."""
    panel = base.panel
    earlier = lagged(base.levels, 1)
    damping = 1 / np.sqrt(earlier + 1)  # so that one big seller does not speak for its group
    expected = base.exposure * earlier
    sold, expected = without_rushes(panel.units, expected) * damping, expected * damping
    for group in panel.distinct("store", "aisle", "brand", "sku"):
        totals = panel.pool(sold, group), panel.pool(expected, group)
        member = panel.groups[group][base.item]
        for memory in ("instant", "short"):
            top, bottom = (ewm_sum(total, base.memory[memory])[member, base.last] for total in totals)
            yield f"{memory} {group} level", Use.FLEETING, np.log((top + 3) / (bottom + 3))


def _gaps(base: Baseline) -> Iterator[Feature]:
    """How long since the last sale, and how unusual that is."""
    panel = base.panel
    sold = panel.units > 0
    yield "selling share", Use.TRAIT, base.rate(sold, panel.known, "main")
    last_sale, seen = (base.item, base.last_sale), panel.known.cumsum(axis=1)
    idle = base.then(seen) - seen[last_sale]  # closed days and an empty shelf are no wait
    yield "idle", Use.TRAIT, np.log1p(idle)
    while_selling = ewm_rate(panel.units, base.exposure * panel.observed, 2 * base.memory["main"])[last_sale]
    yield "level on the shelf", Use.FACTOR, base.against_level(while_selling)
    yield "sales missed", Use.TRAIT, np.log1p(idle * while_selling)


def _surges(base: Baseline, adjusted: Floats) -> Iterator[Feature]:
    """Many tills record no prices, so that a promotion shows only as a surge, which will end."""
    panel, exposure = base.panel, base.exposure
    root = ewm_rate(np.sqrt(adjusted), panel.known, base.memory["long"])
    yield "typical level", Use.FLEETING, base.against_level(base.then(root) ** 2)
    mean, square = (base.rate(values, panel.known, "long") for values in (adjusted, adjusted**2))
    yield "variation", Use.TRAIT, np.sqrt(np.maximum(square / (mean + base.floor) ** 2 - 1, 0))
    surge = adjusted > 2 * root**2 + 2 * root + 1
    yield "since a surge", Use.TRAIT, np.log1p(base.then(periods_since(surge)))
    yield "surge share", Use.TRAIT, base.rate(surge, panel.known, "short")
    busy = ewm_rate(surge, panel.known, 1.0) > 0.3
    lasted = base.then(periods_since(~busy))
    yield "surge age", Use.LABEL, np.minimum(np.where(lasted > 0, lasted + base.lead, 0), 4 * panel.week + 4)
    yield "surge habit", Use.TRAIT, base.rate(busy * panel.known, panel.known, "lasting")
    calm = np.where(busy, np.float32(1e-3), 1)
    yield "calm level", Use.FACTOR, base.against_level(base.rate(panel.units * calm, exposure * calm, "main"))
