"""Getting one supplier's order out: topping it up to the minimum, and the lines to remember."""

import numpy as np
import pandas as pd

from forecasting.ordering.plan import OrderPlan

_MOST_EXTRA_DAYS = 42  # no top-up leaves more than this many days of sales on the shelf
_MOST_ROUNDS = 200


def lines_to_place(plan: OrderPlan, store: str, supplier: str) -> pd.DataFrame:
    """What to store when the order is marked as placed: store, sku, units, due, suggested.

    One-day goods have a row for each day. A line that the manager struck out is kept, with no units.
    """
    lines = plan.lines_of(store, supplier)
    days = plan.daily.merge(lines[["row", "store", "sku"]], on="row").rename(columns={"date": "due"})
    others = lines[~lines["row"].isin(days["row"])].rename(columns={"arrival": "due"})
    columns = ["store", "sku", "order", "due", "suggested"]
    placed = pd.concat([others[columns], days[columns]]).rename(columns={"order": "units"})
    return placed[(placed["units"] > 0) | (placed["suggested"] > 0)].reset_index(drop=True)


def top_ups(plan: OrderPlan, store: str, supplier: str) -> pd.DataFrame:
    """The extra units that would best lift the order to the supplier's minimum value.

    Columns: row, sku, name, extra, value, order (with the extra). Packs that will sell soonest come first.
    None would outlast its shelf life or six weeks of sales, so the extras may fall short of the gap.
    """
    summary = plan.suppliers
    gap = summary.loc[(summary["store"] == store) & (summary["supplier"] == supplier), "gap"].sum()
    lines = plan.lines_of(store, supplier)
    lines = lines[
        (gap > 0)
        & (lines["cost"] > 0)
        & (lines["forecast"] > 0)
        & lines["edit"].isna()
        & ~lines["one_day"]
        & ~lines["do_not_order"]
    ]
    order, pack, cost = (lines[name].to_numpy()[:, None] for name in ("order", "pack", "cost"))
    rate = lines["forecast"] / np.maximum((lines["cover_until"] - plan.order_date).dt.days + 1, 1)
    held = lines["stock"].fillna(0) + lines["on_order"] - lines["unusable"] + lines["missed"]
    left_over = (held + lines["order"] - lines["forecast"]).to_numpy()[:, None]
    keeps_for = lines["shelf_life_days"] - (lines["cover_until"] - lines["arrival"]).dt.days - 1

    # Lines x further packs: the extra so far, and the days after the cover in which it would sell.
    first = np.maximum(lines["smallest_order"].to_numpy()[:, None] - order, pack)
    extra = first + pack * np.arange(_MOST_ROUNDS)
    days = (left_over + extra) / rate.to_numpy()[:, None]
    line, step = np.nonzero(days <= np.fmin(keeps_for.to_numpy(), _MOST_EXTRA_DAYS)[:, None])
    soonest = np.argsort(days[line, step], kind="stable")
    line, units = line[soonest], np.diff(extra, axis=1, prepend=0)[line, step][soonest]
    value = units * cost[line, 0]
    taken = np.cumsum(value) - value < gap - 1e-9
    added = np.bincount(line[taken], units[taken], len(lines)).astype(float).round(6)
    chosen = lines[["row", "sku", "name"]].assign(
        extra=added, value=(added * cost[:, 0]).round(2), order=order[:, 0] + added
    )
    return chosen[added > 0].sort_values("value", ascending=False, kind="stable", ignore_index=True)
