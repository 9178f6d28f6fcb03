"""A small made-up shop with a row in every table.

`python -m tests.shop.full_shop` saves it as the fixture of a new format. A released fixture never changes.
"""

import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pandas as pd

from forecasting import shop as shops
from forecasting import tables
from forecasting.shop import schema
from forecasting.tills import LeftOut, Reading, ReadOptions
from tests.shop.readings import daily, day, listing, product_list, table, total

FIXTURES = Path(__file__).parent / "fixtures"
TEA = {
    "sku": "007", "name": "Чай", "barcode": "04000001", "supplier": "Ash", "category": "Drinks",
    "brand": "Elm", "country": "LK", "unit": "box", "weight": 0.25, "price": 2.5, "cost": 1.5, "like": "jam",
    "pack": 6, "min_order": 12, "lead_days": 2, "order_every_days": 7, "order_days": "Mon Thu",
    "shelf_life_days": 300, "holding_cost": 0.01, "salvage": 0.5, "service_level": 0.9, "min_display": 3,
    "min_order_value": 40, "do_not_order": 0,
}  # fmt: skip


def fill(shop):
    shops.save_settings(shop, shops.Settings("Café Лавка", "DK", "wma"))
    days = replace(
        daily(0, [1, 0, 2.5], sku="007", store="Main", price=2.5, promo=1, stock=9, sold_out=0),
        store_days=table(tables.STORE_DAYS, store=["Main"], date=day(0), receipts=40, temperature=-3.5),
        fingerprint="till",
        left_out=(LeftOut("Voids", 2, 3.0),),
        notes=("Refunds were netted.",),
    )
    readings = [
        days,
        total(0, 7, {"007": 10, "jam": 4}, name="week.csv"),
        product_list(**{name: [value] for name, value in TEA.items()}),
        listing("stock", sku=["jam"], stock=5),
        listing("plan", sku="007", date=[day(10), day(11)], price=2, promo=1),
        listing("on_order", sku=["007"], units=6, due=day(9)),
    ]
    options = ReadOptions(
        kind="sales", date_order="dmy", decimal="comma", encoding="cp1251", columns={"Шт": "units"}
    )
    shops.add_imports(shop, readings, [options], now=datetime(2025, 3, 10, 8, 30))
    for first in -14, -7:
        shops.add_imports(shop, [replace(daily(first, [3], sku="jam"), lone_day=True)])
    shops.set_product_fields(shop, {"jam": {"name": "Plum jam", "pack": 4}})
    shops.set_group_terms(shop, "supplier", {"Ash": {"lead_days": 3, "order_days": "Tue"}})
    shops.set_stock_counts(shop, {("Main", "007"): 7}, day(8))
    shops.remove_plan(shop, table(tables.PLAN, sku=["007"], date=day(11)))
    shops.add_plan(shop, table(tables.PLAN, sku=["jam"], date=day(12), price=1))
    shops.add_events(shop, table(tables.EVENTS, first=[day(12)], last=day(13), kind="event", name="Fair"))
    shops.add_overrides(
        shop, table(tables.OVERRIDES, store=["Main"], sku="007", first=day(1), last=day(1), kind="sold_out")
    )
    line = pd.DataFrame({"store": ["Main"], "sku": "jam", "units": 8, "due": day(8), "suggested": 4})
    shops.receive_order(shop, shops.place_order(shop, "Ash", line, day(7)), {"jam": 6}, day(9))
    shops.set_order_edits(shop, {("Main", "007"): 18}, day(8))
    shops.set_stock_counts(shop, {("Main", "007"): 11}, day(5))
    shops.set_waste(shop, {("Main", "jam"): 2}, day(8))
    shops.note_sent_orders(shop, [("Elm", line.assign(due=day(11)))], day(10))
    shops.add_uplifts(shop, table(tables.UPLIFTS, first=[day(12)], last=day(13), scope="shop", factor=1.5))
    shops.dismiss_flags(shop, table(tables.DISMISSALS, store=["Main"], sku="jam", flag=4, date=day(8)))
    shops.set_supplier(shop, "Elm", {"email": "orders@elm.example", "cutoff": "14:00", "shut": "Sun"})
    shops.rename_supplier(shop, "Elm", "Elm & Co")
    shops.set_offer(shop, "007", "Elm & Co", {"cost": 1.4, "supplier_code": "0071"})
    prices = table(tables.SUPPLIER_LINES, supplier=["Ash"], supplier_code="J1", name="JAM PLM", cost=0.8)
    shops.add_imports(shop, [Reading("prices.csv", "price_list", supplier_lines=prices)])
    shops.set_matches(shop, {("Ash", "J1"): "jam"})
    shops.set_product_fields(shop, {"cup": {"name": "Cup of tea"}})
    shops.set_recipe(shop, "cup", {"007": 0.05})


if __name__ == "__main__":
    target = FIXTURES / f"format-{len(schema.STEPS)}.shelfcast"
    if target.exists():
        raise SystemExit(f"{target.name} exists already")
    with tempfile.TemporaryDirectory() as folder:
        shop = shops.Shop(Path(folder) / "shop.shelfcast")
        fill(shop)
        shops.save_copy(shop, target)
