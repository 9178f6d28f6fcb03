"""Reading a file from start to finish."""

from pathlib import Path

import pandas as pd

from forecasting import tables
from forecasting.errors import InputError
from forecasting.progress import SILENT, Progress
from forecasting.tills.reading import NO_ANSWERS, Preview, Reading, ReadOptions

ROLES = {n: n.capitalize() for n in [*tables.SALES, *tables.PRODUCTS, "due", "temperature", "receipts"]}


class TillFile:
    """A file that is parsed once, however often it is previewed and read."""

    def __init__(self, path: Path) -> None:
        self.path = Path(path)

    def preview(self, options: ReadOptions = NO_ANSWERS, progress: Progress = SILENT) -> Preview:
        top = pd.read_csv(self.path, dtype=str, nrows=20, keep_default_na=False)
        roles = tuple(name if name in ROLES else "" for name in top)
        return Preview(self.path.name, tuple(top), roles, tuple(map(tuple, top.to_numpy())), "|".join(top))

    def read(self, options: ReadOptions = NO_ANSWERS, progress: Progress = SILENT) -> Reading:
        try:
            rows = pd.read_csv(self.path, dtype={"sku": str, "store": str})
        except (OSError, ValueError) as error:
            raise InputError(self.path.name, "It cannot be read.", "Export it again.") from error
        guesses = {
            "due": "on_order",
            "units": "sales",
            "stock": "stock",
            "temperature": "weather",
            "date": "plan",
        }
        kind = options.kind or next((k for column, k in guesses.items() if column in rows), "products")
        rows["store"] = rows.get("store", options.store or "")
        if kind == "weather":
            return Reading(self.path.name, kind, store_days=tables.conform(rows, tables.STORE_DAYS))
        if "sku" not in rows:
            raise InputError(self.path.name, "It has no item column.", "Export sales by item.")
        parts = {"products": tables.conform(rows.groupby("sku", as_index=False).last(), tables.PRODUCTS)}
        if kind == "sales":
            rows["date"] = pd.to_datetime(rows["date"])
            steps = rows["date"].drop_duplicates().sort_values().diff().dt.days.dropna()
            rows["days"] = days = 7 if len(steps) and (steps % 7 == 0).all() else 1
            span = {"first": rows["date"].min(), "last": rows["date"].max() + pd.Timedelta(days=days - 1)}
            parts["covered"] = tables.conform(
                pd.DataFrame({"store": rows["store"].unique(), **span}), tables.COVERED
            )
        if kind != "products":
            parts[kind] = tables.conform(rows, getattr(tables, kind.upper()))
        return Reading(self.path.name, kind, **parts)


def read_file(path: Path, options: ReadOptions = NO_ANSWERS, progress: Progress = SILENT) -> Reading:
    return TillFile(path).read(options, progress)


def preview_file(path: Path, options: ReadOptions = NO_ANSWERS) -> Preview:
    return TillFile(path).preview(options)
