"""What the manager should know about the merged imports."""

from collections.abc import Iterable

import pandas as pd

from forecasting.shop.spans import count_days, find_gaps, join_spans

_SHOWN = 4
_LISTS = {
    "stock": "stock list",
    "products": "product list",
    "on_order": "list of goods on order",
    "plan": "plan",
}

SHARED_OUT = (
    "Some totals partly overlap other imports. Nothing counts twice, "
    "but what remained of those totals had to be shared out by the number of days."
)


def some_of(names: Iterable[str], shown: int = _SHOWN) -> str:
    names = list(names)
    more = f" and {len(names) - shown:,} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + more


def labels_of(products: pd.DataFrame) -> pd.Series:
    return products["name"].where(products["name"] != "", products["sku"])


def describe_spans(spans: pd.DataFrame) -> str:
    """The latest first, each once however many stores it holds for."""
    spans = spans[["first", "last"]].drop_duplicates().sort_values("first", ascending=False)
    ends = (dict.fromkeys(span) for span in spans.itertuples(index=False))
    return some_of(" to ".join(f"{day.day} {day:%b %Y}" for day in days) for days in ends)


def gap_notes(covered: pd.DataFrame) -> list[str]:
    gaps = find_gaps(covered)
    if gaps.empty:
        return []
    where = f" ({some_of(gaps['store'].unique())})" if covered["store"].nunique() > 1 else ""
    return [
        f"No sales were imported for {describe_spans(gaps)}{where}. Those days count as unknown, not as zero."
    ]


def overlap_notes(covered: pd.DataFrame) -> list[str]:
    if count_days(covered).sum() == count_days(join_spans(covered)).sum():
        return []
    return [
        "Some days are in more than one file. They count once, and the file given last has the last word."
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
    for kind, title in _LISTS.items():
        names = labels[unsold["sku"].isin(named.loc[named["kind"] == kind, "sku"].unique())]
        if len(names):
            items = (
                f"1 item in the {title} matches"
                if len(names) == 1
                else f"{len(names):,} items in the {title} match"
            )
            notes.append(f"{items} nothing in the sales by code, barcode or name: {some_of(names)}.")
    return notes
