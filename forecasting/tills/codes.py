"""Item codes, and what spreadsheets do to those that look like numbers."""

import re

import numpy as np

from forecasting.tills.body import Body
from forecasting.tills.cells import Column, combinations
from forecasting.tills.vocabulary import is_word

# 2.1E+11, or 210000000000 once that has been saved as a number again.
_DAMAGED = re.compile(r"\d([.,]\d+)?E\+\d\d|\d[.,]\d+E\d\d|(?=\d{12})[1-9]\d{0,5}0{6,}", re.IGNORECASE)
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}


def usable_codes(body: Body, role: str) -> Column:
    """Each row's code from the best column that has one."""
    found = Column.repeat("", len(body))
    for n, field in enumerate(body.layout.of(role)):
        column = _without_number_format(_as_written(body.column(field)))
        if any(map(_DAMAGED.fullmatch, column.texts)) and (rows := _damaged_rows(body, column)).any():
            body.note(
                f"A spreadsheet has rounded {rows.sum():,} codes under '{field.header}' to numbers such as "
                f"{column[rows.argmax()]}. They were not used."
            )
            column = column.only(~rows)
        if role == "barcode":
            column = column.map(lambda text: "" if is_word("no_code", text) else re.split(r"[,;] ?", text)[0])
        found = found.where(found.filled, column) if n else column
    return found


def _as_written(column: Column) -> Column:
    """Spaces inside a code are part of it: other programs will look the item up by it."""
    written = [
        cell.strip()
        if isinstance(cell, str) and "  " in cell and re.sub(" +", " ", cell.strip()) == text
        else text
        for cell, text in zip(column.raw, column.texts, strict=True)
    ]
    return Column(column.codes, np.array(written, dtype=object), column.raw)


def _damaged_rows(body: Body, column: Column) -> np.ndarray:
    """A round number in full is a real code unless different items share it."""
    rounded = column.each(lambda text: bool(_DAMAGED.fullmatch(text)))
    return rounded & (~column.each(str.isdigit) | shared(column.map(), body.text("name")))


def shared(codes: Column, by: Column) -> np.ndarray:
    """The rows whose code goes with more than one filled text of `by`."""
    _, rows = combinations(codes.codes, by.codes)
    rows = rows[by.filled[rows] & codes.filled[rows]]
    return (np.bincount(codes.codes[rows], minlength=len(codes.texts)) > 1)[codes.codes]


def _without_number_format(column: Column) -> Column:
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
