import numpy as np
import pytest

from forecasting.models.published.ensemble.censored import THRESHOLDS, UNCENSORED, fit_ensemble
from forecasting.models.published.ensemble.effects import ItemBootstrap, price_responses
from forecasting.models.published.shared.least_squares import convex_weights
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import SILENT

PRICE_EFFECT = -2.0


def piled_up_at_zero(count, seed):
    random = np.random.default_rng(seed)
    x = random.normal(size=(count, 3)).astype(np.float32)
    wanted = -1 + PRICE_EFFECT * x[:, 0] + 1.5 * x[:, 1] + random.normal(0, 0.7, count)
    return Sample(x, np.maximum(wanted, 0), np.ones(count))


@pytest.fixture(scope="module")
def twins():
    samples = piled_up_at_zero(1_200, 0), piled_up_at_zero(400, 1)
    return [fit_ensemble(*samples, thresholds, True, SILENT) for thresholds in (UNCENSORED, THRESHOLDS)]


@pytest.mark.parametrize("member", [0, 1, 2], ids=["least squares", "ridge", "lasso"])
def test_censoring_brings_the_price_coefficient_closer_to_the_planted_one(twins, member):
    plain, censored = (twin.members[member].regressor.coef_[0] for twin in twins)
    assert abs(censored - PRICE_EFFECT) < abs(plain - PRICE_EFFECT) / 2


def test_censoring_lowers_the_linear_error(twins):
    test = piled_up_at_zero(2_000, 2)
    plain, censored = (test.mean((twin.members[0].predict(test.x) - test.y) ** 2) for twin in twins)
    assert censored < 0.6 * plain


def test_a_member_forecasts_nothing_above_its_threshold_and_never_less(twins):
    x, member = piled_up_at_zero(500, 3).x, twins[1].members[0]
    above = member.classifier.predict(x) > member.threshold
    assert above.any() and not member.predict(x)[above].any()
    assert member.predict(x)[~above] == pytest.approx(np.maximum(member.regressor.predict(x[~above]), 0))
    assert all(member.classifier is None for member in twins[0].members)


def test_weights_are_the_best_that_are_not_negative_and_sum_to_one():
    random = np.random.default_rng(0)
    actual = random.normal(size=300)
    forecasts = actual[:, None] + random.normal([0, 0.5, 4], [1, 1, 0.2], (300, 3))
    weights = convex_weights(forecasts, actual, np.ones(300))
    assert weights.min() >= 0 and weights.sum() == pytest.approx(1)
    others = random.dirichlet([0.5] * 3, 2_000).T
    assert (
        np.mean((forecasts @ weights - actual) ** 2)
        <= np.mean((forecasts @ others - actual[:, None]) ** 2, 0).min()
    )


def test_the_price_effect_of_a_line_is_its_slope():
    x = np.random.default_rng(0).normal(size=(50, 2))
    assert price_responses(lambda x: 5 + x @ [3, -0.7], x, price=1) == pytest.approx(np.full(50, -0.7))


def test_the_bootstrap_draws_whole_items():
    by_item = np.random.default_rng(0).normal(size=100)
    draws = ItemBootstrap(np.arange(100).repeat(25)).means(by_item.repeat(25))
    assert len(draws) == 1_000
    assert draws.std() == pytest.approx(by_item.std() / 10, rel=0.1)  # drawing rows would give a fifth of it
