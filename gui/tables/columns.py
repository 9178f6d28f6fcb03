"""What a column holds, how its values are shown, and how typed text becomes a value."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from forecasting.errors import InputError
from forecasting.evaluation import format_figure
from forecasting.i18n import tr
from gui import formats
from gui.tables.typed import read_count, read_number, read_weekdays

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
_COUNTS = ("quantity", "stock")
_SHOW: dict[Kind, Callable[[Any], str]] = {
    "text": str,
    "weekdays": formats.weekdays,
    "yes_no": lambda flag: tr("Yes") if flag else "",
    "date": lambda day: formats.short_date(pd.Timestamp(day)),
    "day": lambda day: formats.day_name(pd.Timestamp(day)),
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
    """`title` and `tip` are marked with `tr_later`.

    A table may style the cells in `<key>_tone`: "muted", "inherited", "estimate", "strong", "accent" or
    "warning".
    """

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
    def heading(self) -> str:
        return self.title and tr(self.title)

    @property
    def help(self) -> str:
        return self.tip and tr(self.tip)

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
            if days := read_weekdays(text):
                return days
            raise self._refusal(text, tr("Type weekdays, such as {days}.", days=formats.weekdays("Mon Thu")))
        if self.kind == "yes_no":
            for flag, words in ((1.0, ("1", "yes", tr("Yes"))), (0.0, ("0", "no", tr("No")))):
                if any(word.casefold().startswith(text.casefold()) for word in words):
                    return flag
            raise self._refusal(text, tr("Type yes or no."))
        return self._read_number(text)

    def _read_number(self, text: str) -> float:
        if self.kind == "percent":
            value = read_number(text.removesuffix("%").removeprefix("+"))
            if value is not None and (abs(value) >= 1 or text.endswith("%")):
                value /= 100
        elif self.kind in _COUNTS:
            value = read_count(text)
        else:
            value = read_number(text.replace(formats.currency_sign(), ""))
        if value is None and self.kind != "percent":
            if self.kind in _COUNTS:
                raise self._refusal(text, tr("Type only the number. For 2 cases of 12, type 24 or 2x12."))
            raise self._refusal(text, tr("Type an amount, such as {amount}.", amount=formats.fixed(1.25, 2)))
        if value is None or not self.least <= value <= self.most:
            show = formats.percent if self.kind == "percent" else formats.quantity
            raise self._refusal(
                text,
                tr("Type a number from {least} to {most}.", least=show(self.least), most=show(self.most)),
            )
        return value

    def _refusal(self, text: str, remedy: str) -> InputError:
        return InputError(
            "", tr("“{text}” does not suit “{column}”.", text=text, column=self.heading), remedy
        )
