"""Dates that lie far from all the others, as a mistyped year does."""

import numpy as np

from forecasting.i18n import tr, tr_count
from forecasting.tills.questions import Choice, Question
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.day_columns import as_date, distinct_days

GAP = 120  # days between a stray date and the rest, at least
SHARE = 0.02  # of the rows, at most
SHARE_OF_ONE_DATE = 0.1  # a whole day or week may be filed under the wrong year


def stray_rows(body: Body, days: np.ndarray) -> np.ndarray:
    """The rows to leave out. If there are any, the user is asked first."""
    dates, counts = distinct_days(days)
    if body.options.stray_dates == "keep" or len(dates) < 3 or not (is_stray := _strays(dates, counts)).any():
        return np.zeros(len(days), bool)
    rows, rest = np.isin(days, dates[is_stray]), dates[~is_stray]
    dated = {"row": body.row_number(rows.argmax()), "day": as_date(days[rows.argmax()])}
    cause = tr(
        "Row {row} is dated {day}, far from the rest, which run from {first} to {last}.",
        **dated,
        first=as_date(rest[0]),
        last=as_date(rest[-1]),
    )
    if more := int(rows.sum()) - 1:
        cause += " " + tr_count(
            "There is {count} more like these.", "There are {count} more like these.", more
        )
    if body.options.stray_dates != "drop":
        choices = (Choice("drop", tr("Leave it out")), Choice("keep", tr("The date is right")))
        raise Question("", cause, tr("Correct the date, or say what to do with it."), "stray_dates", choices)
    body.note(cause)
    return rows


def _strays(dates: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Long gaps cut the dates into clusters; the small ones at either end are stray."""
    steps = np.diff(dates)
    usual = np.sort(steps)[(len(steps) - 1) // 2]
    clusters = np.append(0, np.cumsum(steps > max(GAP, 10 * usual)))
    rows, spread = np.bincount(clusters, counts), np.bincount(clusters)
    most_rows = np.maximum(2, np.where(spread == 1, SHARE_OF_ONE_DATE, SHARE) * counts.sum())
    small = (spread <= 3) & (rows <= most_rows) & (rows * 2 <= rows.max())
    at_an_end = np.logical_and.accumulate(small) | np.logical_and.accumulate(small[::-1])[::-1]
    return at_an_end[clusters]
