import pytest

from forecasting.shop import Shop


@pytest.fixture
def shop(tmp_path):
    folder = tmp_path / "Мой магазин, café #1 100%20"
    return Shop(folder / "shop.shelfcast")
