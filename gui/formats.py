"""Numbers, money and dates in the system's formats. An unknown value is an empty text."""

import html
import math
from datetime import date, datetime

from PySide6.QtCore import QDate, QLocale, QTime

from forecasting.i18n import tr

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")  # tables.WEEKDAYS, which would load pandas
_chosen_sign = ""


def use_currency_sign(sign: str) -> None:
    """An empty one stands for the system's."""
    global _chosen_sign
    _chosen_sign = sign


def currency_sign() -> str:
    return _chosen_sign or QLocale().currencySymbol()


def quantity(value: float, most_decimals: int = 3) -> str:
    if math.isnan(value):
        return ""
    decimals = len(f"{value:.{most_decimals}f}".rstrip("0").partition(".")[2])
    return fixed(value, decimals)


def estimate(value: float) -> str:
    """With no more digits than an estimate deserves."""
    return quantity(value, 0 if abs(value) >= 10 else 1)


def fixed(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else QLocale().toString(round(float(value), decimals) + 0.0, "f", decimals)


def money(value: float, decimals: int = 2) -> str:
    if math.isnan(value) or not currency_sign():
        return fixed(value, decimals)
    return QLocale().toCurrencyString(round(float(value), decimals) + 0.0, currency_sign(), decimals)


def percent(share: float) -> str:
    return "" if math.isnan(share) else f"{quantity(100 * share, 1)}%"


def plain_number(value: float) -> str:
    """As it is typed or pasted: the system's decimal mark, and no thousands marks."""
    if math.isnan(value):
        return ""
    return f"{value + 0.0:.6f}".rstrip("0").rstrip(".").replace(".", QLocale().decimalPoint())


def date_pattern() -> str:
    """The system's short date, with the year in full."""
    pattern = QLocale().dateFormat(QLocale.FormatType.ShortFormat)
    return pattern if "yyyy" in pattern else pattern.replace("yy", "yyyy")


def short_date(day: date) -> str:
    return dated(day, date_pattern())


def day_and_month(day: date) -> str:
    pattern = date_pattern()
    return dated(day, "MMM d" if pattern.find("M") < pattern.find("d") else "d MMM")


def named_day(day: date) -> str:
    return f"{dated(day, 'ddd')} {day_and_month(day)}"


def weekday_name(day: int) -> str:
    """Monday is 0."""
    return QLocale().standaloneDayName(day + 1, QLocale.FormatType.ShortFormat)


def weekdays(stored: str) -> str:
    days = [day for day, code in enumerate(WEEKDAYS) if code in stored.split()]
    return tr("Every day") if len(days) == len(WEEKDAYS) else " ".join(map(weekday_name, days))


def date_span(first: date, last: date) -> str:
    return short_date(first) if first == last else f"{short_date(first)} – {short_date(last)}"


def moment(when: datetime) -> str:
    time = QLocale().toString(QTime(when.hour, when.minute), QLocale.FormatType.ShortFormat)
    return f"{short_date(when)} {time}"


def dated(day: date, pattern: str) -> str:
    return QLocale().toString(QDate(day.year, day.month, day.day), pattern)


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is rich text, so it is made so, with the text escaped."""
    return "<qt>{}</qt>".format(html.escape(text).replace("\n", "<br>")) if text else ""
