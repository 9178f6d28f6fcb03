"""Numbers as people and tills write them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from forecasting.tills.formats.cells import Cells
from forecasting.tills.vocabulary import fold, is_unit, is_word, role_name

LARGEST = 1e12  # beyond this it is a code or damage, not an amount
_PLAIN = re.compile(r"-?\d+(\.\d{1,2}|\.\d{4,})?(e[-+]?\d{1,3})?", re.IGNORECASE | re.ASCII)
_PARTS = re.compile(
    r"[>≥]?\s*([-+]?)\s*([^\d\s.,+-]{0,5})\.??\s*(-?)([.,]?\d(?:[\d.,' ]*\d)?(?:e[-+]?\d{1,3})?)(?:[.,]-?)?"
    r"\s*(-?)\s*([^\d\s.,-]{0,8})\.?(-?)",
    re.IGNORECASE | re.ASCII,
)
_MIXED_MEASURES = ({"kg", "g"}, {"кг", "г"}, {"l", "ml"}, {"л", "мл"}, {"lb", "oz"}, {"lbs", "oz"})


class Number(NamedTuple):
    """A text's value if the decimal mark is a point, and if it is a comma; NaN where it can't be."""

    point: float
    comma: float
    unit: str = ""


NOT_A_NUMBER = Number(math.nan, math.nan)


def parse_number(text: str) -> Number:
    if len(text) > 40:
        return NOT_A_NUMBER
    if _PLAIN.fullmatch(text):
        return Number(float(text), math.nan if "." in text else float(text))
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-").replace("’", "'")
    bracketed = re.fullmatch(r"([^\d(]{0,4})\((.+)\)([^\d)]{0,4})", text)
    parts = _PARTS.fullmatch("".join(bracketed.groups()) if bracketed else text)
    if not parts:
        return NOT_A_NUMBER
    sign, before, inner_sign, digits, late_sign, after, last_sign = parts.groups()
    is_label = before and (is_word("days", before) or role_name(before) == "name" or inner_sign)
    if is_label and not is_word("currency", before):  # "Day 1", "Item 1", "X-1"
        return NOT_A_NUMBER
    if (before and not is_unit(before)) or (after and not is_unit(after) and not _is_long_time(after)):
        return NOT_A_NUMBER
    factor = -1 if bracketed or "-" in (sign, inner_sign, late_sign, last_sign) else 1
    return Number(factor * _value(digits, ".", ","), factor * _value(digits, ",", "."), fold(before or after))


def is_number(text: str) -> bool:
    number = parse_number(text)
    return not (math.isnan(number.point) and math.isnan(number.comma))


def _is_long_time(unit: str) -> bool:
    """Not "years": a heading such as "2025 год" is no number."""
    return is_word("weeks", unit) or is_word("months", unit)


def _value(digits: str, mark: str, thousands: str) -> float:
    whole, _, fraction = digits.partition(mark)
    grouped = re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{thousands}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}", whole)
    if thousands in whole and not grouped:
        return math.nan
    try:
        return float((re.sub(r"\D", "", whole) if grouped else whole) + (f".{fraction}" if fraction else ""))
    except ValueError:
        return math.nan


@dataclass(frozen=True)
class Figures:
    """A column's distinct values as numbers, before its decimal mark is settled."""

    texts: np.ndarray
    point: np.ndarray
    comma: np.ndarray
    rows: np.ndarray  # how many have each value
    units: frozenset[str]

    @classmethod
    def of(cls, column: Cells) -> "Figures":
        numbers = [
            Number(raw, raw) if type(raw) in (float, int) else parse_number(text)
            for raw, text in zip(column.raw, column.texts, strict=True)
        ]
        values = np.array([number[:2] for number in numbers], dtype=float).reshape(-1, 2)
        for at in np.flatnonzero(np.isnan(values).all(axis=1)):
            values[at] = 0 if is_word("none_left", column.texts[at]) else np.nan
        values[np.abs(values) > LARGEST] = np.nan
        rows = np.bincount(column.codes, minlength=len(numbers))
        return cls(column.texts, values[:, 0], values[:, 1], rows, frozenset(n.unit for n in numbers) - {""})

    @classmethod
    def pooled(cls, columns: Sequence["Figures"]) -> "Figures":
        texts, point, comma, rows = (
            np.concatenate([getattr(column, name) for column in columns])
            for name in ("texts", "point", "comma", "rows")
        )
        return cls(texts, point, comma, rows, frozenset().union(*(column.units for column in columns)))

    def values(self, decimal: str) -> np.ndarray:
        """A value that can be read in only one way is read in that way."""
        first, second = (self.point, self.comma) if decimal == "point" else (self.comma, self.point)
        return np.where(np.isnan(first), second, first)

    @cached_property
    def unreadable(self) -> np.ndarray:
        failed = np.isnan(self.point) & np.isnan(self.comma)
        failed[failed] = [not is_word("nothing", text) for text in self.texts[failed]]
        return failed

    @property
    def ambiguous(self) -> np.ndarray:
        return np.abs(self.point - self.comma) > 0

    @property
    def marks(self) -> set[str]:
        """The decimal marks that some value proves."""
        only_point, only_comma = (
            np.isnan(self.comma) > np.isnan(self.point),
            np.isnan(self.point) > np.isnan(self.comma),
        )
        return {mark for mark, proof in (("point", only_point), ("comma", only_comma)) if proof.any()}

    @property
    def is_money(self) -> bool:
        return any(is_word("currency", unit) for unit in self.units)

    @property
    def mixed_measures(self) -> set[str]:
        return next((pair for pair in _MIXED_MEASURES if pair <= self.units), set())


def decimal_mark(figures: Figures, elsewhere: set[str], separator: str) -> str | None:
    """The decimal mark of a column with values such as 1.250 or 1,250; None if nothing settles it.

    `elsewhere` are the marks that the file's other number columns prove.
    """
    if figures.marks:
        return min(figures.marks) if len(figures.marks) == 1 else None
    doubtful = figures.texts[figures.ambiguous]
    written, other = ("point", "comma") if "." in doubtful[0] else ("comma", "point")
    if figures.is_money:
        return other
    # Thousands marks would be missing from the small numbers; fixed decimals are on every one.
    rows = figures.rows
    always = not rows[figures.point == figures.comma].any()
    round_rows = rows[figures.ambiguous][[text.endswith("000") for text in doubtful]].sum()
    padded = always and round_rows >= rows[figures.ambiguous].sum() / 2
    if padded and (written == "point" or elsewhere != {"point"}) and round_rows > 1:
        return written
    if len(elsewhere) == 1:
        return min(elsewhere)
    looks_grouped = not always and any(text.endswith("0") for text in doubtful)
    return "point" if separator == "," and written == "point" and not looks_grouped else None
