import numpy as np
import pytest

from forecasting import workflow
from forecasting.shop import Shop
from tests.made_up import records_of, steady


@pytest.fixture
def saved(tmp_path):
    shop, records = Shop(tmp_path / "shop"), records_of(steady(periods=20))
    forecast = workflow.forecast_for_order(records, None)
    workflow.save_forecast(shop, "one", forecast)
    return shop, records, forecast


def test_the_saved_forecast_gives_the_same_order(saved):
    shop, records, forecast = saved
    loaded = workflow.load_forecast(shop, "one", records)
    np.testing.assert_array_equal(loaded.demand.drift, forecast.demand.drift)
    assert loaded.notes == forecast.notes
    assert workflow.order_from(records, loaded, None).lines.equals(
        workflow.order_from(records, forecast, None).lines
    )


def test_a_stale_or_damaged_forecast_is_ignored(saved, tmp_path):
    shop, records, _ = saved
    assert workflow.load_forecast(shop, "two", records) is None
    (cache,) = tmp_path.glob("*.npz")
    cache.write_bytes(cache.read_bytes()[:500])
    assert workflow.load_forecast(shop, "one", records) is None
