from dataclasses import replace
from datetime import time

import numpy as np
import pandas as pd
import pytest

from forecasting import tables
from forecasting.ordering import Flag, cut_to_budget, days_needed, plan_orders, resolve_terms, top_ups
from tests.ordering.shops import Shop, day, table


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
    assert "pack (A)" in plan.notes[0] and "1 more" in plan.notes[0]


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


def span(line):
    return (line.arrival - day(0)).days, (line.cover_until - day(0)).days


def with_details(shop, **details):
    return shop.with_terms(supplier="S").with_records(
        suppliers=table(tables.SUPPLIERS, [{"supplier": "S", **details}])
    )


@pytest.mark.parametrize(
    ("terms", "today", "covers"),
    [
        ({"order_days": "Mon Fri", "delivery_days": "Wed Mon"}, 0, (2, 6)),
        ({"order_days": "Mon Fri", "delivery_days": "Wed Mon", "lead_days": 3}, 4, (7, 8)),
        ({"order_days": "Mon", "delivery_days": "Wed", "lead_days": 9}, 0, (9, 15)),
        ({"order_days": "Mon", "delivery_days": "Mon"}, 0, (7, 13)),
        ({"delivery_days": "Tue Fri", "lead_days": 2}, 0, (4, 10)),
    ],
)
def test_each_order_day_has_its_own_delivery_day(terms, today, covers):
    line = Shop.selling(10).with_terms(**terms).line(today)
    assert span(line) == covers and not line.lead_assumed


def test_no_delivery_is_planned_while_the_supplier_is_shut_and_the_order_before_covers_the_gap():
    weekly = Shop.selling(10).with_terms(order_days="Mon", lead_days=2)
    shut = with_details(weekly, shut="2025-03-10..2025-03-16")
    assert [span(shut.line(on)) for on in (0, 7)] == [(2, 13), (14, 15)]
    routed = with_details(weekly.with_terms(delivery_days="Wed"), shut="2025-03-10..2025-03-16")
    assert [span(routed.line(on)) for on in (0, 7)] == [(2, 15), (16, 22)]


def test_no_delivery_is_planned_while_the_shop_is_closed():
    shop = Shop.selling(10).with_terms(order_days="Mon", lead_days=3)
    closed = table(tables.EVENTS, [{"first": day(3), "last": day(4), "kind": "closed"}])
    assert span(replace(shop, history=replace(shop.history, events=closed)).line()) == (5, 9)


def test_one_day_goods_are_not_ordered_for_a_day_on_which_the_baker_is_shut():
    plan = with_details(Shop.selling(10).with_terms(shelf_life_days=1), shut="Sun").plan()
    assert (plan.daily.order > 0).tolist() == [True] * 6 + [False]


def test_after_the_cut_off_the_order_is_that_of_the_next_order_day():
    shop = with_details(Shop.selling(10).with_terms(order_days="Mon Thu", lead_days=1), cutoff="14:00")
    parts = shop.records, shop.history, shop.outlook, shop.forecast, day(0)
    orders = [plan_orders(*parts, at=time(14, minute)).suppliers.iloc[0] for minute in (0, 1)]
    assert [(order.due, order.arrival) for order in orders] == [(True, day(1)), (False, day(4))]


def test_the_margin_leaves_out_the_tax_in_the_price():
    shop = (
        Shop.selling(10)
        .with_terms(price=3.6, cost=2, category="Pies")
        .with_group("category", "Pies", tax_rate=20)
    )
    assert (shop.line().price, shop.line().unit_margin) == (3.6, pytest.approx(1))
    assert shop.with_terms(cost=3.2).line()["flags"] & Flag.NO_MARGIN
    by_share = shop.with_terms(cost=np.nan).with_group("shop", "", margin=0.4).line()
    assert (by_share.likely_cost, by_share.unit_margin) == pytest.approx((1.8, 1.2))


@pytest.fixture(scope="module")
def to_cut():
    shop = Shop.selling({"A": 10, "B": 10, "C": 10, "D": 10}).with_terms(cost=1, pack=10, price=3)
    return shop.with_terms("B", price=1.2).with_terms("C", cost=np.nan).with_edit(20, sku="D")


def test_a_budget_keeps_the_packs_that_earn_most_and_says_what_the_cut_loses(to_cut):
    plan = to_cut.plan()
    cut = cut_to_budget(plan, to_cut.forecast, plan.lines, 100)
    assert cut.lines.set_index("sku").kept.to_dict() == {"A": 80, "B": 0}
    assert (cut.value, cut.unpriced) == (100, 1)
    # Of a Poisson demand of 70, 0.5 lies above 80; B earns 0.2 on each of about 69.
    assert cut.lost_units == pytest.approx(69.5, abs=1.1)
    assert cut.lost_margin == pytest.approx(0.5 * 2 + 69 * 0.2, abs=0.3)


def test_a_budget_is_never_passed_except_by_what_was_typed(to_cut):
    plan = to_cut.plan()
    cuts = [cut_to_budget(plan, to_cut.forecast, plan.lines, budget) for budget in (0, 35, 149.99, 1000)]
    assert [cut.value for cut in cuts] == [20, 30, 140, plan.lines.value.sum()]
    assert cuts[-1].lines.empty
