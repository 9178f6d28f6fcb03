"""The sheets that stay in the shop: the summary, the reasons, the stock count and the products template."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.i18n import tr, tr_count, tr_in
from forecasting.i18n.formats import day_name, fixed, number
from forecasting.ordering import OrderPlan, top_ups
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
    sort_by,
)
from forecasting.shop.notes import some_of
from forecasting.shop.records import Records

_TEMPLATE_COLUMNS = (
    "sku", "name", "supplier", "category", "price", "cost", "pack", "min_order", "lead_days",
    "order_every_days", "order_days", "shelf_life_days", "holding_cost", "salvage", "service_level",
    "min_display", "min_order_value", "do_not_order", "like", "barcode", "unit", "brand", "country", "weight",
    "supplier_code", "delivery_days", "tax_rate", "replaces",
)  # fmt: skip


def summary_sheet(plan: OrderPlan) -> Sheet:
    orders = plan.suppliers.assign(
        status=[
            _status(order.placed, order.next_order, order.due, order.lines)
            for order in plan.suppliers.itertuples()
        ],
        supplier=plan.suppliers["supplier"].replace("", tr(NO_SUPPLIER)),
        arrival=plan.suppliers["arrival"].where(plan.suppliers["lines"] > 0),
        gap=plan.suppliers["gap"].where(plan.suppliers["gap"] > 0),
    )
    columns = [
        *store_column(plan),
        text_column("supplier", tr("Supplier"), orders, widest=32),
        text_column("status", tr("When"), orders),
        Column("arrival", tr("Delivery"), "date", 14),
        Column("lines", tr("Lines"), "quantity", 9),
        Column("units", tr("Units"), "quantity", 11),
    ]
    if plan.lines["cost"].notna().any():
        columns.append(Column("value", tr("Value"), "money", 14))
    if orders["gap"].notna().any():
        columns.append(Column("gap", tr("Short of minimum"), "money", 13))
    sheet = shop_sheet(plan, tr("Summary"), tr("Summary of orders"), orders, columns)
    totals = total_row(orders, columns, tr("Total"), ["lines", "units", "value"])
    unpriced = int(orders["unpriced"].sum()) * plan.lines["cost"].notna().any()
    left_out = [
        tr_count(
            "The values leave out {count} line with no cost.",
            "The values leave out {count} lines with no cost.",
            unpriced,
        )
    ] * bool(unpriced)
    return replace(
        sheet, totals=totals, notes=[*left_out, *_minimum_notes(plan), *_marked_note(plan), *plan.notes]
    )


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
        *store_column(plan),
        *supplier_column(lines),
        *item_columns(lines),
        Column("need", tr("Need"), "quantity", 9),
        Column("order", tr_in("quantity", "Order"), "quantity", 9, bold=True),
        text_column("attention", tr("Needs a look"), lines, widest=28),
        Column("reason", tr("Reason"), "text", 72),
    ]
    return shop_sheet(plan, tr("Reasons"), tr("Why these quantities (not for the supplier)"), lines, columns)


def count_sheet(
    plan: OrderPlan, suppliers: Suppliers | None = None, rows: Collection[int] | None = None
) -> Sheet:
    """Every item whose stock matters, with a blank for the count. Filled in, it imports as a stock list.

    With `rows` of the history, such as those of `items_to_count`, it has only those.
    It does not show the stock that we expect, because a count that knows the answer tends to find it.
    """
    lines = plan.lines[
        are_chosen(plan.lines, suppliers) & ~plan.lines["one_day"] & ~plan.lines["do_not_order"]
    ]
    lines = lines if rows is None else lines[lines["row"].isin(rows)]
    lines = sort_by(lines, "store", "category", "name")
    columns = [
        *store_column(plan),
        *(
            [text_column("category", tr("Category"), lines, widest=24)]
            if (lines["category"] != "").any()
            else []
        ),
        *([text_column("sku", tr("SKU"), lines, widest=24)] if (lines["sku"] != lines["name"]).any() else []),
        text_column("name", tr("Name"), lines),
        Column("count", tr("Stock"), "blank", 12),
    ]
    title = tr("Stock count in single units, not packs")
    # A date would be read back as the day of the count.
    return replace(shop_sheet(plan, tr("Stock count"), title, lines, columns), facts=())


def products_sheet(records: Records) -> Sheet:
    """Each product's own figures, under the names that the importer knows. Inherited terms stay empty."""
    products = records.as_entered.products.sort_values(["supplier", "category", "name"])
    columns = [
        text_column(name, name, products)
        if tables.PRODUCTS[name] == tables.TEXT
        else Column(name, name, "quantity", len(name) + 3)
        for name in _TEMPLATE_COLUMNS
    ]
    return Sheet(
        tr("Products"),
        "",
        columns,
        cells(products, columns),
        banner=banner_for(records.settings),
        paper=paper_for(records.settings),
    )


