"""The order that goes to a supplier. It shows no prices of ours, margins or reasons."""

from collections.abc import Collection
from types import SimpleNamespace

import numpy as np
import pandas as pd

from forecasting.ordering import Flag, OrderPlan
from forecasting.ordering.wording import counted, day_name, number
from forecasting.sheets.model import (
    Cell,
    Column,
    Sheet,
    banner_for,
    cells,
    known_facts,
    paper_for,
    text_column,
    total_row,
)

NO_SUPPLIER = "No supplier set"
_MOST_DAY_COLUMNS = 7
_LONG_SHEET = 30  # lines

# Each is a supplier's name, for all stores, or a (store, supplier) pair.
Suppliers = Collection[str | tuple[str, str]]


def order_sheets(plan: OrderPlan, suppliers: Suppliers | None = None) -> list[Sheet]:
    """A sheet for each store and supplier with something to order, those due today first."""
    summary = plan.suppliers[plan.suppliers["lines"] > 0]
    lines = plan.lines[plan.lines["order"] > 0].groupby(["store", "supplier"])
    return [
        _order_sheet(plan, order, lines.get_group((order.store, order.supplier)))
        for order in summary[are_chosen(summary, suppliers)].itertuples()
    ]


def are_chosen(table: pd.DataFrame, suppliers: Suppliers | None) -> np.ndarray:
    if suppliers is None:
        return np.ones(len(table), dtype=bool)
    chosen, pairs = set(suppliers), zip(table["store"].tolist(), table["supplier"].tolist(), strict=True)
    return np.array([pair in chosen or pair[1] in chosen for pair in pairs], dtype=bool)


def sort_by(lines: pd.DataFrame, *texts: str) -> pd.DataFrame:
    """By the alphabet, with blanks last."""
    return lines.sort_values(
        list(texts), key=lambda text: text.str.casefold().mask(text == ""), ignore_index=True
    )


def item_columns(lines: pd.DataFrame) -> list[Column]:
    """The code, where it is more than the name again, and the name."""
    code = [text_column("code", "Code", lines, widest=24)] if (lines["code"] != "").any() else []
    return [*code, text_column("name", "Item", lines)]


def order_title(supplier: str) -> str:
    return f"Order to {supplier}" if supplier else "Order"


def with_codes(lines: pd.DataFrame) -> pd.DataFrame:
    return lines.assign(code=lines["sku"].where(lines["sku"] != lines["name"], lines["barcode"]))


def _order_sheet(plan: OrderPlan, order: SimpleNamespace, lines: pd.DataFrame) -> Sheet:
    # A long sheet that is counted on follows the shelves; any other follows the alphabet.
    by_shelf = len(lines) > _LONG_SHEET and lines["stock"].isna().any() and lines["category"].nunique() > 1
    lines = with_codes(sort_by(lines, "category", "name") if by_shelf else sort_by(lines, "name"))
    to_count = (
        (lines["stock"].isna() | (lines["flags"] & Flag.RECOUNT > 0))
        & ~lines["one_day"]
        & lines["edit"].isna()
    )
    lines["fill_up"] = lines["fill_up"].where(to_count)
    lines["on_order"] = lines["on_order"].where(to_count & (lines["on_order"] > 0))
    loose = lines["weighed"] & (lines["pack"] < 0.11)
    lines["packs"], lines["pack_shown"] = lines["packs"].mask(loose), lines["pack"].mask(loose)
    lines, day_columns = _with_days(lines, plan.daily)
    shelf = [text_column("category", "Category", lines, widest=22)] if by_shelf else []
    columns = [*shelf, *_columns(lines, day_columns)]
    summed = ["packs", "order", "value", *(column.key for column in day_columns if column.kind == "quantity")]
    name = order.supplier or "Order"
    return Sheet(
        name=f"{order.store} - {name}" if plan.has_several_stores else name,
        title=order_title(order.supplier),
        facts=_facts(plan, order, lines),
        columns=columns,
        rows=cells(lines, columns),
        totals=total_row(lines, columns, f"Total, {counted(len(lines), 'line')}", summed),
        notes=_notes(order, lines, bool(day_columns)),
        banner=banner_for(plan.settings),
        paper=paper_for(plan.settings),
        formulas={line.Index: _formulas(line) for line in lines[to_count].itertuples()},
    )


