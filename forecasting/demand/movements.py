"""A shop's counts, deliveries and waste, set beside the items of its history."""

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.array_types import Floats, Indices
from forecasting.demand.items import KEY, for_each_store
from forecasting.inventory import Movements
from forecasting.inventory.days import to_days
from forecasting.shop.records import Records

ITEMS_AT_ONCE = 3200  # a ledger takes about 60 bytes for each item and day
_LONGEST_LEDGER_DAYS = 420  # a count from before this says nothing any more
LEAD_IN_DAYS = 56  # of sales before the first movement, to give their pace
# The chance that goods came. Nobody has checked an open line, so the shop's own rate decides.
_CAME = {"received": 0.998, "open": np.nan, "unconfirmed": 0.7}


def with_lines(table: pd.DataFrame, items: pd.DataFrame, rows: Indices) -> pd.DataFrame:
    """The table's rows that are about these of the items, with each one's position among them as `line`."""
    chosen = items[KEY].iloc[rows]
    table = table[table["sku"].isin(chosen["sku"])] if len(table) else table
    if table.empty:
        return table.assign(line=np.zeros(0, dtype=int))
    if not table["store"].isin(items["store"].unique()).all():
        table = for_each_store(table, items)
    return table.merge(chosen.assign(line=np.arange(len(chosen))), on=KEY)


def per_line(table: pd.DataFrame, values: Floats | pd.Series, count: int) -> Floats:
    """The last of each line's values, or NaN."""
    spread = np.full(count, np.nan)
    spread[table["line"].to_numpy()] = values
    return spread


def is_on_its_way(deliveries: pd.DataFrame, origin: pd.Timestamp, today: int) -> np.ndarray:
    """A list of goods on order says that they have not come. An order of our own that nobody marked as
    received has almost always come on its day, and taking it so never orders the same goods twice.
    """
    overdue = (to_days(deliveries["due"], origin) < today) & deliveries["placed"].notna().to_numpy()
    return (deliveries["status"] == "open").to_numpy() & ~overdue


def ledger_days(records: Records, origin: pd.Timestamp) -> int:
    """How far back from the origin the shelves are followed: 0 if nothing is on record before it."""
    dates = (records.stock, records.earlier_counts), (records.deliveries, records.unconfirmed)
    days = np.concatenate(
        [
            to_days(table[name], origin)
            for name, pair in zip(("date", "due"), dates, strict=True)
            for table in pair
        ]
    )
    earliest = int(np.nanmin(days, initial=0))
    return min(LEAD_IN_DAYS - earliest, _LONGEST_LEDGER_DAYS) if earliest < 0 else 0


def find_movements(
    records: Records,
    items: pd.DataFrame,
    rows: Indices,
    life: Indices,
    origin: pd.Timestamp,
    today: int | None,
) -> Movements:
    """Up to the morning of `today`, in days from the origin. With None, only those from before the origin."""

    def dated(table: pd.DataFrame, column: str) -> pd.DataFrame:
        table = with_lines(table, items, rows)
        day = to_days(table[column], origin)
        if today is None:
            return table[day < 0].assign(day=day[day < 0].astype(int))
        return table.assign(day=np.fmin(day, today).astype(int))

    now = today or 0
    recorded, sent = records.deliveries, records.unconfirmed
    arrived = (recorded["status"] != "cancelled") & ~is_on_its_way(recorded, origin, now)
    deliveries = pd.concat([recorded[arrived], sent[to_days(sent["due"], origin) < now]])
    deliveries = dated(deliveries[deliveries["units"] > 0], "due")
    deliveries["came"] = deliveries["status"].map(_CAME).astype(float)

    counts = tables.conform(pd.concat([records.earlier_counts, records.stock]), tables.COUNTS)
    counts = dated(counts.dropna(subset="stock"), "date").sort_values("day", kind="stable")
    counts["units"] = counts["stock"] - _already_counted(counts, deliveries, origin)
    return Movements(counts, deliveries, dated(records.waste, "date"), life)


def _already_counted(counts: pd.DataFrame, deliveries: pd.DataFrame, origin: pd.Timestamp) -> Floats:
    """Goods that were received on the day of a count are in it, unless they were only ordered that day."""
    early = (deliveries["status"] == "received") & ~(
        to_days(deliveries["placed"], origin) >= deliveries["day"]
    )
    if not early.any():
        return np.zeros(len(counts))
    units = deliveries[early].groupby(["line", "day"])["units"].sum()
    within = units.reindex(pd.MultiIndex.from_frame(counts[["line", "day"]]), fill_value=0).to_numpy()
    return np.where(counts["closing"] > 0, 0, within)
