"""Run a study on a shop's own sales."""

from importlib import import_module

from forecasting.errors import InputError
from forecasting.evaluation.backtest import quietly
from forecasting.evaluation.results import Comparison
from forecasting.models.interface import TooLittleData
from forecasting.progress import SILENT, Progress
from forecasting.shop.records import Records

STUDIES = {
    "models": "The models side by side",
    "pivkin": "Regression against the moving average (Pivkin)",
    "censoring": "Forecasting days with no sale (Ozhegov and Teterina)",
    "loss": "Accuracy against profit (Gogolev and Ozhegov)",
}


def compare(records: Records, study: str = "models", progress: Progress = SILENT) -> Comparison:
    """With too little data for a paper's study, the models are compared instead, and a note says so."""
    if study not in STUDIES:
        raise InputError("", f'There is no study called "{study}".', f"Choose one of {', '.join(STUDIES)}.")
    progress.report(0, "Testing on past sales")
    try:
        # A study loads its heavy libraries only when it runs.
        module = import_module(f"forecasting.evaluation.studies.{study}")
        tables, notes = module.run(records, quietly(progress))
    except TooLittleData as reason:
        if study == "models":
            return Comparison(STUDIES[study], (), (str(reason),))
        simpler = compare(records, "models", progress)
        instead = " The models are compared instead." if simpler.tables else ""
        return Comparison(STUDIES[study], simpler.tables, (f"{reason}{instead}", *simpler.notes))
    progress.report(1)
    return Comparison(STUDIES[study], tables, notes)
