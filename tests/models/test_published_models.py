"""What holds for each of the published models."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting.demand import build_history, build_outlook
from forecasting.models.interface import Budget, TooLittleData
from forecasting.models.published import ensemble, pivkin
from forecasting.models.published.newsvendor import boosting, forest, linear, svr
from forecasting.progress import SILENT, Cancelled, Progress
from tests.models.planted import MONDAY, promoted_shop, shop_from

QUICK = Budget(rows=1_500, search=False)
each_model = pytest.mark.parametrize(
    "model",
    [pivkin, ensemble, linear, svr, forest, boosting],
    ids=lambda model: model.__name__.split(".")[-1],
)


def forecast(model, records, horizon, until=None, budget=QUICK):
    history = build_history(records, until=until)
    return model.fit(history, budget, SILENT).predict(
        history, build_outlook(history, records.plan, horizon), SILENT
    )


@each_model
@pytest.mark.parametrize("step", [1, 7])
def test_forecasts_follow_the_usual_level_and_a_planned_promotion(model, step):
    records, usual = promoted_shop(step=step)
    history = build_history(records)
    fitted = model.fit(history, QUICK, SILENT)
    plain = build_outlook(history, records.plan, 56 // step)
    promoted = replace(plain, promo=~plain.promo, price=plain.price * 0.8)
    assert np.mean(fitted.predict(history, plain, SILENT) / usual) == pytest.approx(1, abs=0.15)
    assert np.mean(fitted.predict(history, promoted, SILENT)[:, : history.week] / usual) == pytest.approx(
        2, abs=0.4
    )


@each_model
def test_changing_data_after_the_origin_changes_no_forecast(model):
    random = np.random.default_rng(0)
    units, price = random.poisson(3, (12, 120)), random.choice([2.0, 2.0, 1.5], (12, 120))
    stock, receipts, temperature = (
        random.poisson(3, (12, 120)),
        random.poisson(90, 120),
        random.normal(9, 3, 120),
    )

    def run():
        days = {"receipts": receipts, "temperature": temperature}
        records = shop_from(units, price=price, stock=stock, store_days=days)
        return forecast(model, records, 7, until=MONDAY + pd.Timedelta(days=100))

    before = run()
    for values in (units, price, stock, receipts, temperature):
        values[..., 100:] = values[..., 100:] * 5 + 1
    assert np.array_equal(run(), before)
    units[:, 99] += 3
    assert not np.array_equal(run(), before)


@each_model
def test_odd_items_get_finite_modest_forecasts(model):
    units = np.random.default_rng(0).poisson(5, (8, 70)).astype(float)
    units[:4] = 0
    units[1, 30], units[2, -1], units[3] = 1, 2, 0.35
    expected = forecast(model, shop_from(units, price=2), 56)
    assert np.isfinite(expected).all() and expected.min() >= 0
    assert not expected[0].any()
    assert expected[1].max() < 0.5 and expected[2].max() < 4
    assert expected[3].mean() == pytest.approx(0.35, abs=0.1)


@each_model
@pytest.mark.parametrize(
    "units", [np.arange(300).reshape(30, 10), np.full((30, 90), 4)], ids=["short", "constant"]
)
def test_too_little_to_learn_from_is_said(model, units):
    with pytest.raises(TooLittleData):
        forecast(model, shop_from(units), 7)


@each_model
def test_a_fit_serves_a_later_origin(model):
    usual = np.linspace(2, 40, 10)[:, None]
    units = np.random.default_rng(0).poisson(usual * np.where(np.arange(160) < 100, 1, 2))
    history = build_history(shop_from(units))
    fitted = model.fit(history.before(100), QUICK, SILENT)
    expected = fitted.predict(history.before(153), history.outlook_at(153, 7), SILENT)
    assert np.mean(expected / usual) == pytest.approx(2, abs=0.3)


@each_model
def test_a_search_can_be_cancelled(model):
    reports = []
    progress = Progress(lambda fraction, message: reports.append(fraction), lambda: len(reports) >= 3)
    with pytest.raises(Cancelled):
        model.fit(build_history(promoted_shop()[0]), Budget(), progress)
