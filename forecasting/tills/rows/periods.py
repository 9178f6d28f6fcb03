"""How many days each figure of a sales file stands for."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from forecasting.i18n import tr
from forecasting.i18n.formats import plain_date
from forecasting.tills.formats.cells import unusable
from forecasting.tills.questions import Question
from forecasting.tills.roles import DATES
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.day_columns import (
    NO_DAY,
    as_date,
    column_days,
    day_number,
    days_within,
    distinct_days,
    settle_spans,
)
from forecasting.tills.rows.omissions import Omission
from forecasting.tills.rows.strays import stray_rows
from forecasting.tills.rows.years import stated_year
from forecasting.tills.values.captions import (
    DAY,
    Captions,
    certain,
    label,
    meaning_among_neighbours,
    span_of_lone_date,
    stated_period,
    which_span,
    without_day_after,
    worded_meaning,
)
from forecasting.tills.values.dates import Span, are_days_of_a_month, is_day_or_month_name, month_of
from forecasting.tills.vocabulary import fold, mentions, numbered

LONGEST_PERIOD = 3660  # days


@dataclass(frozen=True)
class Periods:
    """First day and length: of each row, or of each date column if dates run across."""

    first: np.ndarray
    days: np.ndarray
    stated: Span | None = None  # the period of the whole file, if it gives one
    lone_day: bool = False


def find_periods(body: Body, captions: Captions) -> Periods:
    """May leave rows out of the body: those with no date, or a stray one."""
    if body.layout.dates_across:
        return _of_headers(body, captions)
    role = next((role for role in DATES if body.has(role)), None)
    if role is None:
        span = _of_whole_file(body, captions)
        return Periods(
            np.full(len(body), day_number(span.first), np.int32), np.full(len(body), span.days, np.int32)
        )
    first, last = column_days(body, role, captions)
    if role in ("month", "week_start", "week_end") and body.has("day"):
        first = last = days_within(body, role, first, last)
        role = "explicit"
    elif body.has("end_date"):
        last = np.maximum(last, column_days(body, "end_date", captions)[1])
    elif (days := body.numbers_of("days")) is not None and ((days >= 1) & (days <= LONGEST_PERIOD)).all():
        last = first + days.astype(np.int32) - 1
    keep = first != NO_DAY
    if not keep.any():
        raise unusable(tr("Its date column is empty."))
    body.leave_out(~keep, Omission.NO_DATE)
    first, last = (first, last) if keep.all() else (first[keep], last[keep])
    if (stray := stray_rows(body, first)).any():
        body.leave_out(stray, Omission.STRAY_DATE)
        first, last = first[~stray], last[~stray]
    is_explicit = body.has("end_date") or body.has("days")
    return _with_lengths(body, first, last - first + 1, "explicit" if is_explicit else role, captions)


def _of_headers(body: Body, captions: Captions) -> Periods:
    headers = [field.when for field in body.quantity_fields]
    if all(map(is_day_or_month_name, headers)):
        spans = _of_names(body, headers, captions)
    elif are_days_of_a_month(headers):
        spans = _of_day_numbers(body, captions)
    else:
        spans = [span for span in settle_spans(body, headers, captions) if span]
    if len(set(spans)) < len(headers):
        twice = next((text for text in headers if headers.count(text) > 1), headers[0])
        raise unusable(
            tr("Several columns hold quantities for the same date ({twice}).", twice=twice),
            tr("Keep one column for each date."),
        )
    first = np.array([day_number(span.first) for span in spans], np.int32)
    meaning = worded_meaning(headers[:1]) or ""
    role = {"week": "week_start", "week-ending": "week_end"}.get(meaning, "date")
    return _with_lengths(body, first, np.array([span.days for span in spans], np.int32), role, captions)


def _of_day_numbers(body: Body, captions: Captions) -> list[Span]:
    """A form for any month has 31 columns. Those past this month's end must be empty."""
    period, fields = _of_whole_file(body, captions), body.quantity_fields
    month = month_of(period.first)
    if period.last > month.last or np.nansum(body.amounts(fields[month.days :])):
        cause = tr(
            "Its columns 1 to {last} do not fit the period {period}.", last=len(fields), period=label(period)
        )
        raise Question("", cause, tr("Give the first and last day of their month."), "period")
    return [Span(day, day) for day in (month.first + DAY * n for n in range(len(fields)))]


def _of_names(body: Body, headers: list[str], captions: Captions) -> list[Span]:
    """Weekdays or months with no date, in the period that the file states or the user gives."""
    names = [fold(header).rstrip(".") for header in headers]
    if all(name in numbered("weekdays") for name in names):
        period = _of_whole_file(body, captions)
        days = [
            period.first + DAY * ((numbered("weekdays")[name] - period.first.isoweekday()) % 7)
            for name in names
        ]
        spans, longest = [Span(day, day) for day in days], 7
    else:
        year = None if body.options.period else stated_year(captions)
        period = year or _of_whole_file(body, captions)
        months = [numbered("months").get(name, 1) for name in names]
        spans = [
            month_of(date(period.first.year + (month < period.first.month), month, 1)) for month in months
        ]
        longest = 366
    is_in_order = spans == sorted(spans) or spans == sorted(spans, reverse=True)
    if period.days > longest or not is_in_order or max(spans).first > period.last:
        cause = tr(
            "Its columns {column} to {last_column} do not fit the period {period}.",
            column=headers[0],
            last_column=headers[-1],
            period=label(period),
        )
        raise Question("", cause, tr("Give the first and last day that they cover."), "period")
    return spans


