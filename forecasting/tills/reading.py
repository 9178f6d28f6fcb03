"""What the importer is told about a file, and what it understood."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, partial
from typing import Any, Literal

import pandas as pd

from forecasting import tables
from forecasting.i18n import tr_later

Kind = Literal[
    "sales", "stock", "products", "price_list", "delivery", "plan", "on_order", "weather", "recipes"
]
SUPPLIER_KINDS = ("price_list", "delivery")

SHEETS_ARE_STORES = "*"

KINDS: Mapping[Kind, str] = {
    "sales": tr_later("Sales"),
    "stock": tr_later("Stock list"),
    "products": tr_later("Product list"),
    "price_list": tr_later("Supplier's price list"),
    "delivery": tr_later("Delivery or purchases"),
    "plan": tr_later("Planned prices and promotions"),
    "on_order": tr_later("Goods on order"),
    "weather": tr_later("Temperatures"),
    "recipes": tr_later("Recipes"),
}


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. None means: work it out, or ask."""

    kind: Kind | None = None
    period: tuple[date, date] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    store: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # header -> role, or "" to ignore it
    stray_dates: Literal["drop", "keep"] | None = None
    sheet: str | None = None  # a sheet's name, or SHEETS_ARE_STORES
    span: Literal["day", "week", "week-ending"] | None = None  # what a file's one date stands for
    supplier: str | None = None

    def answer(self, setting: str, value: Any) -> "ReadOptions":
        """These options with one more answer. Cells choices add to the earlier ones."""
        if setting == "columns":
            value = {**self.columns, **value}
        return replace(self, **{setting: value})

    def for_next_file(self) -> "ReadOptions":
        """The answers that also hold for the next file of the same layout."""
        return replace(self, period=None, stray_dates=None, sheet=None, store=None, supplier=None)


NO_ANSWERS = ReadOptions()


@dataclass(frozen=True)
class LeftOut:
    reason: str
    rows: int
    units: float


@dataclass(frozen=True)
class Summary:
    """`units` are those sold, in stock, delivered or on order, by the kind of file."""

    first: date | None
    last: date | None
    stores: int
    items: int
    units: float


@dataclass(frozen=True)
class Preview:
    """The top of a file's table, and the role of each column ("" for one that is not used)."""

    file_name: str
    headers: tuple[str, ...]
    roles: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    fingerprint: str  # the same for every file of this layout, whatever its dates
    offered: tuple[tuple[str, ...], ...] = ()  # for each column, the roles worth offering, best guess first


def _empty(columns: tables.Columns) -> Callable[[], pd.DataFrame]:
    """Copying an empty table is far quicker than building one, and every sheet needs several."""
    built = cache(partial(tables.empty, columns))
    return lambda: built().copy()


@dataclass(frozen=True)
class Reading:
    """One file's contents, as the tables of `forecasting.tables`. A file may fill several of them."""

    file_name: str
    kind: Kind
    sales: pd.DataFrame = field(default_factory=_empty(tables.SALES))
    covered: pd.DataFrame = field(default_factory=_empty(tables.COVERED))
    store_days: pd.DataFrame = field(default_factory=_empty(tables.STORE_DAYS))
    # A row for every sku in the other tables but `supplier_lines`, with whatever the file says about it.
    products: pd.DataFrame = field(default_factory=_empty(tables.PRODUCTS))
    stock: pd.DataFrame = field(default_factory=_empty(tables.STOCK))
    on_order: pd.DataFrame = field(default_factory=_empty(tables.ON_ORDER))
    plan: pd.DataFrame = field(default_factory=_empty(tables.PLAN))
    left_out: tuple[LeftOut, ...] = ()
    notes: tuple[str, ...] = ()
    fingerprint: str = ""
    lone_day: bool = False  # totals with one date, taken for a day's; see `settle_weeks`
    unmatched: tuple[str, ...] = ()  # skus that `match_items` did not find in the shop
    offers: pd.DataFrame = field(default_factory=_empty(tables.OFFERS))
    supplier_lines: pd.DataFrame = field(default_factory=_empty(tables.SUPPLIER_LINES))
    recipes: pd.DataFrame = field(default_factory=_empty(tables.RECIPES))

    @property
    def summary(self) -> Summary:
        lines = self.supplier_lines
        table, amount, dates = {
            **dict.fromkeys(SUPPLIER_KINDS, (lines, lines["delivered"], lines["date"])),
            "sales": (
                self.sales,
                self.sales["units"],
                pd.concat([self.covered["first"], self.covered["last"]]),
            ),
            "on_order": (self.on_order, self.on_order["units"], self.on_order["due"]),
            "plan": (self.plan, pd.Series(), self.plan["date"]),
            "weather": (self.store_days, pd.Series(), self.store_days["date"]),
        }.get(self.kind, (self.stock, self.stock["stock"].clip(lower=0), self.stock["date"]))
        dates = dates.dropna()
        first, last = (dates.min().date(), dates.max().date()) if len(dates) else (None, None)
        items = len(self.products) or supplier_keys(lines).nunique()
        return Summary(first, last, table["store"].nunique(), items, float(amount.sum()))


def supplier_keys(lines: pd.DataFrame) -> pd.Series:
    """What tells the items of `tables.SUPPLIER_LINES` apart: their code, or else barcode, or else name."""
    codes, barcodes = lines["supplier_code"], lines["barcode"]
    return codes.where(codes != "", barcodes.where(barcodes != "", lines["name"]))
