"""The flat table that `shelfcast read` and `shelfcast export` print."""

import pandas as pd

from forecasting.tills.reading import Reading

COLUMNS = ["date", "days", "store", "sku", "name", "units", "price", "stock"]


def read_table(reading: Reading) -> pd.DataFrame:
    """One sorted row per item and period. A stock or product list leaves `days` and `units` empty."""
    if reading.kind == "sales":
        rows = reading.sales
    elif reading.kind == "plan":
        rows = reading.plan
    elif reading.kind == "on_order":
        rows = reading.on_order.rename(columns={"due": "date"})
    else:
        rows = reading.products[["sku", "price"]].merge(reading.stock, on="sku", how="left")
    names = reading.products.set_index("sku")["name"]
    rows = rows.assign(name=rows["sku"].map(names)).reindex(columns=COLUMNS)
    rows = rows.astype({"date": "datetime64[s]", "days": "Int64", "store": "str", "name": "str"})
    return rows.fillna({"store": "", "name": ""}).sort_values(["date", "store", "sku"], ignore_index=True)
