"""Items that stop selling, and days that the till lost."""

import numpy as np
import pandas as pd
import pytest

from forecasting import tables
from forecasting.demand import Standing, Status, build_history, build_outlook
from forecasting.models import forecast_demand
from tests.made_up import day, records_of, steady, table

NONE_LEFT = table(tables.COUNTS, {"sku": "i000", "stock": 0})


def week_of(units, model="wma", **others):
    """The first item, and its forecast for a week."""
    history = build_history(records_of(units, **others))
    forecast = forecast_demand(history, build_outlook(history, tables.empty(tables.PLAN), 7), model)
    return history.items.iloc[0], forecast.mean[0].sum()


def silent_for(days, periods=280):
    units = steady(periods=periods)
    units[0, -days:] = 0
    return units


@pytest.mark.parametrize(
    ("days", "standing", "week"),
    [(5, Standing.PROBABLY_OUT, 56), (25, Standing.PROBABLY_OUT, 56), (42, Standing.LONG_OUT, 0)],
)
def test_a_steady_seller_that_stops_with_none_in_stock(days, standing, week):
    item, forecast = week_of(silent_for(days), stock=NONE_LEFT)
    assert (item.standing, item.standing_date, item.active) == (standing, day(280 - days), True)
    assert forecast == pytest.approx(week, rel=0.2)
    assert item.usual_rate == pytest.approx(8, rel=0.15)


@pytest.mark.parametrize(
    ("kind", "standing", "week"), [("sold_out", Standing.PROBABLY_OUT, 56), ("dropped", Standing.DROPPED, 0)]
)
def test_the_managers_answer_stands_while_the_silence_lasts(kind, standing, week):
    answer = table(tables.OVERRIDES, {"sku": "i000", "first": day(210), "last": day(250), "kind": kind})
    item, forecast = week_of(silent_for(70), overrides=answer)
    assert (item.standing, forecast) == (standing, pytest.approx(week, rel=0.2))


def test_a_newcomer_that_stops_is_judged_by_its_days_on_sale():
    units = silent_for(8, periods=200)
    units[0, :-26] = 0
    assert week_of(units)[0].standing == Standing.PROBABLY_OUT


def test_an_odd_seller_that_is_back_every_day_was_off_the_shelf_in_between():
    units = steady(periods=280)
    units[0, :-6] = 0
    units[0, 10:240:45] = 1
    assert (build_history(records_of(units)).status[0, 236:274] == Status.NOT_LISTED).all()


def test_an_unanswered_item_lapses_unless_it_has_stock():
    assert not week_of(silent_for(150))[0].active
    assert week_of(silent_for(150), stock=NONE_LEFT.assign(stock=5.0))[0].active


def test_with_stock_unknown_the_shops_earlier_silences_decide():
    returned, gone = silent_for(14), silent_for(14)
    for row in range(1, 9):
        returned[row, 20 * row : 20 * row + 21] = gone[row, 20 * row :] = 0
    assert week_of(returned)[0].return_chance > 0.9
    assert week_of(gone)[0].return_chance < 0.2


@pytest.mark.parametrize("step", [1, 7])
def test_a_silent_week_in_a_shop_that_never_closes_was_lost(step):
    units = steady(periods=140 // step, rate=8 * step)
    units[:, 112 // step : 119 // step] = 0
    history = build_history(records_of(units, step))
    assert history.gaps.to_numpy().tolist() == [["", day(112), day(118), False]]
    assert (history.status[:, 112 // step] == Status.NOT_IMPORTED).all()
    assert np.isnan(history.sales[:, 112 // step]).all()
    assert "lost" in history.notes[0]
    for kind, status in (("closed", Status.CLOSED), ("missing", Status.NOT_IMPORTED)):
        answer = table(tables.EVENTS, {"first": day(112), "last": day(118), "kind": kind})
        history = build_history(records_of(units, step, events=answer))
        assert (history.status[0, 112 // step], len(history.gaps)) == (status, 0)


@pytest.mark.parametrize("firsts", [["2025-12-24"], ["2025-08-04", "2026-08-03"]], ids=["feast", "yearly"])
def test_a_silent_week_with_a_reason_was_closed(firsts):
    units = steady(periods=560)
    for first in firsts:
        units[:, (pd.Timestamp(first) - day(0)).days + np.arange(7)] = 0
    history = build_history(records_of(units, country="FR"))
    assert (history.closed.sum(), len(history.gaps)) == (7 * len(firsts), 0)


@pytest.mark.parametrize(("step", "share"), [(1, 0.4), (7, 0.6)])
def test_a_last_period_cut_short_is_not_learned_from_unless_it_is_said_to_be_complete(step, share):
    units = steady(30, 140 // step, 8 * step)
    assert build_history(records_of(units, step)).gaps.empty
    units[:, -1] = np.round(units[:, -1] * share)
    history = build_history(records_of(units, step))
    assert history.gaps.to_numpy().tolist() == [["", day(140 - step), day(139), True]]
    assert np.isnan(history.demand[:, -1]).all()
    answer = table(tables.EVENTS, {"first": day(140 - step), "last": day(139), "kind": "complete"})
    assert (build_history(records_of(units, step, events=answer)).demand[:, -1] == units[:, -1]).all()


def test_a_weekday_that_is_always_quiet_is_not_cut_short():
    assert build_history(records_of(steady(30, 140, np.tile([8] * 6 + [2], 20)))).gaps.empty


def test_a_history_of_days_says_so_first():
    assert build_history(records_of(steady(periods=1))).notes[0].startswith("Only 1 day of sales")