def shop_sheet(plan: OrderPlan, name: str, title: str, table: pd.DataFrame, columns: list[Column]) -> Sheet:
    return Sheet(
        name,
        title,
        columns,
        cells(table, columns),
        facts=known_facts({tr("Shop"): plan.settings.shop_name, tr("Order date"): plan.order_date}),
        banner=banner_for(plan.settings),
        paper=paper_for(plan.settings),
    )


def store_column(plan: OrderPlan) -> list[Column]:
    return [text_column("store", tr("Store"), plan.suppliers, widest=20)] if plan.has_several_stores else []


def supplier_column(lines: pd.DataFrame) -> list[Column]:
    return [text_column("supplier", tr("Supplier"), lines, widest=22)] * bool((lines["supplier"] != "").any())


def item_columns(lines: pd.DataFrame) -> list[Column]:
    """The code, where it is more than the name again, and the name."""
    code = [text_column("code", tr("Code"), lines, widest=24)] if (lines["code"] != "").any() else []
    return [*code, text_column("name", tr("Item"), lines)]


def with_codes(lines: pd.DataFrame) -> pd.DataFrame:
    return lines.assign(code=lines["sku"].where(lines["sku"] != lines["name"], lines["barcode"]))


def _status(placed: pd.Timestamp, next_order: pd.Timestamp, due: bool, lines: int) -> str:
    if pd.notna(placed) and not due:
        day = day_name(placed)
        return tr("Placed {day}, more needed", day=day) if lines else tr("Placed {day}", day=day)
    if not lines:
        return tr("Nothing needed")
    return tr("Order today") if due else tr("Order on {day}", day=day_name(next_order))


def _minimum_notes(plan: OrderPlan) -> list[str]:
    notes = []
    for order in plan.suppliers[plan.suppliers["gap"] > 0].itertuples():
        extras = top_ups(plan, order.store, order.supplier)
        best = some_of([f"{number(extra.extra)} × {extra.name}" for extra in extras.itertuples()], shown=6)
        if np.round(extras["value"].sum(), 2) >= order.gap:
            advice = tr("To reach it, add {extras}.", extras=best)
        else:
            advice = tr("Enough to reach it would not sell soon, so it may be better to wait.")
        short = tr(
            "{supplier} is {gap} short of the minimum order of {least}.",
            supplier=(order.supplier or tr(NO_SUPPLIER)) + f" ({order.store})" * bool(order.store),
            gap=fixed(order.gap, 2),
            least=fixed(order.min_order_value, 2),
        )
        notes.append(f"{short} {advice}")
    return notes


def _marked_note(plan: OrderPlan) -> list[str]:
    marked = plan.lines[plan.lines["look"]].sort_values("at_stake", ascending=False)
    names = some_of([f"{line.name} ({line.attention})" for line in marked.itertuples()], shown=3)
    said = tr_count(
        "{count} line to look at: {names}.", "{count} lines to look at: {names}.", len(marked), names=names
    )
    return [said] if names else []
