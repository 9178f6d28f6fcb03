import pandas as pd
import pytest

from forecasting import shop as shops
from forecasting.errors import InputError
from forecasting.shop import add_imports, place_order, receive_order
from tests.shop.readings import MONDAY, daily, day, listing, product_list

LINES = pd.DataFrame({"sku": ["tea", "jam"], "units": [12, 0], "due": day(2), "suggested": [6, 4]})
BREAD = pd.DataFrame({"sku": "bread", "units": [10, 20, 10], "due": [day(1), day(2), day(3)]})


def lines_of(shop):
    lines = shop.load().deliveries
    return list(zip(lines["status"], lines["units"], (lines["due"] - MONDAY).dt.days, strict=True))


def test_placing_keeps_our_figure_beside_the_managers_and_clears_those_edits(shop):
    shops.set_order_edits(shop, {("", "tea"): 12, ("", "jam"): 0, ("", "soap"): 1})
    order = place_order(shop, "Ash", LINES, day(0))
    records = shop.load()
    assert records.deliveries.drop(columns="note_id").to_numpy().tolist() == [
        [order, "Ash", day(0), "open", "", "tea", 12, day(2), 6, 12],
        [order, "Ash", day(0), "open", "", "jam", 0, day(2), 4, 0],
    ]
    assert list(records.edits["sku"]) == ["soap"]


def test_several_orders_are_placed_all_or_none(shop):
    with pytest.raises(InputError, match="below zero"):
        shops.place_orders(shop, [("Ash", LINES), ("Elm", LINES.assign(units=-1))])
    assert shop.load().deliveries.empty


def test_goods_come_when_due_unless_told_otherwise(shop):
    order = place_order(shop, "Ash", LINES, day(0))
    receive_order(shop, order)
    assert lines_of(shop) == [("received", 12, 2), ("received", 0, 2)]
    shops.reopen_order(shop, order)
    receive_order(shop, order, {"tea": 10}, day(4))
    assert lines_of(shop) == [("received", 10, 4), ("received", 0, 4)]
    with pytest.raises(InputError, match="has changed"):
        shops.cancel_order(shop, order)


def test_daily_goods_are_received_day_by_day(shop):
    order = place_order(shop, "Bakery", BREAD, day(0))
    receive_order(shop, order, day=day(2))
    shops.cancel_order(shop, order)
    assert lines_of(shop) == [("received", 10, 1), ("received", 20, 2), ("cancelled", 10, 3)]


def test_changing_an_order_keeps_the_shape_of_its_days(shop):
    order = place_order(shop, "Bakery", BREAD, day(0))
    shops.change_order(shop, order, {"bread": 20}, day(3))
    assert lines_of(shop) == [("open", 5, 3), ("open", 10, 4), ("open", 5, 5)]
    with pytest.raises(InputError, match="not on this order"):
        shops.change_order(shop, order, {"soap": 1})


def test_listed_goods_are_orders_that_go_with_their_import(shop):
    coming = listing("on_order", sku=["tea"], units=6, due=day(9))
    _, first, again = add_imports(shop, [product_list(sku=["tea"], supplier="Ash"), coming, coming])
    (line,) = shop.load().deliveries.itertuples()
    assert line.supplier == "Ash" and pd.isna(line.placed)
    shops.cancel_order(shop, line.order_id)
    assert lines_of(shop) == [("cancelled", 6, 9)]
    shops.undo_import(shop, again.id)
    shops.undo_import(shop, first.id)
    assert lines_of(shop) == []


def test_listed_goods_have_come_once_later_sales_pass_their_day(shop):
    add_imports(shop, [daily(0, [1] * 7), listing("on_order", sku="tea", units=6, due=[day(5), day(20)])])
    assert lines_of(shop) == [("open", 6, 5), ("open", 6, 20)]
    add_imports(shop, [daily(7, [1] * 7)])
    assert lines_of(shop) == [("received", 6, 5), ("open", 6, 20)]


def test_a_later_list_moves_a_delivery(shop):
    add_imports(shop, [listing("on_order", sku=["tea"], units=6, due=day(9))], now=day(0))
    add_imports(shop, [listing("on_order", sku=["tea"], units=6, due=day(12))], now=day(7))
    assert lines_of(shop) == [("open", 6, 12)]


def test_a_list_that_repeats_our_own_order_adds_nothing(shop):
    place_order(shop, "Ash", LINES[:1], day(0))
    add_imports(shop, [listing("on_order", sku=["tea"], units=12, due=day(2))])
    assert list(shop.load().deliveries["placed"]) == [day(0)]
