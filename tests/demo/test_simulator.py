from datetime import date

import numpy as np
import pandas as pd
import pytest

from forecasting.demo import simulate_shop
from tests.shop.readings import assert_same

LAST_DAY = date(2025, 3, 9)


@pytest.fixture(scope="module")
def grocer():
    return simulate_shop(last_day=LAST_DAY)


def test_the_seed_decides_everything():
    first, again, other = (simulate_shop(seed, 20, 60, LAST_DAY) for seed in (3, 3, 4))
    assert_same(first.records, again.records)
    assert not np.array_equal(first.demand, other.demand)


@pytest.mark.parametrize(("items", "days"), [(1, 7), (5, 1), (700, 30)])
def test_any_size_gives_distinct_items(items, days):
    simulation = simulate_shop(items=items, days=days, last_day=LAST_DAY)
    assert simulation.demand.shape == (items, days)
    assert simulation.records.products["name"].nunique() == items


def test_it_is_labelled_and_ready_to_order_from(grocer):
    records = grocer.records
    assert records.settings.simulated and "simulated" in records.settings.shop_name
    assert records.covered.loc[0, "last"] == pd.Timestamp(LAST_DAY)
    assert len(records.products) == 300 and (records.products["cost"] < records.products["price"]).all()
    assert set(records.products["supplier"]) == set(records.group_terms["name"])
    assert len(set(" ".join(records.group_terms["order_days"]).split())) == 7
    assert min(records.plan["date"].min(), records.deliveries["due"].min()) > pd.Timestamp(LAST_DAY)
    assert records.notes == ()


def test_the_till_reports_demand_unless_the_shelf_ran_out(grocer):
    sales = grocer.records.sales
    item = pd.Index(grocer.items["sku"]).get_indexer(sales["sku"])
    day = grocer.dates.get_indexer(sales["date"])
    ordinary = (item != grocer.bulk_sale[0]) | (day != grocer.bulk_sale[1])
    lost = (grocer.demand[item, day] - sales["units"])[ordinary]
    assert (lost >= 0).all() and (sales["stock"][ordinary][lost > 0] == 0).all()
    assert 0.005 < lost.sum() / grocer.demand.sum() < 0.08
    assert sales["units"].sum() == pytest.approx(grocer.sales.sum())
    assert grocer.sales[grocer.bulk_sale] > 5 * grocer.expected[grocer.bulk_sale]


def test_demand_follows_the_planted_effects(grocer):
    assert grocer.demand.sum() == pytest.approx(grocer.expected.sum(), rel=0.01)
    by_weekday = pd.Series(grocer.demand.sum(axis=0)).groupby(grocer.dates.day_of_week).mean()
    assert by_weekday.idxmax() == 5
    assert grocer.demand[:, grocer.dates == "2024-12-25"].sum() == 0
    usual = np.broadcast_to(grocer.demand.mean(axis=1, keepdims=True), grocer.demand.shape)
    after = np.roll(grocer.promo, 7, axis=1) & (grocer.items[["dip"]].to_numpy() < 0)
    assert grocer.demand[grocer.promo].sum() > 1.5 * usual[grocer.promo].sum()
    assert grocer.demand[after].sum() < 0.9 * usual[after].sum()


def test_it_has_every_kind_of_item(grocer):
    sold = grocer.sales > 0
    kinds = {
        "slow": grocer.demand.mean(axis=1) < 0.15,
        "weighed": (grocer.sales % 1 > 0).any(axis=1),
        "one-day": grocer.items["shelf_life_days"] == 1,
        "new": ~sold[:, :-60].any(axis=1),
        "dropped": ~sold[:, -100:].any(axis=1),
    }
    assert [kind for kind, items in kinds.items() if items.sum() < 3] == []
