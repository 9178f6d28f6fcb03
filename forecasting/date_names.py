"""Dates in words, in the language of the page."""

from datetime import date

from forecasting.i18n import tr, tr_later

WEEKDAYS = (
    tr_later("Mon"), tr_later("Tue"), tr_later("Wed"), tr_later("Thu"), tr_later("Fri"), tr_later("Sat"),
    tr_later("Sun"),
)  # fmt: skip
_MONTHS = (
    tr_later("Jan"), tr_later("Feb"), tr_later("Mar"), tr_later("Apr"), tr_later("May"), tr_later("Jun"),
    tr_later("Jul"), tr_later("Aug"), tr_later("Sep"), tr_later("Oct"), tr_later("Nov"), tr_later("Dec"),
)  # fmt: skip


def day_name(day: date) -> str:
    """
    >>> day_name(date(2025, 1, 14))
    'Tue 14 Jan'
    """
    return tr("{weekday} {day} {month}", weekday=weekday_name(day), day=day.day, month=_month_name(day))


def full_date(day: date) -> str:
    names = {"weekday": weekday_name(day), "month": _month_name(day)}
    return tr("{weekday} {day} {month} {year}", **names, day=day.day, year=day.year)


def plain_date(day: date) -> str:
    return tr("{day} {month} {year}", day=day.day, month=_month_name(day), year=day.year)


def weekday_name(day: date) -> str:
    return tr(WEEKDAYS[day.weekday()])


def _month_name(day: date) -> str:
    return tr(_MONTHS[day.month - 1])
