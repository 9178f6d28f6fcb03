"""A simulated grocer, as its till would report it and as it really was."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
from numpy.random import Generator

from forecasting import tables
from forecasting.array_types import Flags, Floats
from forecasting.demo import shoppers
from forecasting.demo.catalogue import SUPPLIERS
from forecasting.demo.shelves import Shelves, run_shelves
from forecasting.demo.shoppers import Days, ShelfPrices
from forecasting.shop import Records, Settings, combine
from forecasting.tills import Reading

SETTINGS = Settings(
    shop_name="Demo Grocer (simulated)",
    country=shoppers.COUNTRY,
    simulated=True,
    address="1 Pretend Lane, Nowhere",
)
DAYS_AHEAD = 56
_ITEMS_PER_RECEIPT = 4.5


@dataclass(frozen=True)
class Simulation:
    """Arrays are items x days: the rows of `items` by `dates`.

    `items` is sorted by sku and holds the planted effects, all on log demand: `elasticity` (per log of price
    over regular price), `promo_lift`, `dip` (the week after a promotion), `per_degree`, `festive`,
    `yearly_trend` and `weekend` (times `shoppers.WEEKDAY_EFFECT`). An item is on sale from day number
    `first_day` to `last_day`. The till gives prices and closing stock, but no promotion flags.
    """

    records: Records
    readings: tuple[Reading, ...]  # the files from which `records` came
    items: pd.DataFrame
    dates: pd.DatetimeIndex
    expected: Floats
    demand: Floats
    sales: Floats
    price: Floats
    regular_price: Floats
    promo: Flags
    bulk_sale: tuple[int, int]  # item and day; it is in `sales` but not in `demand`


def yesterday() -> date:
    return date.today() - timedelta(days=1)


def simulate_shop(
    seed: int = 1, items: int = 300, days: int = 730, last_day: date | None = None
) -> Simulation:
    """The same arguments give the same shop. Sales end on `last_day`, by default yesterday."""
    random = np.random.default_rng(seed)
    first_day = pd.Timestamp(last_day or yesterday()) - pd.Timedelta(days=days - 1)
    calendar = shoppers.draw_days(random, pd.date_range(first_day, periods=days + DAYS_AHEAD, unit="s"))
    goods = shoppers.draw_items(random, items, days)
    prices = shoppers.draw_prices(random, goods, calendar.dates, days)
    usual = shoppers.usual_demand(random, goods, calendar, days)
    effect = shoppers.promotion_effect(goods, prices)
    expected = usual * effect
    demand = shoppers.draw_demand(random, goods, expected)
    # The manager underrates promotions.
    shelves = run_shelves(random, goods, first_day.weekday(), usual * effect**0.7, demand[:, :days])
    bulk_sale = _add_bulk_sale(goods, shelves, prices)
    readings = (
        _sales_export(random, goods, calendar, prices, shelves, usual[:, :days] > 0),
        _product_list(goods),
        _plan(goods, calendar, prices, days, usual > 0),
    )
    records = replace(
        combine(readings, SETTINGS),
        group_terms=tables.conform(
            pd.DataFrame(sorted(SUPPLIERS)).assign(scope="supplier"), tables.GROUP_TERMS
        ),
        suppliers=_accounts(),
        deliveries=_deliveries(goods, calendar, shelves, days),
        events=_events(calendar),
    )
    return Simulation(
        records=records,
        readings=readings,
        items=goods,
        dates=calendar.dates[:days],
        expected=expected[:, :days],
        demand=demand[:, :days],
        sales=shelves.sales,
        price=prices.paid[:, :days],
        regular_price=prices.regular[:, :days],
        promo=prices.promo[:, :days],
        bulk_sale=bulk_sale,
    )


def _add_bulk_sale(goods: pd.DataFrame, shelves: Shelves, prices: ShelfPrices) -> tuple[int, int]:
    """A special order about five weeks ago, which never touched the shelf."""
    days = shelves.sales.shape[1]
    item = int((shelves.sales[:, -60:].sum(axis=1) * (0.01 + (goods["shelf_life_days"] > 30))).argmax())
    ordinary = (shelves.sales[item] > 0) & (shelves.closing[item] > 0) & ~prices.promo[item, :days]
    day = int(np.where(ordinary, np.abs(np.arange(days) - (days - 36)), days + 36).argmin())
    shelves.sales[item, day] += np.ceil(goods["daily"][item]) * 20
    return item, day


def _sales_export(
    random: Generator,
    goods: pd.DataFrame,
    calendar: Days,
    prices: ShelfPrices,
    shelves: Shelves,
    on_sale: Flags,
) -> Reading:
    """A row for each day on which the item sold or its stock changed, or it had none."""
    dates = calendar.dates[: on_sale.shape[1]]
    moved = np.diff(shelves.closing, prepend=-1) != 0
    reported = on_sale & ((shelves.sales > 0) | moved | (shelves.closing == 0))
    reported[:, -1] = on_sale[:, -1]
    day, item = np.nonzero(reported.T)
    rows = {
        "date": dates[day],
        "sku": goods["sku"].array.take(item),
        "units": shelves.sales[item, day],
        "price": prices.paid[item, day],
        "stock": shelves.closing[item, day],
    }
    store_days = {
        "date": dates,
        "receipts": random.poisson(shelves.sales.sum(axis=0) / _ITEMS_PER_RECEIPT),
        "temperature": calendar.temperature[: len(dates)],
    }
    return Reading(
        "Simulated sales",
        "sales",
        sales=tables.conform(pd.DataFrame(rows), tables.SALES),
        covered=tables.conform(pd.DataFrame({"first": dates[:1], "last": dates[-1:]}), tables.COVERED),
        store_days=tables.conform(pd.DataFrame(store_days), tables.STORE_DAYS),
        products=tables.conform(goods[["sku", "name"]], tables.PRODUCTS),
    )


def _accounts() -> pd.DataFrame:
    names = sorted(supplier.name for supplier in SUPPLIERS)
    accounts = [f"DEMO-{number}" for number, _ in enumerate(names, 101)]
    return tables.conform(pd.DataFrame({"supplier": names, "account": accounts}), tables.SUPPLIERS)


def _product_list(goods: pd.DataFrame) -> Reading:
    own = goods[["sku", "name", "supplier", "category", "brand", "price", "cost", "shelf_life_days"]]
    own = own.assign(pack=goods["pack"].mask(goods["weighed"]), unit=np.where(goods["weighed"], "kg", ""))
    own["supplier_code"] = own["supplier"].str[:2].str.upper() + "-" + own["sku"].str[-3:]
    return Reading("Simulated product list", "products", products=tables.conform(own, tables.PRODUCTS))


def _plan(goods: pd.DataFrame, calendar: Days, prices: ShelfPrices, days: int, on_sale: Flags) -> Reading:
    item, day = np.nonzero(prices.promo & on_sale & (np.arange(len(calendar.dates)) >= days))
    rows = {
        "date": calendar.dates[day],
        "sku": goods["sku"].array.take(item),
        "price": prices.paid[item, day],
    }
    plan = tables.conform(pd.DataFrame(rows).assign(promo=1), tables.PLAN)
    products = tables.conform(plan[["sku"]].drop_duplicates(), tables.PRODUCTS)
    return Reading("Simulated promotion plan", "plan", plan=plan, products=products)


def _deliveries(goods: pd.DataFrame, calendar: Days, shelves: Shelves, days: int) -> pd.DataFrame:
    item, ahead = np.nonzero(shelves.arriving[:, days:])
    due = days + ahead
    lines = goods[["sku", "supplier"]].iloc[item]
    lines = lines.assign(
        units=shelves.arriving[item, due],
        ordered=shelves.arriving[item, due],
        due=calendar.dates[due],
        placed=calendar.dates[due - goods["lead_days"].to_numpy()[item]],
        status="open",
    ).sort_values(["placed", "supplier", "sku"])
    return tables.conform(
        lines.assign(order_id=lines.groupby(["placed", "supplier"]).ngroup() + 1), tables.DELIVERIES
    )


def _events(calendar: Days) -> pd.DataFrame:
    marked = calendar.fair | ~calendar.open
    fair, dates = calendar.fair[marked], calendar.dates[marked]
    kind, name = np.where(fair, "event", "closed"), np.where(fair, "Village fair", "Shop closed")
    return tables.conform(
        pd.DataFrame({"first": dates, "last": dates, "kind": kind, "name": name}), tables.EVENTS
    )
