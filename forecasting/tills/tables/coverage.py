"""The spans for which a sales file speaks, and so replaces what was known before."""

from datetime import date

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.i18n import tr
from forecasting.i18n.formats import plain_date
from forecasting.tills.formats.cells import combinations
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.day_columns import as_date, as_timestamps, day_number
from forecasting.tills.values.dates import Span

LONGEST_CLOSURE = 14  # days; a longer silence in a busy file is unknown, not a time without sales
BUSY = 5  # rows in a usual period; below this a silent one says nothing
STRAGGLERS = 0.1  # of the rows in a usual period
QUIET_EDGE = 2  # days without sales at either end of a stated period that still count as known


def covered_spans(body: Body, lines: pd.DataFrame, stores: np.ndarray, stated: Span | None) -> pd.DataFrame:
    """`lines` has a row for every store, item and period, with the store as a code into `stores`."""
    ids, rows = combinations(*(lines[name].to_numpy() for name in ("store", "day", "days")))
    periods = lines.iloc[rows][["store", "day", "days"]].assign(rows=np.bincount(ids))
    periods = periods.assign(last=periods["day"] + periods["days"] - 1).sort_values(["store", "day"])
    by_store = periods.groupby("store")
    busy = (by_store["rows"].transform("median") >= BUSY) | body.layout.dates_across
    silence = periods["day"] - by_store["last"].cummax().groupby(periods["store"]).shift() - 1
    is_gap = np.where(periods["days"] > 1, silence > 0, silence > LONGEST_CLOSURE) & busy
    is_gap |= _after_straggler(body, periods, silence)
    spans = periods.assign(busy=busy).groupby((silence.isna() | is_gap).cumsum())
    spans = spans.agg(
        store=("store", "first"), first=("day", "min"), last=("last", "max"), busy=("busy", "all")
    )
    start, end = int(spans["first"].min()), int(spans["last"].max())
    spans["last"] = spans["last"].where(spans["busy"], end)
    if stated and periods["days"].max() == 1:
        first, last = day_number(stated.first), min(day_number(stated.last), day_number(date.today()) - 1)
        spans["first"] = spans["first"].mask((spans["first"] - first).between(0, QUIET_EDGE), first)
        spans["last"] = spans["last"].mask((last - spans["last"]).between(0, QUIET_EDGE), last)
    if periods["days"].max() == 1 and end - start >= 7:
        _note_short_last_day(body, lines, end)
    if end > day_number(date.today()):
        body.note(
            tr(
                "Its sales run to {day}, which is in the future. Check its dates or period.",
                day=plain_date(as_date(end)),
            )
        )
    table = {name: as_timestamps(spans[name].to_numpy()) for name in ("first", "last")}
    return tables.conform(pd.DataFrame({"store": stores[spans["store"]], **table}), tables.COVERED)


def _after_straggler(body: Body, periods: pd.DataFrame, silence: pd.Series) -> pd.Series:
    """A back-dated row or two must not make the file speak for the silent days before it really starts."""
    rows = periods.groupby("store")["rows"]
    rows_before = rows.cumsum() - periods["rows"]
    resumes = (silence > QUIET_EDGE) & (rows_before <= STRAGGLERS * rows.transform("median"))
    if resumes.any():
        start = plain_date(as_date(periods["day"][resumes].max()))
        body.note(
            tr("It has only a few sales before {day}. The days between them count as unknown.", day=start)
        )
    return resumes


def _note_short_last_day(body: Body, lines: pd.DataFrame, end: int) -> None:
    """An export made during opening hours has only part of its last day."""
    ago = end - lines["day"].to_numpy()
    recent = ago <= 28
    last, *before = np.bincount(ago[recent], lines["units"].to_numpy()[recent], 29)[::7]
    usual = [units for units in before if units > 0]
    if usual and last < 0.5 * min(usual) and min(usual) >= 30:
        body.note(
            tr(
                "The last day, {day}, has under half the usual sales of that weekday. If the file "
                "was exported during that day, include the day again in the next export.",
                day=plain_date(as_date(end)),
            )
        )
