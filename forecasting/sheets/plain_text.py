"""CSV in UTF-8, with ISO dates and decimal points, in which text is never taken for a formula."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

_ROWS_AT_ONCE = 100_000
_FORMULA = re.compile(r"\s*[=+\-@].|[\t\r]", re.DOTALL)
_NUMBER = re.compile(r"[+-]?[\d.,]+")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')  # Excel splits at semicolons in much of the world


def csv_chunks(table: pd.DataFrame) -> Iterator[str]:
    yield ",".join(_text(str(name)) for name in table.columns) + "\n"
    for start in range(0, len(table), _ROWS_AT_ONCE):
        columns = [_spell(column) for _, column in table.iloc[start : start + _ROWS_AT_ONCE].items()]
        yield "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def _spell(column: pd.Series) -> list[str]:
    """Each distinct value is spelled once, which is what makes a long table quick."""
    codes, distinct = pd.factorize(column)
    if distinct.dtype.kind == "f":
        digits = ".7g" if distinct.dtype.itemsize < 8 else ".15g"
        texts = [format(value + 0.0, digits) for value in distinct.tolist()]
    else:
        texts = [_value(value) for value in distinct.tolist()]
    return np.array([*texts, ""], dtype=object)[codes].tolist()


def _value(value: object) -> str:
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, pd.Timestamp):
        return value.date().isoformat()
    return str(int(value) if isinstance(value, bool) else value)


def _text(text: str) -> str:
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
