"""What a column can mean."""

from collections.abc import Mapping, Sequence

from forecasting import tables
from forecasting.i18n import tr_later

# Every role that a user can give a column, with its label.
ROLES: Mapping[str, str] = {
    "date": tr_later("Date"),
    "name": tr_later("Item name"),
    "sku": tr_later("Item code"),
    "barcode": tr_later("Barcode"),
    "variant": tr_later("Variant (size, flavour)"),
    "units": tr_later("Quantity sold or ordered"),
    "item_units": tr_later("Quantity of the item in the heading"),
    "store_units": tr_later("Quantity sold by the store in the heading"),
    "delivered": tr_later("Quantity delivered"),
    "refunded": tr_later("Quantity refunded"),
    "stock": tr_later("Quantity in stock"),
    "price": tr_later("Price of one unit"),
    "revenue": tr_later("Money taken"),
    "gross": tr_later("Money before discounts"),
    "line_discount": tr_later("Discount, in money"),
    "cost": tr_later("Cost of one unit"),
    "case_cost": tr_later("Cost of a whole pack"),
    "total_cost": tr_later("Cost of all units sold"),
    "store": tr_later("Store"),
    "category": tr_later("Category"),
    "brand": tr_later("Brand"),
    "supplier": tr_later("Supplier"),
    "supplier_code": tr_later("Supplier's code for the item"),
    "preferred": tr_later("Preferred supplier (yes or no)"),
    "unit": tr_later("Unit (kg, each)"),
    "receipt": tr_later("Receipt number"),
    "register": tr_later("Till number"),
    "receipts": tr_later("Receipts that day"),
    "status": tr_later("Sale, refund or void (in words)"),
    "void": tr_later("Voided (yes or no)"),
    "refund": tr_later("Refund (yes or no)"),
    "promo": tr_later("On promotion (yes or no)"),
    "sold_out": tr_later("Sold out (yes or no)"),
    "line_date": tr_later("Date, with each row one unit sold"),
    "week_start": tr_later("First day of the week"),
    "week_end": tr_later("Last day of the week"),
    "month": tr_later("Month"),
    "end_date": tr_later("Last day of the period"),
    "days": tr_later("Days in the period"),
    "due": tr_later("Delivery date"),
    "temperature": tr_later("Temperature"),
    "humidity": tr_later("Humidity"),
    "pressure": tr_later("Air pressure"),
    "wind_speed": tr_later("Wind speed"),
    "precipitation": tr_later("Rain or snow"),
    "handle": tr_later("Product that the variant belongs to"),
    "country": tr_later("Country of origin"),
    "weight": tr_later("Weight"),
    "like": tr_later("Code of an item that sells alike"),
    "replaces": tr_later("Code of the item that it replaces"),
    "ingredient": tr_later("Ingredient"),
    "amount": tr_later("Amount of the ingredient"),
    "tax_rate": tr_later("Tax rate in the price"),
    "margin": tr_later("Margin, as a share of the price"),
    "pack": tr_later("Units in a pack"),
    "min_order": tr_later("Smallest order, in units"),
    "lead_days": tr_later("Days from order to delivery"),
    "order_every_days": tr_later("Days between orders"),
    "order_days": tr_later("Weekdays for ordering"),
    "delivery_days": tr_later("Weekdays for delivery"),
    "shelf_life_days": tr_later("Shelf life in days"),
    "holding_cost": tr_later("Cost of keeping a unit for a week"),
    "salvage": tr_later("What an expired unit still brings"),
    "service_level": tr_later("Service level"),
    "min_display": tr_later("Fewest units on display"),
    "min_order_value": tr_later("Supplier's smallest order, in money"),
    "do_not_order": tr_later("Do not order (yes or no)"),
}

ITEM = ("name", "sku", "barcode")
DATES = ("line_date", "date", "week_start", "week_end", "month")
WEATHER = ("temperature", *tables.OTHER_WEATHER)
COUNTS = ("net_units", "units", "quantity")
MONEY = ("revenue", "gross", "sales", "total_cost", "price", "cost", "case_cost", "discount", "line_discount")
TAKINGS = ("revenue", "gross", "sales")
MEASURES = (*COUNTS, *MONEY, "refunded", "stock", "delivered")
REPEATABLE = (
    "sku",
    "barcode",
    "variant",
    "status",
    "void",
    "item_units",
    "store_units",
)  # several columns may share these

_NAMING = ("name", "sku", "barcode", "variant")
_PRODUCT = (*_NAMING, "case_cost", "preferred", "handle", *tables.PRODUCTS)
_PRICE_LIST = (*_NAMING, "cost", "case_cost", "pack", "unit", "supplier", "supplier_code")
# The roles that each kind of file has a use for, the most needed first.
ROLES_BY_KIND: Mapping[str, Sequence[str]] = {
    "sales": (
        *_NAMING, "units", "date", "price", "revenue", "store", "category", "refunded", "stock", "gross",
        "line_discount", "cost", "total_cost", "brand", "supplier", "unit", "receipt", "register", "receipts",
        "status", "void", "refund", "promo", "sold_out", "line_date", "week_start", "week_end", "month",
        "end_date", "days", *WEATHER, "item_units", "store_units",
    ),
    "stock": (*_NAMING, "stock", "store", "date", *_PRODUCT, "item_units"),
    "products": (*_PRODUCT, "stock", "store"),
    "price_list": _PRICE_LIST,
    "delivery": (*_NAMING, "delivered", "date", *_PRICE_LIST, "revenue", "store", "status"),
    "plan": (*_NAMING, "date", "end_date", "price", "promo", "store"),
    "on_order": (*_NAMING, "units", "due", "store", "pack"),
    "weather": ("date", *WEATHER, "receipts", "store"),
    "recipes": (*_NAMING, "ingredient", "amount"),
}  # fmt: skip
