import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from forecasting.models import Demand, Forecast

means, dispersions, levels = st.floats(0.01, 2000), st.floats(1.01, 30), st.floats(0.01, 0.995)


def demand(mean, variance, weighed=False):
    return Demand(np.array([float(mean)]), np.array([float(variance)]), np.array([weighed]))


@given(means, dispersions, levels)
def test_counts_follow_the_negative_binomial(mean, dispersion, level):
    exact, ours = stats.nbinom(mean / (dispersion - 1), 1 / dispersion), demand(mean, mean * dispersion)
    units = exact.ppf(level)
    assert ours.quantile(level)[0] == units
    below = np.arange(units + 1)
    assert ours.shortage(units)[0] == pytest.approx(
        mean - units + (units - below) @ exact.pmf(below), abs=1e-5
    )


@given(means, st.floats(0.05, 2), levels)
def test_weighed_goods_follow_the_gamma(mean, variation, level):
    exact, ours = (
        stats.gamma(variation**-2, scale=mean * variation**2),
        demand(mean, (mean * variation) ** 2, True),
    )
    assert ours.quantile(level)[0] == pytest.approx(exact.ppf(level), rel=1e-6)
    assert ours.shortage(0.0)[0] == pytest.approx(mean)


def test_no_demand_needs_nothing():
    assert demand(0, 0).quantile(0.999)[0] == 0


def forecast(mean, step):
    mean = np.array([mean], float)
    dates = pd.date_range("2025-03-03", periods=mean.shape[1], freq=f"{step}D")
    return Forecast(dates, step, mean, 2 * mean, 0.1 * mean, np.array([False]), "wma")


def test_drift_is_shared_over_a_span_and_noise_is_not():
    week = forecast([10] * 7, 1)
    assert week.each_period().variance[0, 0] == pytest.approx(20 + 1)
    assert week.between(np.array([0]), 0, 7).variance[0] == pytest.approx(7 * 20 + 7**2)
    assert week.running_total().variance[0, -1] == pytest.approx(7 * 20 + 7**2)


@pytest.mark.parametrize(
    ("mean", "step", "start", "stop", "total"),
    [
        ([1, 2, 3, 4, 5, 6, 7], 1, 1, 3, 5),
        ([1, 2, 3, 4, 5, 6, 7], 1, 6, 16, 7 + 28 + 3),
        ([7, 14], 7, 5, 24, 2 + 28 + 6),
    ],
)
def test_a_span_takes_its_share_and_the_last_week_repeats(mean, step, start, stop, total):
    assert forecast(mean, step).between(np.array([0]), start, stop).mean[0] == pytest.approx(total)
