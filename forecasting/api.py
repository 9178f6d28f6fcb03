"""Shelfcast as a library. These names are public and stay; every other module is internal.

Each table has the columns of the command of the same name. Bad input raises InputError.
"""

from collections.abc import Iterable, Sequence
from datetime import date
from os import PathLike
from pathlib import Path

import pandas as pd

from forecasting import workflow
from forecasting.errors import InputError
from forecasting.ordering import CSV_COLUMNS
from forecasting.shop import Records, Settings, combine
from forecasting.tills import ReadOptions, read_file, read_table

__all__ = ["InputError", "forecast", "order", "read"]

File = str | PathLike[str]


def read(file: File, *, period: tuple[date, date] | None = None) -> pd.DataFrame:
    """What the importer understood. `attrs["notes"]` says what it left out."""
    reading = read_file(Path(file), ReadOptions(period=period))
    return _with_notes(read_table(reading), workflow.remarks_on(reading))


def forecast(
    files: File | Iterable[File],
    *,
    horizon: int | None = None,
    quantiles: Sequence[float] = (),
    country: str = "",
    model: str = "auto",
) -> pd.DataFrame:
    """`files` are till exports and any lists to go with them. `attrs["notes"]` has the warnings."""
    if (horizon is not None and horizon < 1) or not all(0 < level < 1 for level in quantiles):
        raise ValueError("the horizon must be at least 1, and each quantile between 0 and 1")
    records, remarks = _records(files, Settings(country=country, model=model))
    forecast = workflow.forecast_periods(records, horizon)
    return _with_notes(workflow.forecast_table(records, forecast, quantiles), [*remarks, *forecast.notes])


def order(
    files: File | Iterable[File], *, on: date | None = None, country: str = "", model: str = "auto"
) -> pd.DataFrame:
    """The order to place `on` that day; by default, the day after the sales end."""
    records, remarks = _records(files, Settings(country=country, model=model))
    forecast = workflow.forecast_for_order(records, on, least_days=0)
    plan = workflow.order_from(records, forecast, on)
    return _with_notes(plan.lines[CSV_COLUMNS], [*remarks, *forecast.notes, *plan.notes])


def _records(files: File | Iterable[File], settings: Settings) -> tuple[Records, list[str]]:
    paths = [files] if isinstance(files, str | PathLike) else files
    readings = [read_file(path) for path in workflow.files_in(map(Path, paths))]
    records = combine(readings, settings)
    return records, [*(remark for each in readings for remark in workflow.remarks_on(each)), *records.notes]


def _with_notes(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    table.attrs["notes"] = notes
    return table
