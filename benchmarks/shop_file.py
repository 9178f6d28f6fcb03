"""CPU time and size of the shop file, on made-up sales of 3,000 items a store."""

import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.shop import Shop, add_imports, combine, set_stock_counts
from forecasting.tills import Reading

SKUS = pd.Series([f"ITEM_{number:05}" for number in range(3000)], dtype="str")
FIRST_DAY = np.datetime64("2023-01-02")
UNITS = np.random.default_rng(0).poisson(0.56, (1200, len(SKUS)))  # by day and item


def export(first: int, periods: int, days: int = 1, stores: int = 1) -> Reading:
    units = UNITS[first : first + periods * days].reshape(periods, days, -1).sum(axis=1)
    store, period, item = np.nonzero(np.broadcast_to(units, (stores, *units.shape)))
    names = pd.Series([f"Store {number}" for number in range(stores)], dtype="str")
    start = FIRST_DAY + np.timedelta64(first, "D")
    sales = {
        "date": start + (period * days).astype("timedelta64[D]"),
        "days": days,
        "store": names.array.take(store),
        "sku": SKUS.array.take(item),
        "units": units[period, item],
        "price": 1 + item % 700 / 100,
    }
    covered = {"store": names, "first": start, "last": start + np.timedelta64(periods * days - 1, "D")}
    return Reading(
        "sales.csv",
        "sales",
        sales=tables.conform(pd.DataFrame(sales), tables.SALES),
        covered=tables.conform(pd.DataFrame(covered), tables.COVERED),
        products=tables.conform(pd.DataFrame({"sku": SKUS, "name": "Name of " + SKUS}), tables.PRODUCTS),
    )


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def measure(title: str, readings: Sequence[Reading]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        shop = Shop(Path(folder) / "shop.shelfcast")
        times = [
            seconds(lambda: combine(readings)),
            seconds(lambda: add_imports(shop, readings)),
            seconds(shop.load),
        ]
        times.append(seconds(lambda: (set_stock_counts(shop, {("Store 0", SKUS[0]): 1}), shop.load())))
        rows, size = sum(len(reading.sales) for reading in readings), shop.path.stat().st_size / 1e6
        print(
            f"| {title} | {rows:,} | "
            + " | ".join(f"{value:.2f} s" for value in times)
            + f" | {size:.1f} MB |"
        )


if __name__ == "__main__":
    print(
        "| Imports | Rows | Merge as loose files | Import and back up | Load | Type a count, reload | File |"
    )
    print("|---|---|---|---|---|---|---|")
    measure("One store, 420 days", [export(0, 420)])
    measure("Ten stores, 420 days", [export(0, 420, stores=10)])
    measure("156 weekly summaries", [export(week * 7, 1, days=7) for week in range(156)])
    measure("The last 364 days, 12 weeks running", [export(2 + week * 7, 364) for week in range(12)])
    measure(
        "420 days, then 14 totals of 31 days",
        [export(0, 420), *(export(month * 31, 1, 31) for month in range(14))],
    )
