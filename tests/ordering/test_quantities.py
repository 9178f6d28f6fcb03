import numpy as np
import pytest
from scipy import stats

from forecasting.models.distribution import Demand
from forecasting.ordering import Flag
from forecasting.ordering.costs import Costs
from forecasting.ordering.newsvendor import Newsvendor
from tests.ordering.shops import Shop, day

ONE_DAY = {"shelf_life_days": 1, "order_every_days": 1}


@pytest.mark.parametrize(
    ("price", "cost", "salvage", "level"),
    [(3, 1, 0, 2 / 3), (2, 1, 0, 0.5), (10, 8, 0, 0.2), (10, 8, 7.5, 0.8), (1, 0.3, 0.12, 0.7 / 0.88)],
)
def test_one_day_goods_order_the_critical_quantile(price, cost, salvage, level):
    line = Shop.selling(50).with_terms(price=price, cost=cost, salvage=salvage, **ONE_DAY).line()
    assert line.order == stats.poisson.ppf(level, 50)


def test_the_normal_newsvendor_answer():
    # Mean 50 and deviation 8, with 0.70 lost on a unit short and 0.18 on a unit over: 50 + 0.825 x 8.
    shop = Shop.selling(50, dispersion=64 / 50, weighed=True)
    line = shop.with_terms(price=1, cost=0.3, salvage=0.12, **ONE_DAY).line()
    assert line.order == pytest.approx(56.6, abs=0.2)


def test_goods_that_expire_at_the_next_delivery_use_the_quantile_of_the_whole_span():
    line = Shop.selling(10).with_terms(price=3, cost=1, shelf_life_days=7).with_stock(0).line()
    assert line.order == stats.poisson.ppf(2 / 3, 70)


def test_goods_that_keep_weigh_the_margin_against_the_holding_cost():
    line = Shop.selling(10).with_terms(price=2, cost=1, holding_cost=0.2).with_stock(15).line()
    assert line.order == stats.poisson.ppf(1 / 1.2, 70) - 15


def test_a_longer_life_moves_the_order_from_the_newsvendor_level_to_that_of_goods_that_keep():
    shop = Shop.selling(3, dispersion=3).with_terms(price=1.5, cost=1).with_stock(0)
    orders = [shop.with_terms(shelf_life_days=life).line().order for life in (7, 9, 12, 90, np.nan)]
    assert orders[0] < orders[1] < orders[2] < orders[3] == orders[4]


@pytest.mark.parametrize("waste", [0, 0.3, 5])
@pytest.mark.parametrize(("stranded", "error"), [(0, [0.0]), (0.03, [-15.0, -6, -2, 0, 1, 4])])
def test_the_best_stock_is_the_cheapest_of_all(waste, stranded, error):
    stocks = np.arange(80.0)

    def repeated(mean):
        return Demand(np.full(80, mean), np.full(80, 3 * mean), np.zeros(80, bool))

    costs = Costs(*np.outer([1, 0.05, waste, 0, stranded], np.ones(80)))
    newsvendor = Newsvendor(repeated(20.0), repeated(26.0), costs, repeated(26.0), np.tile(error, (80, 1)))
    assert newsvendor.best_stock()[0] == newsvendor.expected_cost(stocks).argmin()


def test_goods_that_cannot_last_are_ordered_only_for_the_days_that_they_keep():
    line = Shop.selling(10).with_terms(price=2, cost=1, shelf_life_days=3).with_stock(0).line()
    assert (line.order, line.cover_until) == (30, day(2))
    assert line["flags"] & Flag.SHORT_LIFE


def test_stock_that_will_expire_is_not_relied_on():
    line = Shop.selling(10).with_terms(price=2, cost=1, shelf_life_days=7).with_stock(100).line()
    assert (line.unusable, line.order) == (60, 30)
    assert line["flags"] & Flag.WASTE


def test_sales_missed_before_the_delivery_are_not_ordered():
    shop = Shop.selling(10).with_terms(service_level=0.9, lead_days=14)
    line = shop.with_stock(20).line()
    assert line.order == stats.poisson.ppf(0.9, 70)
    assert (line.forecast, line.missed) == (210, 120)
    assert line["flags"] & Flag.RUNS_OUT


def test_a_delivery_cannot_make_up_for_the_empty_days_before_it():
    line = (
        Shop.selling(10).with_terms(service_level=0.9, lead_days=7).with_stock(0).with_delivery(60, 5).line()
    )
    assert line.order == stats.poisson.ppf(0.9, 90) - 60


def test_a_delivery_after_this_one_serves_only_the_days_after_it():
    shop = Shop.selling(10).with_terms(service_level=0.5).with_stock(0)
    assert shop.with_delivery(500, 5).line().order == 50
    assert shop.with_stock(40).with_terms(service_level=0.9).with_delivery(500, 3).line().order == 0
    assert shop.with_delivery(500, 9).line().order == 70


