"""The shop's own worksheet: count the shelf, and get the order that the app would give for that count."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd

from forecasting.i18n import tr
from forecasting.ordering import Flag, OrderPlan
from forecasting.sheets.model import Column, Sheet, text_column
from forecasting.sheets.shop_sheets import item_columns, shop_sheet, store_column, supplier_column, with_codes
from forecasting.sheets.supplier_sheet import Suppliers, are_chosen, sort_by


def fill_up_sheet(plan: OrderPlan, suppliers: Suppliers | None = None) -> Sheet:
    """The lines whose stock is unknown, estimated or doubtful, whether or not they now order anything."""
    lines = plan.lines
    unsure = lines["stock"].isna() | lines["estimated"] | (lines["flags"] & Flag.RECOUNT > 0)
    to_order = (
        lines["fill_up"].notna() & lines["placed"].isna() & lines["edit"].isna() & ~lines["do_not_order"]
    )
    lines = with_codes(
        sort_by(
            lines[are_chosen(lines, suppliers) & unsure & to_order], "store", "supplier", "category", "name"
        )
    )
    shown = _only_where_they_matter(lines)
    rules = {
        "on_order": (tr("On the way"), tr("Take off what is on the way, too.")),
        "pack": (tr("Pack size"), tr("Round up to whole packs.")),
        "smallest_order": (tr("Fewest units"), tr("If you order any, order no fewer than “Fewest units”.")),
        "reorder_below": (tr("Only if under"), tr("Order none unless the count is under “Only if under”.")),
        "least_order": (tr("At least"), tr("Whatever the count, order no fewer than “At least”.")),
        "most_order": (tr("At most"), tr("Whatever the count, order no more than “At most”.")),
    }
    rules = {key: rule for key, rule in rules.items() if shown[key].notna().any()}
    columns = [
        *store_column(plan),
        *supplier_column(lines),
        *([text_column("category", tr("Category"), lines, widest=20)] * (lines["category"].nunique() > 1)),
        *item_columns(lines),
        Column("count", tr("Count"), "blank", 9),
        Column("fill_up", tr("Fill up to"), "quantity", 9, bold=True),
        *(Column(key, title, "quantity", 9) for key, (title, _) in rules.items()),
        Column("order", tr("Order if not counted"), "quantity", 14),
        Column("counted_order", tr("Order if counted"), "blank", 12),
    ]
    steps = [tr("Count the shelf in single units, and order “Fill up to” less the count.")]
    steps += [step for _, step in rules.values()]
    sheet = shop_sheet(plan, tr("Fill up"), tr("Count and order (not for the supplier)"), shown, columns)
    return replace(
        sheet,
        instructions=" ".join(steps),
        notes=[tr("In Excel, typing the count gives the order. Type your counts into Shelfcast too.")],
        formulas={line.Index: {"counted_order": _formula(line)} for line in lines.itertuples()},
    )


def _only_where_they_matter(lines: pd.DataFrame) -> pd.DataFrame:
    level, pack = (lines["fill_up"] - lines["on_order"]).round(3), lines["pack"]
    packed = np.maximum(np.ceil((level / pack).round(6)) * pack, lines["smallest_order"])
    if_empty = packed.where(lines["reorder_below"] > 0, 0).round(6)
    return lines.assign(
        on_order=lines["on_order"].where(lines["on_order"] > 0),
        pack=pack.where(pack != 1),
        smallest_order=lines["smallest_order"].where(lines["smallest_order"] > pack),
        reorder_below=lines["reorder_below"].clip(lower=0).where(lines["reorder_below"] < level),
        least_order=lines["least_order"].where(lines["least_order"] > 0),
        most_order=lines["most_order"].where(lines["most_order"] < if_empty),
    )


def _formula(line: SimpleNamespace) -> str:
    number = "{:.12g}".format  # a formula is stored with decimal points in every language
    pack, need = number(line.pack), f"ROUND({{fill_up}}-{number(line.on_order)}-MAX({{count}},0),3)"
    packed = f"MAX(ROUNDUP(ROUND({need}/{pack},6),0)*{pack},{number(line.smallest_order)})"
    wanted = f"IF(MAX({{count}},0)<{number(line.reorder_below)},{packed},0)"
    limited = f"MAX(MIN({wanted},{number(line.most_order)}),{number(line.least_order)})"
    return f'IF(ISNUMBER({{count}}),{limited},"")'
