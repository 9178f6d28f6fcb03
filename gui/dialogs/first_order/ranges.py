"""The parts of the range that are asked about: categories, suppliers or best sellers, the largest first."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from forecasting.i18n import tr
from forecasting.ordering import resolve_terms
from forecasting.shop import Records
from gui.state import edits
from gui.state.edits import Edit

Scope = Literal["shop", "supplier", "category", "item"]
_RECENT_DAYS = 56
_MOST_PARTS = 40  # the smaller ones follow the answer for the rest of the shop


@dataclass(frozen=True)
class Part:
    scope: Scope
    key: str
    title: str
    items: pd.DataFrame  # its rows of `ranked_items`

    def shared(self, term: str) -> str | float | None:
        """The value that the manager or a file gave to all of its items, if they agree."""
        if (self.items.get(f"{term}_from", pd.Series()) == "default").any():
            return None
        values = self.items[term].unique()
        return values[0] if len(values) == 1 and pd.notna(values[0]) and values[0] != "" else None

    def set_terms(self, terms: dict[str, str | float | None]) -> Edit:
        values = {self.key: terms}
        return edits.set_products(values) if self.scope == "item" else edits.set_terms(self.scope, values)


def ranked_items(records: Records) -> pd.DataFrame:
    """Every product's terms, with its recent sales as `sold`, the best sellers first."""
    sales = records.sales
    recent = sales[sales["date"] > sales["date"].max() - pd.Timedelta(days=_RECENT_DAYS)]
    items = resolve_terms(records, records.products["sku"])
    items["sold"] = items["sku"].map(recent.groupby("sku")["units"].sum()).fillna(0)
    items["name"] = items["name"].where(items["name"] != "", items["sku"])
    return items.sort_values("sold", ascending=False, kind="stable")


def supply_parts(items: pd.DataFrame) -> list[Part]:
    """All items with no supplier, then their categories, then the suppliers that are known."""
    known, unsupplied = _parts(items, "supplier"), items[items["supplier"] == ""]
    if unsupplied.empty:
        return known
    categories = _parts(unsupplied, "category")
    rest = Part("shop", "", tr("Items with no supplier") if known else tr("The whole shop"), unsupplied)
    return [rest, *(categories if len(categories) > 1 else []), *known]


def keeping_parts(items: pd.DataFrame) -> list[Part]:
    """The categories, or with none the best sellers, beneath one answer for the whole shop."""
    parts = _parts(items, "category")
    if len(parts) < 2:
        best = items[items["sold"] > 0].head(_MOST_PARTS)
        parts = [
            Part("item", sku, name, best[best["sku"] == sku])
            for sku, name in zip(best["sku"], best["name"], strict=True)
        ]
    return [Part("shop", "", tr("The whole shop"), items), *parts]


def _parts(items: pd.DataFrame, scope: Scope) -> list[Part]:
    sold = items[items[scope] != ""].groupby(scope)["sold"].sum().nlargest(_MOST_PARTS)
    return [Part(scope, name, name, items[items[scope] == name]) for name in sold.index]
