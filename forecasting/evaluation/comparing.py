"""Run a study on a shop's own sales."""

from dataclasses import replace
from importlib import import_module

from forecasting.errors import InputError
from forecasting.evaluation.backtest import quietly
from forecasting.evaluation.results import Comparison
from forecasting.i18n import tr, tr_later
from forecasting.models.interface import TooLittleData
from forecasting.progress import SILENT, Progress
from forecasting.shop.records import Records

STUDIES = {
    "models": tr_later("The models side by side"),
    "pivkin": tr_later("Regression against the moving average (Pivkin)"),
    "censoring": tr_later("Forecasting days with no sale (Ozhegov and Teterina)"),
    "loss": tr_later("Accuracy against profit (Gogolev and Ozhegov)"),
    "spotter": tr_later("Finding promotions in prices (Syed)"),
}


def compare(records: Records, study: str = "models", progress: Progress = SILENT) -> Comparison:
    """With too little data for a paper's study, the models are compared instead, and a note says so."""
    if study not in STUDIES:
        remedy = tr("Choose one of {models}.", models=", ".join(STUDIES))
        raise InputError("", tr('There is no study called "{study}".', study=study), remedy)
    progress.report(0, tr("Testing on past sales"))
    try:
        # A study loads its heavy libraries only when it runs.
        comparison = import_module(f"forecasting.evaluation.studies.{study}").run(records, quietly(progress))
    except TooLittleData as reason:
        if study == "models":
            return Comparison(STUDIES[study], (), (str(reason),))
        simpler = compare(records, "models", progress)
        instead = [tr("The models are compared instead.")] if simpler.tables else []
        notes = dict.fromkeys([" ".join([str(reason), *instead]), *simpler.notes])
        return replace(simpler, title=STUDIES[study], notes=tuple(notes))
    progress.report(1)
    return comparison
