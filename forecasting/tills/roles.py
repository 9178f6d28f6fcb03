"""What a column can mean."""

from collections.abc import Mapping

from forecasting.i18n import tr_later

# Every role that a user can give a column, with its label.
ROLES: Mapping[str, str] = {
    "date": tr_later("Date"),
    "name": tr_later("Item name"),
    "sku": tr_later("Item code"),
    "barcode": tr_later("Barcode"),
    "variant": tr_later("Variant (size, flavour)"),
    "units": tr_later("Quantity sold or ordered"),
    "refunded": tr_later("Quantity refunded"),
    "stock": tr_later("Quantity in stock"),
    "price": tr_later("Price of one unit"),
    "revenue": tr_later("Money taken"),
    "gross": tr_later("Money before discounts"),
    "line_discount": tr_later("Discount, in money"),
    "cost": tr_later("Cost of one unit"),
    "total_cost": tr_later("Cost of all units sold"),
    "store": tr_later("Store"),
    "category": tr_later("Category"),
    "brand": tr_later("Brand"),
    "supplier": tr_later("Supplier"),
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
    "handle": tr_later("Product that the variant belongs to"),
    "country": tr_later("Country of origin"),
    "weight": tr_later("Weight"),
    "like": tr_later("Code of an item that sells alike"),
    "pack": tr_later("Units in a pack"),
    "min_order": tr_later("Smallest order, in units"),
    "lead_days": tr_later("Days from order to delivery"),
    "order_every_days": tr_later("Days between orders"),
    "order_days": tr_later("Weekdays for ordering"),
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
COUNTS = ("net_units", "units", "quantity")
MONEY = ("revenue", "gross", "sales", "total_cost", "price", "cost", "discount", "line_discount")
TAKINGS = ("revenue", "gross", "sales")
MEASURES = (*COUNTS, *MONEY, "refunded", "stock")
REPEATABLE = ("sku", "barcode", "variant", "status", "void")  # several columns may share these
