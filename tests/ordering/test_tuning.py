from dataclasses import replace

import numpy as np
import pytest

from forecasting.demand import build_history
from forecasting.ordering import tune_buffer
from forecasting.ordering.tuning import _running_level
from forecasting.progress import Cancelled, Progress
from tests.ordering.shops import Shop, steady_records


@pytest.fixture(scope="module")
def shop():
    records = steady_records({f"{number:02}": 5 for number in range(60)}, days=280)
    return records, build_history(records)


def with_trend(shop, weekly_growth):
    records, history = shop
    rate = 20 * weekly_growth ** (np.arange(280) / 7 - 20)
    demand = np.random.default_rng(1).poisson(rate, history.demand.shape).astype(np.float32)
    return records, replace(history, demand=demand)


def test_a_shop_whose_orders_kept_falling_short_gets_more_spare_and_the_reverse(shop):
    assert tune_buffer(*with_trend(shop, 0.97)) < 0.9
    assert tune_buffer(*with_trend(shop, 1.03)) > 1.1


def test_a_short_history_leaves_the_theory_alone():
    short = Shop.selling(10)
    assert tune_buffer(short.records, short.history) == 1


def test_prices_and_costs_play_no_part(shop):
    records, history = with_trend(shop, 1.0)
    priced = replace(records, products=records.products.assign(price=9.0, cost=1.0))
    assert tune_buffer(priced, history) == tune_buffer(records, history)


def test_a_replayed_forecast_sees_nothing_from_its_own_round_on():
    demand = np.random.default_rng(1).poisson(5, (4, 20)).astype(float)
    changed = np.where(np.arange(20) >= 12, 999, demand)
    assert (_running_level(demand)[:, 1:13] == _running_level(changed)[:, 1:13]).all()


def test_it_can_be_cancelled(shop):
    with pytest.raises(Cancelled):
        tune_buffer(*shop, Progress(is_cancelled=lambda: True))
