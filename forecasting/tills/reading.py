"""What the importer is told about a file, and what it understood."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

import pandas as pd

from forecasting import tables

Kind = Literal["sales", "stock", "products", "plan", "on_order", "weather"]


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


@dataclass(frozen=True)
class LeftOut:
    reason: str
    rows: int
    units: float


@dataclass(frozen=True)
class Reading:
    """One file's contents, as the tables of `forecasting.tables`. A file may fill several of them."""

    file_name: str
    kind: Kind
    sales: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.SALES))
    covered: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.COVERED))
    store_days: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.STORE_DAYS))
    # A row for every sku in the other tables, with whatever the file says about it.
    products: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.PRODUCTS))
    stock: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.STOCK))
    on_order: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.ON_ORDER))
    plan: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.PLAN))
    left_out: tuple[LeftOut, ...] = ()
    notes: tuple[str, ...] = ()
