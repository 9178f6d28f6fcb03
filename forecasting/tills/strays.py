"""Dates that lie far from all the others, as a mistyped year does."""

import numpy as np

from forecasting.tills.body import Body
from forecasting.tills.dating import as_date, distinct_days
from forecasting.tills.questions import Choice, Question

GAP = 120  # days between a stray date and the rest, at least
SHARE = 0.02  # of the rows, at most
SHARE_OF_ONE_DATE = 0.1  # a whole day or week may be filed under the wrong year


def stray_rows(body: Body, days: np.ndarray) -> np.ndarray:
    """The rows to leave out. If there are any, the user is asked first."""
    dates, counts = distinct_days(days)
    if body.options.stray_dates == "keep" or len(dates) < 3 or not (is_stray := _strays(dates, counts)).any():
        return np.zeros(len(days), bool)
    rows, rest = np.isin(days, dates[is_stray]), dates[~is_stray]
    others = f" (and {rows.sum() - 1:,} more)" if rows.sum() > 1 else ""
    cause = (
        f"{body.where(rows.argmax())}{others} is dated {as_date(days[rows.argmax()])}, far from the rest, "
        f"which run from {as_date(rest[0])} to {as_date(rest[-1])}."
    )
    if body.options.stray_dates != "drop":
        choices = (Choice("drop", "Leave it out"), Choice("keep", "The date is right"))
        raise Question("", cause, "Correct the date, or say what to do with it.", "stray_dates", choices)
    body.note(f"{cause} It was left out.")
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
