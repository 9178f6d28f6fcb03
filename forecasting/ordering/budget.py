"""Cutting an order down to a budget, keeping the packs that earn most for their cost."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Floats
from forecasting.inventory.days import to_day, to_days
from forecasting.models import Forecast
from forecasting.ordering.plan import OrderPlan

_MOST_STEPS = 100  # a line of more packs is cut several packs at a time


@dataclass(frozen=True)
class Cut:
    lines: pd.DataFrame  # those that shrink: row, store, sku, name, order, kept, saved and lost
    value: float  # of the order that is left
    lost_units: float  # expected sales
    lost_margin: float  # on those
    unpriced: int  # lines with no cost, which are neither counted nor cut
    is_rough: bool  # a cost or a price behind these amounts was assumed


def order_value(lines: pd.DataFrame) -> float:
    """Where a cost is unknown, by the usual margin."""
    return round(float((lines["order"] * lines["likely_cost"]).sum()), 2)


def cut_to_budget(plan: OrderPlan, forecast: Forecast, lines: pd.DataFrame, budget: float) -> Cut:
    """`lines` are of the plan. Those that the manager typed are kept, even if they pass the budget."""
    lines = lines[lines["order"] > 0]
    unpriced = lines["likely_cost"].isna()
    free = lines[~unpriced & lines["edit"].isna()].reset_index(drop=True)
    order, pack, cost = (free[name].to_numpy() for name in ("order", "pack", "likely_cost"))
    left = budget - (order_value(lines) - order_value(free))

    # Lines x steps: nothing, the smallest order, and so on up to ours.
    stride = pack * np.ceil(order / pack / _MOST_STEPS)
    units = free[["smallest_order"]].to_numpy() + stride[:, None] * np.arange(_MOST_STEPS + 1)
    units = np.c_[np.zeros(len(free)), np.minimum(units, order[:, None])].round(6)
    sold = _expected_sales(plan, forecast, free, units)
    earned = sold * free[["unit_margin"]].to_numpy() - (units - sold) * free[["leftover_cost"]].to_numpy()
    outlay = np.diff(units, axis=1) * cost[:, None]
    returns = np.minimum.accumulate(np.diff(earned, axis=1) / np.maximum(outlay, 1e-9), axis=1)
    line, step = np.nonzero(outlay > 0)
    best_first = np.argsort(-returns[line, step], kind="stable")
    taken = np.zeros(len(free), int)
    for at, next_step in zip(line[best_first].tolist(), step[best_first].tolist(), strict=True):
        if taken[at] == next_step and outlay[at, next_step] <= left + 0.005:
            taken[at] += 1
            left -= outlay[at, next_step]

    every = np.arange(len(free))
    kept, missed = units[every, taken], sold[:, -1] - sold[every, taken]
    cut = free[["row", "store", "sku", "name", "order"]].assign(
        kept=kept, saved=((order - kept) * cost).round(2), lost=missed * free["unit_margin"]
    )[kept < order]
    return Cut(
        cut.sort_values("saved", ascending=False, kind="stable", ignore_index=True),
        round(budget - left, 2),
        float(missed.sum()),
        float(cut["lost"].sum()),
        int(unpriced.sum()),
        bool(free[["cost", "price"]].isna().any(axis=None)),
    )


def _expected_sales(plan: OrderPlan, forecast: Forecast, lines: pd.DataFrame, units: Floats) -> Floats:
    """From the delivery to the last day served, for each of these quantities. One-day goods go day by day."""
    origin, lines = forecast.dates[0], lines.assign(line=np.arange(len(lines)))
    start, stop = (to_days(lines[name], origin).astype(int) for name in ("arrival", "cover_until"))
    before = forecast.between(lines["row"].to_numpy(), to_day(plan.order_date, origin), start).mean
    held = lines["stock"].fillna(0) + lines["on_order"] - lines["unusable"] + lines["missed"] - before
    spans = lines[["line", "row"]].assign(start=start, stop=stop + 1, held=held.clip(lower=0), share=1.0)
    days = plan.daily.merge(lines[["line", "row", "order"]], on="row", suffixes=("", "_total"))
    day = to_days(days["date"], origin).astype(int)
    days = days.assign(
        start=day, stop=day + 1, held=days["on_order"], share=days["order"] / days["order_total"]
    )
    spans = pd.concat([spans[~lines["one_day"]], days[list(spans)]])
    line = spans["line"].to_numpy(int)
    demand = forecast.between(*(spans[name].to_numpy(int) for name in ("row", "start", "stop")))
    supply = spans["held"].to_numpy(float) + spans["share"].to_numpy(float) * units[line].T
    sold = np.zeros(units.shape)
    np.add.at(sold, line, (demand.mean - demand.shortage(supply)).T)
    return sold
