"""Understanding typed numbers and weekdays. What cannot be understood for certain gives None."""

import math
import re

from PySide6.QtCore import QLocale

from forecasting.i18n import tr
from gui.formats import WEEKDAYS, weekday_name

_PLAIN = re.compile(r"-?(\d+\.?\d*|\.\d+)", re.ASCII)
_SPACERS = re.compile(r"[\s'’]")


def read_number(text: str) -> float | None:
    """With either decimal mark. A mark parts thousands only where it can: never in 0,500 or 1,5."""
    text = _SPACERS.sub(" ", text.strip()).replace("−", "-")
    marks = re.findall(r"[., ]", text)
    if marks and (len(marks) > 1 or marks[0] in (" ", QLocale().groupSeparator())):
        parting = re.escape(marks[0])
        grouped = rf"-?[1-9]\d{{0,2}}({parting}\d{{2,3}})*{parting}\d{{3}}((?!{parting})[.,]\d*)?"
        if re.fullmatch(grouped, text):
            text = text.replace(marks[0], "")
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else None


def read_count(text: str) -> float | None:
    """Also cases and loose units, as a shelf is counted.

    >>> read_count("2x12 + 5")
    29.0
    """
    terms = [[read_number(factor) for factor in re.split(r"[xXхХ×*]", term)] for term in text.split("+")]
    if any(None in factors for factors in terms):
        return None
    return round(sum(math.prod(factor or 0.0 for factor in factors) for factors in terms), 9)


def read_weekdays(text: str) -> str | None:
    """As they are stored, from English or the window's language.

    >>> read_weekdays("Tue and Fri"), read_weekdays("fri-mon")
    ('Tue Fri', 'Mon Fri Sat Sun')
    """
    text = text.casefold()
    if text in ("every day", "daily", tr("Every day").casefold()):
        return " ".join(WEEKDAYS)
    chosen: set[int] = set()
    for part in re.findall(r"[^\s,;&+/]+", re.sub(r"\s*(?:[-–]|\bto\b)\s*", "-", text)):
        if part in ("and", tr("and")):
            continue
        ends = [_weekday(word.rstrip(".")) for word in part.split("-")]
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            return None
        chosen |= {(first + step) % 7 for step in range((last - first) % 7 + 1)}
    return " ".join(WEEKDAYS[day] for day in sorted(chosen)) or None


def _weekday(word: str) -> int | None:
    """The short names that the window shows come first, since one may begin another day's English name."""
    shown = [day for day in range(7) if weekday_name(day).casefold().rstrip(".") == word]
    found = shown or [
        day
        for day in range(7)
        if any(locale.dayName(day + 1).casefold().startswith(word) for locale in (QLocale.c(), QLocale()))
    ]
    return found[0] if len(found) == 1 else None