def _stated_range(body: Body, captions: Captions) -> Span | None:
    if body.options.period:
        span = Span(*body.options.period)
        if not 0 < span.days <= LONGEST_PERIOD:
            cause = tr(
                "The period from {first} to {last} is backwards or too long.",
                first=plain_date(span.first),
                last=plain_date(span.last),
            )
            raise Question("", cause, tr("Give its first day and then its last."), "period")
        return span
    stated = stated_period(captions, body.options.date_order or body.till.date_order)
    if not stated or not stated.is_range or stated.rival or stated.span.days > LONGEST_PERIOD:
        return None
    return without_day_after(stated, body.till, captions)


def _of_whole_file(body: Body, captions: Captions) -> Span:
    stated = stated_period(captions, body.options.date_order or body.till.date_order)
    if span := _stated_range(body, captions):
        if stated and not body.options.period and span != stated.span:
            body.note(
                tr(
                    "The name's last date was taken as the day after the period: {period}.",
                    period=label(span),
                )
            )
        return span
    if not stated or (certain(stated) and stated.is_range):
        cause = tr("Neither the file nor its name says which days these sales are for.")
        raise Question("", cause, tr("Give the first and last day of the period."), "period")
    day = stated.span.first
    meaning = body.options.span or worded_meaning([stated.caption])
    if not meaning and stated.caption == captions.path.stem:
        meaning = meaning_among_neighbours(captions.path, day)
    if not meaning:
        raise which_span(day)
    span = span_of_lone_date(day, meaning)
    body.note(tr("Its totals were taken to be for {period}.", period=label(span)))
    return span


def _with_lengths(body: Body, first: np.ndarray, days: np.ndarray, role: str, captions: Captions) -> Periods:
    """Lengths that the dates do not state come from the column's name or from the steps between them."""
    stated = _stated_range(body, captions)
    dates, _ = distinct_days(first)
    if days.max() > LONGEST_PERIOD:
        cause = tr("A column has a period of over ten years.")
        if not body.layout.dates_across:
            cause = tr("Row {row} has a period of over ten years.", row=body.row_number(days.argmax()))
        raise unusable(cause, tr("Correct its dates."))
    if role == "explicit" or days.max() > 1 or body.layout.is_receipt_lines:
        return Periods(first, days, stated)
    if len(dates) == 1 and role == "date":
        return _of_lone_date(body, len(first), int(dates[0]), stated, captions)
    starts, lengths = _calendar(dates, role, captions)
    if (lengths == 1).all():
        return Periods(first, days, stated)
    if stated and _names_its_days(body, captions):
        _cut_to(stated, starts, lengths)
    place = np.searchsorted(dates, first)
    return Periods(starts.astype(np.int32)[place], lengths.astype(np.int32)[place], stated)


def _names_its_days(body: Body, captions: Captions) -> bool:
    """False for a caption such as "March 2025", which people use loosely."""
    stated = stated_period(captions, body.options.date_order or body.till.date_order)
    return bool(body.options.period or (stated and not stated.is_bare_month))


def _cut_to(stated: Span, starts: np.ndarray, lengths: np.ndarray) -> None:
    """A report's first and last week or month may be partial."""
    if starts[0] <= day_number(stated.first) < starts[0] + lengths[0]:
        lengths[0] -= day_number(stated.first) - starts[0]
        starts[0] = day_number(stated.first)
    if starts[-1] <= day_number(stated.last):
        lengths[-1] = min(lengths[-1], day_number(stated.last) - starts[-1] + 1)


def _calendar(dates: np.ndarray, role: str, captions: Captions) -> tuple[np.ndarray, np.ndarray]:
    """The first day and the length of the period for which each of the sorted dates stands."""
    steps = np.diff(dates)
    months = np.array([[*map(day_number, month_of(as_date(day)))] for day in dates])
    one_a_month = len(set(months[:, 0])) == len(dates)
    on_edges = len(dates) > 1 and (dates[:, None] == months).all(axis=0).any()
    if on_edges or (role == "month" and one_a_month):
        return months[:, 0], months[:, 1] - months[:, 0] + 1
    regular = steps[1:] if len(steps) > 3 and steps[0] < 7 else steps  # a report may start in mid-week
    is_weekly = not (regular % 7).any() and (7 in regular or role in ("week_start", "week_end"))
    if not is_weekly:
        return dates.copy(), np.ones(len(dates), int)
    if role == "week_end" or (worded_meaning(captions.texts) == "week-ending" and role == "date"):
        lengths = np.minimum(np.append(7, steps), 7)
        return dates - lengths + 1, lengths
    return dates.copy(), np.minimum(np.append(steps, 7), 7)


def _of_lone_date(body: Body, count: int, day: int, stated: Span | None, captions: Captions) -> Periods:
    """One date on every row: the totals of the period stated elsewhere, if any, or else of that day."""
    weekly = [text for text in captions.texts if mentions("week", text)]
    meaning = body.options.span or worded_meaning(weekly)
    span = stated
    if stated and not body.options.period:
        first, last = map(day_number, stated)
        if not (first <= day <= last + 1 if _names_its_days(body, captions) else day in (first, last)):
            span = None
    is_guess = span is None and meaning is None
    span = span or span_of_lone_date(as_date(day), meaning)
    if span.days > 1:
        body.note(tr("Its totals were taken to be for {period}.", period=label(span)))
    return Periods(
        np.full(count, day_number(span.first), np.int32), np.full(count, span.days, np.int32), None, is_guess
    )
