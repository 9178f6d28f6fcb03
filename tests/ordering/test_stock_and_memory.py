import numpy as np
import pytest

from forecasting.ordering import Flag, lines_to_place
from tests.ordering.shops import Shop, day


def test_a_count_is_carried_forward_by_sales_and_deliveries():
    shop = Shop.selling(10).with_stock(60, on=-5)
    shop = shop.with_delivery(500, -6, -8, "received").with_delivery(24, -2, -8, "received")
    assert shop.with_delivery(99, -1, -8, "cancelled").line().stock == 60 - 50 + 24


def test_stock_is_projected_over_the_days_since_the_sales_end():
    plan = Shop.selling(10).with_stock(100, on=0).plan(on=6)
    assert plan.lines.stock[0] == pytest.approx(40, abs=2) and plan.lines.arrival[0] == day(6)
    assert "Import a newer export" in plan.notes[0]


def test_an_export_that_is_years_old_still_gives_a_week_of_goods():
    line = Shop.selling(10).with_stock(100, on=0).line(on=1000)
    assert (line.stock, line.forecast) == (0, 70)


def test_an_order_dated_before_the_sales_end_is_for_the_days_after_them():
    plan = Shop.selling(10).plan(on=-20)
    assert (plan.lines.arrival[0], plan.lines.forecast[0]) == (day(0), 70)
    assert "before the sales end" in plan.notes[0]


def test_a_sale_proves_that_there_was_stock():
    line = Shop.selling(10).with_stock(20, -5).line()
    assert line.estimated and line.stock_low < 5 < line.stock < 70 < line.stock_high
    assert line.order > 40 and line["flags"] & Flag.RECOUNT


def test_negative_stock_counts_as_zero_and_is_marked_for_a_recount():
    line = Shop.selling(10).with_stock(-7).line()
    assert line.stock == 0 and line.order == Shop.selling(10).with_stock(0).line().order
    assert line["flags"] & Flag.RECOUNT and line.look


def test_goods_past_their_life_are_no_longer_stock():
    shop = Shop.selling(2).with_terms(shelf_life_days=5).with_stock(50, on=-6)
    assert shop.with_delivery(12, -3, -4, "received").line().stock == 10


def test_a_count_on_the_day_of_a_received_delivery_includes_it():
    shop = Shop.selling(10).with_stock(30, on=0)
    assert shop.with_delivery(24, 0, -7, "received").line().stock == 30
    assert shop.with_delivery(24, 0, 0, "received").line().stock == 54  # counted, then ordered and fetched


def test_last_nights_closing_stock_does_not_include_this_mornings_delivery():
    shop = Shop.selling(10).with_stock(30, on=0, closing=1)
    assert shop.with_delivery(24, 0, -7, "received").line().stock == 54


@pytest.mark.parametrize(("lead", "life"), [(0, np.nan), (9, np.nan), (0, 1), (2, 1), (0, 8), (2, 10)])
@pytest.mark.parametrize("counted", [True, False])
def test_a_placed_order_is_not_ordered_again_until_next_week(lead, life, counted):
    shop = Shop.selling(10).with_terms(price=2, cost=1, lead_days=lead, shelf_life_days=life)
    shop = shop.with_stock(5 + 10 * lead, on=0) if counted else shop
    first, placed = shop.line().order, shop.placing()
    assert first > 0 and placed.line(on=0).order == placed.line(on=1).order == 0
    assert placed.later(Shop.selling(10, end=1)).line(on=1).order == 0
    # Sales before the first delivery show that a shelf which was never counted was not empty after all.
    assert (64 if counted else 45) <= placed.later(Shop.selling(10, end=7)).line(on=7).order <= 76


def test_with_no_count_a_big_pack_is_remembered_and_not_bought_every_week():
    placed = Shop.selling(1).with_terms(pack=48).placing()
    line = placed.later(Shop.selling(1, end=7)).line(on=7)
    assert line.estimated and 41 <= line.stock <= 48 and line.order == 0
    assert f"about {line.stock:g} in stock" in line.reason


def test_an_order_never_marked_as_received_is_taken_to_have_come_without_fuss():
    plan = Shop.selling(10).with_stock(60, on=-7).with_delivery(70, -5, placed=-7).plan()
    assert (plan.lines.stock[0], plan.lines.on_order[0], plan.lines["flags"][0]) == (
        pytest.approx(60, abs=2),
        0,
        0,
    )
    assert not any(note.startswith("Late") for note in plan.notes)


def test_a_count_after_the_due_date_overrules_the_order_and_can_show_that_it_never_came():
    shop = Shop.selling(10).with_delivery(70, -2, placed=-7)
    came, missing = shop.with_stock(55, on=0).line(), shop.with_stock(0, on=0).line()
    assert (came.stock, came.on_order, came["flags"]) == (55, 0, 0)
    assert missing.stock == 0 and missing["flags"] & Flag.LATE


def test_overdue_goods_on_a_list_of_open_orders_are_still_on_their_way():
    plan = Shop.selling(10).with_stock(5).with_delivery(70, -2).plan()
    assert plan.lines.on_order[0] == 70 and plan.lines["flags"][0] & Flag.LATE
    assert plan.notes[0].startswith("Late")


def test_a_cancelled_order_is_needed_again():
    shop = Shop.selling(10).with_stock(5, on=0)
    placed = shop.placing()
    cancelled = placed.with_records(deliveries=placed.records.deliveries.assign(status="cancelled"))
    assert cancelled.line().order == shop.line().order


def test_an_edit_stands_beside_our_figure_and_is_what_gets_placed():
    shop = Shop.selling(10).with_terms(cost=0.5, service_level=0.5).with_stock(0).with_edit(24)
    line = shop.line()
    assert (line.suggested, line.order, line.value) == (70, 24, 12)
    assert line.reason.endswith("You changed it to 24.")
    assert lines_to_place(shop.plan(), "", "")[["units", "suggested"]].to_numpy().tolist() == [[24, 70]]


@pytest.mark.parametrize("edit", [0, 12])
def test_what_the_manager_took_off_is_not_suggested_again_in_that_round(edit):
    assert Shop.selling(10).with_stock(0, on=0).with_edit(edit).placing().line(on=1).order == 0


def test_a_recount_that_shows_a_large_shortage_adds_to_a_placed_order():
    placed = Shop.selling({"A": 10, "B": 10}).with_stock(200, on=0).placing()
    assert placed.with_stock(75, on=1).line(on=1).order == 0
    line = placed.with_stock(0, on=1).line(on=1)
    assert line.order > 60 and line.cover_until == day(6) and "on top of the order" in line.reason


def test_one_day_goods_ordered_early_start_after_the_days_already_ordered():
    placed = Shop.selling(10).with_terms(price=2, cost=1, shelf_life_days=1).placing()
    assert placed.records.deliveries.due.tolist() == [day(number) for number in range(7)]
    assert placed.plan(on=5).daily.date.tolist() == [day(number) for number in range(7, 12)]


def test_a_daily_order_does_not_hold_back_the_same_suppliers_weekly_goods():
    shop = Shop.selling({"A": 10, "B": 10}).with_terms("B", order_every_days=1).with_stock(0)
    assert shop.with_delivery(10, 0, placed=0, sku="B").line().order > 70
