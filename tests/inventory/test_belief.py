"""The belief about one shelf, on days that are written out."""

import numpy as np
import pandas as pd
import pytest

from forecasting.inventory import (
    NEVER,
    Movements,
    Shelf,
    Takings,
    chance_sold_out,
    follow,
    learn_rates,
    write_ledger,
)
from forecasting.inventory.belief import Mishaps
from forecasting.inventory.levels import Count, Delivery, Drift, Expiry, Sale
from forecasting.inventory.weeks import in_weeks

BEFORE = 56  # days of ordinary sales before day 0


def table(events, **more):
    rows = [(line, day, units) for line, own in enumerate(events) for day, units in own.items()]
    return (
        pd.DataFrame(rows, columns=["line", "day", "units"])
        .astype({"line": int, "day": int, "units": float})
        .assign(**more)
    )


def ledger_of(sales, counts=({},), deliveries=({},), waste=({},), life=NEVER, rate=3, step=1, came=np.nan):
    sales = np.atleast_2d(np.array(sales, float))
    past = np.random.default_rng(0).poisson(rate * step, (len(sales), BEFORE // step))
    units = np.c_[past, sales]
    takings = Takings(
        np.arange(-BEFORE // step, sales.shape[1] + 1) * step,
        units,
        np.zeros(units.shape, bool),
        ~np.isnan(units),
        np.zeros(len(units), bool),
    )
    movements = Movements(
        table(counts), table(deliveries, came=came), table(waste), np.full(len(units), life)
    )
    return write_ledger(takings, movements)


def mishaps(loss=0.02, missing=0.03, restocked=0.003):
    return Mishaps(*np.array([[loss], [missing], [restocked]]))


def sold_out(ledger, **rates):
    return chance_sold_out(ledger, mishaps(**rates))[BEFORE // ledger.days[0] :, 0]


@pytest.mark.parametrize("scale", [1, 10, 400, 0.37])
def test_with_no_mishaps_the_belief_is_the_books_at_any_size(scale):
    ledger = ledger_of(
        np.array([3, 4, 2]) * scale, [{0: 20 * scale}], [{1: 12 * scale}], [{2: scale}], rate=3 * scale
    )
    assert follow(ledger, mishaps(0, 0)).spread[0] == pytest.approx([22 * scale] * 3, abs=1e-3)


def test_unrecorded_loss_wears_the_stock_down_and_widens_the_range():
    low, likely, high = follow(ledger_of([3] * 30, [{0: 120}]), mishaps(loss=0.1)).spread[0]
    assert likely == pytest.approx(30 - 9, abs=2) and 8 <= high - low <= 13


@pytest.mark.parametrize("scale", [1, 100])
def test_selling_all_that_was_delivered_is_a_sell_out(scale):
    baked = dict.fromkeys(range(3), 5 * scale)
    chance = sold_out(ledger_of(np.array([5, 4, 5]) * scale, deliveries=[baked], life=1, rate=5 * scale))
    assert chance.round(1).tolist() == [1, 0, 1]


def test_a_silent_shelf_with_a_little_on_the_books_is_empty_since_its_last_sale():
    chance = sold_out(ledger_of([3] * 8 + [0] * 7, [{0: 26}]))
    assert (chance[:7] < 0.01).all() and (chance[8:] > 0.9).all()


def test_a_later_sale_or_count_proves_that_it_was_not_empty():
    assert sold_out(ledger_of([3] * 8 + [0] * 5 + [1], [{0: 29}]))[8:13].max() < 0.2
    uncounted, counted = (ledger_of([3] * 8 + [0] * 3, [{0: 26} | later]) for later in ({}, {11: 2}))
    assert sold_out(counted)[8:].max() < 0.2 < 0.9 < sold_out(uncounted)[8:].min()


def test_a_delivery_after_which_nothing_sells_never_came_unless_it_was_seen_to():
    days = {"sales": [3] + [0] * 7, "counts": [{0: 3}], "deliveries": [{1: 24}]}
    assert follow(ledger_of(**days), mishaps()).spread[0, 1] == 0
    assert follow(ledger_of(**days, came=1.0), mishaps()).spread[0, 1] >= 23


def test_goods_expire_oldest_first():
    ledger = ledger_of([1] * 6, [{0: 0}], [{0: 10, 3: 4}], life=5, rate=1)
    assert follow(ledger, mishaps(0, 0)).spread[0, 1] == 3


def test_goods_that_expired_are_not_taken_off_again_as_waste():
    ledger = ledger_of([1] * 6, [{0: 0}], [{0: 10, 3: 4}], [{5: 5}], life=5, rate=1)
    assert follow(ledger, mishaps(0, 0)).spread[0, 1] == 3


def test_days_that_were_never_imported_sell_at_the_usual_rate_and_add_doubt():
    low, likely, high = follow(ledger_of([np.nan] * 7, [{0: 60}]), mishaps(0)).spread[0]
    assert likely == pytest.approx(60 - 21, abs=3) and high - low >= 12


def test_weekly_totals_take_a_count_from_the_middle_of_a_week():
    ledger = ledger_of([21, 9], [{4: 18}], step=7)
    assert follow(ledger, mishaps(0)).spread[0, 1] == 0
    assert sold_out(ledger, loss=0).round(1).tolist() == [0, 1]


def test_each_move_backward_is_the_transpose_of_the_move_forward():
    random, items = np.random.default_rng(0), np.array([0, 2])
    levels, chances = np.array([0, 3]), random.random((3, 3)) / 3
    for move in (
        Count(items, levels),
        Delivery(items, levels + 2, chances[0, :2]),
        Sale(items, levels, *chances[:, :2], random.random((3, 6))),
        Drift(chances[0, :, None], chances[1, :, None], chances[2]),
        Expiry(items, levels),
    ):
        weights, later = random.random((2, 3, 6))
        moved, carried = weights.copy(), later.copy()
        move.forward(moved)
        move.backward(carried)
        assert (moved * later).sum(axis=1) == pytest.approx((weights * carried).sum(axis=1)), move


def simulated_ledger(loss, missing, items=60, days=84):
    random, every = np.random.default_rng(1), np.arange(items)
    shelf, sales = Shelf(items, days), np.zeros((items, days))
    counts, deliveries = [{} for _ in every], [{} for _ in every]
    for day in range(days):
        if day % 7 == 0:
            order = np.maximum(30 - shelf.stock, 0)
            shelf.expect(every, np.full(items, day), order * (random.random(items) >= missing))
            for item in every:
                deliveries[item][day] = order[item]
                counts[item] |= {day: shelf.stock[item]} if day % 21 == 0 else {}
        sales[:, day], _ = shelf.trade(random.poisson(3, items))
        shelf.stock = np.maximum(shelf.stock - random.poisson(3 * loss, items), 0)
    return ledger_of(sales, counts, deliveries)


@pytest.mark.parametrize(("loss", "missing"), [(0, 0), (0.08, 0), (0.015, 0.09)])
def test_the_rates_of_loss_and_of_missing_deliveries_are_learned_from_counts(loss, missing):
    ledger = simulated_ledger(loss, missing)
    rates = learn_rates(ledger, ledger)
    assert rates.loss == pytest.approx(loss, rel=0.3, abs=0.003)
    assert rates.missing == pytest.approx(missing, rel=0.4, abs=0.02)


def test_a_shop_that_records_no_deliveries_is_not_taken_to_be_sold_out():
    sales = np.random.default_rng(2).poisson(3, (20, 60))
    ledger = ledger_of(sales, [{0: 10}] * 20)
    rates = learn_rates(ledger, ledger.of_items(np.arange(0)))
    assert rates.restocked > 0.9 and not rates.learned
    assert np.nanmean(chance_sold_out(ledger, rates.of_items(ledger)) > 0.5) < 0.02


@pytest.mark.parametrize("life", [NEVER, 10])
def test_merging_old_days_into_weeks_keeps_the_books_and_every_count(life):
    deliveries = dict.fromkeys(range(2, 70, 7), 30)
    ledger = ledger_of([[3] * 70], [{0: 9, 17: 25}], [deliveries], life=life)
    weeks = in_weeks(ledger, 7)
    assert weeks.days.tolist()[-18:] == [7, 7, 3, 4, *[7] * 6, *[1] * 7, 0]
    daily, merged = (follow(each, mishaps(loss=0, missing=0)) for each in (ledger, weeks))
    assert daily.spread[0, 1] == merged.spread[0, 1] == ledger.book[-1, 0]
