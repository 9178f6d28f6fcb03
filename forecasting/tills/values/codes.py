"""Item codes, and what spreadsheets do to those that look like numbers."""

import re

import numpy as np

from forecasting.tills.formats.cells import Cells, combinations

# 2.1E+11, or 210000000000 once that has been saved as a number again.
ROUNDED_CODE = re.compile(r"\d([.,]\d+)?E\+\d\d|\d[.,]\d+E\d\d|(?=\d{12})[1-9]\d{0,5}0{6,}", re.IGNORECASE)
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}


def as_written(column: Cells) -> Cells:
    """Spaces inside a code are part of it: other programs will look the item up by it."""
    written = [
        cell.strip()
        if isinstance(cell, str) and "  " in cell and re.sub(" +", " ", cell.strip()) == text
        else text
        for cell, text in zip(column.raw, column.texts, strict=True)
    ]
    return Cells(column.codes, np.array(written, dtype=object), column.raw)


def shared(codes: Cells, by: Cells) -> np.ndarray:
    """The rows whose code goes with more than one filled text of `by`."""
    _, rows = combinations(codes.codes, by.codes)
    rows = rows[by.filled[rows] & codes.filled[rows]]
    return (np.bincount(codes.codes[rows], minlength=len(codes.texts)) > 1)[codes.codes]


def without_number_format(column: Cells) -> Cells:
    """1001.0, 1,001 and 1.001E+03 are 1001, provided that the whole column is of whole numbers."""
    if not all(map(str.isascii, column.texts)):
        column = column.map(lambda text: text.translate(_NARROW))
    if all(text.isalnum() for text in column.texts if text):
        return column
    column = column.map()
    return column.map(_whole_number) if all(_whole_number(text) for text in column.texts if text) else column


def _whole_number(text: str) -> str:
    if found := re.fullmatch(r"(\d+)(?:[.,]00?)?|([1-9]\d{0,2}(?:[, ]\d{3})+)", text):
        return found[1] or re.sub(r"\D", "", found[2])
    found = re.fullmatch(r"([1-9])\.(\d+)[Ee]\+?(\d\d?)", text)
    if found and len(found[2]) >= int(found[3]) and not found[2][int(found[3]) :].strip("0"):
        return found[1] + found[2][: int(found[3])]  # no digit was rounded away
    return ""
