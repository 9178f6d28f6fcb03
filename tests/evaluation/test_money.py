from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import tables
from forecasting.demand import build_history, build_outlook
from forecasting.evaluation import POLICIES, list_promotions, lost_sales, money, money_report
from forecasting.evaluation.headline import Outcome, write_headline
from forecasting.progress import SILENT, Cancelled, Progress
from forecasting.shop.records import Settings
from tests.models.planted import MONDAY, shop_from


def quick(records):
    return replace(records, settings=Settings(model="wma"))


@pytest.mark.parametrize("step", [1, 7])
def test_steady_sales_earn_their_margin_less_holding(step):
    records = shop_from(
        np.full((2, 84 // step), 10 * step), step, {"price": 3, "cost": 1, "holding_cost": 0.07}
    )
    report = money_report(quick(records), weeks=2)
    ours = report.totals.loc["ours"]
    assert (ours.units_sold, ours.units_missed, ours.margin, ours.waste) == (280, 0, 560, 0)
    assert 2 * 2 * 210 * 0.01 <= ours.holding < 30  # at least the week's own units, sold off day by day
    assert ours.earned == pytest.approx(560 - ours.holding)
    assert report.weekly[list(POLICIES)].sum().tolist() == pytest.approx(report.totals.earned.tolist())
    assert "level with" in report.summary


def test_one_day_goods_expire_and_count_only_from_the_first_delivery():
    terms = {"price": 3, "cost": 1, "shelf_life_days": 1, "order_every_days": 1, "lead_days": 2, "pack": 12}
    ours = money_report(quick(shop_from(np.full((1, 70), 10), products=terms)), weeks=1).totals.loc["ours"]
    assert (ours.units_sold, ours.units_wasted, ours.waste, ours.holding) == (50, 10, 10, 0)


def test_a_loss_is_reported_as_one(monkeypatch):
    honest = money.forecast_demand

    def halved(history, outlook, model, progress):
        forecast = honest(history, outlook, "wma", progress)
        return forecast if model == "wma" else replace(forecast, mean=forecast.mean / 2)

    monkeypatch.setattr(money, "forecast_demand", halved)
    report = money_report(shop_from(np.full((2, 70), 30), price=3), weeks=2)
    assert report.totals.earned.idxmin() == "ours"
    assert "behind" in report.summary and "The cost is a guess for 2 items of 2." in report.summary
    assert any("No cost is known" in line for line in report.assumptions)


def test_a_surge_that_nobody_could_foresee_is_missed():
    units = np.where(np.arange(70) < 63, 10, 25) * np.ones((3, 1))
    report = money_report(quick(shop_from(units)), weeks=1)
    assert (report.totals.units_missed > 150).all()
    assert not report.in_money


def test_sold_out_days_count_at_their_estimate_and_are_listed_as_lost():
    units, stock = np.full((2, 70), 10), np.full((2, 70), 5)
    units[1, 65:67] = stock[1, 65:67] = 0
    records = quick(shop_from(units, stock=stock, products={"price": 3, "cost": 1}))
    report = money_report(records, weeks=1)
    assert report.totals.units_sold["ours"] == pytest.approx(140, abs=1)
    assert any("sold out 14.3% of the time" in line for line in report.assumptions)
    (lost,) = report.lost_sales.itertuples()
    assert (lost.sku, lost.periods, lost.reported) == ("0001", 2, True)
    assert (lost.units, lost.value, lost.margin) == pytest.approx((20, 60, 40), rel=0.05)


def test_too_short_a_history_is_explained():
    records = shop_from(np.full((2, 10), 3))
    report = money_report(records)
    assert report.weekly.empty and "three weeks" in report.summary
    assert lost_sales(records, build_history(records)).empty


def test_the_report_can_be_cancelled():
    fractions = [0]
    progress = Progress(lambda fraction, message: fractions.append(fraction), lambda: fractions[-1] > 0.3)
    with pytest.raises(Cancelled):
        money_report(quick(shop_from(np.full((2, 70), 3))), progress)


def test_a_promotion_is_listed_with_its_extra_units_over_the_same_weekdays():
    units = np.where(np.arange(70) % 7 >= 5, 30, 10) * np.ones((2, 1))
    price = np.full((2, 70), 2.0)
    price[1, 33:35], units[1, 33:35] = 1.5, 45
    (found,) = list_promotions(build_history(shop_from(units, price=price))).itertuples()
    assert (found.sku, found.first, found.last) == (
        "0001",
        *(MONDAY + pd.Timedelta(days=d) for d in (33, 34)),
    )
    assert (found.price, found.regular_price, found.discount) == (1.5, 2, 0.25)
    assert (found.units, found.usual_units, found.extra_units) == (90, 60, 30)


def test_a_shop_without_prices_lists_no_promotions():
    assert list_promotions(build_history(shop_from(np.full((2, 20), 3)))).empty


def test_the_usual_margin_is_no_guess():
    report = money_report(quick(shop_from(np.full((2, 70), 10), price=4, products={"margin": 0.25})), weeks=1)
    assert report.totals.margin["ours"] == 140 and "guess" not in report.summary


def test_last_week_gets_the_wider_spread_that_its_own_errors_call_for():
    """Its error has twice the variance of demand, against 1.3 times for the moving average."""
    units = np.random.default_rng(0).poisson(np.geomspace(0.1, 10, 600)[:, None], (600, 147))
    history = build_history(shop_from(units[:, :140]))
    forecasts = money._forecasts(history, build_outlook(history, tables.empty(tables.PLAN), 7), "wma", SILENT)
    weeks = {name: each.between(np.arange(600), 0, 7) for name, each in forecasts.items()}
    assert weeks["last_week"].mean[-100:] == pytest.approx(units[-100:, 133:140].sum(axis=1))
    assert weeks["last_week"].variance.mean() > 1.2 * weeks["moving_average"].variance.mean()
    assert np.mean(units[:, 140:].sum(axis=1) <= weeks["last_week"].quantile(0.9)) > 0.87


SOLID = Outcome(6, 607, 0, True, (100, 120), 106, 0, True, 0)


@pytest.mark.parametrize(
    ("changes", "caveat"),
    [
        ({}, ""),
        ({"assumed_gain": 100}, ""),
        ({"assumed_gain": 300}, "About $300 of that is an assumed cost of holding stock."),
        (
            {"assumed_gain": 730, "units_missed": (1340, 290)},
            "All of that is an assumed cost of holding stock. Without it, Shelfcast is about $120 behind. "
            "It misses more sales: 1,340 against 290.",
        ),
        ({"guessed_costs": 97}, "The cost is a guess for 97 items of 106."),
        ({"costs_from_margin": 97}, "The cost comes from your usual margin for 97 items of 106."),
        ({"is_clear": False}, "The difference may be chance."),
        ({"sold_out_share": 0.44}, "Items were sold out 44% of the time, and demand then is an estimate."),
    ],
)
def test_the_headline_says_what_a_gain_rests_on(changes, caveat):
    result = "Over the last 6 weeks, Shelfcast is about $610 ahead of the better rule of thumb."
    assert write_headline(replace(SOLID, **changes), "${}".format) == f"{result} {caveat}".strip()


@pytest.mark.parametrize("holding_cost", [np.nan, 0.02])
def test_a_difference_in_holding_is_called_assumed_unless_the_cost_is_stated(monkeypatch, holding_cost):
    honest = money._forecasts

    def rivals_order_double(*arguments):
        return {
            name: each if name == "ours" else replace(each, mean=each.mean * 2)
            for name, each in honest(*arguments).items()
        }

    monkeypatch.setattr(money, "_forecasts", rivals_order_double)
    terms = {"price": 3, "cost": 1, "holding_cost": holding_cost}
    summary = money_report(quick(shop_from(np.full((2, 70), 100), products=terms)), weeks=1).summary
    assert "ahead" in summary and ("All of that is an assumed" in summary) == np.isnan(holding_cost)


def test_tax_is_in_the_takings_but_not_in_the_margin():
    units, stock = np.full((1, 70), 10), np.full((1, 70), 5)
    units[0, 65] = stock[0, 65] = 0
    records = shop_from(units, stock=stock, products={"price": 3.6, "cost": 1, "tax_rate": 0.2})
    (lost,) = lost_sales(records, build_history(records)).itertuples()
    assert (lost.value, lost.margin) == pytest.approx((36, 20), rel=0.05)
