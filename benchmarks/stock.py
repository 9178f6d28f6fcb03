"""What following the stock adds to a supermarket's order, in CPU time and peak memory.

    python benchmarks/stock.py --data FOLDER [--weeks 26]

Real sales stand in for demand. A simulated manager counts everything once, then tops up every shelf each week
and counts a twentieth of them. The comparison is the same shop with one count, on the day of the order.
"""

import argparse
import time
import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
from cases import add_data_option
from loop import supermarket

from forecasting import tables
from forecasting.demand import build_history, build_outlook
from forecasting.inventory import Shelf
from forecasting.models import forecast_demand
from forecasting.ordering import plan_orders
from forecasting.shop import Records
from forecasting.shop.merge import with_counts

PACK, LEAD_DAYS = 6, 2


def lived_in(demand: pd.DataFrame, weeks: int) -> Records:
    random, skus, every = np.random.default_rng(0), demand.index, np.arange(len(demand))
    sold, first = demand.to_numpy(float, copy=True), demand.shape[1] - 7 * weeks
    shelf, counts, deliveries = Shelf(len(skus), 7 * weeks), [], []
    for day, date in enumerate(demand.columns[first:], first):
        if (day - first) % 7 == 0:
            counted = pd.DataFrame({"sku": skus, "stock": shelf.stock, "date": date})
            counts.append(counted[(random.random(len(skus)) < 0.05) | (day == first)])
            order = (
                np.ceil(np.maximum(0.6 * sold[:, day - 28 : day].sum(axis=1) + 1 - shelf.stock, 0) / PACK)
                * PACK
            )
            shelf.expect(
                every, np.full(len(skus), day - first + LEAD_DAYS), order * (random.random(len(skus)) > 0.03)
            )
            lines = {"sku": skus, "units": order, "placed": date, "due": date + pd.Timedelta(days=LEAD_DAYS)}
            deliveries.append(
                pd.DataFrame(lines).assign(order_id=day, status="open", suggested=order)[order > 0]
            )
        sold[:, day], _ = shelf.trade(sold[:, day])
        shelf.stock = np.maximum(shelf.stock - random.poisson(0.03 * sold[:, day]), 0)
    rows = (
        pd.DataFrame(sold, skus, demand.columns)
        .stack()
        .rename_axis(["sku", "date"])
        .rename("units")
        .reset_index()
    )
    products = pd.DataFrame({"sku": skus, "price": 3, "cost": 2, "pack": PACK, "lead_days": LEAD_DAYS})
    records = Records(
        sales=tables.conform(rows[rows.units > 0], tables.SALES),
        covered=tables.conform(
            pd.DataFrame({"first": demand.columns[:1], "last": demand.columns[-1]}), tables.COVERED
        ),
        products=tables.conform(products, tables.PRODUCTS),
        deliveries=tables.conform(pd.concat(deliveries), tables.DELIVERIES),
    )
    return with_counts(records, pd.concat(counts).assign(store=""))


def measure(label: str, records: Records) -> None:
    history = build_history(records)
    outlook = build_outlook(history, records.plan, 14)
    forecast = forecast_demand(history, outlook, "wma")
    steps = {
        "demand": lambda: build_history(records),
        "order": lambda: plan_orders(records, history, outlook, forecast, history.end),
    }
    for name, step in steps.items():
        start = time.process_time()
        step()
        seconds = time.process_time() - start
        tracemalloc.start()
        step()
        print(f"{label:10}{name:8}{seconds:6.2f} s{tracemalloc.get_traced_memory()[1] / 1e6:6.0f} MB")
        tracemalloc.stop()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_data_option(parser)
    parser.add_argument("--weeks", type=int, default=26)
    options = parser.parse_args()
    followed = lived_in(supermarket(options.data, "CA_1", 1), options.weeks)
    print(f"{len(followed.products):,} items, {len(followed.deliveries):,} order lines")
    one_count = replace(followed, deliveries=followed.deliveries[:0])
    measure("one count", with_counts(one_count, followed.stock.assign(date=pd.NaT)))
    measure("followed", followed)
