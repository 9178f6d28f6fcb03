import pandas as pd
import pytest

from forecasting import shop as shops
from forecasting import tables
from forecasting.errors import InputError
from forecasting.shop import combine
from forecasting.tills import Reading
from tests.shop.readings import day, listing, product_list, rows_of, sales, table


def recipes(*rows):
    rows = pd.DataFrame(rows, columns=list(tables.RECIPES))
    skus = table(tables.PRODUCTS, sku=sorted({*rows["sku"], *rows["ingredient"]}))
    return Reading("recipes.csv", "recipes", products=skus, recipes=tables.conform(rows, tables.RECIPES))


def selling(spans, last=59, **more):
    """`spans` gives each sku's first day, last day and units a day."""
    rows = [(sku, at, 1, units) for sku, (first, end, units) in spans.items() for at in range(first, end + 1)]
    return sales(rows, 0, last, **more)


def sold(records):
    return records.sales.groupby("sku")["units"].sum().to_dict()


def test_sales_counts_and_deliveries_of_a_made_item_reach_its_ingredients():
    records = combine(
        [
            selling({"can": (0, 4, 10), "six": (0, 4, 3), "crate": (4, 4, 1), "glass": (0, 4, 3)}, last=4),
            recipes(("six", "can", 6), ("crate", "six", 4), ("glass", "bottle", 0.2)),
            listing("stock", sku=["can", "six", "glass"], stock=[5, 2, 1], date=day(5)),
            listing("on_order", sku=["six"], units=4, due=day(6)),
        ]
    )
    assert sold(records) == {"can": 50 + 90 + 24, "six": 15, "crate": 1, "glass": 15, "bottle": 3}
    assert [units for _, _, units in rows_of(records, "bottle")] == [1, 0, 1, 0, 1]
    assert records.stock.set_index("sku")["stock"].to_dict() == {"can": 17, "six": 2, "glass": 1}
    assert records.deliveries.set_index("sku")["units"].to_dict() == {"six": 4, "can": 24}
    assert set(records.products["sku"][records.products["do_not_order"] == 1]) == {"six", "crate", "glass"}
    assert sold(records.as_entered) == {"can": 50, "six": 15, "crate": 1, "glass": 15}


def test_a_cycle_is_refused_by_name_and_nothing_is_stored(shop):
    shops.add_imports(shop, [product_list(sku=["1", "2"], name=["Can", "Six-pack"]), recipes(("2", "1", 6))])
    for attempt in (
        lambda: shops.add_imports(shop, [recipes(("1", "2", 1))]),
        lambda: shops.set_recipe(shop, "1", {"2": 1}),
        lambda: shops.merge_items(shop, {"1": "2"}),
    ):
        with pytest.raises(InputError, match=r"Can → Six-pack → Can|Six-pack → Can → Six-pack"):
            attempt()
    assert shop.load().links.to_numpy().tolist() == [["2", "1", 6, "recipe"]]


def test_an_item_takes_over_the_history_stock_and_terms_of_those_that_it_replaces(shop):
    terms = product_list(sku=["old"], supplier="Ash", cost=2)
    shops.add_imports(
        shop, [selling({"old": (0, 9, 2), "older": (0, 1, 1), "new": (8, 9, 5)}, last=9), terms]
    )
    shops.set_stock_counts(shop, {("", "old"): 3, ("", "new"): 4}, day(10))
    revision = shop.forecast_revision()
    for old in ("old", "older"):
        shops.merge_items(shop, {old: "new"})
    records = shop.load()
    assert (sold(records), rows_of(records, "new")[-1]) == ({"new": 32}, (9, 1, 7))
    assert records.stock[["sku", "stock"]].to_numpy().tolist() == [["new", 7]]
    assert records.products.set_index("sku").loc["new", ["supplier", "cost"]].tolist() == ["Ash", 2]
    assert shop.forecast_revision() != revision


@pytest.mark.parametrize(
    ("old", "new", "more", "is_noticed"),
    [
        ((0, 49, 9), (50, 59, 9), {}, True),
        ((0, 49, 9), (45, 59, 9), {}, True),
        ((0, 59, 9), (50, 59, 9), {}, False),
        ((0, 57, 9), (58, 59, 9), {}, False),
        ((0, 49, 9), (5, 59, 9), {}, False),
        ((0, 49, 9), (50, 59, 9), {"price": [1] * 50 + [2] * 10}, False),
    ],
)
def test_a_new_code_is_noticed_only_where_the_old_one_plainly_gave_way(old, new, more, is_noticed):
    records = combine(
        [selling({"1": old, "2": new}, products={"name": ["Cola 330 ml", "COLA  330 ml"]}, **more)]
    )
    assert list(sold(records)) == (["2"] if is_noticed else ["1", "2"])
    assert any("new code" in note for note in records.notes) == is_noticed


def test_the_manager_can_keep_two_codes_apart(shop):
    shops.add_imports(shop, [selling({"1": (0, 49, 9), "2": (50, 59, 9)}, products={"name": "Cola"})])
    assert list(sold(shop.load())) == ["2"]
    shops.set_product_fields(shop, {"1": {"replaces": "1"}})
    assert list(sold(shop.load())) == ["1", "2"]
    assert shops.near_duplicates(shop.load()).empty
