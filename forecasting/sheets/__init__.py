"""Order sheets as plain values, and their Excel and CSV files."""

from forecasting.sheets.messages import (
    WAYS,
    file_stem,
    order_text,
    read_addresses,
    web_shop_table,
    write_draft,
)
from forecasting.sheets.model import Cell, Column, Sheet
from forecasting.sheets.placed_sheet import placed_sheet
from forecasting.sheets.shop_sheets import count_sheet, reasons_sheet, summary_sheet
from forecasting.sheets.supplier_sheet import NO_SUPPLIER, order_sheets
from forecasting.sheets.worksheet import fill_up_sheet
from forecasting.sheets.writing import (
    FOR_EXCEL,
    write_orders,
    write_products_template,
    write_sheets,
    write_stock_count,
    write_table,
)

__all__ = [
    "FOR_EXCEL",
    "NO_SUPPLIER",
    "WAYS",
    "Cell",
    "Column",
    "Sheet",
    "count_sheet",
    "file_stem",
    "fill_up_sheet",
    "order_sheets",
    "order_text",
    "placed_sheet",
    "read_addresses",
    "reasons_sheet",
    "summary_sheet",
    "web_shop_table",
    "write_draft",
    "write_orders",
    "write_products_template",
    "write_sheets",
    "write_stock_count",
    "write_table",
]
