from dataclasses import replace

import numpy as np
import pytest

from forecasting.demand import build_history, build_outlook
from forecasting.models.interface import Budget
from forecasting.models.published import pivkin
from forecasting.models.published.pivkin import assortment
from forecasting.models.published.shared.columns import moving_average
from forecasting.models.published.shared.drivers import RECEIPTS, TEMPERATURE, fit_drivers
from forecasting.models.published.shared.least_squares import fit_equation
from forecasting.models.published.shared.rows import RowPanel
from forecasting.progress import SILENT
from tests.models.planted import promoted_shop, shop_from


@pytest.mark.parametrize(("second_week", "expected"), [(20, 20), (np.nan, (4 + 6 + 4) / 0.7)])
def test_the_baseline_weighs_four_weeks_and_rescales_for_a_missing_one(second_week, expected):
    history = build_history(shop_from([[9, 40, 30, 20, 10, 9]], step=7))
    history.demand[0, 3] = second_week
    panel = RowPanel(history)
    assert moving_average(panel, panel.all_from(5), 0) == pytest.approx([expected])


def test_the_regression_recovers_planted_effects():
    random = np.random.default_rng(0)
    shape = (30, 400)
    promo = (random.random((30, 200)) < 0.04).repeat(2, axis=1)
    discount = promo * random.choice([0.1, 0.2, 0.4], (30, 200)).repeat(2, axis=1)
    warmth, crowd = random.normal(0, 4, 400), random.normal(0, 0.1, 400)
    saturday = np.arange(400) % 7 == 5
    share = 1 + 0.3 * promo + 1.5 * discount + 0.25 * saturday + 0.02 * warmth + 0.8 * crowd
    units = random.poisson(np.linspace(30, 90, 30)[:, None] * share / share.mean(), shape)
    days = {"temperature": 15 + warmth, "receipts": 500 * (1 + crowd)}
    history = build_history(shop_from(units, price=4 * (1 - discount), promo=promo, store_days=days))

    panel = RowPanel(history)
    table = pivkin.fit_rows(panel, panel.sample(20_000), True, SILENT, interactions=()).groups[0].coefficients
    planted = {"Promotion": 0.3, "Saturday": 0.25, TEMPERATURE: 0.02, RECEIPTS: 0.8}
    found = table.Coefficient * share.mean()
    for name, effect in planted.items():
        assert found[name] == pytest.approx(effect, rel=0.15), name
        assert table.p[name] < 0.001
    # All items have one regular price, so the price itself carries the discount.
    assert found.get("Discount", 0) - 4 * found["Price"] == pytest.approx(1.5, rel=0.15)
    assert abs(found["Tuesday"]) < 0.02


def test_the_search_finds_a_planted_interaction():
    random = np.random.default_rng(0)
    units = random.poisson(20, (20, 210)).astype(float)
    units[:, 4::7] = random.poisson(random.uniform(5, 35, (20, 30)))
    units[:, 5::7] = units[:, 4::7]  # only Saturday follows the day before
    fitted = pivkin.fit(build_history(shop_from(units)), Budget(), SILENT)
    assert fitted.groups[0].design.interactions == ("Weekday",)
    assert fitted.groups[0].coefficients.Coefficient["Lag 1 x Saturday"] == pytest.approx(1, abs=0.15)


def test_each_large_category_has_its_own_model():
    weekend = np.arange(300) % 7 >= 5
    mean = np.where(np.arange(52)[:, None] < 25, 10 + 10 * weekend, 20 - 10 * weekend)
    categories = ["Beer"] * 25 + ["Lunch"] * 25 + ["Odds"] * 2
    records = shop_from(np.random.default_rng(0).poisson(mean), products={"category": categories})
    history = build_history(records)
    fitted = pivkin.fit(history, Budget(search=False), SILENT)
    assert [group.name for group in fitted.groups] == ["Beer", "Lunch", "Other items"]
    sunday = fitted.predict(history, build_outlook(history, records.plan, 1), SILENT)[:, 0]
    assert (sunday[:25].mean(), sunday[25:50].mean()) == pytest.approx((20, 10), rel=0.05)


def test_rivals_are_counted_within_the_price_band():
    promo = np.array([[1], [1], [0], [0], [1]])
    history = build_history(shop_from(np.full((5, 10), 5), price=[[1], [1.5], [2], [4], [9]], promo=promo))
    panel = RowPanel(history)
    counts = assortment.rivals(panel, np.arange(5), assortment.PriceBands(1, 5, 0.5), panel.all_from(9))
    assert counts["Items in the price band"].tolist() == [2, 2, 2, 0, 0]
    assert counts["Items on promotion in the price band"].tolist() == [1, 1, 2, 0, 0]


def test_rare_makers_are_merged_and_like_items_cluster():
    products = {"brand": ["Acme"] * 30 + ["Brill"] * 18 + ["Cole", "Dunn"], "weight": [1] * 30 + [5] * 20}
    history, members = build_history(shop_from(np.ones((50, 9)), products=products)), np.arange(50)
    described = assortment.attributes(history.items, members)
    assert list(described) == ["Pack weight", "Maker: Brill", "Maker: other"]
    clusters = assortment.clusters(assortment.traits(history, members, described, 9), members, 50, 13)
    labels = np.column_stack(list(clusters.values())) @ [1, 2]
    assert sorted(np.bincount(labels)) == [2, 18, 30]


def test_receipts_are_forecast_from_the_past_alone():
    receipts = np.where(np.arange(140) % 7 == 5, 160.0, 90.0)
    history = build_history(shop_from(np.full((2, 140), 5), store_days={"receipts": receipts}))
    panel = RowPanel(history.before(133), history.outlook_at(133, 7))
    (driver,) = fit_drivers(panel, (RECEIPTS, TEMPERATURE), 133, with_errors=True)
    assert driver.expected(panel)[0, 133:] == pytest.approx([-0.1] * 5 + [0.6, -0.1], abs=0.04)


def test_the_quick_solver_agrees_with_statsmodels():
    random = np.random.default_rng(0)
    a, b = random.normal(size=(2, 500))
    arguments = (
        {"a": a, "b": b, "same again": a + b},
        1 + 2 * a - b + random.normal(size=500),
        random.random(500),
    )
    quick, full = fit_equation(*arguments), fit_equation(*arguments, with_errors=True)
    assert (quick.constant, *quick.slopes) == pytest.approx((full.constant, *full.slopes), abs=1e-5)
    assert list(full.table.index) == ["Constant", "a", "b"]


def test_sales_shared_out_from_totals_are_not_learned_from():
    history = build_history(promoted_shop()[0])
    rows = RowPanel(replace(history, exact=np.arange(140)[None] >= 60)).sample(10_000)
    assert rows.period.min() == 60
