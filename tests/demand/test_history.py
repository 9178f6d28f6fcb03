from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting import tables
from forecasting.demand import Standing, Status, build_history
from forecasting.errors import InputError
from tests.made_up import day, records_of, steady, table


def override(kind, first, last=None, sku="i000"):
    return {"sku": sku, "first": day(first), "last": day(last or first), "kind": kind}


def test_a_slow_sellers_zeros_are_true_zeros():
    units = steady()
    units[0] = 0
    units[0, [5, 30, 70, 100, 128]] = 1
    history = build_history(records_of(units))
    assert (history.status[0] == Status.SEEN).all()
    assert history.demand[0].mean() == pytest.approx(5 / 140)
    assert history.items.active[0]


def test_a_day_when_nothing_sold_is_closed_and_not_a_zero():
    units = steady()
    units[:, 50] = 0
    history = build_history(records_of(units))
    assert (history.status[:, 50] == Status.CLOSED).all()
    assert np.isnan(history.demand[:, 50]).all()
    assert history.closed.sum() == 1


def test_a_shop_shut_for_months_keeps_its_items_and_their_demand():
    units = steady(periods=300)
    units[:, 20:290] = 0
    history = build_history(records_of(units))
    assert history.closed[0, 20:290].all()
    assert np.nanmean(history.demand) == pytest.approx(8, rel=0.1)


def test_an_empty_day_in_a_shop_of_two_slow_items_is_not_a_closure():
    assert not build_history(records_of(steady(2, rate=0.4))).closed.any()


def test_the_manager_can_open_a_day_and_close_another():
    units = steady()
    units[:, 50] = 0
    events = table(
        tables.EVENTS,
        {"first": day(50), "last": day(50), "kind": "open"},
        {"first": day(60), "last": day(61), "kind": "closed"},
    )
    history = build_history(records_of(units, events=events))
    assert np.flatnonzero(history.closed[0]).tolist() == [60, 61]
    assert (history.demand[:, 50] == 0).all()


def test_a_span_never_imported_is_unknown():
    units = steady()
    units[:, 40:60] = 0
    covered = table(tables.COVERED, {"first": day(0), "last": day(39)}, {"first": day(60), "last": day(139)})
    history = build_history(records_of(units, covered=covered))
    assert (history.status[:, 40:60] == Status.NOT_IMPORTED).all()
    assert np.isnan(history.sales[:, 40:60]).all()


def test_items_not_yet_and_no_longer_listed():
    units = steady()
    units[0, :100] = 0
    units[1, 90:] = 0
    history = build_history(records_of(units))
    assert (history.status[0, :100] == Status.NOT_LISTED).all()
    assert (history.status[1, 90:] == Status.NOT_LISTED).all()
    assert history.items.standing[:3].tolist() == [Standing.SELLING, Standing.LONG_OUT, Standing.SELLING]


def test_one_sale_on_the_last_day_of_a_week_is_not_a_sale_a_day():
    units = steady(periods=7)
    units[0] = [0, 0, 0, 0, 0, 0, 1]
    assert np.nanmean(build_history(records_of(units)).demand[0]) == pytest.approx(1 / 7)


def test_a_run_of_zeros_too_long_for_chance_is_marked_and_estimated():
    units = steady()
    units[0, 60:65] = 0
    units[1, 60] = 0
    history = build_history(records_of(units))
    assert (history.status[0, 60:65] == Status.ZERO_RUN).all()
    assert history.demand[0, 60:65] == pytest.approx(8, rel=0.25)
    assert history.status[1, 60] == Status.SEEN


def test_an_item_sold_only_at_weekends_has_not_sold_out():
    units = steady()
    units[0, np.arange(140) % 7 < 5] = 0
    assert not (build_history(records_of(units)).status[0] == Status.ZERO_RUN).any()


def test_zeros_with_stock_on_the_shelf_are_true_zeros():
    units = steady()
    units[0, 60:65] = 0
    history = build_history(records_of(units, columns={"stock": 20}))
    assert (history.status[0] == Status.SEEN).all()


@pytest.mark.parametrize("evidence", ["stock", "sold_out"])
def test_sold_out_days_recover_the_demand_that_sales_hide(evidence):
    random = np.random.default_rng(1)
    demand = random.negative_binomial(10, 1 / 3, (20, 200))
    units = np.minimum(demand, 21)
    column = 21 - units if evidence == "stock" else units == 21
    history = build_history(records_of(units, columns={evidence: column}))
    assert ((history.status == Status.SOLD_OUT) == (units == 21)).all()
    assert units.mean() < 0.9 * demand.mean()
    assert history.demand.mean() == pytest.approx(demand.mean(), rel=0.025)


