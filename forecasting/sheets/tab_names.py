"""Names that Excel accepts for its tabs."""

import re
from collections.abc import Iterable

_LONGEST = 31  # in UTF-16 units
_FORBIDDEN = re.compile(r"[\\/?*\[\]:\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def tab_names(wanted: Iterable[str]) -> list[str]:
    """
    >>> tab_names(["A/B", "a b", "", "History"])
    ['A B', 'a b (2)', 'Sheet', 'History (2)']
    """
    taken, names = {"history"}, []  # Excel keeps that name for itself
    for text in wanted:
        clean = " ".join(_FORBIDDEN.sub(" ", text).split()).strip("' ") or "Sheet"
        name, copy = _cut(clean, _LONGEST), 1
        while name.casefold() in taken:
            copy += 1
            name = _cut(clean, _LONGEST - len(f" ({copy})")) + f" ({copy})"
        taken.add(name.casefold())
        names.append(name)
    return names


def _cut(text: str, length: int) -> str:
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore").rstrip("' ")
