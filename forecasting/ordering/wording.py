"""Numbers and dates as a manager reads them."""

from datetime import date

from forecasting.tables import WEEKDAYS

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def number(units: float) -> str:
    """
    >>> number(12.0), number(2.35), number(-0.0)
    ('12', '2.35', '0')
    """
    return f"{round(units, 3) + 0.0:.3f}".rstrip("0").rstrip(".")


def about(units: float) -> str:
    """
    >>> about(12.4), about(2.35), about(0.04)
    ('12', '2.4', '0')
    """
    return number(round(units, 1 if abs(units) < 3 else 0))


def day_name(day: date) -> str:
    """
    >>> day_name(date(2025, 1, 14))
    'Tue 14 Jan'
    """
    return f"{WEEKDAYS[day.weekday()]} {day.day} {_MONTHS[day.month - 1]}"


def full_date(day: date) -> str:
    return f"{day_name(day)} {day.year}"


def counted(count: float, noun: str) -> str:
    """
    >>> counted(1, "pack"), counted(3, "pack")
    ('1 pack', '3 packs')
    """
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"
