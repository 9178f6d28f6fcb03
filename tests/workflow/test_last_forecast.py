from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import shop as shops
from forecasting import workflow
from forecasting.workflow import SavedForecast, steps
from forecasting.workflow.last_forecast import earlier_forecast
from tests.shop.readings import daily, day


@pytest.fixture
def shop(tmp_path):
    shop = shops.Shop(tmp_path / "corner.shelfcast")
    shops.add_imports(shop, [daily(0, [3, 5, 4, 6] * 7)])
    shops.save_settings(shop, shops.Settings(model="wma"))
    return shop


@pytest.fixture
def fits(monkeypatch):
    calls, fit = [], steps.forecast_demand
    monkeypatch.setattr(steps, "forecast_demand", lambda *given: calls.append(1) or fit(*given))
    return calls


def forecast(shop, days=14, **settings):
    saved, records = SavedForecast(shop, shop.forecast_revision()), shop.load()
    records = replace(records, settings=replace(records.settings, **settings))
    return workflow.forecast_for_order(records, None, least_days=days, saved=saved)


def test_a_saved_forecast_gives_the_same_order_with_no_new_fit(shop, fits):
    fresh, loaded = forecast(shop), forecast(shop)
    assert len(fits) == 1 and loaded.notes == fresh.notes
    np.testing.assert_array_equal(loaded.demand.drift, fresh.demand.drift)
    pd.testing.assert_frame_equal(
        *(workflow.order_from(shop.load(), each, None).lines for each in (fresh, loaded))
    )


def test_it_serves_a_shorter_reach_and_todays_counts_but_no_other_change(shop, fits):
    forecast(shop)
    shops.set_stock_counts(shop, {("", "tea"): 4}, day(28))
    assert len(forecast(shop, days=7).demand.dates) == 7 and len(fits) == 1
    forecast(shop, days=21)
    forecast(shop, country="FR")
    shops.set_stock_counts(shop, {("", "tea"): 4}, day(20))
    forecast(shop, country="FR")
    assert len(fits) == 4


@pytest.mark.parametrize("damage", [b"", b"PK\x03\x04 cut short"])
def test_a_damaged_cache_is_passed_over(shop, fits, damage):
    forecast(shop)
    next(shop.path.parent.glob("*.npz")).write_bytes(damage)
    forecast(shop)
    assert len(fits) == 2


def test_the_cache_of_the_first_release_is_passed_over(shop, fits):
    np.savez(f"{shop.path}.forecast.npz", facts='{"key": "0.1.0 a"}', mean=np.zeros((1, 56)))
    assert forecast(shop).demand.mean.sum() > 0 and earlier_forecast(shop) is None


def test_last_week_is_set_against_the_forecast_from_before_it(shop):
    expected = forecast(shop).demand.mean[0, :7].sum()
    shops.add_imports(shop, [daily(28, [9] * 7)])
    latest, records = forecast(shop), shop.load()
    review = workflow.review_last_week(shop, records, latest, workflow.order_from(records, latest, None))
    assert (review.first, review.last) == (day(28), day(34))
    assert review.sales[["sold", "expected"]].to_numpy().tolist() == [[63, pytest.approx(expected, abs=0.01)]]
