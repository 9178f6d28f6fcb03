"""Each supplier's order in total."""

import numpy as np
import pandas as pd


def summarise_suppliers(lines: pd.DataFrame, order_date: pd.Timestamp) -> pd.DataFrame:
    """One row per store and supplier, those due today first.

    `due`: today is the day to order. `next_order`: that day, which may be today. `placed`: when this round
    was placed, or NaT. `arrival`, `cover_until`. `lines`, `units` and `value` total what is to be ordered;
    `unpriced` of those lines have no cost. `gap` is what `value` lacks of `min_order_value`. `look` counts
    the marked lines.
    """
    ordered = lines["order"] > 0
    # Dates are those of the lines that are ordered, if any are.
    table = lines[
        ["store", "supplier", "next_order", "placed", "value", "min_order_value", "look", "order"]
    ].assign(
        ordered=ordered,
        unpriced=ordered & lines["cost"].isna(),
        arrival=lines["arrival"].where(ordered),
        any_arrival=lines["arrival"],
        cover_until=lines["cover_until"].where(ordered),
        any_cover=lines["cover_until"],
    )
    summary = table.groupby(["store", "supplier"], as_index=False).agg(
        next_order=("next_order", "min"),
        placed=("placed", "max"),
        arrival=("arrival", "min"),
        any_arrival=("any_arrival", "min"),
        cover_until=("cover_until", "max"),
        any_cover=("any_cover", "max"),
        lines=("ordered", "sum"),
        units=("order", "sum"),
        value=("value", "sum"),
        unpriced=("unpriced", "sum"),
        min_order_value=("min_order_value", "max"),
        look=("look", "sum"),
    )
    summary["arrival"] = summary["arrival"].fillna(summary.pop("any_arrival"))
    summary["cover_until"] = summary["cover_until"].fillna(summary.pop("any_cover"))
    summary["value"] = (
        summary["value"].round(2).mask((summary["unpriced"] == summary["lines"]) & (summary["lines"] > 0))
    )
    summary["due"] = summary["next_order"] <= order_date
    gap = (summary["min_order_value"] - summary["value"]).round(2)
    summary["gap"] = np.where((summary["lines"] > 0) & (gap > 0), gap, 0.0)
    return summary.sort_values(["store", "next_order", "supplier"], ignore_index=True)
