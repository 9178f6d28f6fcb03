"""Numbers, money and dates in the formats of the page's language. An unknown value is an empty text."""

import html
import math
from datetime import date, datetime

from PySide6.QtCore import QDate, QLocale, QTime

from forecasting.i18n import formats, language, locale_name, tr
from forecasting.i18n.formats import day_and_month as day_and_month
from forecasting.i18n.formats import day_name as day_name
from forecasting.i18n.formats import month_and_year as month_and_year
from forecasting.i18n.formats import weekday_name as weekday_name

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")  # tables.WEEKDAYS, which would load pandas
_chosen_sign, _system = "", QLocale.system()


def use_currency_sign(sign: str) -> None:
    """An empty one stands for the system's."""
    global _chosen_sign
    _chosen_sign = sign


def use_system(system: QLocale) -> None:
    """The PC's region says what the currency is, whatever the language."""
    global _system
    _system = system


def system_locale() -> QLocale:
    return _system


def currency_sign() -> str:
    return _chosen_sign or _system.currencySymbol()


def quantity(value: float, most_decimals: int = 3) -> str:
    if math.isnan(value):
        return ""
    decimals = len(f"{value:.{most_decimals}f}".rstrip("0").partition(".")[2])
    return fixed(value, decimals)


def estimate(value: float) -> str:
    """With no more digits than an estimate deserves."""
    return quantity(value, 0 if abs(value) >= 10 else 1)


def fixed(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else _locale().toString(round(float(value), decimals) + 0.0, "f", decimals)


def money(value: float, decimals: int = 2) -> str:
    if math.isnan(value) or not currency_sign():
        return fixed(value, decimals)
    return _locale().toCurrencyString(round(float(value), decimals) + 0.0, currency_sign(), decimals)


def percent(share: float) -> str:
    return "" if math.isnan(share) else formats.percent(share, 1)


def plain_number(value: float) -> str:
    """As it is typed or pasted: the system's decimal mark, and no thousands marks."""
    if math.isnan(value):
        return ""
    return f"{value + 0.0:.6f}".rstrip("0").rstrip(".").replace(".", _locale().decimalPoint())


def date_pattern() -> str:
    """The system's short date, with the year in full."""
    pattern = _locale().dateFormat(QLocale.FormatType.ShortFormat)
    return pattern if "yyyy" in pattern else pattern.replace("yy", "yyyy")


def short_date(day: date) -> str:
    return _locale().toString(QDate(day.year, day.month, day.day), date_pattern())


def weekdays(stored: str) -> str:
    days = [day for day, code in enumerate(WEEKDAYS) if code in stored.split()]
    return tr("Every day") if len(days) == len(WEEKDAYS) else " ".join(map(weekday_name, days))


def date_span(first: date, last: date) -> str:
    return short_date(first) if first == last else f"{short_date(first)} – {short_date(last)}"


def moment(when: datetime) -> str:
    time = _locale().toString(QTime(when.hour, when.minute), QLocale.FormatType.ShortFormat)
    return f"{short_date(when)} {time}"


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is rich text, so it is made so, with the text escaped."""
    return "<qt>{}</qt>".format(html.escape(text).replace("\n", "<br>")) if text else ""


def _locale() -> QLocale:
    """The window's, which has the PC's own settings, unless the page is in a supplier's language."""
    own = QLocale()
    return own if own.name()[:2] == language()[:2] else QLocale(locale_name())
