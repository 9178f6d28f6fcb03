"""Dates, weeks, months and ranges of them, as they are written in cells, titles and file names."""

import calendar
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from forecasting.tills.vocabulary import LONGEST_LABEL, fold, is_word, numbered

ORDERS = ("dmy", "mdy")
TIME = re.compile(
    r"(?:(?<=\d)[Tt]|(?<![\d:]))\d\d?[:h]\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp]\.? ?[Mm]\b\.?)?"
    r"(?: ?(?:[Zz]\b|(?:UTC|GMT)?[+-][01]\d(?::?\d\d)?(?![\d./-])))?|(?<=\d{4}) \d\d?\.\d\d(?:\.\d\d)?$"
)
_EXCEL_EPOCH = date(1899, 12, 30)
_LEAP_YEAR = 2020  # and one of 53 weeks
_SERIALS = range(25_569, 73_051)  # 1970 to 2099


class Span(NamedTuple):
    """Both ends included."""

    first: date
    last: date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1


class Found(NamedTuple):
    spans: tuple[Span, ...]
    rest: str  # the text without its dates


def parse_span(text: str, order: str) -> Span | None:
    """The day, week, month or range that a whole cell names, as written, whatever the time zone."""
    if re.fullmatch(r"\d{5}([.,]\d+)?", text) and int(text[:5]) in _SERIALS:
        day = _EXCEL_EPOCH + timedelta(int(text[:5]))
        return Span(day, day)
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        with suppress(ValueError):
            return Span(date.fromisoformat(text), date.fromisoformat(text))
    spans, rest = find_spans(text, order, short_years=True)
    if len(spans) not in (1, 2) or re.search(r"\d", rest) or spans[0].first > spans[-1].last:
        return None
    return Span(spans[0].first, spans[-1].last)


def is_date(text: str) -> bool:
    return any(parse_span(text, order) for order in ORDERS)


def with_year(text: str, year: int) -> str:
    """Completes "3 Mar", "3.3.", "Mon 3/3" or "Week 10"."""
    numeric = re.search(r"\d([./])\d\d?\.?$", text)
    return f"{text.rstrip('.')}{numeric[1] if numeric else ' '}{year}"


def lacks_year(text: str) -> bool:
    """Whether the text is a day or a week but for its year. 3.3 is a number."""
    if len(text) > 30 or not re.search(r"\d", text) or re.fullmatch(r"[\d.]*\d", text) or is_date(text):
        return False
    full = with_year(text, _LEAP_YEAR)
    found = (find_spans(full, order, True) for order in ORDERS if parse_span(full, order))
    return any(spans[-1].days <= 7 and not words_beside(rest) for spans, rest in found)


def words_beside(rest: str) -> list[str]:
    """The words left of a text without its dates, but for weekdays and others that go with a date."""
    words = re.findall(r"[^\W\d_]{3,}", rest)
    return [word for word in words if word not in numbered("weekdays") and not is_word("years", word)]


def are_days_of_a_month(cells: Sequence[str]) -> bool:
    """Whether the numbers among a row's cells run from 1 to a month's end."""
    numbers = [cell.lstrip("0") for cell in cells if cell.isdigit()]
    return 28 <= len(numbers) <= 31 and numbers == [str(day + 1) for day in range(len(numbers))]


@lru_cache(maxsize=8192)
def find_spans(text: str, order: str, short_years: bool = False) -> Found:
    """Every date in a text. `short_years` takes "Oct-13" for a month; in a title it may be a day."""
    text = TIME.sub(" ", re.sub('["«»“”]', "", fold(text[:LONGEST_LABEL])))
    text = re.sub(r" thang (\d\d?) nam ", r".\1.", text)  # Vietnamese spells out "month" and "year"
    if not re.search(r"\d\d", text):
        return Found((), text)
    months = tuple(sorted(numbered("months").keys() & set(re.findall(r"[^\W\d_]+", text))))
    if months or "." in text:
        for pattern, whole in _short_ranges(months):
            text = pattern.sub(whole, text)
    spans: list[Span] = []

    def take(match: re.Match[str]) -> str:
        form = match.lastgroup or ""
        if form == "short_month" and not short_years:
            return match[0]
        try:
            spans.append(_FORMS[form][1](_fields(match[0]), order))
        except (ValueError, OverflowError):
            return match[0]
        return " "

    rest = _any_date(months).sub(take, text)
    return Found(tuple(spans), rest)


def is_day_or_month_name(text: str) -> bool:
    name = fold(text).rstrip(".")
    return name in numbered("weekdays") or name in numbered("months")


def weekday_number(text: str) -> int:
    """1 for Monday to 7 for Sunday; 0 if the text is no weekday's name."""
    return numbered("weekdays").get(fold(text).rstrip("."), 0)


def month_of(day: date) -> Span:
    return Span(day.replace(day=1), day.replace(day=calendar.monthrange(day.year, day.month)[1]))


