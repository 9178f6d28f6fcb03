"""Each line's reason: a sentence whose numbers add up."""

from collections.abc import Callable
from functools import cache
from types import SimpleNamespace

import pandas as pd

from forecasting.ordering.wording import counted, day_name, number

_DATES = ("cover_until", "placed", "next_order")
_USED = (
    *_DATES, "forecast", "spare", "stock", "left_from_orders", "on_order", "missed", "unusable", "need",
    "suggested", "edit", "pack", "smallest_order", "fill_up", "one_day", "by_day", "do_not_order", "weighed",
    "shelf_life_days", "some_later",
)  # fmt: skip


def explain(lines: pd.DataFrame) -> list[str]:
    """forecast + spare - missed - (stock + on order - unusable) = need, in the figures that are shown."""
    show = cache(number)
    columns = [_day_names(lines[name]) if name in _DATES else lines[name].tolist() for name in _USED]
    return [
        _reason(SimpleNamespace(**dict(zip(_USED, values, strict=True))), show)
        for values in zip(*columns, strict=True)
    ]


def _day_names(dates: pd.Series) -> list[str]:
    codes, distinct = pd.factorize(dates)
    names = [*map(day_name, distinct), ""]
    return [names[code] for code in codes.tolist()]


def _reason(line: SimpleNamespace, show: Callable[[float], str]) -> str:
    if line.do_not_order:
        reason = "Set to “do not order”."
    elif line.placed and not line.suggested:
        coming = f"; {show(line.on_order)} on the way" if line.on_order else ""
        reason = f"The order was placed on {line.placed}{coming}. The next is due on {line.next_order}."
    else:
        reason = f"{_demand(line, show)}; {_supply(line, show)}: {_outcome(line, show)}."
        if line.placed:
            reason += f" This is on top of the order placed on {line.placed}."
    return reason if pd.isna(line.edit) else f"{reason} You changed it to {show(line.edit)}."


def _demand(line: SimpleNamespace, show: Callable[[float], str]) -> str:
    text = f"Expect {show(line.forecast)} by {line.cover_until}"
    if line.missed:
        text += f", less {show(line.missed)} {'' if pd.isna(line.stock) else 'missed '}before the delivery"
    if line.spare > 0:
        text += f", plus {show(line.spare)} spare"
    elif line.spare < 0:
        text += f", less {show(-line.spare)} to avoid leftovers"
    return text


def _supply(line: SimpleNamespace, show: Callable[[float], str]) -> str:
    if line.one_day:
        parts = ["keeps one day"]
    elif pd.isna(line.stock):
        parts = [f"stock unknown (fill up to {show(line.fill_up)})"]
        if line.left_from_orders:
            parts.append(f"about {show(line.left_from_orders)} left from earlier orders")
    else:
        parts = [f"{show(line.stock)} in stock"]
    if line.on_order:
        parts.append(f"{show(line.on_order)} on the way")
    if line.unusable:
        fates = ["expire"] * pd.notna(line.shelf_life_days) + ["come too late to help"] * line.some_later
        parts.append(f"of which {show(line.unusable)} will {' or '.join(fates)}")
    return ", ".join(parts)


def _outcome(line: SimpleNamespace, show: Callable[[float], str]) -> str:
    if not line.need:
        return "nothing needed"
    text = f"need {show(line.need)}"
    if line.one_day:
        rounded = (
            "" if line.suggested == line.need else f", so {show(line.suggested)} after rounding each day"
        )
        return f"{text}{rounded} ({line.by_day})" if line.by_day else text + rounded
    if not line.suggested:
        return f"{text}, too few to be worth ordering {show(line.smallest_order)}"
    if line.suggested == line.smallest_order > max(line.pack, line.need):
        return f"{text}, so the minimum of {show(line.suggested)}"
    if line.suggested == line.need and (line.pack == 1 or line.weighed):
        return text
    return f"{text}, so {counted(line.suggested / line.pack, 'pack')} of {show(line.pack)}"
