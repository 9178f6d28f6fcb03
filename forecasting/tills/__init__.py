"""Till exports and plain files in; tables of sales, stock and products out."""

from forecasting.tills.listing import read_table
from forecasting.tills.matching import match_items
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reader import TillFile, preview_file, read_file
from forecasting.tills.reading import KINDS, Kind, LeftOut, Preview, Reading, ReadOptions, Summary
from forecasting.tills.roles import ROLES
from forecasting.tills.weeks import settle_weeks

__all__ = [
    "KINDS",
    "ROLES",
    "Choice",
    "Kind",
    "LeftOut",
    "Preview",
    "Question",
    "ReadOptions",
    "Reading",
    "Summary",
    "TillFile",
    "match_items",
    "preview_file",
    "read_file",
    "read_table",
    "settle_weeks",
]
