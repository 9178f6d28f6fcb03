import numpy as np
import pytest
from sklearn.linear_model import QuantileRegressor

from forecasting.evaluation.measures import profit
from forecasting.models.published.newsvendor import boosting, forest, linear, svr
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import SILENT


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


def test_tuning_picks_the_setting_that_loses_least():
    family = type(linear.FAMILY)("Linear", linear.learn, settings=(1_000, 0.001))
    assert family.tune(skewed(500, 0), skewed(500, 1), 0.67, SILENT) == 0.001
