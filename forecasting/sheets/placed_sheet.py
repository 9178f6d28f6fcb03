"""An order as it was placed, to print again or to check a delivery against."""

from forecasting.errors import InputError
from forecasting.ordering import resolve_terms
from forecasting.ordering.wording import counted
from forecasting.sheets.model import Column, Sheet, banner_for, cells, known_facts, paper_for, total_row
from forecasting.sheets.supplier_sheet import item_columns, order_title, quantity_columns, with_codes
from forecasting.shop.records import Records


def placed_sheet(records: Records, order_id: int) -> Sheet:
    """A row for each item and delivery day, with a blank for what came. Costs and packs are today's."""
    order = records.deliveries[
        (records.deliveries["order_id"] == order_id) & (records.deliveries["units"] > 0)
    ]
    if order.empty:
        raise InputError("", "Nothing is ordered in this order.", "Choose another.")
    lines = resolve_terms(records, order["sku"]).assign(
        order=order["units"].to_numpy(), due=order["due"].to_numpy()
    )
    lines = lines.assign(
        name=lines["name"].where(lines["name"] != "", lines["sku"]),
        pack_shown=lines["pack"],
        weighed=lines["order"] % 1 != 0,
        packs=(lines["order"] / lines["pack"]).round(3),
        value=(lines["order"] * lines["cost"]).round(2),
    )
    lines = with_codes(lines.sort_values(["due", "name"]))
    columns = [
        *item_columns(lines),
        Column("due", "Deliver on", "date", 14),
        *quantity_columns(lines),
        Column("came", "Received", "blank", 11),
    ]
    first = order.iloc[0]
    return Sheet(
        name=first["supplier"] or "Order",
        title=order_title(first["supplier"]),
        facts=known_facts(
            {"Shop": records.settings.shop_name, "Store": first["store"], "Order date": first["placed"]}
        ),
        columns=columns,
        rows=cells(lines, columns),
        totals=total_row(
            lines, columns, f"Total, {counted(len(lines), 'line')}", ["packs", "order", "value"]
        ),
        banner=banner_for(records.settings),
        paper=paper_for(records.settings),
    )
