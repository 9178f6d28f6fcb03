"""Why rows are left out. The rules in tills.toml give these by name."""

from enum import Enum

from forecasting.i18n import tr_later


class Omission(Enum):
    TOTALS = tr_later("Totals and group rows")
    HEADINGS = tr_later("Headings")
    MONEY_ROWS = tr_later("Rows of money, not quantities")
    PAYMENTS = tr_later("Receipt totals and payments")
    VOIDED = tr_later("Voided or cancelled")
    REFUNDED = tr_later("Sold and then refunded")
    MOVEMENTS = tr_later("Stock movements that are not sales")
    SALES = tr_later("Sales, not deliveries")
    FEES = tr_later("Fees, tips and gift cards")
    DISCOUNTS = tr_later("Discounts and refunds that name no goods")
    OPEN_PRICE = tr_later("Open-price lines")
    MODIFIERS = tr_later("Modifiers and special requests")
    NO_ITEM = tr_later("No item named")
    NO_QUANTITY = tr_later("No quantity")
    NO_PRICE = tr_later("No price")
    NO_STOCK = tr_later("No stock figure, so stock stays unknown")
    NO_DATE = tr_later("No date")
    STRAY_DATE = tr_later("Dated far from the rest")


NOT_UNITS = (Omission.TOTALS, Omission.MONEY_ROWS)  # the figures of these rows are not units of their own
