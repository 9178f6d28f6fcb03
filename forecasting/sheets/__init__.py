"""Order sheets as plain values, and their Excel and CSV files."""

from forecasting.sheets.model import Cell, Column, Sheet
from forecasting.sheets.placed_sheet import placed_sheet
from forecasting.sheets.shop_sheets import count_sheet, reasons_sheet, summary_sheet
from forecasting.sheets.supplier_sheet import NO_SUPPLIER, order_sheets
from forecasting.sheets.writing import (
    write_orders,
    write_products_template,
    write_sheets,
    write_stock_count,
    write_table,
)

__all__ = [
    "NO_SUPPLIER",
    "Cell",
    "Column",
    "Sheet",
    "count_sheet",
    "order_sheets",
    "placed_sheet",
    "reasons_sheet",
    "summary_sheet",
    "write_orders",
    "write_products_template",
    "write_sheets",
    "write_stock_count",
    "write_table",
]
