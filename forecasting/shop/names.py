"""Names of goods, taken apart so that two spellings can be compared."""

import re
from typing import NamedTuple

from forecasting.tills.vocabulary import fold

_UNITS = {
    **dict.fromkeys(("g", "gr", "grs", "gm", "gms", "gram", "grams", "г", "гр", "克"), (1, "g")),
    **dict.fromkeys(("kg", "kgs", "kilo", "кг"), (1000, "g")),
    **dict.fromkeys(("ml", "мл"), (1, "ml")),
    **dict.fromkeys(("l", "lt", "ltr", "litre", "litres", "liter", "liters", "л"), (1000, "ml")),
    **{"mg": (0.001, "g"), "cl": (10, "ml"), "oz": (1, "oz"), "lb": (16, "oz"), "lbs": (16, "oz")},
}
_TIMES = "[x×*х]"  # the last is Cyrillic
_SIZE = re.compile(rf"(\d+(?:[.,]\d+)?) ?({'|'.join(_UNITS)})(?:\b|(?={_TIMES} ?\d))")
_COUNT = re.compile(
    rf"(?<![^\W\d]){_TIMES} ?(\d+)\b|\b(\d+) ?(?:{_TIMES}|packs?|pk|pcs?|ct|'?s|шт|st)(?![^\W\d])"
    r"|\b(?:case|pack|box) of (\d+)"
)
_WORD = re.compile(r"\d+(?:[.,]\d+)?%?|[^\W\d_]+")
_FILLERS = frozenset(("kg", "per", "each", "ea", "of", "the", "and", "with", "case", "x"))


class Name(NamedTuple):
    words: tuple[str, ...]  # in their order, without a plural s
    sizes: frozenset[str]
    counts: frozenset[float]


def parse_name(text: str) -> Name:
    """
    >>> parse_name("SAUSAGES, Pork 6x0,4kg")
    Name(words=('sausage', 'pork'), sizes=frozenset({'400 g'}), counts=frozenset({6.0}))
    """
    text = fold(text)
    sizes = frozenset(
        f"{float(amount.replace(',', '.')) * _UNITS[unit][0]:g} {_UNITS[unit][1]}"
        for amount, unit in _SIZE.findall(text)
    )
    text = _SIZE.sub(" ; ", text)
    counts = frozenset(float("".join(found)) for found in _COUNT.findall(text))
    words = (word for word in _WORD.findall(_COUNT.sub(" ", text)) if word not in _FILLERS)
    return Name(tuple(word.removesuffix("s") if len(word) > 3 else word for word in words), sizes, counts)
