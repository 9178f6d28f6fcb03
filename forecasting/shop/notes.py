"""What the manager should know about the merged imports."""

from collections.abc import Iterable

import pandas as pd

from forecasting.i18n import tr, tr_count, tr_later
from forecasting.i18n.formats import plain_date
from forecasting.shop.spans import count_days, find_gaps, join_spans
from forecasting.tills import KINDS, Kind, questions

_SHOWN = 4
_LISTS: tuple[Kind, ...] = ("stock", "products", "on_order", "plan")

SHARED_OUT = tr_later(
    "Some totals partly overlap other imports. Nothing counts twice, "
    "but what remained of those totals had to be shared out by the number of days."
)


def some_of(names: Iterable[str], shown: int = _SHOWN) -> str:
    return questions.some_of(list(names), shown)


def labels_of(products: pd.DataFrame) -> pd.Series:
    return products["name"].where(products["name"] != "", products["sku"])


def describe_spans(spans: pd.DataFrame) -> str:
    """The latest first, each once however many stores it holds for."""
    spans = spans[["first", "last"]].drop_duplicates().sort_values("first", ascending=False)
    ends = (map(plain_date, span) for span in spans.itertuples(index=False))
    return some_of(
        first if first == last else tr("{first} to {last}", first=first, last=last) for first, last in ends
    )


def gap_notes(covered: pd.DataFrame, sales: pd.DataFrame) -> list[str]:
    gaps = find_gaps(covered, sales)
    if gaps.empty:
        return []
    where = f" ({some_of(gaps['store'].unique())})" if covered["store"].nunique() > 1 else ""
    days = describe_spans(gaps) + where
    return [tr("No sales were imported for {days}. Those days count as unknown, not as zero.", days=days)]


def overlap_notes(covered: pd.DataFrame) -> list[str]:
    if count_days(covered).sum() == count_days(join_spans(covered)).sum():
        return []
    return [
        tr("Some days are in more than one file. They count once, and the file given last has the last word.")
    ]


def unmatched_notes(named: pd.DataFrame, products: pd.DataFrame) -> list[str]:
    """`named` has the `sku` of each item of each import, and that import's `kind`."""
    sold = named.loc[named["kind"] == "sales", "sku"].unique()
    if not len(sold):
        return []
    borrows = (products["like"] != "") | (products["replaces"] != "")
    is_ingredient = products["sku"].isin(named.loc[named["kind"] == "recipes", "sku"].unique())
    unsold = products[~products["sku"].isin(sold) & ~borrows & ~is_ingredient]
    labels = labels_of(unsold)
    notes = []
    for kind in _LISTS:
        names = labels[unsold["sku"].isin(named.loc[named["kind"] == kind, "sku"].unique())]
        if len(names):
            said = tr_count(
                "{kind}: {count} item matches nothing in the sales by code, barcode or name: {names}.",
                "{kind}: {count} items match nothing in the sales by code, barcode or name: {names}.",
                len(names),
                kind=tr(KINDS[kind]),
                names=some_of(names),
            )
            notes.append(said)
    return notes
