"""The dates of a column, or of the headers. Days are whole numbers, counted from 1970."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from forecasting.i18n import tr
from forecasting.tills.formats.cells import Cells, unusable
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.years import with_full_years
from forecasting.tills.values.captions import Captions, stated_period, which_order
from forecasting.tills.values.dates import ORDERS, TIME, Span, parse_span, weekday_number
from forecasting.tills.vocabulary import is_word

NO_DAY = np.iinfo(np.int32).min
_EPOCH = date(1970, 1, 1)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T][\d:.]+(?: ?[+-][\d:]+|Z)?)?")


def day_number(day: date) -> int:
    return (day - _EPOCH).days


def as_date(number: int | np.integer) -> date:
    return _EPOCH + timedelta(int(number))


def as_timestamps(days: np.ndarray) -> np.ndarray:
    seconds = (days.astype(np.int64) * 86_400).view("datetime64[s]")
    seconds[days == NO_DAY] = np.datetime64("NaT")
    return seconds


def distinct_days(days: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The days in order, and how often each occurs; quicker than sorting millions of rows."""
    counts = np.bincount(days - days.min())
    return np.flatnonzero(counts) + days.min(), counts[counts > 0]


def column_days(body: Body, role: str, captions: Captions) -> tuple[np.ndarray, np.ndarray]:
    """The first and last day that each row's cell names; NO_DAY for an empty cell."""
    written = body.text(role)
    column = written.map(
        lambda text: text[:10] if _ISO.fullmatch(text) else TIME.sub("", text).strip() or text
    )
    if any(re.search(r":\d\d(\.\d+)? ?(Z|UTC)$", text) for text in written.texts[:20]):
        body.note(tr("Its times are in UTC, so sales near midnight may fall on the neighbouring day."))
    spans = settle_spans(body, list(column.texts), captions)
    wrong = np.array(
        [not (span or is_word("nothing", t)) for span, t in zip(spans, column.texts, strict=True)], bool
    )
    if wrong.any():
        row = wrong[column.codes].argmax()
        cause = tr(
            "Row {row} has '{text}' for its date, which is not a date that can be read.",
            row=body.row_number(row),
            text=written[row][:40],
        )
        raise unusable(cause, tr("Write it with day, month and year, such as 2025-03-31."))
    ends = np.array([[*map(day_number, span)] if span else [NO_DAY] * 2 for span in spans], np.int32).reshape(
        -1, 2
    )
    _undo_excel_swap(body, column, ends)
    return ends[:, 0][column.codes], ends[:, 1][column.codes]


def days_within(body: Body, role: str, first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """The day that each row's day column picks from its month or week."""
    column, dated = body.text("day"), first != NO_DAY
    if role == "month":
        place = column.each(lambda text: int(text) if re.fullmatch(r"[0-9]{1,2}", text) else 0, int)
        months = as_timestamps(first).astype("datetime64[M]")
        days = months.astype("datetime64[D]") + (place - 1)
        wrong = days.astype("datetime64[M]") != months
    else:
        place = column.each(weekday_number, int)
        start = (last - 6 if role == "week_end" else first).astype(np.int64)
        days = start + (place - _EPOCH.isoweekday() - start) % 7
        wrong = place == 0
    if (wrong := wrong & dated).any():
        row = wrong.argmax()
        cause = tr(
            "Row {row} has '{text}' for its day, which does not make a date.",
            row=body.row_number(row),
            text=column[row][:40],
        )
        raise unusable(cause, tr("Correct that cell, or delete the row."))
    return np.where(dated, days.astype(np.int64), NO_DAY).astype(np.int32)


def settle_spans(body: Body, texts: Sequence[str], captions: Captions) -> list[Span | None]:
    """The texts read with one order of day and month for all. Asks if both orders work."""
    texts = with_full_years(body, texts, captions)
    read = {order: [parse_span(text, order) for text in texts] for order in ORDERS}
    if read["dmy"] == read["mdy"]:
        return read["dmy"]
    pairs = list(zip(texts, read["dmy"], read["mdy"], strict=True))
    proofs = {
        "dmy": next((text for text, dmy, mdy in pairs if dmy and not mdy), None),
        "mdy": next((text for text, dmy, mdy in pairs if mdy and not dmy), None),
    }
    proven = [order for order in ORDERS if proofs[order]]
    if len(proven) == 2:
        cause = tr(
            "Its dates mix day first ({day_first}) and month first ({month_first}).",
            day_first=proofs["dmy"],
            month_first=proofs["mdy"],
        )
        raise unusable(cause, tr("Export the file again, and import it without opening it in Excel."))
    if proven:
        if body.options.date_order not in (None, proven[0]):
            body.note(
                tr(
                    "The date {text} shows the order of day and month, so that order was used.",
                    text=proofs[proven[0]],
                )
            )
        return read[proven[0]]
    text, day_first, month_first = next(pair for pair in pairs if pair[1] != pair[2])
    with_points = re.search(r"\d\. ?\d\d?\. ?\d", text) and "dmy"
    order = (
        body.options.date_order
        or _order_that_fits(body, read, captions)
        or with_points
        or body.till.date_order
    )
    if not order:
        assert day_first and month_first
        raise which_order(
            tr("Dates such as {text} can be read day first or month first.", text=text),
            day_first,
            month_first,
        )
    return read[order]


def _order_that_fits(body: Body, read: dict[str, list[Span | None]], captions: Captions) -> str | None:
    """The only order that puts every date inside the period that the file states."""
    fitting = []
    for order in ORDERS:
        stated = stated_period(captions, order)
        period = body.options.period or (stated and stated.span)
        if period and all(period[0] <= span.first <= period[1] for span in read[order] if span):
            fitting.append(order)
    return fitting[0] if len(fitting) == 1 else None


def _undo_excel_swap(body: Body, column: Cells, ends: np.ndarray) -> None:
    """Excel, set to the other order, misreads the dates up to the 12th and leaves the rest as text."""
    converted = np.array([bool(_ISO.fullmatch(text)) for text in column.texts], bool) & (ends[:, 0] != NO_DAY)
    left = np.array([bool(re.fullmatch(r"\d\d?/\d\d?/\d+", text)) for text in column.texts], bool)
    if not (converted.any() and left.any()):
        return
    days = [as_date(day) for day in ends[converted, 0]]
    if any(day.day > 12 for day in days) or any(as_date(day).day <= 12 for day in ends[left, 0]):
        return
    swapped = np.array([day_number(date(day.year, day.day, day.month)) for day in days])
    if np.ptp([*swapped, *ends[left, 0]]) < np.ptp(ends[converted | left, 0]):
        ends[converted] = swapped[:, None]
        body.note(
            tr("A spreadsheet had swapped day and month in the dates up to the 12th. They were swapped back.")
        )
