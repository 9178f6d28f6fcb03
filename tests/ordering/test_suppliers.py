import numpy as np
import pandas as pd
import pytest

from forecasting.ordering import days_needed, resolve_terms, top_ups
from tests.ordering.shops import Shop, day


def test_terms_come_from_the_item_then_supplier_category_shop_and_defaults():
    shop = (
        Shop.selling(dict.fromkeys("ABCD", 1))
        .with_terms("A", supplier="Dairy Co", category="Milk", pack=2)
        .with_terms("B", supplier="Dairy Co", category="Milk")
        .with_terms("C", category="Milk")
        .with_group("supplier", "Dairy Co", pack=3)
        .with_group("category", "Milk", pack=4, order_days="Tue")
        .with_group("shop", "", pack=5)
    )
    terms = resolve_terms(shop.records, ["A", "B", "C", "D", "never heard of"])
    assert terms.pack.tolist() == [2, 3, 4, 5, 5]
    assert terms.pack_from.tolist() == ["item", "supplier", "category", "shop", "shop"]
    assert terms.order_days.tolist() == ["Tue", "Tue", "Tue", "", ""]
    assert (terms.order_every_days == 7).all() and (terms.order_every_days_from == "default").all()


def test_terms_that_make_no_sense_are_named_and_passed_over():
    plan = Shop.selling(10).with_terms(pack=-6, lead_days=-1, service_level=400, order_days="often").plan()
    assert plan.lines.order[0] == Shop.selling(10).line().order
    assert "pack of A" in plan.notes[0] and "1 more" in plan.notes[0]


@pytest.mark.parametrize(
    ("today", "ordered", "arrives", "lasts_until"), [(0, 0, 2, 4), (1, 3, 5, 8), (3, 3, 5, 8), (4, 7, 9, 11)]
)
def test_order_days_set_the_delivery_and_the_span_to_cover(today, ordered, arrives, lasts_until):
    shop = Shop.selling(10).with_terms(order_days="Mon Thu", lead_days=2)
    order = shop.plan(today).suppliers.iloc[0]
    assert (order.next_order, order.arrival, order.cover_until) == (
        day(ordered),
        day(arrives),
        day(lasts_until),
    )
    assert order.due == (today == ordered)
    assert days_needed(shop.records, shop.history, day(today)) == lasts_until + 1


def test_an_order_day_can_come_every_other_week():
    assert Shop.selling(10).with_terms(order_days="Mon", order_every_days=14).line().cover_until == day(13)


def test_an_order_placed_ahead_of_its_day_is_not_ordered_again_on_it():
    placed = Shop.selling(10).with_terms(order_days="Mon Thu", lead_days=1).placing(on=1)
    assert [placed.line(on).order > 0 for on in (1, 3, 7)] == [False, False, True]
    assert placed.plan(on=3).suppliers.next_order[0] == day(7)


def short_of_the_minimum(minimum):
    shop = Shop.selling({"A": 10, "B": 0.2, "C": 10, "D": 10}).with_terms(
        supplier="S", cost=1, service_level=0.5, pack=10
    )
    shop = shop.with_terms("C", shelf_life_days=7).with_terms("D", do_not_order=1)
    for sku, stock in {"A": 0, "B": 9, "C": 0, "D": 0}.items():
        shop = shop.with_stock(stock, sku=sku)
    return shop.with_group("supplier", "S", min_order_value=minimum)


def test_the_gap_to_the_minimum_is_shown_with_the_goods_that_sell_soonest():
    plan = short_of_the_minimum(165).plan()
    assert plan.suppliers[["lines", "value", "gap"]].iloc[0].tolist() == [2, 140, 25]
    assert top_ups(plan, "", "S")[["sku", "extra", "order"]].to_numpy().tolist() == [["A", 30, 100]]


def test_top_ups_stop_at_six_weeks_of_sales():
    assert top_ups(short_of_the_minimum(10_000).plan(), "", "S").extra.tolist() == [420]


def test_a_minimum_value_creates_no_order():
    plan = Shop.selling(1).with_terms(cost=1, min_order_value=100).with_stock(50).plan()
    assert (plan.suppliers.lines[0], plan.suppliers.gap[0]) == (0, 0)
    assert top_ups(plan, "", "").empty


def test_an_order_with_no_costs_has_no_value_and_no_gap():
    order = Shop.selling(1).with_terms(min_order_value=100).plan().suppliers.iloc[0]
    assert np.isnan(order.value) and order.gap == 0 and pd.isna(order.placed)
