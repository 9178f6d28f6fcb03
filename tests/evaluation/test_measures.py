import numpy as np
import pytest

from forecasting.evaluation import measures

PRICE, COST = np.array([3.0]), np.array([1.0])


def test_a_price_of_three_and_a_cost_of_one_call_for_the_two_thirds_quantile():
    assert measures.best_level(PRICE, COST) == pytest.approx([0.67], abs=0.005)
    demand = np.arange(1.0, 101)
    assert min(demand, key=lambda order: measures.mqe(demand, order, PRICE, COST)) == 67


def test_mqe_charges_the_cost_for_too_many_and_the_margin_for_too_few():
    assert measures.mqe(np.array([10, 10]), np.array([13, 9]), PRICE, COST) == (3 * 1 + 1 * 2) / 2


def test_mape_is_taken_per_item_and_skips_items_with_no_sales():
    demand, forecast = np.array([0, 10, 100, 100, 0]), np.array([2, 7, 90, 110, 4])
    assert measures.mape(demand, forecast, np.array([0, 0, 1, 1, 2])) == pytest.approx((0.5 + 0.1) / 2)


def test_the_economic_effect_is_the_monthly_gain_over_last_weeks_sales():
    demand, last_week = np.array([10, 10]), np.array([13, 9])
    effect = measures.economic_effect(demand, demand, last_week, PRICE, COST, days=2)
    assert effect == pytest.approx(5 / 2 * 30.44, rel=0.001)
