"""Each line's reason: a few sentences whose numbers add up."""

from collections.abc import Callable, Iterator
from functools import cache
from types import SimpleNamespace

import pandas as pd

from forecasting.i18n import tr, tr_count
from forecasting.i18n.formats import day_name, number

_DATES = ("cover_until", "placed", "next_order")
_USED = (
    *_DATES, "forecast", "spare", "stock", "estimated", "on_order", "missed", "unusable", "need", "suggested",
    "edit", "pack", "smallest_order", "one_day", "by_day", "do_not_order", "weighed", "shelf_life_days",
    "some_later", "made",
)  # fmt: skip
Show = Callable[[float], str]


def explain(lines: pd.DataFrame) -> list[str]:
    """forecast + spare - missed - (stock + on order - unusable) = need, in the figures that are shown."""
    show = cache(number)
    columns = [_day_names(lines[name]) if name in _DATES else lines[name].tolist() for name in _USED]
    return [
        " ".join(_sentences(SimpleNamespace(**dict(zip(_USED, values, strict=True))), show))
        for values in zip(*columns, strict=True)
    ]


def _day_names(dates: pd.Series) -> list[str]:
    codes, distinct = pd.factorize(dates)
    names = [*map(day_name, distinct), ""]
    return [names[code] for code in codes.tolist()]


def _sentences(line: SimpleNamespace, show: Show) -> Iterator[str]:
    if line.made:
        yield tr("It is made in the shop, so its ingredients are ordered instead.")
    elif line.do_not_order:
        yield tr("Set to “do not order”.")
    elif line.placed and not line.suggested:
        yield tr("The order was placed on {day}.", day=line.placed)
        if line.on_order:
            yield tr("You have {coming} on the way.", coming=show(line.on_order))
        yield tr("The next order is due on {day}.", day=line.next_order)
    else:
        yield from _demand(line, show)
        yield from _supply(line, show)
        yield _outcome(line, show)
        if line.one_day and line.need and line.by_day:
            yield tr("By day: {days}.", days=line.by_day)
        if line.placed:
            yield tr("This is on top of the order placed on {day}.", day=line.placed)
    if not pd.isna(line.edit):
        yield tr("You changed it to {units}.", units=show(line.edit))


def _demand(line: SimpleNamespace, show: Show) -> Iterator[str]:
    expected = {"forecast": show(line.forecast), "day": line.cover_until}
    if line.spare > 0:
        yield tr("Expect {forecast} by {day}, plus {spare} spare.", **expected, spare=show(line.spare))
    elif line.spare < 0:
        yield tr(
            "Expect {forecast} by {day}, less {fewer} to avoid leftovers.",
            **expected,
            fewer=show(-line.spare),
        )
    else:
        yield tr("Expect {forecast} by {day}.", **expected)
    if line.missed:
        yield tr("The delivery comes too late for {missed} of that.", missed=show(line.missed))


def _supply(line: SimpleNamespace, show: Show) -> Iterator[str]:
    if line.one_day or pd.isna(line.stock):
        yield tr("It keeps for one day.") if line.one_day else tr("The stock is unknown, and taken as none.")
        if line.on_order:
            yield tr("You have {coming} on the way.", coming=show(line.on_order))
    elif line.on_order:
        held = {"stock": show(line.stock), "coming": show(line.on_order)}
        if line.estimated:
            yield tr("You have about {stock} in stock and {coming} on the way.", **held)
        else:
            yield tr("You have {stock} in stock and {coming} on the way.", **held)
    elif line.estimated:
        yield tr("You have about {stock} in stock.", stock=show(line.stock))
    else:
        yield tr("You have {stock} in stock.", stock=show(line.stock))
    if line.unusable and not line.some_later:
        yield tr("Of those, {units} will expire.", units=show(line.unusable))
    elif line.unusable and pd.isna(line.shelf_life_days):
        yield tr("Of those, {units} will come too late to help.", units=show(line.unusable))
    elif line.unusable:
        yield tr("Of those, {units} will expire or come too late to help.", units=show(line.unusable))


def _outcome(line: SimpleNamespace, show: Show) -> str:
    need, order = show(line.need), show(line.suggested)
    if not line.need:
        return tr("Nothing is needed.")
    if line.suggested == line.need and (line.pack == 1 or line.weighed or line.one_day):
        return tr("You need {need}.", need=need)
    if line.one_day:
        return tr("You need {need}, so {order} after rounding each day.", need=need, order=order)
    if not line.suggested:
        return tr(
            "You need {need}, too few to be worth ordering {least}.",
            need=need,
            least=show(line.smallest_order),
        )
    if line.suggested == line.smallest_order > max(line.pack, line.need):
        return tr("You need {need}, so the minimum of {order}.", need=need, order=order)
    return tr_count(
        "You need {need}, so {count} pack of {pack}.",
        "You need {need}, so {count} packs of {pack}.",
        round(line.suggested / line.pack),
        need=need,
        pack=show(line.pack),
    )
