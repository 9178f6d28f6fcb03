"""Refit the usual slopes of the spread (USUAL_SLOPES in forecasting/models/uncertainty/spread.py).

    python refit.py --data FOLDER

The default model forecasts the held-out weeks of each real data set, as it does in a shop, from two
origins. The slopes are those under which all the errors together are likeliest. Each data set counts
alike, and keeps constants of its own, as a shop does; their mean is the usual constant.
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from cases import DATASETS, add_data_option, cases
from scipy import optimize

from forecasting import tables
from forecasting.demand import build_history
from forecasting.demand.uplifts import demand_factors
from forecasting.models.adjustments import without_patterns
from forecasting.models.default import stack
from forecasting.models.interface import Budget
from forecasting.models.uncertainty.spread import USUAL_SLOPES, HeldOutErrors, held_out_errors, misfit
from forecasting.models.uncertainty.volatility import TRAITS
from forecasting.models.validation.rolling_origin import plan_validation
from forecasting.progress import SILENT
from forecasting.shop import Records, Settings

PULL = 0.002  # towards the present slopes, for those that the data leave open


def errors_of_each(data: Path) -> Iterator[HeldOutErrors]:
    for dataset in (each for each in DATASETS if not each.simulated):
        for case in list(cases(data, dataset))[1::4]:
            sales = tables.conform(case.sales.assign(days=dataset.step_days), tables.SALES)
            last = sales.date.max() + pd.Timedelta(days=dataset.step_days - 1)
            covered = pd.DataFrame({"store": sales.store.unique(), "first": sales.date.min(), "last": last})
            settings = Settings(country=dataset.country)
            history = build_history(Records(settings, sales, tables.conform(covered, tables.COVERED)))
            history = without_patterns(history, demand_factors(history, 0))
            held_out = stack.fit(history, Budget(), SILENT).held_out
            yield held_out_errors(history, plan_validation(history), held_out)


def pooled_slopes(shops: Sequence[HeldOutErrors]) -> np.ndarray:
    size = USUAL_SLOPES.size

    def total(flat: np.ndarray) -> tuple[float, np.ndarray]:
        away, offsets = flat[:size].reshape(USUAL_SLOPES.shape), flat[size:].reshape(-1, 2)
        loss, by_slope, by_offset = PULL * (flat**2).sum() * len(shops), 0 * away, []
        for errors, offset in zip(shops, offsets, strict=True):
            slopes = USUAL_SLOPES + away
            slopes[:, 0] += offset
            value, gradient = misfit(errors, slopes)
            loss, by_slope = loss + value, by_slope + gradient
            by_offset.append(gradient[:, 0])
        return loss, np.r_[by_slope.ravel(), np.ravel(by_offset)] + 2 * PULL * flat * len(shops)

    start = np.zeros(size + 2 * len(shops))
    found = optimize.minimize(total, start, jac=True, method="L-BFGS-B", options={"maxiter": 30}).x
    slopes = USUAL_SLOPES + found[:size].reshape(USUAL_SLOPES.shape)
    slopes[:, 0] += found[size:].reshape(-1, 2).mean(axis=0)
    return slopes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_data_option(parser)
    slopes = pooled_slopes(list(errors_of_each(parser.parse_args().data)))
    print(pd.DataFrame(slopes, ["noise", "drift"], TRAITS).round(2).to_string())
