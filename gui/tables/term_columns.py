"""The terms of ordering, as columns of a table and fields of a form."""

from dataclasses import replace

from gui.tables.columns import Column

_TERMS = (
    Column("order_days", "Order on", "weekdays", 108, "The weekdays on which you order, such as Mon Thu."),
    Column(
        "order_every_days", "Days between orders", "quantity", 100, "7 for weekly orders.", least=1, most=730
    ),
    Column(
        "lead_days", "Days to deliver", "quantity", 68, "From the order to the goods on the shelf.", most=730
    ),
    Column(
        "min_order_value",
        "Minimum order value",
        "money",
        92,
        "The least that the supplier delivers.",
        most=1e9,
    ),
    Column("pack", "Pack size", "quantity", 56, "Orders are whole packs.", least=0.001),
    Column("min_order", "Fewest units", "quantity", 66, "The smallest quantity that can be ordered."),
    Column(
        "shelf_life_days",
        "Keeps for days",
        "quantity",
        74,
        "1 for fresh bread. Empty if it keeps.",
        least=1,
        most=36_500,
    ),
    Column(
        "service_level",
        "Service level",
        "percent",
        70,
        "How often an order should last until the next delivery. Empty: whatever earns the most.",
        least=0.01,
        most=1,
    ),
    Column(
        "min_display",
        "Keep on display",
        "quantity",
        70,
        "Units still on the shelf when the next delivery comes.",
    ),
    Column(
        "holding_cost",
        "Cost to hold a week",
        "money",
        92,
        "For one unit. Empty: 2% of its cost.",
        hidden=True,
    ),
    Column("salvage", "Value once expired", "money", 92, "What an expired unit still brings.", hidden=True),
    Column("do_not_order", "Do not order", "yes_no", 62, "Type yes to leave it out of every order."),
)
TERM_COLUMNS = {column.key: replace(column, editable=True) for column in _TERMS}
