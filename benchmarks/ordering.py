"""CPU time of ordering on a simulated chain.

python benchmarks/ordering.py [--stores 100]

The demo grocer's 300 items are copied into each store, under codes of their own.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from forecasting.demand import build_history, build_outlook
from forecasting.demo import simulate_shop
from forecasting.models import forecast_demand
from forecasting.ordering import days_needed, plan_orders, revise_plan, tune_buffer
from forecasting.sheets import write_orders, write_table
from forecasting.shop.records import Records


def chain(stores: int) -> Records:
    shop = simulate_shop(days=280).records

    def copied(table: pd.DataFrame) -> pd.DataFrame:
        copies = []
        for store in map(str, range(stores)):
            own = {"store": store, "sku": table.get("sku", "") + "-" + store}
            copies.append(table.assign(**{name: own[name] for name in own if name in table}))
        return pd.concat(copies, ignore_index=True)

    names = ("sales", "covered", "products", "stock", "deliveries", "plan")
    return replace(shop, **{name: copied(getattr(shop, name)) for name in names})


def timed(label: str, work: Callable[[], Any]) -> Any:
    start = time.process_time()
    result = work()
    print(f"{label:32}{time.process_time() - start:7.3f} s")
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stores", type=int, default=100)
    records = chain(parser.parse_args().stores)
    history = build_history(records)
    outlook = build_outlook(history, records.plan, days_needed(records, history, history.end))
    inputs = (records, history, outlook, forecast_demand(history, outlook, "wma"))
    buffer = timed("tune the buffer", lambda: tune_buffer(records, history))
    plan = timed("plan all lines", lambda: plan_orders(*inputs, history.end, buffer))
    timed("revise one line", lambda: revise_plan(plan, *inputs, plan.lines["row"][100:101]))
    timed("total by supplier, and notes", lambda: (plan.suppliers, plan.notes))
    long_table = pd.concat([plan.lines[["store", "sku", "arrival", "forecast"]]] * (10**6 // len(plan.lines)))
    with tempfile.TemporaryDirectory() as folder:
        timed("write the order as CSV", lambda: write_orders(plan, Path(folder, "order.csv")))
        timed("write the workbook", lambda: write_orders(plan, Path(folder, "order.xlsx")))
        timed(
            f"write {len(long_table):,} rows of CSV",
            lambda: write_table(long_table, Path(folder, "long.csv")),
        )
    print(f"{len(plan.lines):,} lines, {plan.lines['look'].sum():,} marked")


if __name__ == "__main__":
    main()
