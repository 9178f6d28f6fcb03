"""Numbers and dates as a manager reads them."""

from forecasting.date_names import WEEKDAYS, day_name, full_date, weekday_name

__all__ = ["WEEKDAYS", "about", "day_name", "full_date", "number", "weekday_name"]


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
