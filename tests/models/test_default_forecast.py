"""The default model and the distribution around it, on made-up and simulated shops."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from forecasting import tables
from forecasting.demand import build_history, build_outlook
from forecasting.demo import simulate_shop
from forecasting.models import MODELS, forecast_demand
from forecasting.models.default import stack
from forecasting.models.features.baseline import Queries
from forecasting.models.features.build import build_features
from forecasting.models.features.panel import DemandPanel
from forecasting.models.features.smoothing import ewm_rate
from forecasting.models.features.table import OPTIONAL
from forecasting.models.features.trend import fit_trend
from forecasting.models.interface import Budget
from forecasting.models.published.moving_average import weighted_average
from forecasting.progress import SILENT, Cancelled, Progress
from tests.made_up import day, records_of, steady, table

WEEKDAYS = np.array([0.7, 0.7, 0.8, 1.0, 1.2, 1.8, 0.8])
AGO = np.arange(140)[::-1]  # days before the last


def forecast_of(records, horizon=7, model="auto", progress=SILENT, until=None):
    history = build_history(records, until=until)
    return forecast_demand(history, build_outlook(history, records.plan, horizon), model, progress)


def test_the_moving_averages_worked_example():
    assert weighted_average(np.array([10.0, 20, 30, 40])) == pytest.approx(20)
    assert weighted_average(np.array([10.0, np.nan, 30, 40])) == pytest.approx((4 + 6 + 4) / 0.7)
    units = np.repeat([[40, 30, 20, 10]], 7, axis=1)
    assert forecast_of(records_of(units), 8, "wma").mean[0] == pytest.approx([20] * 7 + [8 + 3 + 4 + 3])


@pytest.fixture(scope="module")
def varied():
    """Forty items, from a sale a month to hundreds a day, whose levels wander. Eight weeks are kept back."""
    random = np.random.default_rng(3)
    wander = np.exp(random.normal(0, 0.015, (40, 294)).cumsum(axis=1))
    rate = np.geomspace(0.035, 300, 40)[:, None] * wander * np.tile(WEEKDAYS, 42)
    units = random.poisson(rate * random.gamma(12, 1 / 12, rate.shape))
    records, seen = records_of(units[:, :238]), []
    progress = Progress(lambda fraction, message: seen.append(fraction))
    return records, forecast_of(records, 56, progress=progress), rate[:, 238:], units[:, 238:], seen


def test_it_is_closer_to_the_truth_than_the_moving_average(varied):
    records, forecast, rate, _, _ = varied
    ours, average = (
        np.abs(each.mean[:, :7] - rate[:, :7]).sum() for each in (forecast, forecast_of(records, model="wma"))
    )
    assert forecast.model == "auto"
    assert ours < 0.8 * average


def test_its_ranges_hold_what_they_claim_for_days_and_for_weeks(varied):
    _, forecast, _, units, _ = varied
    busy = forecast.mean.mean(axis=1) > 3
    assert 0.84 < (units <= forecast.each_period().quantile(0.9))[busy].mean() < 0.96
    assert 0.83 < (units.cumsum(axis=1) <= forecast.running_total().quantile(0.9))[:, 6::7].mean() < 0.99


def test_the_same_input_gives_the_same_forecast_however_far_it_reaches(varied):
    records, forecast, *_ = varied
    again = forecast_of(records, 7)
    np.testing.assert_allclose(again.mean, forecast.mean[:, :7], rtol=1e-4)
    np.testing.assert_allclose(again.drift, forecast.drift[:, :7], rtol=1e-3)


def test_progress_moves_in_small_steps_and_cancel_stops_the_fit(varied):
    records, *_, seen = varied
    assert np.diff(np.sort([0, *seen, 1])).max() < 0.16
    fractions = []
    progress = Progress(
        lambda fraction, message: fractions.append(fraction), lambda: max(fractions, default=0) > 0.2
    )
    with pytest.raises(Cancelled):
        forecast_of(records, progress=progress)
    assert max(fractions) < 0.35


def test_the_stacks_weights_are_shares(varied):
    weights = stack.fit(build_history(varied[0]), Budget(rows=4000), SILENT).weights
    assert min(weights.values()) > 0
    assert sum(weights.values()) == pytest.approx(1)


def test_no_predictor_sees_past_its_origin():
    records = simulate_shop(items=30, days=500, last_day=date(2025, 6, 1)).records
    history = build_history(records)
    later = np.arange(len(history.dates)) >= 450
    changed = replace(history, demand=np.where(later, history.demand * 3 + 1, history.demand))
    item, lead = np.divmod(np.arange(len(history.items) * 49), 49)
    asked = Queries(item, np.full(len(item), 450), lead)
    one, other = (build_features(DemandPanel(each), asked, SILENT) for each in (history, changed))
    assert set(one.uses) >= OPTIONAL
    with pytest.raises(KeyError):
        one.blend({"lsat year": 1})
    np.testing.assert_allclose(one.values, other.values, atol=1e-4)


def test_sales_after_the_origin_change_no_forecast():
    units = steady(periods=100)
    changed = np.where(np.arange(100) >= 84, units * 5, units)
    one, other = (forecast_of(records_of(each), until=day(84)) for each in (units, changed))
    assert one.model == "auto"
    np.testing.assert_array_equal(one.mean, other.mean)
    np.testing.assert_array_equal(one.noise, other.noise)


def test_weighted_means_match_the_slow_obvious_way():
    random = np.random.default_rng(0)
    exposure = (random.random((30, 4)) > 0.3).astype(np.float32)
    units = random.poisson(5, (30, 4)) * exposure
    weights = 0.5 ** (np.arange(30)[::-1] / 6)
    assert ewm_rate(units.T, exposure.T, 6)[:, -1] == pytest.approx(
        weights @ units / (weights @ exposure), rel=1e-5
    )


def test_a_yearly_peak_comes_round():
    season = np.ones(140)
    season[[37, 89]] = 3
    forecast = forecast_of(records_of(steady(30, 140, 20 * season), step=7), 3)
    assert forecast.mean.mean(axis=0) == pytest.approx([20, 60, 20], rel=0.2)


@pytest.mark.parametrize("weeks", [4, 30])
def test_a_planned_promotion_lifts_its_own_item_on_its_own_days(weeks):
    promo = np.repeat(np.random.default_rng(0).random((12, weeks)) < 0.2, 7, axis=1)
    units = steady(12, 7 * weeks, 10 * (1 + promo))
    plan = table(tables.PLAN, {"date": day(7 * weeks + 2), "sku": "i000", "price": 1.5, "promo": 1})
    records = records_of(units, columns={"price": np.where(promo, 1.5, 2), "promo": promo}, plan=plan)
    mean = forecast_of(records).mean
    assert mean[0, 2] == pytest.approx(20, rel=0.2)
    assert mean[1:].mean() == pytest.approx(10, rel=0.1)


def test_one_week_of_five_items_gives_a_fallback_forecast_and_says_so():
    young, old = (
        forecast_of(records_of(steady(5, periods)), model=model)
        for periods, model in ((7, "auto"), (140, "wma"))
    )
    assert young.mean.mean() == pytest.approx(8, rel=0.15)
    assert "simple average" in young.notes[0]
    assert young.running_total().variance[:, -1].mean() > 1.3 * old.running_total().variance[:, -1].mean()


def test_an_item_that_has_sold_steadily_for_five_days_is_not_ordered_twice_over():
    units = steady()
    units[0, :-5] = 0
    assert 65 < forecast_of(records_of(units), model="wma").running_total().quantile(0.9)[0, -1] < 112


def test_kilograms_stay_fractional():
    units = np.random.default_rng(0).gamma(8, 0.05, (6, 21))
    assert (((high := forecast_of(records_of(units)).each_period().quantile(0.9)) > 0.45) & (high < 1)).all()


def test_a_new_item_borrows_from_the_item_named_or_from_its_category():
    units = steady(6, 21, np.array([[40], [4], [4], [4], [100], [100]]))
    known = [{"sku": f"i00{n}", "category": "tea" if n < 4 else "milk"} for n in range(6)]
    products = table(
        tables.PRODUCTS, *known, {"sku": "named", "like": "i000"}, {"sku": "plain", "category": "milk"}
    )
    plan = table(tables.PLAN, {"date": day(21), "sku": "plain"})
    forecast = forecast_of(records_of(units, products=products, plan=plan))
    np.testing.assert_allclose(forecast.mean[6], forecast.mean[0])
    assert forecast.mean[7].mean() == pytest.approx(100, rel=0.1)
    assert forecast.drift[6, 0] > 2 * forecast.drift[0, 0]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("periods", "step"), [(1, 1), (1, 7), (9, 1), (70, 1), (30, 7)])
def test_odd_items_and_short_histories_never_stop_a_run(model, periods, step):
    units = steady(8, periods)
    units[0], units[1], units[2] = 0, 5, 0
    units[2, -1] = 1
    records = records_of(units, step, columns={"price": 2.0, "stock": 9})
    forecast = forecast_of(records, 9, model)
    assert np.isfinite([forecast.mean, forecast.noise, forecast.drift]).all()
    assert forecast.mean[0].max() < 0.5
    assert forecast.mean[3:].mean() == pytest.approx(8, rel=0.35)


@pytest.mark.parametrize(
    "rate", [20 * np.exp(-AGO / 50), np.maximum(25 - AGO / 4, 3)], ids=["share", "units"]
)
def test_a_steady_rise_is_followed_and_is_no_reason_for_spare(rate):
    units = steady(20, len(AGO))
    units[0] = np.random.default_rng(1).poisson(rate)
    week = forecast_of(records_of(units)).running_total()
    assert week.mean[0, -1] == pytest.approx(7 * rate[-1], rel=0.2)
    assert week.quantile(0.95)[0, -1] < 1.6 * week.mean[0, -1]


def test_a_trend_that_the_whole_store_shares_is_no_items_own():
    panel = DemandPanel(build_history(records_of(steady(20, len(AGO), 30 * np.exp(-AGO / 50)))))
    assert fit_trend(panel, panel.observed, np.arange(20), np.full(20, len(AGO))).clarity.max() < 0.05


def test_an_item_that_takes_off_at_a_launch_price_is_not_written_off_with_it():
    units, price = steady(12, 70), np.full((12, 70), 2.0)
    units[0] = [0] * 33 + [1, 1] + [40] * 35
    price[0, 35:] = 1.6
    assert forecast_of(records_of(units, columns={"price": price, "promo": price < 2})).mean[0].mean() > 5


def test_doubt_about_sell_outs_widens_the_spread():
    history = build_history(records_of(steady()))
    chance = np.zeros_like(history.demand)
    chance[0, ::2] = 0.3
    recovered = replace(history, demand=history.demand + 8 * chance)
    outlook = build_outlook(history, tables.empty(tables.PLAN), 7)
    sure, unsure = (
        forecast_demand(each, outlook, "wma").running_total().variance[0, -1]
        for each in (recovered, replace(recovered, sold_out_chance=chance))
    )
    assert unsure > 1.1 * sure


@pytest.mark.parametrize(("stray", "least", "most"), [(100, 10, 15), (0, 3, 10)])
def test_one_stray_member_neither_runs_away_with_the_mix_nor_sinks_it(stray, least, most):
    forecasts = {"steady": np.array([10.0]), "stray": np.array([stray])}
    assert least < stack._mix({"steady": 0.8, "stray": 0.2}, forecasts)[0] < most
