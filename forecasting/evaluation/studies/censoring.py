"""Ozhegov and Teterina's comparison: each family with and without a classifier for "sold nothing"."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from forecasting.array_types import Floats, Indices
from forecasting.demand import build_history
from forecasting.evaluation.backtest import of_some_items, without_hindsight
from forecasting.evaluation.measures import rmse
from forecasting.evaluation.results import Findings, Table
from forecasting.models.published.ensemble.censored import THRESHOLDS, UNCENSORED, Ensemble, fit_ensemble
from forecasting.models.published.ensemble.effects import ItemBootstrap, price_responses
from forecasting.models.published.ensemble.families import FAMILIES
from forecasting.models.published.ensemble.predictors import LOG_PRICE, EnsemblePredictors
from forecasting.models.published.shared.columns import ColumnRanges, NamedColumns
from forecasting.models.published.shared.rows import RowPanel, Rows
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import Progress
from forecasting.shop.records import Records

_ITEMS, _ROWS = 400, 60_000
_MODELS = (*FAMILIES, "Ensemble")
_PAPER_ERRORS = {
    "Paper: uncensored": [0.854, 0.854, 0.845, 0.796, 0.781],
    "Paper: censored": [0.779, 0.781, 0.765, 0.736, 0.684],
    "Paper: weight": [0.13, 0.08, 0.12, 0.67, np.nan],
}
_PAPER_EFFECTS = {"Paper: uncensored": [np.nan] * 4 + [-0.661], "Paper: censored": [np.nan] * 4 + [-0.920]}


def run(records: Records, progress: Progress) -> Findings:
    panel = RowPanel(without_hindsight(build_history(records, progress.part(0, 0))))
    rows = of_some_items(panel.sample(25 * _ROWS, evenly=True), _ITEMS)
    rows = rows[np.random.default_rng(0).permutation(len(rows))[:_ROWS]]
    training, validation, test = np.split(
        np.arange(len(rows)), [int(share * len(rows)) for share in (0.6, 0.75)]
    )
    columns = _predictors(panel, rows, training)
    ranges = ColumnRanges.of(columns)
    sample = Sample(ranges.standardised(columns, len(rows)), panel.actual(rows), np.ones(len(rows)))
    plain = fit_ensemble(sample[training], sample[validation], UNCENSORED, True, progress.part(0.05, 0.3))
    censored = fit_ensemble(sample[training], sample[validation], THRESHOLDS, True, progress.part(0.3, 0.85))

    bootstrap = ItemBootstrap(rows.item[test])
    tables = [_errors(plain, censored, sample[test], bootstrap, progress.part(0.85, 0.85))]
    notes = [
        f"{len(rows):,} rows of {len(np.unique(rows.item)):,} items, {np.mean(sample.y == 0):.0%} of them "
        "with no sale (the paper has over 60%). They are split at random, as in the paper, so this is no "
        "test of forecasting. Standard errors come from 1,000 draws of whole items."
    ]
    if LOG_PRICE in ranges.names:
        price = ranges.names.index(LOG_PRICE)
        tables.append(_effects(plain, censored, sample[test].x, price, bootstrap, progress.part(0.9, 0.9)))
    else:
        notes.append("There is no table of price effects, because no price is known to have changed.")
    return tuple(tables), tuple(notes)


def _predictors(panel: RowPanel, rows: Rows, training: Indices) -> NamedColumns:
    """A till says little about a product, so its mean sales and price in training serve as attributes."""

    def item_mean(values: Floats) -> Floats:
        seen = pd.Series(values[training], rows.item[training])
        return seen.groupby(level=0).mean().reindex(rows.item).fillna(seen.mean()).fillna(0).to_numpy()

    columns = EnsemblePredictors.of(panel.history, seasons=True).published(panel, rows)
    columns["Usual sales"] = item_mean(panel.actual(rows))
    if panel.price is not None:
        log_price = np.log(panel.price[rows.item, rows.period])
        columns["Usual log price"] = item_mean(log_price)
        columns[LOG_PRICE] = np.nan_to_num(log_price - columns["Usual log price"])
    return columns


def _each_model(ensemble: Ensemble) -> list[Callable[[Floats], Floats]]:
    return [*(member.predict for member in ensemble.members), ensemble.predict]


def _errors(
    plain: Ensemble, censored: Ensemble, test: Sample, bootstrap: ItemBootstrap, progress: Progress
) -> Table:
    figures = []
    for pair in zip(_each_model(plain), _each_model(censored), strict=True):
        progress.report(0)
        without, within = (predict(test.x) for predict in pair)
        draws = [np.sqrt(bootstrap.means((forecast - test.y) ** 2)) for forecast in (without, within)]
        errors = rmse(test.y, without), rmse(test.y, within)
        figures.append((*errors, errors[0] - errors[1], np.std(draws[0] - draws[1], ddof=1)))
    rows = pd.DataFrame(
        figures, pd.Index(_MODELS, name="Model"), ["Uncensored", "Censored", "Gain", "Standard error"]
    )
    rows["Threshold"] = [*(member.threshold for member in censored.members), np.nan]
    rows["Weight"] = [*censored.weights, np.nan]
    return Table(
        "Error with and without censoring",
        "Root mean squared error in units. A censored model forecasts nothing where the chance of no sale is "
        "above its threshold.",
        rows.assign(**_PAPER_ERRORS).reset_index(),
    )


def _effects(
    plain: Ensemble, censored: Ensemble, x: Floats, price: int, bootstrap: ItemBootstrap, progress: Progress
) -> Table:
    rows = pd.DataFrame({"Model": _MODELS})
    for name, ensemble in (("Uncensored", plain), ("Censored", censored)):
        responses = []
        for predict in _each_model(ensemble):
            progress.report(0)
            responses.append(price_responses(predict, x, price))
        rows[name] = np.mean(responses, axis=1)
        rows[f"{name}: standard error"] = [bootstrap.means(each).std(ddof=1) for each in responses]
    return Table(
        "Effect of price",
        "The change in units sold when an item's log price rises by one standard deviation.",
        rows.assign(**_PAPER_EFFECTS),
    )
