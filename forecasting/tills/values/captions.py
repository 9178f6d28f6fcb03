"""The period that a file states outside its table: in a title, a sheet's name or its own name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

from forecasting.i18n import tr, tr_later
from forecasting.i18n.formats import plain_date
from forecasting.tills.questions import Choice, Question
from forecasting.tills.values.dates import ORDERS, Span, find_spans, weekday_number
from forecasting.tills.vocabulary import Till, mentions

DAY, WEEK = timedelta(1), timedelta(7)


@dataclass(frozen=True)
class Captions:
    titles: tuple[str, ...]
    sheet: str
    path: Path

    @property
    def texts(self) -> list[str]:
        return [*self.titles, self.sheet, self.path.stem]


@dataclass(frozen=True)
class Stated:
    """A range, or a lone date (`is_range` false), and the caption that gave it."""

    span: Span
    is_range: bool
    caption: str
    rival: Span | None = None  # what it would be with the month first, if that is open

    @property
    def is_bare_month(self) -> bool:
        return self.span.days > 7 and len(find_spans(self.caption, "dmy").spans) == 1 == len(
            find_spans(self.caption, "mdy").spans
        )


def stated_period(captions: Captions, order: str | None) -> Stated | None:
    """Ranges come before lone dates, and titles before names: people rename files."""
    titles = [title for title in captions.titles if not mentions("printed", title)]
    starts = [f"{first} - {last}" for first, last in pairwise(titles) if mentions("start", first)]
    texts = [*titles, *starts, captions.sheet, captions.path.stem]
    found = [stated for text in texts if (stated := _stated(text, order))]
    ranges = [stated for stated in found if stated.is_range]
    if not ranges:
        return found[0] if found else None
    # A month may be a mere heading, with the exact dates further on.
    month = ranges[0].span
    inside = [
        s for s in ranges if month.first <= s.span.first and s.span.last <= month.last and s.span != month
    ]
    return inside[0] if inside and ranges[0].is_bare_month else ranges[0]


def _stated(text: str, order: str | None) -> Stated | None:
    readings = []
    for candidate in sorted(ORDERS, key=lambda name: name != order):
        spans, rest = find_spans(text, candidate)
        is_week_number = len(spans) == 1 and spans[0].days > 7 and mentions("week", rest)
        if spans and not is_week_number:
            pair = spans[:2] if len(spans) > 1 and spans[0].first <= spans[1].last else spans[:1]
            span = Span(pair[0].first, pair[-1].last)
            readings.append((len(pair), Stated(span, len(pair) > 1 or span.days > 1, text)))
    best = [stated for count, stated in readings if count == max(count for count, _ in readings)]
    if len({stated.span for stated in best}) > 1 and not order and not re.search(r"\d\.\d\d?\.\d", text):
        return Stated(best[0].span, best[0].is_range, text, best[1].span)
    return best[0] if best else None


def certain(stated: Stated) -> Span:
    if stated.rival:
        raise which_order(
            tr("The dates in '{text}' can be read day first or month first.", text=stated.caption[:80]),
            stated.span,
            stated.rival,
        )
    return stated.span


def which_order(cause: str, day_first: Span, month_first: Span) -> Question:
    choices = (
        Choice("dmy", tr("Day first: {period}", period=label(day_first))),
        Choice("mdy", tr("Month first: {period}", period=label(month_first))),
    )
    return Question("", cause, tr("Say which it is."), "date_order", choices)


def label(span: Span) -> str:
    first, last = map(plain_date, span)
    return first if span.days == 1 else tr("{first} to {last}", first=first, last=last)


def without_day_after(stated: Stated, till: Till, captions: Captions) -> Span:
    """Some name a week's file from Monday to Monday, and a month's from the 1st to the 1st."""
    span = certain(stated)
    overshoots = span.days == 2 or (
        span.days > 2 and (span.days % 7 == 1 or span.first.day == span.last.day == 1)
    )
    if not overshoots or stated.caption != captions.path.stem:
        return span
    others = (
        spans for spans in _dates_of_neighbours(captions.path) if len(spans) == 2 and spans[0] != spans[1]
    )
    if till.day_after or any(first.first == span.last or last.last == span.first for first, last in others):
        return Span(span.first, span.last - DAY)
    return span


def _dates_of_neighbours(path: Path) -> list[tuple[Span, ...]]:
    """The dates in the names of the folder's files that differ from this one's only in their digits."""
    pattern = re.sub(r"\d+", "0", path.name)
    try:
        names = [other.stem for other in path.parent.iterdir() if re.sub(r"\d+", "0", other.name) == pattern]
    except OSError:
        return []
    return [find_spans(name, "dmy").spans for name in names]


def span_of_lone_date(day: date, meaning: str | None) -> Span:
    if meaning == "week-ending":
        return Span(day - WEEK + DAY, day)
    return Span(day, day + WEEK - DAY if meaning == "week" else day)


def worded_meaning(texts: Sequence[str]) -> str | None:
    """What a lone date stands for, going by the words around it."""
    if any(mentions("week", text) or re.search(r"(?i)\bw/e\b", text) for text in texts):
        return "week-ending" if any(mentions("ending", text) for text in texts) else "week"
    names_a_day = any(weekday_number(word) for text in texts for word in re.findall(r"[^\W\d_]{5,}", text))
    return "day" if names_a_day or any(mentions("day", text) for text in texts) else None


def meaning_among_neighbours(path: Path, day: date) -> str | None:
    """The steps between the dates of a folder's files show whether each holds a day or a week."""
    days = sorted({spans[0].first for spans in _dates_of_neighbours(path) if len(spans) == 1})
    steps = [(later - earlier).days for earlier, later in pairwise(days)]
    if day not in days or not steps:
        return None
    if min(steps) == 7 and not any(step % 7 for step in steps):
        return "week" if days[-1] + WEEK <= date.today() + DAY else None  # or they are the days of export
    return "day" if steps.count(1) > len(steps) / 2 else None


def which_span(day: date) -> Question:
    wordings = {
        "day": tr_later("That day: {period}"),
        "week": tr_later("The week from then: {period}"),
        "week-ending": tr_later("The week to then: {period}"),
    }
    choices = tuple(
        Choice(key, tr(text, period=label(span_of_lone_date(day, key)))) for key, text in wordings.items()
    )
    cause = tr(
        "Its totals have one date, {day}, which does not say what period they cover.", day=plain_date(day)
    )
    return Question("", cause, tr("Say which days they are for."), "span", choices)