@pytest.mark.parametrize("level", [0.95, 95])
def test_a_service_level_replaces_the_costs_and_the_buffer(level):
    shop = Shop.selling(10).with_terms(price=2, cost=1.9, service_level=level).with_stock(0)
    assert shop.plan(buffer=0.5).lines.order[0] == stats.poisson.ppf(0.95, 70)


def test_the_buffer_moves_goods_that_keep_but_not_those_that_expire():
    shop = Shop.selling({"A": 30, "B": 30}).with_terms(price=2, cost=1).with_terms("B", shelf_life_days=7)
    less, more = (shop.plan(buffer=buffer).lines.order for buffer in (0.5, 2))
    assert less[0] < more[0] and less[1] == more[1]


def test_the_display_stock_is_expected_to_be_left_at_the_end():
    line = Shop.selling(1).with_terms(min_display=20, pack=6).with_stock(2).line()
    assert (line.need, line.order) == (25, 30)


@pytest.mark.parametrize("cost", [2, 24])
def test_a_cost_at_or_above_the_price_is_flagged_and_still_ordered_sensibly(cost):
    plan = Shop.selling(10).with_terms(price=2, cost=cost).with_stock(0).plan()
    assert 60 <= plan.lines.order[0] <= 80
    assert plan.lines.look[0] and "Cost is at or above price" in plan.lines.attention[0]
    assert any("cost is at or above the price" in note for note in plan.notes)


def test_the_cheaper_of_the_two_nearest_packs_is_chosen():
    shop = Shop.selling(10).with_terms(price=2, cost=1, shelf_life_days=7, pack=12)
    just_over, just_under = shop.with_stock(8).line(), shop.with_stock(0).line()
    assert (just_over.need, just_over.order) == (62, 60)
    assert (just_under.need, just_under.order) == (70, 72)


def test_a_slow_seller_in_a_big_pack_is_not_left_off_the_shelf():
    shop = Shop.selling(0.15).with_terms(price=1.3, cost=1, pack=48)
    assert shop.with_stock(0).line().order == 48
    assert shop.with_stock(2).line().order == 0


def test_a_need_that_would_mostly_be_wasted_is_dropped_aloud():
    line = Shop.selling(1).with_terms(price=2, cost=1, pack=48, shelf_life_days=7).with_stock(0).line()
    assert (line.need, line.order, line.look) == (7, 0, True)
    assert "too few to be worth ordering 48" in line.reason and line["flags"] & Flag.ROUNDED_AWAY


def test_a_minimum_raises_a_needed_order_and_creates_no_other():
    shop = Shop.selling(2).with_terms(min_order=20, pack=6)
    assert shop.with_stock(5).line().order == 24
    assert "the minimum of 24" in shop.with_stock(5).line().reason
    assert shop.with_stock(40).line().order == 0


def test_weighed_goods_stay_fractional():
    line = Shop.selling(0.43, dispersion=0.1, weighed=True).with_stock(1.25).line()
    level = stats.gamma.ppf(0.9, 30.1, scale=0.1)
    assert level - 1.25 <= line.order <= level - 1.25 + 0.2
    assert line.order % 1 and line.stock == 1.25


def test_do_not_order():
    line = Shop.selling(10).with_terms(do_not_order=1, lead_days=3).with_stock(0).line()
    assert (line.order, line.need, line["flags"]) == (0, 0, 0)


def test_one_day_goods_get_a_quantity_for_each_day_and_ignore_yesterdays_stock():
    shop = Shop.selling([10, 10, 20, 20, 30, 50, 0]).with_terms(
        price=2, cost=1, shelf_life_days=1, lead_days=1
    )
    plan = shop.with_stock(99).plan()
    assert plan.lines.by_day[0] == "Tue 10, Wed 20, Thu 20, Fri 30, Sat 50, Sun 0, Mon 10"
    assert plan.lines.order[0] == plan.daily.order.sum() == 140


def test_an_edited_total_is_shared_among_the_days_in_packs():
    shop = Shop.selling([10, 10, 20, 20, 30, 50, 0]).with_terms(price=2, cost=1, shelf_life_days=1, pack=5)
    assert shop.with_edit(70).plan().daily.order.tolist() == [5, 5, 10, 10, 15, 25, 0]


def test_with_nothing_known_the_order_fills_up_for_a_week_on_stated_defaults():
    plan = Shop.selling(10).with_delivery(30, 0).plan()
    line = plan.lines.iloc[0]
    assert np.isnan(line.stock) and line.forecast == 70
    assert line.fill_up == stats.poisson.ppf(0.9, 70) == line.order + 30
    assert "stock is unknown" in line.reason
    assert all(words in " ".join(plan.notes) for words in ("Stock is unknown", "one week", "90%", "at once"))


def test_the_reason_reads_as_a_sum():
    shop = Shop.selling(6).with_terms(service_level=0.91, pack=12).with_stock(12).with_delivery(6, 0)
    assert shop.line().reason == (
        "Expect 42 by Sun 9 Mar, plus 9 spare. You have 12 in stock and 6 on the way. "
        "You need 33, so 3 packs of 12."
    )