@pytest.mark.parametrize("stock", [0, -np.arange(140)])
def test_stock_that_the_till_does_not_really_count_is_no_sell_out(stock):
    assert (build_history(records_of(steady(), columns={"stock": stock})).status == Status.SEEN).all()


def test_a_bulk_sale_counts_only_in_part():
    units = steady()
    units[0, 100] = 200
    history = build_history(records_of(units))
    assert history.status[0, 100] == Status.BULK
    assert history.sales[0, 100] == 200
    assert history.demand[0, 100] < 20


def test_a_peak_is_no_bulk_sale_if_promoted_or_shared_by_the_shop():
    units, promo = steady(), np.zeros((12, 140))
    units[0, 100], promo[0, 100] = 200, 1
    units[:, 30] = 90
    assert not (build_history(records_of(units, columns={"promo": promo})).status == Status.BULK).any()


def test_the_manager_overrules_each_correction_and_the_last_word_wins():
    units = steady()
    units[0, 60:65], units[0, 100], units[0, 110] = 0, 200, 2
    overrides = table(
        tables.OVERRIDES,
        override("sold_out", 100),
        override("as_sold", 60, 100),
        override("sold_out", 110),
    )
    history = build_history(records_of(units, overrides=overrides))
    assert (history.demand[0, :110] == units[0, :110]).all()
    assert history.status[0, 110] == Status.SOLD_OUT
    assert history.demand[0, 110] > 5


def test_the_manager_confirms_and_rejects_promotions():
    price = np.full((12, 140), 2.0)
    price[0, 50:57] = 1.5
    records = records_of(steady(), columns={"price": price})
    assert np.flatnonzero(build_history(records).promo[0]).tolist() == list(range(50, 57))
    overrides = table(tables.OVERRIDES, override("no_promo", 50, 56), override("promo", 80, 81))
    assert np.flatnonzero(build_history(replace(records, overrides=overrides)).promo[0]).tolist() == [80, 81]


def test_blank_cells_between_marked_promotions_are_not_promotions():
    promo = np.full((12, 140), np.nan)
    promo[0, [20, 90]] = 1
    assert build_history(records_of(steady(), columns={"promo": promo})).promo.sum() == 2


def test_weighed_goods_are_told_from_the_odd_half():
    units = steady()
    units[0] += 0.35
    units[1, 7] = 0.5
    assert build_history(records_of(units)).items.weighed[:2].tolist() == [True, False]


def test_receipts_and_temperature_reach_the_history():
    days = table(tables.STORE_DAYS, *({"date": day(n), "receipts": 10, "temperature": n} for n in range(14)))
    history = build_history(records_of(steady(periods=3), step=7, store_days=days))
    np.testing.assert_array_equal(history.receipts, [[70, 70, np.nan]])
    np.testing.assert_array_equal(history.temperature, [[3, 10, np.nan]])


def test_a_history_until_a_day_knows_nothing_after_it():
    units = steady()
    units[0, 95:100] = 0
    changed = units.copy()
    changed[:, 100:] *= 9
    one, other = (build_history(records_of(each), until=day(100)) for each in (units, changed))
    assert one.end == day(100)
    np.testing.assert_array_equal(one.demand, other.demand)


def test_no_sales_is_a_plain_error():
    with pytest.raises(InputError, match="no sales"):
        build_history(records_of(np.zeros((2, 10))))


@given(st.integers(0, 10_000), st.integers(1, 6), st.integers(1, 70), st.sampled_from([1, 7]), st.booleans())
def test_demand_is_what_sold_unless_a_status_says_why_not(seed, items, periods, step, tracked):
    random = np.random.default_rng(seed)
    units = random.poisson(random.gamma(0.5, 8, (items, 1)), (items, periods)) * (
        random.random(periods) > 0.2
    )
    units[0, -1] += 1
    columns = {"stock": random.integers(0, 3, units.shape)} if tracked else None
    history = build_history(records_of(units, step, columns=columns))
    seen, sold_out = (
        history.status == Status.SEEN,
        np.isin(history.status, (Status.SOLD_OUT, Status.ZERO_RUN)),
    )
    assert (history.demand[seen] == history.sales[seen]).all()
    assert (history.demand[sold_out] >= history.sales[sold_out]).all()
    assert (np.isnan(history.demand) == (history.status >= Status.CLOSED)).all()
    assert len(history.gaps) or history.sales.sum() == pytest.approx(units.sum())
    assert history.dates[0] == pd.Timestamp(day(0))
