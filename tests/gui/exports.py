"""Small made-up exports, and a small shop made from them."""

import csv
from datetime import timedelta

from forecasting.places import default_shop_path
from forecasting.shop import Settings, Shop, add_imports, save_settings
from forecasting.tills import read_file
from tests.gui.manager import MONDAY

RATES = {"Tea": 6, "Coffee": 10, "Молоко": 4, "Bread": 8}
PRODUCTS = [
    ("name", "supplier", "cost", "pack", "lead_days", "order_every_days"),
    ("Tea", "Leaf & Bean", 1, 6, 9, 7),
    ("Coffee", "Leaf & Bean", 1.2, 12, 9, 7),
    ("Молоко", "Ферма", 0.8, 1, 1, 7),
    ("Bread", "Ферма", 0.5, 1, 1, 7),
]
_SQUARE = (
    "Date,Time,Time Zone,Category,Item,Qty,Price Point Name,SKU,Modifiers Applied,Gross Sales,Discounts,"
    "Net Sales,Tax,Transaction ID,Payment ID,Device Name,Notes,Details,Event Type,Location,Customer Name"
)


def write(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def days_before(end, count):
    return [end - timedelta(days=back) for back in range(count, 0, -1)]


def sales(path, end=MONDAY, days=28, rates=RATES):
    """Each item sells its rate, one more or one less, at 2.00."""
    rows = [
        (day, name, rate + day.toordinal() % 3 - 1, 2)
        for day in days_before(end, days)
        for name, rate in rates.items()
    ]
    return write(path, [("date", "name", "units", "price"), *rows])


def square(path):
    """Four weeks in which 5 scones and 2 flapjacks sell each day, and one scone is voided."""
    rows = [_SQUARE.split(",")]
    for day in days_before(MONDAY, 28):
        for number, (item, count, money) in enumerate(
            [("Scone", 5, 10), ("Flapjack", 2, 3), ("Scone (Voided)", 1, 0)]
        ):
            paid, receipt = f"${money}.00", f"R{day:%j}{number}"
            start = [day, "10:15:00", "London", "Cakes", item, f"{count}.0", "Regular", "", ""]
            rows.append(
                [*start, paid, "$0.00", paid, "$0.00", receipt, receipt, "", "", "", "Payment", "High St", ""]
            )
    return write(path, rows)


def small_shop(folder, *files):
    """The user's own shop, on the quickest model. With no files, four items from two suppliers."""
    files = files or (sales(folder / "sales.csv"), write(folder / "products.csv", PRODUCTS))
    shop = Shop(default_shop_path())
    save_settings(shop, Settings("Corner Shop", "GB", "wma"))
    add_imports(shop, [read_file(file) for file in files])
    return shop
