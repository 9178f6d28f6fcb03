from dataclasses import replace

import numpy as np
import pytest

from forecasting import tables
from forecasting.demand import Standing, build_history
from forecasting.ordering import Flag
from tests.ordering.shops import Shop, day, table


def test_an_ordinary_line_is_not_marked():
    line = Shop.selling(10).with_terms(price=2, cost=1, lead_days=2, pack=12).with_stock(30).line()
    assert (line["flags"], line.attention, line.look) == (0, "", False)


def test_only_the_few_with_most_money_at_stake_are_marked():
    rates = {f"{number:02}": number for number in range(1, 41)}
    shop = Shop.selling(rates).with_terms(price=2, cost=1, lead_days=2)
    for sku in rates:
        shop = shop.with_stock(0, sku=sku)
    lines = shop.plan().lines
    assert (lines.attention == "Will run out").all()
    assert lines.at_stake[lines.look].tolist() == [132, 136, 140, 144, 148, 152, 156, 160]


def test_a_forecast_far_from_recent_sales_is_unusual_unless_a_promotion_explains_it():
    shop = Shop.selling(10)
    shop = replace(shop, forecast=Shop.selling(25).forecast)
    assert shop.line()["flags"] == Flag.UNUSUAL
    promoted = replace(shop.outlook, promo=np.ones(shop.forecast.mean.shape, bool))
    assert replace(shop, outlook=promoted).line()["flags"] == Flag.PROMOTION


def test_a_slip_of_the_finger_is_unusual():
    assert Shop.selling(10).with_edit(800).line()["flags"] == Flag.UNUSUAL
    assert Shop.selling(10).with_edit(8).line()["flags"] == Flag.UNUSUAL
    assert Shop.selling(10).with_edit(100).line()["flags"] == 0
    assert Shop.selling(10).with_edit(0).line()["flags"] == 0


def test_a_figure_typed_for_an_earlier_order_is_pointed_out():
    assert Shop.selling(10).with_edit(60, on=-7).line()["flags"] == Flag.OLD_EDIT
    assert Shop.selling(10).with_edit(60, on=-1).line()["flags"] == 0


def test_an_item_first_sold_lately_is_new():
    shop = Shop.selling({"A": 10, "B": 10})
    sales = shop.records.sales
    shop = shop.with_records(sales=sales[(sales.sku == "A") | (sales.date >= day(-9))])
    assert replace(shop, history=build_history(shop.records)).plan().lines.attention.tolist() == [
        "",
        "New item",
    ]


def test_abc_classes_rank_by_takings():
    shop = Shop.selling({"A": 1, "B": 12, "C": 4, "D": 3}).with_terms(price=1).with_terms("A", price=81)
    assert shop.plan().lines.abc.tolist() == ["A", "B", "B", "C"]


def test_an_item_that_has_stopped_selling_is_asked_about():
    shop = Shop.selling({"A": 10, "B": 10}).unsold_for(6, "B")
    assert shop.plan().lines["flags"].tolist() == [0, Flag.STOPPED]
    assert shop.line(sku="B").advice.startswith("None has sold since Tue 25 Feb, against 70 a week")
    assert shop.with_stock(40, sku="B").plan().lines["flags"].tolist() == [0, Flag.RECOUNT]


@pytest.mark.parametrize(
    ("standing", "when", "flag"),
    [
        (Standing.LONG_OUT, -40, Flag.LONG_OUT),
        (Standing.SEASON_STARTS, 23, Flag.SEASON_STARTS),
        (Standing.SEASON_STARTS, 24, 0),
        (Standing.SEASON_MAY_START, 3, Flag.SEASON_MAY_START),
        (Standing.SEASON_ENDS, 16, Flag.SEASON_ENDS),
        (Standing.SEASON_ENDS, 17, 0),
    ],
)
def test_a_season_is_flagged_one_order_ahead_of_its_lead_time(standing, when, flag):
    shop = Shop.selling(10).with_terms(lead_days=10)
    items = shop.history.items.assign(standing=standing, standing_date=day(when))
    assert replace(shop, history=replace(shop.history, items=items)).line()["flags"] == flag


def test_a_line_that_orders_nothing_is_not_unusual():
    shop = replace(Shop.selling(10), forecast=Shop.selling(25).forecast)
    assert shop.line().advice.startswith("We expect 175 to sell, against 70 lately.")
    assert shop.with_stock(400).line()["flags"] == 0


def test_a_trifle_is_flagged_but_not_marked():
    shop = Shop.selling({"A": 300, "B": 1}).with_terms(price=2, cost=1, lead_days=2)
    lines = shop.with_stock(900).with_stock(0, sku="B").plan().lines
    assert lines["flags"].tolist() == [0, Flag.RUNS_OUT] and not lines.look.any()


@pytest.mark.parametrize(("on", "left"), [(0, 0), (-7, Flag.RUNS_OUT)])
def test_a_dismissed_flag_stays_quiet_for_that_order_or_if_its_cause_stands_for_a_season(on, left):
    shop = Shop.selling(10).with_terms(price=1, cost=2, lead_days=3).with_stock(0)
    assert shop.line()["flags"] == Flag.RUNS_OUT | Flag.NO_MARGIN
    rows = [{"sku": "A", "flag": flag, "date": day(on)} for flag in (Flag.RUNS_OUT, Flag.NO_MARGIN)]
    assert shop.with_records(dismissals=table(tables.DISMISSALS, rows)).line()["flags"] == left


def test_a_forecast_that_only_follows_last_week_is_not_unusual():
    shop = Shop.selling(30)
    sales = shop.records.sales
    shop = shop.with_records(sales=sales.assign(units=sales.units.mask(sales.date >= day(-7), 5)))
    shop = replace(shop, history=build_history(shop.records))
    assert replace(shop, forecast=Shop.selling(5).forecast).line()["flags"] == 0
    high = replace(shop, forecast=Shop.selling(60).forecast).line()
    assert high.advice.startswith("We expect 420 to sell, against 166 lately.")


def test_a_steady_seller_with_a_blank_week_is_flagged_even_if_the_forecast_has_not_noticed():
    shop = Shop.selling({"A": 10, "B": 10}).unsold_for(9, "B")
    items = shop.history.items.assign(standing=Standing.SELLING)
    line = replace(shop, history=replace(shop.history, items=items)).line(sku="B")
    assert line["flags"] == Flag.STOPPED and line.advice.endswith("Type 0 if it is over.")


@pytest.mark.parametrize(("days", "is_marked"), [(30, True), (50, False)])
def test_an_item_long_gone_keeps_its_flag_but_loses_its_mark(days, is_marked):
    shop = Shop.selling({"A": 200, "B": 6}).with_terms(price=2, cost=1).unsold_for(days, "B")
    line = shop.line(sku="B")
    assert (line["flags"], line.look) == (Flag.LONG_OUT, is_marked)
