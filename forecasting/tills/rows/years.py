"""Dates that leave out their year, as people type them, or put a short one first."""

import re
from collections.abc import Sequence
from datetime import date

from forecasting.i18n import tr
from forecasting.tills.formats.cells import unusable
from forecasting.tills.questions import Question
from forecasting.tills.rows.body import Body
from forecasting.tills.values.captions import Captions, label, stated_period
from forecasting.tills.values.dates import ORDERS, Span, lacks_year, month_of, parse_span, with_year
from forecasting.tills.vocabulary import mentions

_SHORT = re.compile(r"(\d\d)[-/.](\d\d)[-/.](\d\d)")
_MONTH_AND_NUMBER = re.compile(r"([^\W\d_]+)\.?[- ](\d\d?)")
_DAY_AND_MONTH = re.compile(r"\d\d\.\d\d")  # only a date if it stands in a column of dates


def with_full_years(body: Body, texts: Sequence[str], captions: Captions) -> Sequence[str]:
    if not body.options.date_order and _has_year_first(texts):
        body.note(tr("Dates such as {text} were read as year, month and day.", text=max(texts)))
        return [f"20{text}" if _SHORT.fullmatch(text) else text for text in texts]
    if any(texts) and all(re.fullmatch(r"(0?[1-9]|[12]\d|3[01])?", text) for text in texts):
        stated = stated_period(captions, body.options.date_order)
        span = Span(*body.options.period) if body.options.period else stated and stated.span
        if span and span.last <= month_of(span.first).last and body.layout.has("date"):
            return [text and f"{span.first:%Y-%m}-{text}" for text in texts]
    are_days = _are_days_of_months(texts)
    yearless = [
        text
        for text in texts
        if lacks_year(text)
        or _DAY_AND_MONTH.fullmatch(text)
        or (are_days and _MONTH_AND_NUMBER.fullmatch(text))
    ]
    if len(yearless) < len(texts) / 2 or not yearless:
        return texts
    period = _period(body, captions, yearless[0])
    body.note(
        tr(
            "Dates such as {text} have no year, and were placed by the period {period}.",
            text=yearless[0],
            period=label(period),
        )
    )
    full = {text: within_period(text, period) for text in yearless}
    return [full.get(text, text) for text in texts]


def stated_year(captions: Captions) -> Span | None:
    years = {int(year) for year in re.findall(r"(?<!\d)20\d\d(?!\d)", " ".join(captions.texts))}
    return Span(date(min(years), 1, 1), date(min(years), 12, 31)) if len(years) == 1 else None


def _period(body: Body, captions: Captions, example: str) -> Span:
    stated = stated_period(captions, body.options.date_order)
    if body.options.period:
        period: Span | None = Span(*body.options.period)
    else:
        period = stated.span if stated and stated.is_range else stated_year(captions)
    if not period or not 0 < period.days <= 366:
        cause = tr("Its dates, such as {example}, have no year.", example=example)
        raise Question("", cause, tr("Give the first and last day that it covers, at most a year."), "period")
    return period


def within_period(text: str, period: Span) -> str:
    """The date in whichever of the period's years puts it inside the period."""
    forms = [with_year(text, year) for year in (period.first.year, period.last.year)]
    for form in forms:
        spans = filter(None, (parse_span(form, order) for order in ORDERS))
        if any(span.first <= period.last and period.first <= span.last for span in spans):
            return form
    if mentions("week", text) or re.match(r"(?i)w\d", text):  # it may count from the start of a month
        cause = tr("'{text}' is not a week of the year within {period}.", text=text, period=label(period))
        raise unusable(cause, tr("Write it with day, month and year, such as 2025-03-31."))
    return forms[0]


def _are_days_of_months(texts: Sequence[str]) -> bool:
    """Whether Mar 13, Mar 14 and so on would otherwise be the same month of many years."""
    parts = [found.groups() for text in texts if (found := _MONTH_AND_NUMBER.fullmatch(text))]
    return len({number for _, number in parts}) > max(len({month for month, _ in parts}), 2)


def _has_year_first(texts: Sequence[str]) -> bool:
    """Whether 25/03/01, 25/03/02 and so on would otherwise be the same few days of many years."""
    dates = [found.groups() for text in texts if (found := _SHORT.fullmatch(text))]
    if len(dates) < max(3, len(texts) - 1):
        return False
    firsts, middles, lasts = (set(map(int, part)) for part in zip(*dates, strict=True))
    return min(firsts) > 12 >= max(middles) and max(len(firsts), len(middles), 2) < len(lasts)