def _fields(text: str) -> list[int]:
    """The numbers in a date, with a month's name as its number."""
    months = numbered("months")
    words = re.findall(r"\d+|[^\W\d_]+", text)
    return [
        int(word) if word.isdigit() else months[word] for word in words if word.isdigit() or word in months
    ]


def _day(year: int, month: int, day: int) -> Span:
    found = date(year if year >= 100 else year + (2000 if year < 70 else 1900), month, day)
    return Span(found, found)


def _month(year: int, month: int) -> Span:
    return month_of(_day(year, month, 1).first)


def _week(year: int, week: int) -> Span:
    return Span(date.fromisocalendar(year, week, 1), date.fromisocalendar(year, week, 7))


def _compact(fields: list[int], order: str) -> Span:
    digits = str(fields[0])
    return _day(int(digits[:4]), int(digits[4:6]), int(digits[6:8]))


# Each form's pattern, and how its numbers make a span. M is a month's name, Y a four-digit year, G a gap.
_FORMS: dict[str, tuple[str, Callable[[list[int], str], Span]]] = {
    "iso": (r"\d{4}[-/._年] ?\d\d?[-/._月] ?\d\d?日?", lambda f, order: _day(*f)),
    "compact": (r"20\d{6}(?:\d{4}|\d{6})?", _compact),
    "numeric": (
        r"\d\d?(?:-\d\d?-|/\d\d?/|\. ?\d\d?\. ?|_\d\d?_)(?:\d{4}|\d\d)",
        lambda f, order: _day(f[2], f[1], f[0]) if order == "dmy" else _day(f[2], f[0], f[1]),
    ),
    "year_first": (r"YGMG\d\d?", lambda f, order: _day(*f)),
    "day_first": (
        r"\d\d?(?:st|nd|rd|th|er|o)?G(?:de |of )?MG(?:de )?(?:\d{4}|\d\d)",
        lambda f, order: _day(*f[::-1]),
    ),
    "month_first": (
        r"MG\d\d?(?:st|nd|rd|th)?[-/._, ]+(?:\d{4}|\d\d)",
        lambda f, order: _day(f[2], f[0], f[1]),
    ),
    "year_week": (r"YG(?:week|wk|kw|w|uge)G\d\d?", lambda f, order: _week(*f)),
    "week_year": (
        r"(?<![^\W\d_])(?:week|wk|kw|w|uge|semana|semaine|неделя)G\d\d?[-/._, ]+Y(?![-/._]\d)",
        lambda f, order: _week(*f[::-1]),
    ),
    "month_year": (r"MG(?:de )?Y|\d\d?[-/._]Y", lambda f, order: _month(*f[::-1])),
    "year_month": (r"YGM|Y[-/._年]\d\d?月?(?![-/._]\d\d?(?!\d))", lambda f, order: _month(*f)),
    "short_month": (r"M\.?[-' ]\d\d", lambda f, order: _month(*f[::-1])),
}


def _expand(pattern: str, months: tuple[str, ...]) -> str:
    """Patterns are built for the months that a text names: with every name they are slow to compile."""
    month = rf"(?<![^\W\d_])(?:{'|'.join(months)})(?![^\W\d_])" if months else "(?!)"
    return pattern.replace("G", "[-/._, ]{0,3}").replace("Y", r"(?:19|20)\d\d").replace("M", month)


@lru_cache
def _any_date(months: tuple[str, ...]) -> re.Pattern[str]:
    forms = "|".join(f"(?P<{name}>{pattern})" for name, (pattern, _) in _FORMS.items())
    return re.compile(_expand(rf"(?:(?<!\d)|(?!\d))(?:{forms})(?!\d)", months))


@lru_cache
def _short_ranges(months: tuple[str, ...]) -> list[tuple[re.Pattern[str], str]]:
    """Ranges that state the month or the year only once, and how to write them out."""
    start, to = r"(?<![\d./-])", r" ?(?:[-–—]|to|bis|al?|au|по|til) ?"
    ranges = [
        (rf"{start}(\d\d?)\.?{to}(\d\d?)\.? (?:de )?(M)G(?:de )?(Y)", r"\1 \3 \4 - \2 \3 \4"),
        (rf"{start}(\d\d?\.? M)\.?{to}(\d\d?\.? M)G(Y)", r"\1 \3 - \2 \3"),
        (rf"(M) (\d\d?){to}(\d\d?),? (Y)", r"\1 \2 \4 - \1 \3 \4"),
        (rf"(M \d\d?){to}(M \d\d?),? (Y)", r"\1 \3 - \2 \3"),
        (rf"{start}(\d\d?\.\d\d?)\.?{to}(\d\d?\.\d\d?)\.(Y)", r"\1.\3 - \2.\3"),
        (rf"{start}(\d\d?)\.?{to}(\d\d?)(\.\d\d?\.Y)", r"\1\3 - \2\3"),
        (rf"(?<![\d.] )(M){to}(M)G(Y)", r"\1 \3 - \2 \3"),
    ]
    return [(re.compile(_expand(pattern, months)), whole) for pattern, whole in ranges]
