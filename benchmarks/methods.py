"""The published methods: promotions found in the simulated shop, or CPU time on a sales file.

python benchmarks/methods.py promotions
python benchmarks/methods.py time SALES.csv
"""

import argparse
import time
from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

import numpy as np

from forecasting.demand import build_history, build_outlook
from forecasting.demand.promotions import METHODS
from forecasting.demo import simulate_shop
from forecasting.evaluation import STUDIES, compare, money_report
from forecasting.models import MODELS, forecast_demand
from forecasting.progress import Progress
from forecasting.shop import Settings, combine
from forecasting.tills import read_file


def score_promotions() -> None:
    shop = simulate_shop(last_day=date(2025, 6, 1))
    for method in METHODS:
        history = build_history(shop.records, promotions=method)
        rows = shop.items.sku.isin(history.items.sku).to_numpy()
        sold = shop.sales[rows] > 0
        found, true = history.promo & sold, shop.promo[rows] & sold
        hits = (found & true).sum()
        right = np.isclose(history.regular_price[:, -1], shop.regular_price[rows, -1], rtol=0.02)
        print(
            f"{method:8} recall={hits / true.sum():.3f} precision={hits / found.sum():.3f} "
            f"f1={2 * hits / (true.sum() + found.sum()):.3f} "
            f"last regular price right={right[history.items.active].mean():.3f}"
        )


def timed(name: str, job: Callable[[Progress], object]) -> None:
    moments = [time.process_time()]
    job(Progress(lambda fraction, message: moments.append(time.process_time())))
    moments.append(time.process_time())
    longest = np.diff(sorted(moments)).max()
    print(f"{name:16} {moments[-1] - moments[0]:5.1f} s, at most {longest:.1f} s between reports", flush=True)


def time_methods(path: Path) -> None:
    records = combine([read_file(path)], Settings())
    history = build_history(records)
    outlook = build_outlook(history, records.plan, 56 // history.step_days)
    for model in MODELS:
        timed(f"model {model}", partial(forecast_demand, history, outlook, model))
    for study in STUDIES:
        timed(f"study {study}", partial(compare, records, study))
    timed("money report", partial(money_report, records))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parts = parser.add_subparsers(dest="part", required=True)
    parts.add_parser("promotions")
    parts.add_parser("time").add_argument("sales", type=Path)
    options = parser.parse_args()
    if options.part == "time":
        time_methods(options.sales)
    else:
        score_promotions()
