"""The review of last week in words: a headline for each topic, with its items beneath."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from forecasting.evaluation.review import WeekReview
from forecasting.i18n import tr, tr_count, tr_later
from gui import formats
from gui.tables.columns import Column

_SURPRISE = 3  # times the chance scatter of a week's sales


@dataclass(frozen=True)
class Finding:
    headline: str
    items: pd.DataFrame  # the one that matters most first
    columns: list[Column]
    describe: Callable[[Any], str]  # one of the items


def findings(review: WeekReview, lines: pd.DataFrame) -> list[Finding]:
    """Of the items on these order lines. Money is named only where the till gave prices."""
    known = lines[["row", "price", "margin_assumed"]]

    def own(table: pd.DataFrame) -> pd.DataFrame:
        return table.merge(known, on="row")

    return [
        _sales(own(review.sales)),
        *_ran_out(own(review.ran_out)),
        *_expiring(own(review.expiring)),
        *_piling_up(own(review.piling_up)),
        *_own_quantities(own(review.own_quantities)),
    ]


def _sales(sales: pd.DataFrame) -> Finding:
    columns = [
        Column("sold", tr_later("Sold"), "estimate"),
        Column("expected", tr_later("Expected"), "estimate"),
    ]
    is_priced = _is_priced(sales)
    worth = sales["price"].fillna(0) if is_priced else 1

    def amount(units: pd.Series) -> str:
        total = float((units * worth).sum())
        return (
            formats.money(total, 0) if is_priced else tr_count("{count} unit", "{count} units", round(total))
        )

    def describe(item: Any) -> str:
        return tr(
            "{name}: sold {sold}, against {expected} expected",
            name=item.name,
            sold=formats.estimate(item.sold),
            expected=formats.estimate(item.expected),
        )

    if sales["expected"].isna().all():
        headline = tr(
            "You sold about {sold}. From the next import on, this is set against the forecast.",
            sold=amount(sales["sold"]),
        )
        return Finding(headline, sales[:0], columns, describe)
    gap = (sales["sold"] + sales["missed"] - sales["expected"]).abs()
    headline = tr(
        "You sold about {sold}, against {expected} expected.",
        sold=amount(sales["sold"]),
        expected=amount(sales["expected"]),
    )
    return Finding(headline, sales[gap > _SURPRISE * np.sqrt(sales["expected"] + 1)], columns, describe)


def _ran_out(items: pd.DataFrame) -> Iterator[Finding]:
    if items.empty:  # which is not said, since most tills would not show a sell-out
        return
    headline = tr_count("{count} item probably ran out.", "{count} items probably ran out.", len(items))
    columns = [
        Column("days", tr_later("Days sold out"), "quantity"),
        Column("missed", tr_later("Units missed"), "estimate"),
    ]
    if _is_priced(items):
        money = formats.money(items["margin"][items["price"].notna()].sum(), 0)
        cost = (
            tr("That cost about {money}, at an assumed margin.", money=money)
            if items["margin_assumed"].any()
            else tr("That cost about {money} in margin.", money=money)
        )
        headline = formats.sentences(headline, cost)
        columns.append(Column("margin", tr_later("Margin missed"), "money"))
    yield Finding(
        headline,
        items.assign(margin=items["margin"].where(items["price"].notna())),
        columns,
        lambda item: tr_count(
            "{name}: about {count} sale missed",
            "{name}: about {count} sales missed",
            round(item.missed),
            name=item.name,
        ),
    )


def _expiring(items: pd.DataFrame) -> Iterator[Finding]:
    if len(items):
        yield Finding(
            tr_count(
                "{count} item may expire before it sells.",
                "{count} items may expire before they sell.",
                len(items),
            ),
            items,
            [
                Column("stock", tr_later("In stock"), "estimate"),
                Column("expiring", tr_later("May expire"), "estimate"),
                Column("value", tr_later("Value"), "money"),
            ],
            lambda item: tr(
                "{name}: about {expiring} of {stock}",
                name=item.name,
                expiring=formats.estimate(item.expiring),
                stock=formats.estimate(item.stock),
            ),
        )


def _piling_up(items: pd.DataFrame) -> Iterator[Finding]:
    def describe(item: Any) -> str:
        stock = formats.estimate(item.stock)
        if not item.weeks < 52:
            return tr("{name}: about {stock} in stock, and hardly selling", name=item.name, stock=stock)
        return tr_count(
            "{name}: about {stock} in stock, enough for {count} week",
            "{name}: about {stock} in stock, enough for {count} weeks",
            round(item.weeks),
            name=item.name,
            stock=stock,
        )

    if len(items):
        yield Finding(
            tr_count("{count} item is piling up.", "{count} items are piling up.", len(items)),
            items,
            [
                Column("stock", tr_later("In stock"), "estimate"),
                Column("weeks", tr_later("Weeks of sales"), "estimate"),
                Column("value", tr_later("Value"), "money"),
            ],
            describe,
        )


def _own_quantities(items: pd.DataFrame) -> Iterator[Finding]:
    if items.empty:
        return
    gain, columns = (
        float(items["gain"].sum()),
        [
            Column("ordered", tr_later("You ordered"), "quantity"),
            Column("suggested", tr_later("Our figure"), "quantity"),
        ],
    )
    changed = tr_count("You changed {count} quantity.", "You changed {count} quantities.", len(items))
    money = formats.money(abs(gain), 0)
    if not _is_priced(items):
        verdict = tr(
            "Yours did better for {better}, and ours for {worse}.",
            better=(items["gain"] > 0).sum(),
            worse=(items["gain"] < 0).sum(),
        )
    elif abs(gain) < 1:
        verdict = tr("It made little difference.")
    else:
        verdict = (
            tr("That earned about {money} more than ours.", money=money)
            if gain > 0
            else tr("That earned about {money} less than ours.", money=money)
        )
        columns.append(Column("gain", tr_later("Yours earned more by"), "money", 110))
    yield Finding(
        formats.sentences(changed, verdict),
        items,
        columns,
        lambda item: tr(
            "{name}: you ordered {ordered}, and we said {ours}",
            name=item.name,
            ordered=formats.quantity(item.ordered),
            ours=formats.quantity(item.suggested),
        ),
    )


def _is_priced(items: pd.DataFrame) -> bool:
    return bool(items["price"].notna().mean() >= 0.9)
