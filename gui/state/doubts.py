"""Questions about figures that are possible, but far more likely to be slips of the finger."""

import pandas as pd

from forecasting.i18n import tr
from gui import formats

_TIMES_TOO_MANY = 3
_SPARE_PACKS, _SPARE_UNITS = 2, 20  # a few packs too many are a choice, whatever the item sells


def doubt_order(line: pd.Series, units: float) -> str:
    """About ordering `units` on a line of the plan. Empty if that is plausible."""
    if not units > _most_plausible(line["suggested"], line["forecast"], line["smallest_order"]):
        return ""
    return tr(
        "Order {units} of {name}? Our figure is {ours}, and about {expected} should sell.",
        units=formats.quantity(units),
        name=line["name"],
        ours=formats.quantity(line["suggested"]),
        expected=formats.estimate(line["forecast"]),
    )


def doubt_orders(lines: pd.DataFrame) -> list[str]:
    """About the quantities typed on these lines of the plan, before they are sent or placed."""
    typed = lines[lines["edit"].notna()]
    return [doubt for _, line in typed.iterrows() if (doubt := doubt_order(line, line["order"]))]


def doubt_count(line: pd.Series, units: float) -> str:
    """A count far too high would zero the order, and one far too low would swell it."""
    if not (units < line["least_count"] or units > line["most_count"]):
        return ""
    values = {"units": formats.quantity(units), "name": line["name"]}
    if pd.isna(line["stock"]):
        sold = formats.estimate(line["sold_last_week"])
        return tr("Are there really {units} of {name}? Last week it sold {sold}.", sold=sold, **values)
    stock = formats.estimate(line["stock"])
    return tr("Are there really {units} of {name}? We expected about {stock}.", stock=stock, **values)


def doubt_waste(line: pd.Series, units: float) -> str:
    if not units > line["most_count"]:
        return ""
    return tr(
        "Were {units} of {name} really thrown away? That is far more than we thought you had.",
        units=formats.quantity(units),
        name=line["name"],
    )


def doubt_cost(product: pd.Series, cost: float) -> str:
    if not cost > product["price"] > 0:
        return ""
    return tr(
        "Does one {name} cost you {cost}? It sells for {price}. Type the cost of one unit, not of a pack.",
        name=product["name"],
        cost=formats.money(cost),
        price=formats.money(product["price"]),
    )


def _most_plausible(suggested: float, forecast: float, smallest_order: float) -> float:
    return _TIMES_TOO_MANY * max(suggested, forecast) + max(_SPARE_PACKS * smallest_order, _SPARE_UNITS)
