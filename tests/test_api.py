import pytest

from forecasting import api
from tests.made_up import day


@pytest.fixture
def sales(tmp_path):
    path = tmp_path / "sales.csv"
    path.write_text("\n".join(["date,sku,units", *(f"{day(n):%Y-%m-%d},Milk,10" for n in range(14))]))
    return path


def test_read_forecast_and_order(sales, tmp_path):
    assert api.read(str(sales)).units.sum() == 140
    table = api.forecast(sales, horizon=3, quantiles=[0.9])
    assert table.forecast.tolist() == pytest.approx([10] * 3)
    assert (table["q0.9"] > 10).all()
    assert any("few weeks" in note for note in table.attrs["notes"])
    (tmp_path / "stock.csv").write_text("sku,stock\nMilk,500\n")
    assert api.order(sales).order[0] > 70
    assert api.order([sales, tmp_path / "stock.csv"]).order[0] == 0


def test_bad_input(sales, tmp_path):
    with pytest.raises(api.InputError, match="nothing"):
        api.order(tmp_path / "nothing.csv")
    with pytest.raises(ValueError, match="quantile"):
        api.forecast(sales, quantiles=[90])
