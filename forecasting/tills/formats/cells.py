"""Cells as every container gives them. A column keeps each distinct value once, so it is parsed once."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import zip_longest
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.progress import Progress

TOP_ROWS = 200  # enough for the titles, the header and a sample of the contents
LONGEST_EXACT = 1e15  # a spreadsheet keeps 15 digits
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|_x000D_|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\ufeff]")
_KEPT_AS_TEXT = re.compile(r'="(.*)"|\'([\d=+@-].*)')


def unusable(cause: str, remedy: str = "") -> InputError:
    """An error about the file in hand; `TillFile` adds the file's name."""
    return InputError("", cause, remedy or tr("Export it again from the till, as CSV or Excel."))


def text_of(cell: Any) -> str:
    """A cell as tidy text on one line."""
    if isinstance(cell, str):
        if not (cell.isascii() and cell.isprintable()) or "_x" in cell:
            cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
        text = " ".join(cell.split())
        guarded = text[:1] in "='" and _KEPT_AS_TEXT.fullmatch(text)
        return guarded[1] or guarded[2] or "" if guarded else text
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < LONGEST_EXACT else f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(cell)


@dataclass(frozen=True)
class Cells:
    """Row i holds `texts[codes[i]]`. `raw` has the same values as the container gave them."""

    codes: np.ndarray
    texts: np.ndarray
    raw: np.ndarray

    @classmethod
    def of(cls, cells: np.ndarray) -> "Cells":
        return cls.coded(*pd.factorize(cells, use_na_sentinel=False))

    @classmethod
    def coded(cls, codes: np.ndarray, raw: np.ndarray) -> "Cells":
        return cls(codes.astype(np.int32, copy=False), np.array([text_of(c) for c in raw], dtype=object), raw)

    @classmethod
    def repeat(cls, text: str, rows: int) -> "Cells":
        return cls.coded(np.zeros(rows, np.int32), np.array([text], dtype=object))

    @classmethod
    def stacked(cls, parts: Sequence["Cells"]) -> "Cells":
        """One column under another."""
        merged, raw = pd.factorize(np.concatenate([part.raw for part in parts]), use_na_sentinel=False)
        offsets = np.cumsum([0, *(len(part.raw) for part in parts)])
        return cls.coded(
            np.concatenate([merged[at + p.codes] for p, at in zip(parts, offsets, strict=False)]), raw
        )

    def __getitem__(self, row: int | np.integer) -> str:
        return self.texts[self.codes[row]]

    @cached_property
    def filled(self) -> np.ndarray:
        return (self.texts != "")[self.codes]

    def take(self, rows: np.ndarray) -> "Cells":
        return replace(self, codes=self.codes[rows])

    def each(self, function: Callable[[str], Any], dtype: type = bool) -> np.ndarray:
        """The function's value for every row."""
        return np.array([function(text) for text in self.texts], dtype=dtype)[self.codes]

    def map(self, function: Callable[[str], str] = str) -> "Cells":
        """The function's text for every row, with one code for each text that occurs."""
        used = np.zeros(len(self.texts), bool)
        used[self.codes] = True
        merged, texts = pd.factorize(np.array([function(text) for text in self.texts[used]], dtype=object))
        codes = np.zeros(len(used), np.int32)
        codes[used] = merged
        return Cells(codes[self.codes], texts, texts)

    def where(self, keep: np.ndarray, other: "Cells") -> "Cells":
        codes = np.where(keep, self.codes, other.codes + len(self.texts))
        texts = np.concatenate([self.texts, other.texts])
        return Cells(codes, texts, texts).map()

    def only(self, keep: np.ndarray) -> "Cells":
        return self.where(keep, Cells.repeat("", len(keep)))

    def one_spelling(self) -> "Cells":
        """Texts that differ only in letter case, width or a closing full stop, in their commonest form."""
        column = self.map()
        plain = [unicodedata.normalize("NFKC", text).removesuffix(".") for text in column.texts]
        groups, distinct = pd.factorize(np.array([text.casefold() for text in plain], dtype=object))
        if len(distinct) == len(plain):
            return column
        is_tidy = [
            text == bare and not (text.isupper() or text.islower())
            for text, bare in zip(column.texts, plain, strict=True)
        ]
        order = np.lexsort(
            (column.texts == np.array(plain, dtype=object), np.array(is_tidy), np.bincount(column.codes))
        )
        distinct[groups[order]] = column.texts[order]
        return Cells(groups.astype(np.int32)[column.codes], distinct, distinct)

    def last_filled(self, groups: np.ndarray, count: int) -> "Cells":
        """For each group from 0 to `count`, the last text that any of its rows has."""
        codes = np.full(count, len(self.texts), np.int32)
        codes[groups[self.filled]] = self.codes[self.filled]
        texts = np.append(self.texts, "")
        return Cells(codes, texts, texts)

    def strings(self) -> Any:
        """The rows as a pandas array of text."""
        return pd.array(self.texts, dtype="str").take(self.codes)


def combinations(*columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A number for each row's combination of these whole numbers, and a row that has each combination."""
    ids = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        if len(column) and (low := int(column.min())) < (high := int(column.max())):
            if int(ids.max()) * (high - low + 1) > 2**61:
                ids = pd.factorize(ids)[0]
            ids = ids * (high - low + 1) + (column - low)
    ids, distinct = pd.factorize(ids)
    rows = np.zeros(len(distinct), np.int64)
    rows[ids] = np.arange(len(ids))
    return ids, rows


def joined(left: Cells, right: Cells, mark: str) -> Cells:
    """Each row's two texts as one. The right one is not repeated if the left one ends with it."""

    def join(a: str, b: str) -> str:
        return a + mark + b if a and b and a != b and not a.endswith(f" {b}") else a or b

    ids, rows = combinations(left.codes, right.codes)
    return Cells.coded(ids, np.array([join(left[row], right[row]) for row in rows], dtype=object)).map()


class FileSheet(ABC):
    """One table of cells. `top` is its first rows as text; `levels` is each row's depth in an outline."""

    name: str = ""
    top: list[list[str]]
    levels: np.ndarray | None = None
    separator: str = ""
    notes: tuple[str, ...] = ()

    def places(self, start: int, count: int) -> np.ndarray:
        """Where in the file the rows that `columns` gives stand, counted from 0."""
        return np.arange(start, start + count, dtype=np.int32)

    @abstractmethod
    def columns(self, positions: Sequence[int], start: int, width: int, progress: Progress) -> list[Cells]:
        """Whole columns from row `start` on, of a table whose header is `width` cells wide."""


class LoadedSheet(FileSheet):
    """A sheet that is held in memory, as rows of any length."""

    def __init__(self, name: str, rows: list[list[Any]], levels: np.ndarray | None = None) -> None:
        self.name, self.levels, self._rows = name, levels, rows
        self.top = as_text(rows[:TOP_ROWS])

    def columns(self, positions: Sequence[int], start: int, width: int, progress: Progress) -> list[Cells]:
        rows = [row if len(row) >= width else row + [""] * (width - len(row)) for row in self._rows[start:]]
        found = []
        for done, position in enumerate(positions):
            progress.report(done / len(positions))
            found.append(Cells.of(np.fromiter(map(itemgetter(position), rows), object, len(rows))))
        return found


def as_text(rows: Iterable[Sequence[Any]]) -> list[list[str]]:
    return [[text_of(cell) for cell in row] for row in rows]


def by_column(rows: Sequence[Sequence[str]], width: int) -> list[tuple[str, ...]]:
    columns = list(zip_longest(*rows, fillvalue=""))[:width]
    return columns + [("",) * len(rows)] * (width - len(columns))
