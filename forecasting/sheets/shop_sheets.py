"""The sheets that stay in the shop: the summary, the reasons, the stock count and the products template."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.ordering import OrderPlan, top_ups
from forecasting.ordering.wording import counted, day_name, number
from forecasting.sheets.model import (
    Column,
    Sheet,
    banner_for,
    cells,
    known_facts,
    paper_for,
    text_column,
    total_row,
)
from forecasting.sheets.supplier_sheet import (
    NO_SUPPLIER,
    Suppliers,
    are_chosen,
    item_columns,
    sort_by,
    with_codes,
)
from forecasting.shop.notes import some_of
from forecasting.shop.records import Records

_TEMPLATE_COLUMNS = (
    "sku", "name", "supplier", "category", "price", "cost", "pack", "min_order", "lead_days",
    "order_every_days", "order_days", "shelf_life_days", "holding_cost", "salvage", "service_level",
    "min_display", "min_order_value", "do_not_order", "like", "barcode", "unit", "brand", "country", "weight",
)  # fmt: skip


def summary_sheet(plan: OrderPlan) -> Sheet:
    orders = plan.suppliers.assign(
        status=[
            _status(order.placed, order.next_order, order.due, order.lines)
            for order in plan.suppliers.itertuples()
        ],
        supplier=plan.suppliers["supplier"].replace("", NO_SUPPLIER),
        arrival=plan.suppliers["arrival"].where(plan.suppliers["lines"] > 0),
        gap=plan.suppliers["gap"].where(plan.suppliers["gap"] > 0),
    )
    columns = [
        *_store_column(plan),
        text_column("supplier", "Supplier", orders, widest=32),
        text_column("status", "When", orders),
        Column("arrival", "Delivery", "date", 14),
        Column("lines", "Lines", "quantity", 9),
        Column("units", "Units", "quantity", 11),
    ]
    if plan.lines["cost"].notna().any():
        columns.append(Column("value", "Value", "money", 14))
    if orders["gap"].notna().any():
        columns.append(Column("gap", "Short of minimum", "money", 13))
    sheet = _shop_sheet(plan, "Summary", "Summary of orders", orders, columns)
    totals = total_row(orders, columns, "Total", ["lines", "units", "value"])
    return replace(sheet, totals=totals, notes=[*_minimum_notes(plan), *_marked_note(plan), *plan.notes])


def reasons_sheet(plan: OrderPlan, suppliers: Suppliers | None = None) -> Sheet:
    """Why each line is as it is: those that need a look first, then all that are ordered or needed."""
    lines = plan.lines[are_chosen(plan.lines, suppliers)]
    telling = (lines["order"] > 0) | (lines["need"] > 0) | lines["look"] | lines["edit"].notna()
    lines = with_codes(sort_by(lines[telling], "name"))
    lines = lines.assign(first=-(lines["at_stake"] + 1) * lines["look"]).sort_values(
        ["first", "store", "supplier"], kind="stable"
    )
    lines["attention"] = lines["attention"].where(lines["look"], "")
    columns = [
        *_store_column(plan),
        *([text_column("supplier", "Supplier", lines, widest=22)] if (lines["supplier"] != "").any() else []),
        *item_columns(lines),
        Column("need", "Need", "quantity", 9),
        Column("order", "Order", "quantity", 9, bold=True),
        text_column("attention", "Needs a look", lines, widest=28),
        Column("reason", "Reason", "text", 72),
    ]
    return _shop_sheet(plan, "Reasons", "Why these quantities (not for the supplier)", lines, columns)


def count_sheet(plan: OrderPlan, suppliers: Suppliers | None = None) -> Sheet:
    """Every item whose stock matters, with a blank for the count. Filled in, it imports as a stock list.

    It does not show the stock that we expect, because a count that knows the answer tends to find it.
    """
    lines = plan.lines[
        are_chosen(plan.lines, suppliers) & ~plan.lines["one_day"] & ~plan.lines["do_not_order"]
    ]
    lines = sort_by(lines, "store", "category", "name")
    columns = [
        *_store_column(plan),
        *([text_column("category", "Category", lines, widest=24)] if (lines["category"] != "").any() else []),
        *([text_column("sku", "SKU", lines, widest=24)] if (lines["sku"] != lines["name"]).any() else []),
        text_column("name", "Name", lines),
        Column("count", "Stock", "blank", 12),
    ]
    title = "Stock count in single units, not packs"
    # A date would be read back as the day of the count.
    return replace(_shop_sheet(plan, "Stock count", title, lines, columns), facts=())


def products_sheet(records: Records) -> Sheet:
    """Each product's own figures, under the names that the importer knows. Inherited terms stay empty."""
    products = records.products.sort_values(["supplier", "category", "name"])
    columns = [
        text_column(name, name, products)
        if tables.PRODUCTS[name] == tables.TEXT
        else Column(name, name, "quantity", len(name) + 3)
        for name in _TEMPLATE_COLUMNS
    ]
    return Sheet(
        "Products",
        "",
        columns,
        cells(products, columns),
        banner=banner_for(records.settings),
        paper=paper_for(records.settings),
    )


def _shop_sheet(plan: OrderPlan, name: str, title: str, table: pd.DataFrame, columns: list[Column]) -> Sheet:
    return Sheet(
        name,
        title,
        columns,
        cells(table, columns),
        facts=known_facts({"Shop": plan.settings.shop_name, "Order date": plan.order_date}),
        banner=banner_for(plan.settings),
        paper=paper_for(plan.settings),
    )


def _store_column(plan: OrderPlan) -> list[Column]:
    return [text_column("store", "Store", plan.suppliers, widest=20)] if plan.has_several_stores else []


def _status(placed: pd.Timestamp, next_order: pd.Timestamp, due: bool, lines: int) -> str:
    if pd.notna(placed) and not due:
        return f"Placed {day_name(placed)}" + (", more needed" if lines else "")
    if not lines:
        return "Nothing needed"
    return "Order today" if due else f"Order {day_name(next_order)}"


def _minimum_notes(plan: OrderPlan) -> list[str]:
    notes = []
    for order in plan.suppliers[plan.suppliers["gap"] > 0].itertuples():
        extras = top_ups(plan, order.store, order.supplier)
        best = some_of([f"{number(extra.extra)} × {extra.name}" for extra in extras.itertuples()], shown=6)
        if np.round(extras["value"].sum(), 2) >= order.gap:
            advice = f"To reach it, add {best}."
        else:
            advice = "Enough to reach it would not sell soon, so it may be better to wait."
        where = f" for {order.store}" if order.store else ""
        notes.append(
            f"{order.supplier or NO_SUPPLIER}{where} is {order.gap:.2f} short of the minimum order of "
            f"{order.min_order_value:.2f}. {advice}"
        )
    return notes


def _marked_note(plan: OrderPlan) -> list[str]:
    marked = plan.lines[plan.lines["look"]].sort_values("at_stake", ascending=False)
    names = [f"{line.name} ({line.attention.lower()})" for line in marked.itertuples()]
    return [f"{counted(len(names), 'line')} to look at: {some_of(names, shown=3)}."] if names else []
