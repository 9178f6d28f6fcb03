"""The flat table that `shelfcast read` and `shelfcast export` print."""

import pandas as pd

from forecasting.tills.reading import SUPPLIER_KINDS, Reading, supplier_keys

COLUMNS = ["date", "days", "store", "sku", "name", "units", "price", "stock"]
BUYING_COLUMNS = ["cost", "pack", "supplier_code", "delivered"]


def read_table(reading: Reading) -> pd.DataFrame:
    """One sorted row per item and period. A stock or product list leaves `days` and `units` empty."""
    if reading.kind in SUPPLIER_KINDS:
        return _tidy(reading.supplier_lines.assign(sku=supplier_keys(reading.supplier_lines)))
    if reading.kind == "sales":
        rows = reading.sales
    elif reading.kind == "plan":
        rows = reading.plan
    elif reading.kind == "on_order":
        rows = reading.on_order.rename(columns={"due": "date"})
    else:
        rows = reading.products[["sku", "price"]].merge(reading.stock, on="sku", how="left")
    items = reading.products.set_index("sku")[["name", "cost", "pack", "supplier_code"]]
    return _tidy(rows.join(items, on="sku"))


def _tidy(rows: pd.DataFrame) -> pd.DataFrame:
    texts = dict.fromkeys(("store", "name", "supplier_code"), "str")
    rows = rows.reindex(columns=COLUMNS + BUYING_COLUMNS).astype(
        {"date": "datetime64[s]", "days": "Int64"} | texts
    )
    return rows.fillna(dict.fromkeys(texts, "")).sort_values(["date", "store", "sku"], ignore_index=True)
