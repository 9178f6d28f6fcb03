"""Saving orders, templates and tables. A file is replaced whole or not at all."""

from collections.abc import Sequence
from pathlib import Path
from typing import TextIO

import pandas as pd

from forecasting.errors import InputError
from forecasting.files import atomic_write
from forecasting.i18n import tr
from forecasting.ordering import CSV_COLUMNS, OrderPlan
from forecasting.sheets.model import Column, Kind, Sheet, cells
from forecasting.sheets.plain_text import csv_chunks
from forecasting.sheets.shop_sheets import count_sheet, products_sheet, reasons_sheet, summary_sheet
from forecasting.sheets.supplier_sheet import Suppliers, are_chosen, order_sheets
from forecasting.sheets.worksheet import fill_up_sheet
from forecasting.shop.records import Records

FOR_EXCEL = "utf-8-sig"  # without the mark at its start, Excel reads a CSV in the PC's own code page
_MOST_EXCEL_ROWS = 1_048_000
_NOT_WRITTEN = (".xls", ".xlsm", ".xlsb", ".ods", ".pdf", ".doc", ".docx", ".shelfcast")
_FURTHER_COLUMNS = [
    "pack", "packs", "cost", "value", "fill_up", "arrival", "cover_until", "by_day", "attention",
    "supplier_code",
]  # fmt: skip
_SUPPLIER_COLUMNS = [
    "store", "supplier", "sku", "name", "order", "pack", "packs", "cost", "value", "arrival", "by_day",
    "supplier_code",
]  # fmt: skip


def write_orders(
    plan: OrderPlan, target: Path | TextIO, suppliers: Suppliers | None = None, encoding: str = "utf-8"
) -> None:
    """The shop's own copy, or with `suppliers`, a file to send that holds only what is ordered from them.

    The shop's workbook has the summary, each supplier's order, the reasons, the stock count and, if any
    stock is unsure, the worksheet. Its CSV has a row for each active item.
    """
    if isinstance(target, Path) and _is_workbook(target):
        sheets = order_sheets(plan, suppliers)
        if suppliers is None:
            fill_up = [sheet for sheet in [fill_up_sheet(plan)] if sheet.rows]
            sheets = [summary_sheet(plan), *sheets, reasons_sheet(plan), count_sheet(plan), *fill_up]
        if not sheets:
            raise InputError(
                target.name, tr("There is nothing to order from this supplier."), tr("Choose another.")
            )
        write_sheets(sheets, target)
    elif suppliers is None:
        write_table(plan.lines[[*CSV_COLUMNS, *_FURTHER_COLUMNS]], target, encoding)
    else:
        write_table(
            plan.lines.loc[are_chosen(plan.lines, suppliers) & (plan.lines["order"] > 0), _SUPPLIER_COLUMNS],
            target,
            encoding,
        )


def write_stock_count(plan: OrderPlan, path: Path, suppliers: Suppliers | None = None) -> None:
    _write_form(count_sheet(plan, suppliers), path)


def write_products_template(records: Records, path: Path) -> None:
    _write_form(products_sheet(records), path)


def write_table(table: pd.DataFrame, target: Path | TextIO, encoding: str = "utf-8") -> None:
    """A workbook if the name ends in .xlsx, otherwise CSV."""
    if not isinstance(target, Path):
        target.writelines(csv_chunks(table))
    elif _is_workbook(target):
        _check_fits(len(table), target)
        table = table.rename(columns=str)
        columns = [_table_column(name, table[name]) for name in table.columns]
        write_sheets([Sheet(target.stem, "", columns, cells(table, columns))], target)
    else:
        with (
            atomic_write(target) as temporary,
            temporary.open("w", encoding=encoding, errors="replace", newline="") as file,
        ):
            file.writelines(csv_chunks(table))


def write_sheets(sheets: Sequence[Sheet], path: Path) -> None:
    from forecasting.sheets.excel import save_workbook  # openpyxl is slow to load

    _check_fits(max(len(sheet.rows) for sheet in sheets), path)
    with atomic_write(path) as temporary:
        save_workbook(sheets, temporary)


def _write_form(sheet: Sheet, path: Path) -> None:
    if _is_workbook(path):
        write_sheets([sheet], path)
    else:
        write_table(
            pd.DataFrame(sheet.rows, columns=[column.title for column in sheet.columns]), path, FOR_EXCEL
        )


def _is_workbook(path: Path) -> bool:
    if path.suffix.lower() in _NOT_WRITTEN:
        raise InputError(
            path.name,
            tr("Results cannot be saved as {suffix} here.", suffix=path.suffix),
            tr("End the name with .xlsx or .csv."),
        )
    return path.suffix.lower() == ".xlsx"


def _check_fits(rows: int, path: Path) -> None:
    if rows > _MOST_EXCEL_ROWS:
        raise InputError(path.name, tr("It has more rows than an Excel sheet holds."), tr("Save it as .csv."))


def _table_column(name: str, values: pd.Series) -> Column:
    kind: Kind = "date" if values.dtype.kind == "M" else "quantity" if values.dtype.kind in "fiub" else "text"
    longest = max((len(str(value)) for value in values.head(1000)), default=0) if kind == "text" else 10
    return Column(name, name, kind, min(max(longest, len(name)) + 3, 80))
