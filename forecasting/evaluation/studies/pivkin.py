"""Pivkin's comparison: the moving average, the additive regression, and the one with interactions."""

import numpy as np
import pandas as pd

from forecasting.demand import build_history
from forecasting.evaluation.comparing import STUDIES
from forecasting.evaluation.known_ahead import known_ahead_note, without_hindsight
from forecasting.evaluation.measures import mse, r_squared
from forecasting.evaluation.results import Comparison, StudyTable
from forecasting.i18n import tr, tr_later
from forecasting.i18n.formats import full_date
from forecasting.models.published.pivkin import Regression, fit_rows
from forecasting.models.published.shared.columns import moving_average
from forecasting.models.published.shared.rows import RowPanel, Rows
from forecasting.progress import Progress
from forecasting.shop.records import Records

_ROWS = 200_000
_PAPER_MSE = np.array([10.55, 10.64, 9.09])
_PAPER_R_SQUARED = (0.7549, 0.8038)


def run(records: Records, progress: Progress) -> Comparison:
    panel = RowPanel(without_hindsight(records, build_history(records, progress.part(0, 0))))
    rows = panel.sample(_ROWS, evenly=True)
    latest = rows.latest(0.2)
    training, test = rows[~latest], rows[latest]
    additive = fit_rows(panel, training, True, progress.part(0.05, 0.45), interactions=())
    searched = fit_rows(panel, training, True, progress.part(0.45, 0.9))
    tables = (
        _errors(panel, test, additive, searched),
        _choices(searched),
        _coefficients(tr_later("Coefficients"), searched),
        _coefficients(tr_later("Coefficients of the additive regression"), additive),
        _explained(panel, training, test, (additive, searched), progress.part(0.9, 0.9)),
    )
    method = tr(
        "Rows fitted: {training}. Rows tested, from {day}: {test}. Receipts and the weather are forecast.",
        training=len(training),
        day=full_date(panel.dates[test.period.min()]),
        test=len(test),
    )
    return Comparison(STUDIES["pivkin"], tables, (method, known_ahead_note()))


def _names() -> list[str]:
    return [tr("Additive regression"), tr("Regression with interactions")]


def _errors(panel: RowPanel, test: Rows, *models: Regression) -> StudyTable:
    baseline = moving_average(panel, test, panel.level(test))
    forecasts = (baseline, *(model.one_step(panel, test) for model in models))
    errors = np.array([mse(panel.actual(test), forecast) for forecast in forecasts])
    counts = [sum(len(group.coefficients) for group in model.groups) for model in models]
    rows = {
        tr_later("Model"): [tr("Weighted moving average"), *_names()],
        tr_later("Coefficients"): [np.nan, *counts],
        "MSE": errors,
        tr_later("Against the moving average"): errors / (errors[0] or np.nan),
        tr_later("Paper's MSE"): _PAPER_MSE,
        tr_later("Paper's, against its average"): _PAPER_MSE / _PAPER_MSE[0],
    }
    explanation = tr("Mean squared error, one period ahead, on the last fifth of the sales. Lower is better.")
    return StudyTable(tr_later("Error on held-out sales"), explanation, pd.DataFrame(rows))


def _choices(regression: Regression) -> StudyTable:
    rows = pd.DataFrame(
        {
            tr_later("Group"): group.name,
            tr_later("Items"): len(group.items),
            tr_later("Clusters"): len(group.design.clusters) + 1,
            tr_later("Band width d"): np.nan if group.design.bands is None else group.design.bands.share,
            tr_later("Lags interact with"): ", ".join(map(tr, group.design.interactions)),
        }
        for group in regression.groups
    )
    explanation = tr("Chosen on a span before the test. The paper has 13 clusters and 194 coefficients.")
    return StudyTable(tr_later("What the search chose"), explanation, rows)


def _coefficients(title: str, regression: Regression) -> StudyTable:
    tables = {group.name: group.coefficients for group in regression.groups}
    explanation = tr(
        "Effects are shares of an item's usual sales: 0.2 is a fifth more. With p under 0.05, chance is an "
        "unlikely cause."
    )
    rows = pd.concat(tables, names=[tr_later("Group"), tr_later("Predictor")]).reset_index()
    return StudyTable(title, explanation, rows)


def _explained(
    panel: RowPanel, training: Rows, test: Rows, models: tuple[Regression, ...], progress: Progress
) -> StudyTable:
    def explained(model: Regression, rows: Rows) -> float:
        progress.report(0)
        return r_squared(panel.actual(rows), model.one_step(panel, rows))

    rows = {
        tr_later("Model"): _names(),
        tr_later("R² in training"): [explained(model, training) for model in models],
        tr_later("R² held out"): [explained(model, test) for model in models],
        tr_later("Paper's R²"): _PAPER_R_SQUARED,
    }
    explanation = tr("The share of the variance of the units sold that each model explains.")
    return StudyTable(tr_later("Goodness of fit"), explanation, pd.DataFrame(rows))
