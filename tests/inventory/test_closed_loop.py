"""A few items of the simulated shop, living on our own orders with no stock figures in the sales."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import tables, workflow
from forecasting.demo import simulate_shop
from forecasting.inventory import Shelf
from forecasting.ordering import items_to_count, lines_to_place
from forecasting.shop import Records, Settings
from forecasting.shop.merge import with_counts

WEEKS, PAST_DAYS, ITEMS = 7, 56, 10
TERMS = {"price": 3, "cost": 2, "lead_days": 1}


def sales_of(units, skus, dates, days):
    totals = pd.DataFrame(units.reshape(ITEMS, -1, days).sum(axis=2), skus, dates[::days])
    rows = totals.stack().rename_axis(["sku", "date"]).rename("units").reset_index()
    return tables.conform(rows[rows.units > 0].assign(days=days), tables.SALES)


def live(demand, dates, life, days=1):
    """Gives the sales, the last plan and the real stock then. A fifth of the second order never comes."""
    random, every = np.random.default_rng(1), np.arange(ITEMS)
    skus, shelf, sold = pd.Index([f"i{item}" for item in every]), Shelf(ITEMS, 7 * WEEKS), demand.copy()
    products = tables.conform(pd.DataFrame({"sku": skus, **TERMS, "shelf_life_days": life}), tables.PRODUCTS)
    records = Records(Settings(model="wma"), products=products)
    counts = [pd.DataFrame({"sku": skus, "stock": 0.0, "date": dates[PAST_DAYS]})]
    for week in range(WEEKS):
        now = PAST_DAYS + 7 * week
        today, covered = dates[now], pd.DataFrame({"first": dates[:1], "last": dates[now - 1]})
        records = replace(
            records,
            sales=sales_of(sold[:, :now], skus, dates[:now], days),
            covered=tables.conform(covered, tables.COVERED),
        )
        records = with_counts(records, pd.concat(counts).assign(store=""))
        forecast = workflow.forecast_for_order(records, today.date(), least_days=0)
        plan, stock = workflow.order_from(records, forecast, today.date()), shelf.stock
        asked = items_to_count(plan, most=1).sku
        if len(asked):
            counts.append(
                pd.DataFrame({"sku": asked, "stock": stock[skus.get_indexer(asked)], "date": today})
            )
            records = with_counts(records, pd.concat(counts).assign(store=""))
            plan = workflow.revise_order(plan, records, forecast, skus.get_indexer(asked))
        lines = lines_to_place(plan, "", "").assign(order_id=week, placed=today, status="open")
        records = replace(
            records, deliveries=tables.conform(pd.concat([records.deliveries, lines]), tables.DELIVERIES)
        )
        item, day = skus.get_indexer(lines.sku), (lines.due - dates[PAST_DAYS]).dt.days.to_numpy()
        came = (week != 1) | (item % 5 > 0) | (life == 1)
        shelf.expect(item, day, lines.units.to_numpy() * came, day + life - 1)
        for day in range(now, now + 7):
            sold[:, day], _ = shelf.trade(demand[:, day])
            shelf.stock = np.maximum(shelf.stock - random.poisson(0.04 * demand[:, day]), 0)
    return sold, plan, stock


@pytest.fixture(scope="module")
def shop():
    simulated = simulate_shop(
        seed=3, items=60, days=PAST_DAYS + 7 * WEEKS, last_day=pd.Timestamp("2025-10-26").date()
    )
    demand = simulated.demand.round()
    steady = np.argsort(-(demand > 1).mean(axis=1) + 5 * simulated.promo.mean(axis=1), kind="stable")[:ITEMS]
    return demand[steady], simulated.dates


def test_goods_that_keep_stay_on_the_shelf_through_loss_and_missing_deliveries(shop):
    demand, dates = shop
    sold, plan, stock = live(demand, dates, life=365)
    assert sold[:, -28:].sum() > 0.96 * demand[:, -28:].sum()
    assert (sold[:, -7:].sum(axis=1) > 0.5 * demand[:, -7:].sum(axis=1)).all()
    assert plan.lines.stock.sum() == pytest.approx(stock.sum(), rel=0.15)
    assert stock.sum() < 1.5 * demand[:, -7:].sum()


@pytest.mark.parametrize("days", [1, 7])
def test_the_forecast_of_one_day_goods_does_not_sink_to_what_our_orders_let_sell(shop, days):
    demand, dates = shop
    sold, plan, _ = live(demand, dates, life=1, days=days)
    wanted, weekly_sales = (units[:, -35:-7].sum() / 4 for units in (demand, sold))
    assert weekly_sales < 0.85 * wanted
    assert plan.lines.forecast.sum() == pytest.approx(wanted, rel=0.1)
