"""What a column can mean."""

from collections.abc import Mapping

# Every role that a user can give a column, with its label.
ROLES: Mapping[str, str] = {
    "date": "Date",
    "name": "Item name",
    "sku": "Item code",
    "barcode": "Barcode",
    "variant": "Variant (size, flavour)",
    "units": "Quantity sold or ordered",
    "refunded": "Quantity refunded",
    "stock": "Quantity in stock",
    "price": "Price of one unit",
    "revenue": "Money taken",
    "gross": "Money before discounts",
    "line_discount": "Discount, in money",
    "cost": "Cost of one unit",
    "total_cost": "Cost of all units sold",
    "store": "Store",
    "category": "Category",
    "brand": "Brand",
    "supplier": "Supplier",
    "unit": "Unit (kg, each)",
    "receipt": "Receipt number",
    "register": "Till number",
    "receipts": "Receipts that day",
    "status": "Sale, refund or void (in words)",
    "void": "Voided (yes or no)",
    "refund": "Refund (yes or no)",
    "promo": "On promotion (yes or no)",
    "sold_out": "Sold out (yes or no)",
    "line_date": "Date, with each row one unit sold",
    "week_start": "First day of the week",
    "week_end": "Last day of the week",
    "month": "Month",
    "end_date": "Last day of the period",
    "days": "Days in the period",
    "due": "Delivery date",
    "temperature": "Temperature",
    "handle": "Product that the variant belongs to",
    "country": "Country of origin",
    "weight": "Weight",
    "like": "Code of an item that sells alike",
    "pack": "Units in a pack",
    "min_order": "Smallest order, in units",
    "lead_days": "Days from order to delivery",
    "order_every_days": "Days between orders",
    "order_days": "Weekdays for ordering",
    "shelf_life_days": "Shelf life in days",
    "holding_cost": "Cost of keeping a unit for a week",
    "salvage": "What an expired unit still brings",
    "service_level": "Service level",
    "min_display": "Fewest units on display",
    "min_order_value": "Supplier's smallest order, in money",
    "do_not_order": "Do not order (yes or no)",
}

ITEM = ("name", "sku", "barcode")
DATES = ("line_date", "date", "week_start", "week_end", "month")
COUNTS = ("net_units", "units", "quantity")
MONEY = ("revenue", "gross", "sales", "total_cost", "price", "cost", "discount", "line_discount")
TAKINGS = ("revenue", "gross", "sales")
MEASURES = (*COUNTS, *MONEY, "refunded", "stock")
REPEATABLE = ("sku", "barcode", "variant", "status", "void")  # several columns may share these
