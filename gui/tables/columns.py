"""What a column holds, how its values are shown, and how typed text becomes a value."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd
from PySide6.QtCore import QLocale

from forecasting.errors import InputError
from forecasting.evaluation import format_figure
from forecasting.ordering.wording import WEEKDAYS
from gui import formats

Kind = Literal[
    "text",
    "weekdays",
    "yes_no",
    "date",
    "day",
    "moment",
    "quantity",
    "estimate",
    "stock",
    "money",
    "percent",
    "figure",
]
_NUMBERS = ("quantity", "estimate", "stock", "money", "percent", "figure")
_YES_NO = {"yes": 1.0, "y": 1.0, "1": 1.0, "no": 0.0, "n": 0.0, "0": 0.0}
_SHOW: dict[Kind, Callable[[Any], str]] = {
    "text": str,
    "weekdays": lambda days: "Every day" if len(days.split()) == len(WEEKDAYS) else days,
    "yes_no": lambda flag: "Yes" if flag else "",
    "date": lambda day: formats.short_date(pd.Timestamp(day)),
    "day": lambda day: formats.named_day(pd.Timestamp(day)),
    "moment": lambda when: formats.moment(pd.Timestamp(when)),
    "quantity": formats.quantity,
    "estimate": formats.estimate,
    "stock": lambda units: formats.quantity(units, 1 if units >= 1 else 2),
    "money": formats.money,
    "percent": formats.percent,
    "figure": lambda value: formats.fixed(value, len(format_figure(value).partition(".")[2])),
}


@dataclass(frozen=True)
class Column:
    """A table may style the cells in `<key>_tone`: "muted", "inherited", "strong", "accent" or "warning"."""

    key: str
    title: str
    kind: Kind = "text"
    width: int = 90
    tip: str = ""
    editable: bool = False
    boxed: bool = False  # drawn as a field, to invite typing
    hidden: bool = False  # until the manager picks it from the header's menu
    optional: bool = False  # left out where the window is too narrow
    least: float = 0
    most: float = 1_000_000

    @property
    def is_number(self) -> bool:
        return self.kind in _NUMBERS

    def show(self, value: Any) -> str:
        return "" if pd.isna(value) else _SHOW[self.kind](value)

    def spell(self, value: Any) -> str:
        """The value as it would be typed, here or into Excel."""
        if pd.isna(value):
            return ""
        if self.kind == "percent":
            return f"{formats.plain_number(100 * value)}%"
        if self.is_number:
            return formats.plain_number(float(value))
        return formats.short_date(pd.Timestamp(value)) if self.kind == "day" else self.show(value)

    def read(self, text: str) -> str | float | None:
        """None for an empty text. Raises InputError."""
        text = text.strip()
        if not text or self.kind == "text":
            return text or None
        if self.kind == "weekdays":
            return self._read_weekdays(text)
        if self.kind == "yes_no":
            if text.lower() not in _YES_NO:
                raise self._refusal(text, "Type yes or no.")
            return _YES_NO[text.lower()]
        value = formats.read_number(text)
        if value is not None and self.kind == "percent":
            value = value if value < 1 and "%" not in text else value / 100
        if value is None or not self.least <= value <= self.most:
            show = formats.percent if self.kind == "percent" else formats.quantity
            raise self._refusal(text, f"Type a number from {show(self.least)} to {show(self.most)}.")
        return value

    def _read_weekdays(self, text: str) -> str:
        if text.lower() in ("every day", "daily"):
            return " ".join(WEEKDAYS)
        names = {
            day: [locale.dayName(number).lower() for locale in (QLocale.c(), QLocale())]
            for number, day in enumerate(WEEKDAYS, 1)
        }
        found = [
            [day for day, spellings in names.items() if any(name.startswith(word) for name in spellings)]
            for word in re.findall(r"[^\s,;.]+", text.lower())
        ]
        if not found or any(len(days) != 1 for days in found):
            raise self._refusal(text, "Type weekdays, such as Mon Thu.")
        return " ".join(day for day in WEEKDAYS if [day] in found)

    def _refusal(self, text: str, remedy: str) -> InputError:
        return InputError("", f"“{text}” does not suit “{self.title}”.", remedy)
