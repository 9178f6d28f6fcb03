from datetime import date

import numpy as np
import pytest

from forecasting.demand import build_history
from forecasting.demand.promotions import METHODS, find_promotions
from forecasting.demo import simulate_shop
from forecasting.errors import InputError

NAN = np.nan
each_method = pytest.mark.parametrize("method", METHODS)


def find(*runs, step=7, units=20, flags=None, method="auto"):
    """One item's prices, given as (price, periods)."""
    price = np.concatenate([np.full(periods, price, np.float32) for price, periods in runs])[None]
    flags = None if flags is None else np.array([flags], np.float32)
    return find_promotions(price, np.where(np.isnan(price), 0, units).astype(np.float32), flags, step, method)


def periods(found):
    return np.flatnonzero(found.promo).tolist()


@each_method
@pytest.mark.parametrize("step", [1, 7])
def test_a_dip_is_a_promotion_at_the_regular_price(method, step):
    week = 7 // step
    found = find((2, 8 * week), (1.5, 2 * week), (2, 8 * week), step=step, method=method)
    assert periods(found) == list(range(8 * week, 10 * week))
    assert (found.regular_price == 2).all()


@pytest.mark.parametrize(
    "runs",
    [
        [(2, 20), (1.6, 20)],
        [(2, 20), (1.6, 8)],
        [(2, 3), (2.5, 20)],
        [(2, 20), (2.5, 1)],
        [(2, 20), (2.6, 1), (2, 5), (2.6, 1), (2, 20)],
        [(2, 20), (2.6, 2), (2, 2)],
        [(2, 5), (1.97, 1), (2.01, 2), (1.99, 1), (2, 5)],
        [(0.15, 5), (0.14, 1), (0.15, 5)],
    ],
    ids=["cut", "recent cut", "rise", "last rise", "two spikes", "last spike", "jitter", "a cent"],
)
def test_other_changes_are_no_promotion_and_set_the_last_regular_price(runs):
    found = find(*runs)
    assert periods(found) == []
    assert found.regular_price[0, -1] == pytest.approx(runs[-1][0], abs=0.011)


@each_method
def test_a_promotion_that_is_still_on_keeps_the_regular_price(method):
    found = find((2, 20), (1.5, 2), method=method)
    assert (periods(found), found.regular_price[0, -1]) == ([20, 21], 2)


def test_a_price_that_wobbles_keeps_its_shelf_price_and_follows_a_small_lasting_cut():
    wobble = [(3, 1), (2.92, 1), (2.88, 1)] * 8
    found = find(*wobble, *[(price - 0.12, 1) for price, _ in wobble[:6]])
    assert periods(found) == []
    assert found.regular_price[0, [14, -1]] == pytest.approx([3, 2.88])


def test_in_a_shop_whose_cuts_always_last_a_fresh_one_is_the_new_price():
    found = find((5, 20), (4.5, 20), (4, 20), (3.5, 20), (3, 2))
    assert (periods(found), found.regular_price[0, -1]) == ([], 3)


@each_method
@pytest.mark.parametrize("after", [[(2, 20)], []], ids=["earlier", "last sale"])
def test_one_customers_discount_is_no_promotion(method, after):
    found = find((2, 40), (1.2, 1), (NAN, 5), *after, step=1, units=1, method=method)
    assert periods(found) == []
    assert (found.regular_price == 2).all()
    assert found.price[0, 40:42] == pytest.approx([1.2, 2])


@each_method
def test_a_one_day_offer_that_many_took_is_a_promotion(method):
    assert periods(find((2, 40), (1.2, 1), (2, 20), step=1, units=30, method=method)) == [40]


@each_method
def test_one_discount_in_a_busy_days_mean_price_is_no_promotion(method):
    assert periods(find((2, 40), (1.85, 2), (2, 20), step=1, units=6, method=method)) == []


def test_days_with_no_sale_belong_to_a_promotion_only_inside_it_or_just_after():
    found = find((2, 40), (1.5, 2), (NAN, 6), (1.5, 2), (NAN, 20), (2, 20), step=1, units=2)
    assert periods(found) == list(range(40, 53))


@each_method
def test_the_shops_own_flags_win_where_it_has_them(method):
    flags = [0, 1, 0, 0, 0, 0] + [NAN] * 4
    found = find((2, 3), (1.5, 1), (2, 3), (1.5, 1), (2, 2), flags=flags, method=method)
    assert periods(found) == [1, 7]
    assert found.regular_price[0].tolist() == [2, 2, 2, 1.5, 2, 2, 2, 2, 2, 2]


@each_method
@pytest.mark.parametrize("first", [0, 5])
def test_a_long_flagged_promotion_keeps_the_unflagged_price_as_regular(method, first):
    flags = [0] * first + [1] * 30 + [0] * (5 - first)
    found = find((2, first), (1.5, 30), (2, 5 - first), flags=flags, method=method)
    assert (found.regular_price == 2).all()


@each_method
@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.parametrize("runs", [[(NAN, 9)], [(2, 1)], [(NAN, 4), (2, 1), (NAN, 4)]])
def test_an_item_with_hardly_a_price_has_no_promotion(method, step, runs):
    assert periods(find(*runs, step=step, method=method)) == []


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="auto or spotter"):
        find((2, 5), method="guess")


def test_the_simulated_shops_promotions_are_found():
    shop = simulate_shop(items=120, days=365, last_day=date(2025, 6, 1))
    history, sold = build_history(shop.records), shop.sales > 0
    rows = shop.items.sku.isin(history.items.sku).to_numpy()
    found, true = history.promo & sold[rows], (shop.promo & sold)[rows]
    assert (found & true).sum() > 0.93 * max(found.sum(), true.sum())
    right = np.isclose(history.regular_price[:, -1], shop.regular_price[rows, -1], rtol=0.02)
    assert right[history.items.active].mean() > 0.95


def test_small_cuts_among_frequent_deep_ones_are_promotions_too():
    found = find(*[(2.86, 4), (2.76, 3), (2.86, 2), (1.99, 2)] * 5, (2.86, 4))
    assert (found.promo == (found.price < 2.8)).all()


def test_discounts_for_quantity_are_no_promotions():
    units = np.random.default_rng(0).choice([6, 12, 100], (3, 200)).astype(np.float32)
    found = find_promotions(np.where(units == 100, 2.5, 3).astype(np.float32) + (units == 6), units, None, 1)
    assert not found.promo.any()
    assert (found.price == found.regular_price).all()


def test_a_slight_wobble_does_not_hide_shallow_promotions():
    wobble = [(3, 1), (2.98, 1), (2.99, 1), (2.97, 1)]
    found = find(*[*wobble, (2.82, 3)] * 8, *wobble)
    assert (found.promo == (found.price < 2.9)).all()
