"""Numbers and dates as they are written in the language of the page, by the Unicode CLDR."""

from collections.abc import Iterable
from datetime import date
from functools import cache, lru_cache

from babel import Locale, dates, lists, numbers

from forecasting.i18n import catalogues
from forecasting.i18n.languages import locale_name


def number(value: float, most_decimals: int = 3) -> str:
    """
    >>> number(1200.0), number(2.35), number(-0.0)
    ('1,200', '2.35', '0')
    """
    return fixed(value, len(f"{value:.{most_decimals}f}".partition(".")[2].rstrip("0")))


def about(value: float) -> str:
    """
    >>> about(12.4), about(2.35), about(0.04)
    ('12', '2.4', '0')
    """
    return number(value, 1 if abs(value) < 3 else 0)


def fixed(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".translate(_marks(locale_name()))


def percent(share: float, most_decimals: int = 0) -> str:
    """
    >>> percent(0.354), percent(0.354, 1)
    ('35%', '35.4%')
    """
    pattern = _locale(locale_name()).percent_formats[None]
    return f"{pattern.prefix[0]}{number(100 * share, most_decimals)}{pattern.suffix[0]}"


def day_name(day: date) -> str:
    """
    >>> day_name(date(2025, 1, 14))
    'Tue 14 Jan'
    """
    return _dated(day.toordinal(), "MMMEd", locale_name())


def full_date(day: date) -> str:
    return _dated(day.toordinal(), "yMMMEd", locale_name())


def plain_date(day: date) -> str:
    return _dated(day.toordinal(), "yMMMd", locale_name())


def day_and_month(day: date) -> str:
    return _dated(day.toordinal(), "MMMd", locale_name())


def month_and_year(day: date) -> str:
    return _dated(day.toordinal(), "yMMM", locale_name())


def weekday_name(weekday: int) -> str:
    """Monday is 0."""
    return _locale(locale_name()).days["stand-alone"]["abbreviated"][weekday]


def calendar_names(kind: str) -> dict[str, int]:
    """The "months" or "weekdays" in every language of ours, numbered from 1, to read them back."""
    tables = (_locale(code).months if kind == "months" else _locale(code).days for code in catalogues.codes())
    return {
        name: number + (kind != "months")
        for table in tables
        for width in ("abbreviated", "wide")
        for use in ("format", "stand-alone")
        for number, name in table[use][width].items()
    }


def country_name(code: str) -> str | None:
    return _locale(locale_name()).territories.get(code)


def either(choices: Iterable[str]) -> str:
    """
    >>> either(["a", "b", "c"])
    'a, b or c'
    """
    return lists.format_list(list(choices), "or", _locale(locale_name()))


@cache
def _locale(name: str) -> Locale:
    return Locale.parse(name)


@cache
def _marks(name: str) -> dict[int, str]:
    return {ord(","): numbers.get_group_symbol(name), ord("."): numbers.get_decimal_symbol(name)}


@lru_cache(maxsize=4096)
def _dated(ordinal: int, skeleton: str, name: str) -> str:
    return dates.format_skeleton(skeleton, date.fromordinal(ordinal), locale=_locale(name))
