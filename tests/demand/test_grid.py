"""Daily rows and totals over any span, laid out by day or by week."""

import numpy as np
import pandas as pd
import pytest

from forecasting import tables
from forecasting.demand import Status, build_history
from forecasting.shop import Records
from tests.made_up import day, table


def history_of(*spans):
    """Each span is (first day, days, units of each of eight items)."""
    sales = [
        {"date": day(first), "days": days, "sku": sku, "units": units}
        for first, days, units in spans
        for sku in "abcdefgh"
    ]
    covered = [{"first": day(first), "last": day(first + days - 1)} for first, days, _ in spans]
    return build_history(Records(sales=table(tables.SALES, *sales), covered=table(tables.COVERED, *covered)))


def test_weekly_totals_make_a_weekly_history_with_its_gaps():
    history = history_of((0, 7, 10), (7, 7, 20), (21, 7, 30))
    assert history.step_days == 7
    np.testing.assert_array_equal(history.sales[0], [10, 20, np.nan, 30])
    assert history.status[0, 2] == Status.NOT_IMPORTED
    assert history.end == day(28)


def test_weeks_from_monday_to_saturday_are_whole_weeks():
    history = history_of((0, 6, 12), (7, 6, 12), (14, 6, 12))
    np.testing.assert_array_equal(history.sales[0], [12, 12, 12])
    assert history.end == day(21)


def test_monthly_totals_are_shared_among_weeks_and_called_rough():
    history = history_of((0, 31, 62), (31, 30, 60), (61, 30, 60))
    assert history.sales[0] == pytest.approx(np.full(13, 14))
    assert not history.exact.any()
    assert "rough" in history.notes[0]


def test_days_after_old_totals_make_a_daily_history():
    history = history_of((0, 7, 14), *((7 + n, 1, 3) for n in range(30)))
    assert history.step_days == 1
    assert history.sales[0].tolist() == [2] * 7 + [3] * 30
    assert history.exact[0].tolist() == [False] * 7 + [True] * 30


def test_a_few_days_after_weekly_totals_wait_for_their_week_and_say_so():
    history = history_of((0, 7, 14), (7, 7, 14), (14, 1, 5), (15, 1, 5))
    assert history.sales[0].tolist() == [14, 14]
    assert "last 2 days" in history.notes[0]


def test_a_total_of_two_days_is_not_taken_for_a_week():
    history = history_of((0, 2, 10))
    assert (history.step_days, history.sales[0].tolist()) == (1, [5, 5])


def test_a_day_of_refunds_is_no_negative_demand():
    assert history_of((0, 1, 3), (1, 1, -2), (2, 1, 3)).sales.min() == 0


def test_a_store_whose_export_ends_earlier_keeps_its_items():
    days = {"north": 100, "south": 40}
    sales = [
        {"date": day(n), "store": store, "sku": "a", "units": 5} for store in days for n in range(days[store])
    ]
    covered = [{"store": store, "first": day(0), "last": day(days[store] - 1)} for store in days]
    history = build_history(
        Records(sales=table(tables.SALES, *sales), covered=table(tables.COVERED, *covered))
    )
    assert history.items.active.all()
    assert (history.status[1, 40:] == Status.NOT_IMPORTED).all()
    assert history.end == pd.Timestamp(day(100))
    assert "no sales of south" in history.notes[0]


def test_a_slow_seller_in_monthly_totals_survives_an_empty_month():
    assert history_of(*((30 * n, 30, 1) for n in range(12)), (360, 42, 0)).items.active.all()
