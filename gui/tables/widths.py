"""Share a table's width among its columns."""

from collections.abc import Mapping, Sequence
from math import ceil

from gui.tables.columns import Column

_LEAST_SHARE, _MOST_SHARE = 0.78, 1.4
_GROWS_FIRST = 150  # pixels of spare room that only the growing column gets
_WIDE = 100


def fit_widths(
    columns: Sequence[Column],
    room: int,
    scale: float,
    grow: str,
    fixed: Mapping[str, int],
    needed: Mapping[str, int] | None = None,
) -> dict[str, int]:
    """By key, for the columns to show. `fixed` are the widths that the manager set, and are kept.

    `needed` are widths below which columns do not shrink.
    With too little room, wide texts shrink, and then the optional columns give way, the widest first.
    """
    needed = needed or {}
    widths = {
        each.key: fixed.get(each.key, max(round(each.width * scale), needed.get(each.key, 0)))
        for each in columns
    }
    free = [each for each in columns if each.key not in fixed]
    spare = room - sum(widths.values())
    if spare >= 0:
        share = min(1 + max(spare - _GROWS_FIRST, 0) / max(sum(widths.values()), 1), _MOST_SHARE)
        widths |= {each.key: int(widths[each.key] * share) for each in free}
        if grow in widths and grow not in fixed:
            widths[grow] += room - sum(widths.values())
        return widths
    slack = {
        each.key: widths[each.key] - max(int(widths[each.key] * _LEAST_SHARE), needed.get(each.key, 0))
        for each in free
        if each.kind == "text" and each.width > _WIDE
    }
    share, optional = -spare / max(sum(slack.values()), 1), [each for each in free if each.optional]
    if share > 1 and optional:
        widest = max(optional, key=lambda each: each.width)
        return fit_widths([each for each in columns if each is not widest], room, scale, grow, fixed, needed)
    return widths | {key: widths[key] - ceil(each * min(share, 1)) for key, each in slack.items()}
