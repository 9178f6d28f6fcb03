"""The counts that pay: those most likely to change the order, by most money."""

import pandas as pd

from forecasting.i18n import tr
from forecasting.i18n.formats import day_name, number
from forecasting.ordering.flags import Flag
from forecasting.ordering.plan import OrderPlan

USUAL_COUNTS = 12
COUNT_COLUMNS = ["store", "sku", "name", "stock", "reason"]
_SOON = pd.Timedelta(days=6)


def items_to_count(plan: OrderPlan, most: int = USUAL_COUNTS, store: str | None = None) -> pd.DataFrame:
    """Rows of `plan.lines`, best first, whose `reason` says why. Fewer than `most` if no more would help."""
    lines = plan.lines if store is None else plan.lines[plan.lines["store"] == store]
    to_order = lines["placed"].isna() & (lines["next_order"] <= plan.order_date + _SOON)
    lines = lines[to_order & (lines["count_worth"] > 0) & lines["edit"].isna()]
    chosen = lines.nlargest(most, "count_worth")
    return chosen.assign(reason=[_why(line) for _, line in chosen.iterrows()]).reset_index(drop=True)


def _why(line: pd.Series) -> str:
    if pd.isna(line["stock"]):
        return tr("It has never been counted, and much depends on it.")
    if line["flags"] & Flag.LATE:
        return tr("The last delivery does not seem to have come.")
    if line["flags"] & Flag.RECOUNT:
        return tr("The records do not add up.")
    if line["stock_low"] == line["stock_high"]:
        return tr("The shelf may hold less than the records say.")
    span = {"low": number(line["stock_low"]), "high": number(line["stock_high"])}
    if pd.isna(line["counted"]):
        return tr("There could be {low} to {high}. It has never been counted.", **span)
    return tr(
        "There could be {low} to {high}. The last count was on {day}.", **span, day=day_name(line["counted"])
    )
