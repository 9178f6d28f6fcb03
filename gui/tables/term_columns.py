"""The terms of ordering, as columns of a table and fields of a form."""

from dataclasses import replace

from forecasting.i18n import tr_later
from gui.tables.columns import Column

_TERMS = (
    Column(
        "order_days",
        tr_later("Order on"),
        "weekdays",
        108,
        tr_later("The weekdays on which you order, such as Mon Thu."),
    ),
    Column(
        "order_every_days",
        tr_later("Days between orders"),
        "quantity",
        100,
        tr_later("7 for weekly orders."),
        least=1,
        most=730,
    ),
    Column(
        "lead_days",
        tr_later("Days to deliver"),
        "quantity",
        68,
        tr_later("From the order to the goods on the shelf."),
        most=730,
    ),
    Column(
        "min_order_value",
        tr_later("Minimum order value"),
        "money",
        92,
        tr_later("The least that the supplier delivers."),
        most=1e9,
    ),
    Column("pack", tr_later("Pack size"), "quantity", 56, tr_later("Orders are whole packs."), least=0.001),
    Column(
        "min_order",
        tr_later("Fewest units"),
        "quantity",
        66,
        tr_later("The smallest quantity that can be ordered."),
    ),
    Column(
        "shelf_life_days",
        tr_later("Keeps for days"),
        "quantity",
        74,
        tr_later("1 for fresh bread. Empty if it keeps."),
        least=1,
        most=36_500,
    ),
    Column(
        "margin",
        tr_later("Usual margin"),
        "percent",
        70,
        tr_later("The share of the price, less tax, that you keep. Used where no cost is known."),
        least=0.001,
        most=0.99,
    ),
    Column(
        "tax_rate",
        tr_later("Tax in price"),
        "percent",
        64,
        tr_later("The VAT or sales tax that the price includes, such as 20%."),
        hidden=True,
        most=0.99,
    ),
    Column(
        "service_level",
        tr_later("Service level"),
        "percent",
        70,
        tr_later("How often an order should last until the next delivery. Empty: whatever earns the most."),
        least=0.01,
        most=1,
    ),
    Column(
        "min_display",
        tr_later("Keep on display"),
        "quantity",
        70,
        tr_later("Units still on the shelf when the next delivery comes."),
    ),
    Column(
        "holding_cost",
        tr_later("Cost to hold a week"),
        "money",
        92,
        tr_later("For one unit. Empty: 2% of its cost."),
        hidden=True,
    ),
    Column(
        "salvage",
        tr_later("Value once expired"),
        "money",
        92,
        tr_later("What an expired unit still brings."),
        hidden=True,
    ),
    Column(
        "do_not_order",
        tr_later("Do not order"),
        "yes_no",
        62,
        tr_later("Type yes to leave it out of every order."),
    ),
)
TERM_COLUMNS = {column.key: replace(column, editable=True) for column in _TERMS}
