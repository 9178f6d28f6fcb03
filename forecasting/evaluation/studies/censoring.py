"""Ozhegov and Teterina's comparison: each family with and without a classifier for "sold nothing"."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import special

from forecasting.array_types import Floats, Indices
from forecasting.demand import build_history
from forecasting.demand.arrays import ratio
from forecasting.evaluation.backtest import of_some_items
from forecasting.evaluation.comparing import STUDIES
from forecasting.evaluation.known_ahead import known_ahead_note, without_hindsight
from forecasting.evaluation.measures import rmse
from forecasting.evaluation.results import Comparison, StudyTable
from forecasting.i18n import tr, tr_later
from forecasting.i18n.formats import percent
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
_MODELS = (*FAMILIES, tr_later("Ensemble"))
_MODEL, _UNCENSORED, _CENSORED = tr_later("Model"), tr_later("Uncensored"), tr_later("Censored")
_GAIN, _ERROR = tr_later("Gain"), tr_later("Standard error")
_PAPER_UNCENSORED, _PAPER_CENSORED = tr_later("Paper: uncensored"), tr_later("Paper: censored")
_PAPER_ERRORS = {
    _PAPER_UNCENSORED: [0.854, 0.854, 0.845, 0.796, 0.781],
    _PAPER_CENSORED: [0.779, 0.781, 0.765, 0.736, 0.684],
    tr_later("Paper: weight"): [0.13, 0.08, 0.12, 0.67, np.nan],
}
_PAPER_EFFECTS = {
    _PAPER_UNCENSORED: [-0.742, -0.339, -1.079, -0.472, -0.661],
    _PAPER_CENSORED: [-1.440, -0.706, -2.187, -0.619, -0.920],
}
_PAPER_WEIGHTS = {_PAPER_UNCENSORED: [0.01, 0.10, 0.33, 0.56], _PAPER_CENSORED: [0.13, 0.08, 0.12, 0.67]}
_PAPER_T = 3.22


def run(records: Records, progress: Progress) -> Comparison:
    panel = RowPanel(without_hindsight(records, build_history(records, progress.part(0, 0))))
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
    errors = _errors(plain, censored, sample[test], bootstrap, progress.part(0.85, 0.85))
    tables = [errors]
    differences = [(tr("Error of the ensemble"), *errors.rows[[_GAIN, _ERROR]].iloc[-1], _PAPER_T)]
    method = tr(
        "Rows: {rows}. Items: {items}. Share with no sale: {zeros} (over 60% in the paper). The rows are "
        "split at random, as in the paper, so this is no test of forecasting.",
        rows=len(rows),
        items=len(np.unique(rows.item)),
        zeros=percent(np.mean(sample.y == 0)),
    )
    notes = [method, known_ahead_note()]
    if LOG_PRICE in ranges.names:
        price, part = ranges.names.index(LOG_PRICE), progress.part(0.9, 0.9)
        without, within = (_responses(each, sample[test].x, price, part) for each in (plain, censored))
        tables.append(_effects(without, within, bootstrap))
        change = without[-1] - within[-1]
        differences.append(
            (tr("Effect of price"), change.mean(), bootstrap.means(change).std(ddof=1), np.nan)
        )
    else:
        notes.append(tr("There is no table of price effects, because no price is known to have changed."))
    tables += [_weights(plain, censored), _significance(differences, len(np.unique(rows.item[test])))]
    return Comparison(STUDIES["censoring"], tuple(tables), tuple(notes))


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
) -> StudyTable:
    figures = []
    for pair in zip(_each_model(plain), _each_model(censored), strict=True):
        progress.report(0)
        without, within = (predict(test.x) for predict in pair)
        draws = [np.sqrt(bootstrap.means((forecast - test.y) ** 2)) for forecast in (without, within)]
        errors = rmse(test.y, without), rmse(test.y, within)
        figures.append((*errors, errors[0] - errors[1], np.std(draws[0] - draws[1], ddof=1)))
    names = pd.Index(list(map(tr, _MODELS)), name=_MODEL)
    rows = pd.DataFrame(figures, names, [_UNCENSORED, _CENSORED, _GAIN, _ERROR])
    rows[tr_later("Threshold")] = [*(member.threshold for member in censored.members), np.nan]
    rows[tr_later("Weight in the mix")] = [*censored.weights, np.nan]
    return StudyTable(
        tr_later("Error with and without censoring"),
        tr(
            "Root mean squared error in units. A censored model forecasts nothing where the chance of no "
            "sale is above its threshold."
        ),
        rows.assign(**_PAPER_ERRORS).reset_index(),
    )


def _responses(ensemble: Ensemble, x: Floats, price: int, progress: Progress) -> Floats:
    """Models x rows."""
    responses = []
    for predict in _each_model(ensemble):
        progress.report(0)
        responses.append(price_responses(predict, x, price))
    return np.array(responses)


def _effects(without: Floats, within: Floats, bootstrap: ItemBootstrap) -> StudyTable:
    rows = {
        _MODEL: list(map(tr, _MODELS)),
        _UNCENSORED: without.mean(axis=1),
        tr_later("Uncensored: standard error"): [bootstrap.means(each).std(ddof=1) for each in without],
        _CENSORED: within.mean(axis=1),
        tr_later("Censored: standard error"): [bootstrap.means(each).std(ddof=1) for each in within],
    }
    explanation = tr("The change in units sold when an item's log price rises by one standard deviation.")
    return StudyTable(tr_later("Effect of price"), explanation, pd.DataFrame(rows | _PAPER_EFFECTS))


def _weights(plain: Ensemble, censored: Ensemble) -> StudyTable:
    rows = pd.DataFrame({_MODEL: map(tr, FAMILIES), _UNCENSORED: plain.weights, _CENSORED: censored.weights})
    explanation = tr("Fitted on the validation rows. They are not negative, and sum to one.")
    return StudyTable(tr_later("Weights in the ensembles"), explanation, rows.assign(**_PAPER_WEIGHTS))


def _significance(differences: list[tuple], items: int) -> StudyTable:
    names, gain, error, paper = map(np.array, zip(*differences, strict=True))
    t = ratio(gain, error)
    rows = {
        tr_later("Test"): names,
        tr_later("Difference"): gain,
        _ERROR: error,
        "t": t,
        "p": 2 * special.stdtr(items - 1, -np.abs(t)),
        tr_later("Paper: t"): paper,
    }
    explanation = tr("Uncensored less censored. Standard errors come from 1,000 draws of whole items.")
    return StudyTable(tr_later("Does censoring matter?"), explanation, pd.DataFrame(rows))
