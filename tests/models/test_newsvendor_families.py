from dataclasses import replace

import numpy as np
import pytest
from sklearn.linear_model import QuantileRegressor

from forecasting.demand import build_history
from forecasting.evaluation.measures import profit
from forecasting.models.published.newsvendor import boosting, forest, linear, svr
from forecasting.models.published.newsvendor.family import QuantilePredictors
from forecasting.models.published.shared.columns import ColumnRanges
from forecasting.models.published.shared.names import HolidayName
from forecasting.models.published.shared.rows import RowPanel
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import SILENT
from forecasting.shop import Settings
from forecasting.workflow import forecast_for_order, order_from
from tests.models.planted import shop_from


def skewed(count, seed):
    random = np.random.default_rng(seed)
    x = random.uniform(-1.7, 1.7, (count, 2)).astype(np.float32)
    return Sample(x, (1 + 0.4 * x[:, 0]) * random.gamma(3, 1 / 3, count), np.ones(count))


@pytest.mark.parametrize("family", [m.FAMILY for m in (linear, svr, forest, boosting)], ids=lambda f: f.name)
def test_quantile_loss_earns_more_than_absolute_loss_and_errs_more(family):
    test = skewed(4_000, 1)
    median, best = family.learn(skewed(3_000, 0), (0.5, 0.8), family.settings[0], SILENT)(test.x)
    assert (np.mean(test.y <= median), np.mean(test.y <= best)) == pytest.approx((0.5, 0.8), abs=0.04)
    assert profit(test.y, best, 5, 1) > 1.05 * profit(test.y, median, 5, 1)
    assert np.abs(test.y - best).mean() > np.abs(test.y - median).mean()


def test_the_linear_fit_agrees_with_the_exact_solver():
    sample = skewed(600, 0)
    sample = Sample(sample.x, sample.y, np.linspace(0.2, 1.8, 600))
    exact = QuantileRegressor(quantile=0.67, alpha=0).fit(sample.x, sample.y, sample.weights)
    assert linear.learn(sample, (0.67,), 0, SILENT)(sample.x)[0] == pytest.approx(
        exact.predict(sample.x), abs=0.04
    )


def test_tuning_picks_the_setting_that_loses_least_over_five_folds():
    sizes = []

    def learn(sample, *rest):
        sizes.append(len(sample))
        return linear.learn(sample, *rest)

    family = replace(linear.FAMILY, learn=learn, settings=(1_000, 0.001))
    assert family.tune(skewed(500, 0), 0.67, SILENT) == 0.001
    assert sizes == [400] * 10


def lumpy_bakery():
    """Ten a day, and forty on one day in four. No bell curve has its quantiles."""
    units = np.where(np.random.default_rng(0).random((12, 140)) < 0.25, 40, 10)
    terms = {"price": 10, "cost": [5, 1] * 6, "shelf_life_days": 1, "order_every_days": 1, "lead_days": 0}
    return replace(shop_from(units, products=terms), settings=Settings(model="linear"))


def test_a_chosen_family_orders_its_own_quantile_of_one_day_goods():
    records = lumpy_bakery()
    lines = order_from(records, forecast_for_order(records, None, least_days=0), None).lines.sort_values(
        "sku"
    )
    assert lines.forecast.mean() == pytest.approx(17.5, abs=2)
    assert lines.order[::2].mean() == pytest.approx(10, abs=1.5)  # the median; a bell curve would say 15
    assert lines.order[1::2].mean() == pytest.approx(40, abs=4)


def test_the_weather_on_file_is_forecast_as_a_predictor():
    random = np.random.default_rng(0)
    rain = np.resize(np.repeat([0.0, 8], 12), 162)
    units = random.poisson(np.where(rain > 0, 10, 20), (10, len(rain)))
    panel = RowPanel(build_history(shop_from(units, store_days={"precipitation": rain, "humidity": 70})))
    rows = panel.all_from(60)
    columns = QuantilePredictors.of(panel, panel.past)(panel, rows, panel.level(rows))
    assert np.corrcoef(columns["precipitation"], rain[rows.period])[0, 1] > 0.75
    assert "humidity" in columns and "pressure" not in columns


def test_a_misspelt_predictor_fails():
    ranges = ColumnRanges.of({"Price": np.arange(20.0), HolidayName("Easter"): np.arange(20.0)})
    assert ranges.matrix({"Price": np.ones(1)}, 1).tolist() == [[1, 0]]
    with pytest.raises(KeyError):
        ranges.matrix({"Prise": np.ones(1)}, 1)
