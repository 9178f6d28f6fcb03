"""Pack sizes as suppliers write them."""

import math
import re

from forecasting.tills.vocabulary import LONGEST_LABEL, fold

_TIMES = r" ?[x×х*/] ?"
_SIZE = r"\d+(?:[.,]\d+)? ?(?:k?g|gr|[mcd]?l|ltr?|(?:fl ?)?oz|lbs?|gal|кг|гр?|мл|л)\b"
_COUNT_AND_SIZE = re.compile(
    rf"(?<![\d.,])(\d{{1,4}})(?:{_TIMES}\d+)?{_TIMES}{_SIZE}|{_SIZE} ?[x×х*] ?(\d{{1,4}})\b"
)
_COUNT_IN_WORDS = re.compile(
    r"(\d{1,4}) ?[x×х*].*|(?:[^\W\d]+\.? ?){0,3}(\d{1,4})(?:[.,]0+)? ?(?:/?[^\W\d]+\.? ?){0,3}"
)


def counted_pack(text: str) -> float:
    """The count beside a size, anywhere in a text; NaN if there is none. Of packs in packs, the outer count.

    >>> [counted_pack(text) for text in ("Jam 6x250 g", "330ml x 24", "4x6x33cl", "Frame 10x15 cm")]
    [6.0, 24.0, 4.0, nan]
    """
    found = _COUNT_AND_SIZE.search(fold(text[:LONGEST_LABEL]))
    return float(found[1] or found[2]) if found else math.nan


def size_within(text: str) -> str:
    """
    >>> size_within("12x100g"), size_within("Case of 6")
    ('100g', '')
    """
    found = re.search(_SIZE, text[:LONGEST_LABEL], re.IGNORECASE)
    return found[0] if found else ""


def is_size(text: str) -> bool:
    return bool(re.fullmatch(rf"{_SIZE}\.?", fold(text[:40])))


def units_in_pack(text: str) -> float:
    """What a cell of a pack column says. A bare size is one unit.

    >>> [units_in_pack(text) for text in ("12 x 1 l", "Case of 24", "6 pcs", "500 g", "dozen")]
    [12.0, 24.0, 6.0, 1.0, nan]
    """
    if counted_pack(text) > 0:
        return counted_pack(text)
    if is_size(text):
        return 1.0
    found = _COUNT_IN_WORDS.fullmatch(fold(text[:40]))
    return float(found[1] or found[2]) if found else math.nan
