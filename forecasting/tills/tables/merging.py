"""Several sheets of a workbook as one reading."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from forecasting import tables
from forecasting.i18n import tr
from forecasting.tills.layout.sheet_choice import which_sheet
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.limits import check_shop_size
from forecasting.tills.questions import Choice
from forecasting.tills.reading import KINDS, SHEETS_ARE_STORES, LeftOut, Reading

_TABLES = (
    "sales",
    "covered",
    "store_days",
    "stock",
    "on_order",
    "plan",
    "offers",
    "supplier_lines",
    "recipes",
)


def merge_sheets(layouts: Sequence[SheetLayout], readings: Sequence[Reading]) -> Reading:
    """All the sheets as one reading. Asks if two of them give figures for the same thing."""
    if len(readings) == 1:
        return readings[0]
    merged = {name: pd.concat([getattr(r, name) for r in readings], ignore_index=True) for name in _TABLES}
    if _overlap(readings) or merged["stock"].duplicated(["store", "sku"]).any():
        cause = tr("Several of its sheets give figures for the same items.")
        raise which_sheet(cause, layouts, Choice(SHEETS_ARE_STORES, tr("All of them: each sheet is a store")))
    merged["offers"] = merged["offers"].drop_duplicates(["sku", "supplier"], ignore_index=True)
    merged["covered"] = merged["covered"].drop_duplicates(ignore_index=True)
    merged["store_days"] = merged["store_days"].drop_duplicates(["store", "date"], ignore_index=True)
    products = pd.concat([reading.products for reading in readings], ignore_index=True).replace("", None)
    first_supplier = products.groupby("sku")["supplier"].transform("first")
    is_another = products["supplier"].notna() & (products["supplier"] != first_supplier)
    products.loc[is_another, [name for name in tables.OFFERS if name in products and name != "sku"]] = None
    merged["products"] = tables.conform(
        products.groupby("sku", as_index=False, sort=False).last(), tables.PRODUCTS
    )
    check_shop_size(len(merged["products"]), merged["covered"]["store"].nunique())
    parts = [part for reading in readings for part in reading.left_out]
    left_out = tuple(
        LeftOut(
            reason,
            sum(p.rows for p in parts if p.reason == reason),
            sum(p.units for p in parts if p.reason == reason),
        )
        for reason in dict.fromkeys(part.reason for part in parts)
    )
    main = min(readings, key=lambda reading: list(KINDS).index(reading.kind))
    notes = tuple(dict.fromkeys(note for reading in readings for note in reading.notes))
    return replace(main, **merged, left_out=left_out, notes=notes, lone_day=False)


def _overlap(readings: Sequence[Reading]) -> bool:
    spans = [
        reading.sales.assign(end=reading.sales["date"] + pd.to_timedelta(reading.sales["days"], unit="D"))
        .groupby(["store", "sku"])
        .agg(start=("date", "min"), end=("end", "max"))
        for reading in readings
    ]
    both = pd.concat(spans).sort_values("start")
    return bool((both["start"] < both.groupby(level=[0, 1])["end"].shift()).any())
