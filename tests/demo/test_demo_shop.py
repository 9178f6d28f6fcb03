from datetime import date
from functools import partial

import pytest

from forecasting import places
from forecasting import shop as shops
from forecasting.demo import demo_shop, open_demo_shop, simulate_shop, simulator
from forecasting.errors import InputError
from tests.shop.readings import assert_same, daily

small_shop = partial(simulate_shop, items=20, days=40)


@pytest.fixture(autouse=True)
def small_demo(monkeypatch):
    monkeypatch.setattr(demo_shop, "simulate_shop", small_shop)


def test_the_demo_file_holds_the_simulation_and_nothing_of_the_users(data_folder):
    assert_same(open_demo_shop().load(), small_shop().records)
    assert [path for path in data_folder.rglob("*") if path.is_file()] == [places.demo_shop_path()]


def test_edits_last_until_the_demo_is_out_of_date(monkeypatch):
    shops.set_order_edits(open_demo_shop(), {("", "001001"): 5})
    assert len(open_demo_shop().load().edits) == 1
    for module in demo_shop, simulator:
        monkeypatch.setattr(module, "yesterday", lambda: date(2040, 1, 1))
    records = open_demo_shop().load()
    assert records.edits.empty and records.covered.loc[0, "last"].year == 2040


def test_a_damaged_demo_is_made_again():
    open_demo_shop().path.write_text("scribble")
    assert open_demo_shop().settings().simulated


def test_the_demo_never_mixes_with_real_data():
    demo, real = open_demo_shop(), shops.Shop(places.default_shop_path())
    shops.add_imports(real, [daily(0, [1])])
    shops.save_settings(demo, shops.Settings("Mine now"))
    revisions = demo.revision(), real.revision()
    for mix in (
        lambda: shops.preview_imports(demo, [daily(0, [1])]),
        lambda: shops.add_imports(demo, [daily(0, [1])]),
        lambda: shops.restore_backup(demo, real.path),
        lambda: shops.restore_backup(real, demo.path),
    ):
        with pytest.raises(InputError, match="demo"):
            mix()
    assert (demo.revision(), real.revision()) == revisions


def test_a_real_shop_in_the_demos_place_is_not_overwritten():
    real = shops.Shop(places.demo_shop_path())
    shops.add_imports(real, [daily(0, [1])])
    with pytest.raises(InputError, match="real shop"):
        open_demo_shop()
    assert len(real.load().sales) == 1
