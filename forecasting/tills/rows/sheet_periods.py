"""Workbooks with a sheet for each day, week or month."""

import re
from collections.abc import Sequence
from pathlib import Path

from forecasting.i18n import tr
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.questions import Question
from forecasting.tills.reading import ReadOptions
from forecasting.tills.roles import COUNTS, DATES
from forecasting.tills.rows.years import stated_year, within_period
from forecasting.tills.values.captions import (
    DAY,
    Captions,
    span_of_lone_date,
    stated_period,
    which_order,
    which_span,
    worded_meaning,
)
from forecasting.tills.values.dates import ORDERS, Span, find_spans, is_date, lacks_year, weekday_number
from forecasting.tills.vocabulary import fold, mentions, numbered


def periods_of_sheets(layouts: Sequence[SheetLayout], path: Path, options: ReadOptions) -> dict[str, Span]:
    """By sheet name, the period in its title or its name; nothing unless most sheets have their own."""
    layouts = [
        layout
        for layout in layouts
        if layout.has(*COUNTS)
        and not layout.has(*DATES)
        and not any(is_date(f.when) for f in layout.of(*COUNTS)[:1])
    ]
    if len(layouts) < 2:
        return {}
    titled = {
        layout.sheet.name: title
        for layout in layouts
        for title in reversed(layout.header.titles)
        if find_spans(title, "dmy").spans + find_spans(title, "mdy").spans and not mentions("printed", title)
    }
    texts = titled
    if len({find_spans(title, "dmy").spans or title for title in titled.values()}) < max(2, len(titled)):
        whole = _period_of_workbook(layouts[0], path, options)
        texts = {
            layout.sheet.name: text for layout in layouts if (text := _in_full(layout.sheet.name, whole))
        }
    if len(texts) <= max(1, len(layouts) / 2):
        return {}
    return _with_lengths(_spans(texts, options), list(texts.values()), options)


def _period_of_workbook(layout: SheetLayout, path: Path, options: ReadOptions) -> Span | None:
    captions = Captions(layout.header.titles, "", path)
    stated = stated_period(captions, options.date_order)
    if options.period:
        return Span(*options.period)
    return stated.span if stated and stated.is_range else stated_year(captions)


def _in_full(name: str, whole: Span | None) -> str | None:
    """A sheet's name as a date: "Mon", "17", "17 Mar" and "March" need the workbook's period for that."""
    if any(find_spans(name, order).spans for order in ORDERS):
        return name
    if (
        lacks_year(name)
        or re.fullmatch(r"\d\d?[.-]\d\d", name)
        or fold(name).rstrip(".") in numbered("months")
    ):
        if not whole:
            cause = tr("Its sheets, such as '{sheet}', have no year.", sheet=name)
            raise Question(
                "", cause, tr("Give the first and last day that it covers, at most a year."), "period"
            )
        return within_period(re.sub(r"(?<=\d)-(?=\d)", "/", name), whole)
    days = [whole.first + DAY * n for n in range(whole.days)] if whole and whole.days <= 31 else []
    found = [
        day for day in days if name.lstrip("0") == str(day.day) or weekday_number(name) == day.isoweekday()
    ]
    return found[0].isoformat() if len(found) == 1 else None


def _spans(texts: dict[str, str], options: ReadOptions) -> dict[str, Span]:
    """With one order of day and month for all."""
    readings = {}
    for order in ORDERS:
        found = {name: find_spans(text, order).spans for name, text in texts.items()}
        if all(found.values()):
            readings[order] = {name: Span(min(spans).first, max(spans).last) for name, spans in found.items()}
    if len(readings) < 2 or readings["dmy"] == readings["mdy"]:
        return next(iter(readings.values()), {})
    name = next(name for name in texts if readings["dmy"][name] != readings["mdy"][name])
    if options.date_order or re.search(r"\d\.\d\d?\.\d", texts[name]):
        return readings[options.date_order or "dmy"]
    cause = tr("Dates such as {text} can be read day first or month first.", text=texts[name][:80])
    raise which_order(cause, readings["dmy"][name], readings["mdy"][name])


def _with_lengths(spans: dict[str, Span], texts: list[str], options: ReadOptions) -> dict[str, Span]:
    """Single dates that are all whole weeks apart may stand for weeks."""
    days = sorted(span.first for span in spans.values())
    if (
        not spans
        or any(span.days > 1 for span in spans.values())
        or any((day - days[0]).days % 7 for day in days)
    ):
        return spans
    if not (meaning := options.span or worded_meaning(texts)):
        raise which_span(days[0])
    return {name: span_of_lone_date(span.first, meaning) for name, span in spans.items()}
