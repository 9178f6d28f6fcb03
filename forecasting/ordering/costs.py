"""What one unit too few and one unit too many cost."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.inventory import NEVER
from forecasting.ordering.schedule import Schedule

WEEKLY_HOLDING_SHARE = 0.02  # of the cost: money tied up, space and breakage
USUAL_COST_SHARE = 0.5  # of the price, where one of the two is unknown
USUAL_SERVICE_LEVEL = 0.9  # for goods that keep, where the margin is unknown
THINNEST_MARGIN = 0.05  # of the price: an item that is still on sale is worth having
_HIGHEST_LEVEL = 0.999

# How much of the wait for a delivery a spare unit spends on the shelf. Theory puts it between 0 and 1.
WAIT_HELD = 0.5


@dataclass(frozen=True)
class Costs:
    """Per unit, in any one currency."""

    short: Floats  # a sale is missed
    hold: Floats  # it is left when the next delivery comes
    waste: Floats  # it expires
    hold_per_day_of_wait: Floats
    stranded: Floats  # a sale is missed if the next delivery fails, times the chance that it does

    def take(self, lines: Indices | Flags) -> "Costs":
        return Costs(*(values[lines] for values in vars(self).values()))

    def after_waiting(self, days: Indices | int) -> "Costs":
        """The costs of a spare unit that has to guard this many days before the delivery too."""
        return replace(self, hold=self.hold + self.hold_per_day_of_wait * days)


def holding_costs(short: Floats, hold: Floats, cycle: Indices, buffer: float) -> Costs:
    """The costs of goods that keep, where `hold` is for one cycle. A `buffer` above 1 keeps more spare."""
    hold = np.maximum(hold / buffer, short * (1 / _HIGHEST_LEVEL - 1))
    return Costs(short, hold, np.zeros(len(short)), hold * WAIT_HELD / cycle, np.zeros(len(short)))


def unit_costs(terms: pd.DataFrame, schedule: Schedule, buffer: float, missing: float) -> Costs:
    """`missing` is the chance that a delivery fails."""
    price, cost = terms["net_price"].to_numpy(), terms["cost"].to_numpy()
    kept = 1 - terms["margin"].to_numpy()
    price = np.where(price > 0, price, np.where(cost > 0, cost, np.where(kept > 0, kept, np.nan)) / kept)
    cost = np.where(cost > 0, cost, price * kept)
    priced, margin_known = (price > 0) | (cost > 0), (price > 0) & (cost > 0)
    price = np.where(price > 0, price, np.where(cost > 0, cost / USUAL_COST_SHARE, 1.0))
    cost = np.where(cost > 0, cost, price * USUAL_COST_SHARE)
    lost_share = np.clip(1 - np.where(priced, terms["salvage"].to_numpy(), 0) / cost, 0, 1)
    cost = np.minimum(cost, price * (1 - THINNEST_MARGIN))
    short = price - cost

    cycle = np.maximum(schedule.next_arrival - schedule.arrival, 1)
    weekly = np.where(priced, terms["holding_cost"].to_numpy(), np.nan)
    hold = np.where(np.isnan(weekly), cost * WEEKLY_HOLDING_SHARE, weekly) * cycle / 7
    keeping = holding_costs(short, hold, cycle, buffer)
    waste = np.where(schedule.life < NEVER, cost * lost_share, 0)

    # A level is met as stated, so neither the wait nor the tuned buffer bends it.
    expires = schedule.life <= cycle
    stated = terms["service_level"].to_numpy()
    usual = np.where(margin_known | ~np.isnan(weekly), np.nan, USUAL_SERVICE_LEVEL)
    newsvendor = short / (short + waste)
    level = np.minimum(
        np.where(np.isnan(stated), np.where(expires, newsvendor, usual), stated), _HIGHEST_LEVEL
    )
    by_level = ~np.isnan(level)
    return Costs(
        short=short,
        hold=np.where(by_level, short * (1 / level - 1), keeping.hold),
        waste=np.where(expires | ~np.isnan(stated), 0, waste),
        hold_per_day_of_wait=np.where(by_level, 0, keeping.hold_per_day_of_wait),
        stranded=np.where(by_level, 0, short * missing),
    )
