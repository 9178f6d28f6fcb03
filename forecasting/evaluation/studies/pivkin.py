"""Pivkin's comparison: the moving average, the additive regression, and the one with interactions."""

import numpy as np
import pandas as pd

from forecasting.demand import build_history
from forecasting.evaluation.backtest import without_hindsight
from forecasting.evaluation.measures import mse
from forecasting.evaluation.results import Findings, Table
from forecasting.models.published.pivkin import Regression, fit_rows
from forecasting.models.published.shared.columns import moving_average
from forecasting.models.published.shared.rows import RowPanel
from forecasting.progress import Progress
from forecasting.shop.records import Records

_ROWS = 200_000
_PAPER_MSE = np.array([10.55, 10.64, 9.09])


def run(records: Records, progress: Progress) -> Findings:
    panel = RowPanel(without_hindsight(build_history(records, progress.part(0, 0))))
    rows = panel.sample(_ROWS, evenly=True)
    latest = rows.latest(0.2)
    training, test = rows[~latest], rows[latest]
    additive = fit_rows(panel, training, True, progress.part(0.05, 0.45), interactions=())
    searched = fit_rows(panel, training, True, progress.part(0.45, 0.95))

    baseline = moving_average(panel, test, panel.level(test))
    forecasts = (baseline, additive.one_step(panel, test), searched.one_step(panel, test))
    errors = np.array([mse(panel.actual(test), forecast) for forecast in forecasts])
    counts = [sum(len(group.coefficients) for group in model.groups) for model in (additive, searched)]
    comparison = {
        "Model": ["Weighted moving average", "Additive regression", "Regression with interactions"],
        "Coefficients": [np.nan, *counts],
        "MSE": errors,
        "Against the moving average": errors / (errors[0] or np.nan),
        "Paper's MSE": _PAPER_MSE,
        "Paper's, against its average": _PAPER_MSE / _PAPER_MSE[0],
    }
    explanation = "Mean squared error, one period ahead, on the last fifth of the sales. Lower is better."
    method = (
        f"Fitted on {len(training):,} rows before {panel.dates[test.period.min()]:%Y-%m-%d}, and tested on "
        f"{len(test):,} from then on. Sold-out days are left out. Prices and promotions count as known "
        "ahead; receipts and temperature are forecast."
    )
    errors_table = Table("Error on held-out sales", explanation, pd.DataFrame(comparison))
    return (errors_table, _choices(searched), _coefficients(searched)), (method,)


def _choices(regression: Regression) -> Table:
    rows = pd.DataFrame(
        {
            "Group": group.name,
            "Items": len(group.items),
            "Clusters": len(group.design.clusters) + 1,
            "Band width d": np.nan if group.design.bands is None else group.design.bands.share,
            "Lags interact with": ", ".join(group.design.interactions).lower() or "nothing",
        }
        for group in regression.groups
    )
    explanation = "Chosen on a span before the test. The paper has 13 clusters and 194 coefficients."
    return Table("What the search chose", explanation, rows)


def _coefficients(regression: Regression) -> Table:
    tables = {group.name: group.coefficients for group in regression.groups}
    return Table(
        "Coefficients",
        "Effects are shares of an item's usual sales: 0.2 is 20% more. With p under 0.05, chance is "
        "an unlikely cause.",
        pd.concat(tables, names=["Group", "Predictor"]).reset_index(),
    )