def _facts(plan: OrderPlan, order: SimpleNamespace, lines: pd.DataFrame) -> list[tuple[str, Cell]]:
    # Only a supplier with set weekdays is ordered from on a later day than the plan's.
    ordered_on = max(
        (lines["arrival"] - pd.to_timedelta(lines["lead_days"], unit="D")).min(), plan.order_date
    )
    deliver = "Deliver on" if order.arrival == lines["arrival"].max() else "Deliver from"
    return known_facts(
        {
            "Shop": plan.settings.shop_name,
            "Store": order.store,
            "Order date": ordered_on,
            deliver: "" if lines["lead_assumed"].all() else order.arrival,
            "To last until": order.cover_until,
        }
    )


def _columns(lines: pd.DataFrame, day_columns: list[Column]) -> list[Column]:
    columns = item_columns(lines)
    if lines["unit"].nunique() > 1 or (lines["weighed"].any() and (lines["unit"] != "").any()):
        columns.append(text_column("unit", "Unit", lines, widest=9))
    if lines["arrival"].nunique() > 1:
        columns.append(Column("arrival", "Deliver on", "date", 14))
    if lines["fill_up"].notna().any():
        columns.append(Column("fill_up", "Fill up to", "quantity", 12))
        if lines["on_order"].notna().any():
            columns.append(Column("on_order", "On the way", "quantity", 10))
        columns.append(Column("count", "Count", "blank", 9))
    return [*columns, *day_columns, *quantity_columns(lines)]


def quantity_columns(lines: pd.DataFrame) -> list[Column]:
    """Packs where any is more than one unit, the order, and money where any cost is known."""
    columns = []
    if (lines["pack_shown"].fillna(1) != 1).any():
        columns += [
            Column("pack_shown", "Pack size", "quantity", 8),
            Column("packs", "Packs", "quantity", 9, bold=True),
        ]
    columns.append(Column("order", "Order (units)", "quantity", 10, bold=True))
    if lines["cost"].notna().any():
        columns += [Column("cost", "Unit cost", "money", 11), Column("value", "Value", "money", 13)]
    return columns


def _with_days(lines: pd.DataFrame, daily: pd.DataFrame) -> tuple[pd.DataFrame, list[Column]]:
    """A column for each day of one-day goods. Where those would be too many or mostly empty, the days
    stand under the item's name.
    """
    if (lines["by_day"] == "").all():
        return lines, []
    days = daily[daily["row"].isin(lines["row"])].pivot(index="row", columns="date", values="order")
    if days.shape[1] > _MOST_DAY_COLUMNS or len(lines) - len(days) > max(_LONG_SHEET, len(days)):
        named = lines["name"] + "\n(" + lines["by_day"] + ")"
        return lines.assign(name=named.where(lines["by_day"] != "", lines["name"])), []
    columns = [
        Column(f"day{at}", " ".join(day_name(day).split()[:2]), "quantity", 8)
        for at, day in enumerate(days.columns)
    ]
    return lines.join(days.set_axis([column.key for column in columns], axis=1), on="row"), columns


def _notes(order: SimpleNamespace, lines: pd.DataFrame, has_days: bool) -> list[str]:
    notes = ["Under each day stand the units to deliver fresh for that day."] if has_days else []
    if lines["fill_up"].notna().any():
        less = "the count and what is on the way" if lines["on_order"].notna().any() else "the count"
        notes.append(
            f"Where “Fill up to” is shown, the stock is unknown or doubtful. "
            f"Count the shelf, and order that level less {less}. "
            "In Excel, typing the count gives the order."
        )
    if 0 < order.unpriced < len(lines):
        notes.append(f"The total value leaves out {counted(order.unpriced, 'line')} with no cost.")
    return notes


def _formulas(line: SimpleNamespace) -> dict[str, str]:
    """With a count typed, the need rounded up to packs, but never more than for an empty shelf."""
    on_the_way = "-{on_order}" if line.on_order > 0 else ""
    pack = number(line.pack)
    need = f"ROUND({{fill_up}}{on_the_way}-MAX({{count}},0),3)"
    packed = f"MAX(ROUNDUP(ROUND({need}/{pack},6),0)*{pack},{number(line.smallest_order)})"
    wanted = f"IF(MAX({{count}},0)<{number(line.reorder_below)},{packed},0)"
    limited = f"MAX(MIN({wanted},{number(line.most_order)}),{number(line.least_order)})"
    formulas = {"order": f"IF(ISNUMBER({{count}}),{limited},{number(line.order)})"}
    if line.pack_shown > 0:
        formulas["packs"] = "{order}/{pack_shown}"
    if line.cost > 0:
        formulas["value"] = "ROUND({order}*{cost},2)"
    return formulas
