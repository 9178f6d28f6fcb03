import pandas as pd
import pytest

from forecasting import shop as shops
from forecasting import tables
from forecasting.errors import InputError
from forecasting.shop import Settings, add_imports, set_product_fields, set_stock_counts
from tests.shop.readings import daily, day, listing, product_list, table


def tea(shop, *fields):
    return shop.load().products.set_index("sku").loc["tea", list(fields)].tolist()


def test_settings_are_kept_but_a_real_shop_never_becomes_simulated(shop):
    shops.save_settings(shop, Settings("Лавка", "DK", "wma", simulated=True))
    assert shop.load().settings == shop.settings() == Settings("Лавка", "DK", "wma")


def test_an_edit_outlasts_sales_files_but_not_a_later_product_list(shop):
    set_product_fields(shop, {"tea": {"price": 3, "category": "007", "pack": 6}})
    add_imports(shop, [daily(0, [1], products={"price": 2, "category": "Misc"})])
    assert tea(shop, "price", "category", "pack") == [3, "007", 6]
    (listed,) = add_imports(shop, [product_list(sku=["tea"], price=4)])
    assert tea(shop, "price", "category", "pack") == [4, "007", 6]
    shops.undo_import(shop, listed.id)
    assert tea(shop, "price") == [3]


def test_a_field_can_be_blanked_and_reset(shop):
    add_imports(shop, [product_list(sku=["tea"], supplier="Ash", pack=6)])
    set_product_fields(shop, {"tea": {"supplier": "", "pack": None}})
    supplier, pack = tea(shop, "supplier", "pack")
    assert supplier == "" and pd.isna(pack)
    shops.reset_product_fields(shop, ["tea"])
    assert tea(shop, "supplier", "pack") == ["Ash", 6]


@pytest.mark.parametrize("value", ["six", float("inf")])
def test_one_bad_value_stores_none(shop, value):
    with pytest.raises(InputError, match="not a number"):
        set_product_fields(shop, {"tea": {"pack": 6}, "jam": {"pack": value}})
    assert not shop.exists()


def test_group_terms_are_set_and_cleared_one_by_one(shop):
    shops.set_group_terms(
        shop, "supplier", {"Ash": {"lead_days": 2, "order_days": "Mon"}, "Elm": {"pack": 6}}
    )
    shops.set_group_terms(shop, "supplier", {"Ash": {"lead_days": 0}, "Elm": {"pack": None}})
    expected = table(tables.GROUP_TERMS, scope=["supplier"], name="Ash", lead_days=0, order_days="Mon")
    pd.testing.assert_frame_equal(shop.load().group_terms, expected)


def test_a_typed_count_stands_until_a_later_one_and_can_be_taken_back(shop):
    add_imports(shop, [daily(0, [1], stock=9)])
    set_stock_counts(shop, {("", "tea"): 4}, day(1))
    assert list(shop.load().stock["stock"]) == [4]
    set_stock_counts(shop, {("", "tea"): None}, day(1))
    assert list(shop.load().stock["stock"]) == [9]
    set_stock_counts(shop, {("", "tea"): 4}, day(1))
    add_imports(shop, [daily(0, [1], stock=8)])
    assert list(shop.load().stock["stock"]) == [4]
    add_imports(shop, [daily(1, [1], stock=3)])
    assert list(shop.load().stock["stock"]) == [3]


def test_entries_follow_the_store_when_it_gets_a_name(shop):
    add_imports(shop, [daily(0, [1])])
    shops.set_order_edits(shop, {("", "tea"): 12})
    shops.add_overrides(shop, table(tables.OVERRIDES, sku=["tea"], first=day(0), last=day(0), kind="promo"))
    add_imports(shop, [daily(1, [1], store="Main")])
    records = shop.load()
    assert records.edits.loc[0, ["store", "units"]].tolist() == ["Main", 12]
    shops.set_order_edits(shop, {("Main", "tea"): None})
    shops.remove_overrides(shop, records.overrides)
    assert shop.load().edits.empty and shop.load().overrides.empty


def test_plan_rows_can_be_added_and_removed_be_they_typed_or_imported(shop):
    add_imports(shop, [listing("plan", sku="tea", date=[day(7), day(8)], price=2)])
    shops.add_plan(shop, pd.DataFrame({"sku": "tea", "date": [day(8), day(9)], "price": 1}))
    plan = shop.load().plan
    assert list(plan["price"]) == [2, 1, 1]
    shops.remove_plan(shop, plan[:2])
    assert list(shop.load().plan["date"]) == [day(9)]


def test_a_repeated_override_becomes_the_latest(shop):
    for kind in "promo", "no_promo", "promo":
        shops.add_overrides(shop, table(tables.OVERRIDES, sku=["tea"], first=day(0), last=day(1), kind=kind))
    assert list(shop.load().overrides["kind"]) == ["no_promo", "promo"]


def test_events_are_added_checked_and_removed(shop):
    fair = table(tables.EVENTS, first=[day(0)], last=day(1), kind="event", name="Fair")
    shops.add_events(shop, fair)
    with pytest.raises(InputError, match="before the first"):
        shops.add_events(shop, fair.assign(first=day(5)))
    pd.testing.assert_frame_equal(shop.load().events, fair)
    shops.remove_events(shop, fair)
    assert shop.load().events.empty


@pytest.mark.parametrize(
    ("write", "alters_forecast"),
    [
        (lambda shop: set_stock_counts(shop, {("", "tea"): 1}), False),
        (lambda shop: set_product_fields(shop, {"tea": {"pack": 6}}), False),
        (lambda shop: shops.save_settings(shop, Settings("Another name")), False),
        (lambda shop: set_product_fields(shop, {"tea": {"like": "jam"}}), True),
        (lambda shop: shops.save_settings(shop, Settings(country="DK")), True),
        (lambda shop: shops.add_plan(shop, table(tables.PLAN, sku=["tea"], date=day(9), promo=1)), True),
    ],
)
def test_revisions(shop, write, alters_forecast):
    shops.save_settings(shop, Settings())
    revision, forecast_revision = shop.revision(), shop.forecast_revision()
    write(shop)
    assert shop.revision() != revision
    assert (shop.forecast_revision() != forecast_revision) == alters_forecast
