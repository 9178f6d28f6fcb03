"""Till exports and plain files in; tables of sales, stock and products out."""

from forecasting.tills.limits import check_shop_size
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import (
    KINDS,
    SUPPLIER_KINDS,
    Kind,
    LeftOut,
    Preview,
    Reading,
    ReadOptions,
    Summary,
)
from forecasting.tills.roles import ROLES
from forecasting.tills.tables.matching import match_items
from forecasting.tills.tables.printout import read_table
from forecasting.tills.tables.weeks import settle_weeks
from forecasting.tills.till_file import TillFile, preview_file, read_file

__all__ = [
    "KINDS",
    "ROLES",
    "SUPPLIER_KINDS",
    "Choice",
    "Kind",
    "LeftOut",
    "Preview",
    "Question",
    "ReadOptions",
    "Reading",
    "Summary",
    "TillFile",
    "check_shop_size",
    "match_items",
    "preview_file",
    "read_file",
    "read_table",
    "settle_weeks",
]
