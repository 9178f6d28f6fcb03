"""An order as it was placed, to print again or to check a delivery against."""

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.sheets.model import Column, Sheet
from forecasting.sheets.supplier_sheet import in_language_of, order_number, purchase_order
from forecasting.shop.records import Records
from forecasting.shop.terms import terms_with


def placed_sheet(records: Records, order_id: int) -> Sheet:
    """A row for each item and delivery day, with a blank for what came. Costs and packs are today's."""
    records = records.as_entered
    order = records.deliveries[records.deliveries["order_id"] == order_id]
    order = order.assign(units=order["ordered"].fillna(order["units"])).query("units > 0")
    if order.empty:
        raise InputError("", tr("Nothing is ordered in this order."), tr("Choose another."))
    store, supplier, placed = order[["store", "supplier", "placed"]].iloc[0]
    lines = terms_with(records, order["sku"], supplier).assign(
        order=order["units"].to_numpy(), arrival=order["due"].to_numpy(), store=store, supplier=supplier
    )
    lines = lines.assign(
        name=lines["name"].where(lines["name"] != "", lines["sku"]),
        weighed=lines["order"] % 1 != 0,
        packs=(lines["order"] / lines["pack"]).round(3),
        value=(lines["order"] * lines["cost"]).round(2),
    )
    number = order_number(records, store, supplier, placed, order_id) if order["placed"].notna().any() else ""
    with in_language_of(records, supplier):
        came = Column("came", tr("Came"), "blank", 11)
        return purchase_order(
            records, lines.sort_values(["arrival", "name"]), number, placed, [], [], (came,)
        )
