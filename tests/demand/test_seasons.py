"""Seasons, holiday peaks and uplifts, seen through the plainest model, to try the patterns alone."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import tables
from forecasting.demand import Standing, build_history, build_outlook
from forecasting.models import forecast_demand
from tests.made_up import records_of, table

EASTERS = ("2024-03-31", "2025-04-20", "2026-04-05")
LUNAR_NEW_YEARS = ("2024-02-10", "2025-01-29", "2026-02-17")


class Shop:
    """Eleven items that sell 8 a day, and item 0, whose `rate` a test sets. `weeks` are kept back."""

    def __init__(self, first, last, country="GB", weeks=1, step=1):
        self.past = len(pd.date_range(first, last))
        self.days = pd.date_range(first, periods=self.past + 7 * weeks)
        self.rate, self.country, self.step = np.full((12, len(self.days)), 8.0), country, step

    def during(self, first, last):
        day = self.days.strftime("%m-%d")
        return (day >= first) & (day <= last)

    def before(self, dates, days):
        waits = np.array([(pd.Timestamp(date) - self.days).days for date in dates])
        return ((waits > 0) & (waits <= days)).any(axis=0)

    def run(self, **others):
        units = np.random.default_rng(0).poisson(self.rate[:, : self.past])
        units = units[:, self.past % self.step :].reshape(12, -1, self.step).sum(axis=2)
        records = records_of(units, self.step, self.days[self.past % self.step], self.country)
        self.history = build_history(replace(records, **others))
        self.outlook = build_outlook(self.history, records.plan, (len(self.days) - self.past) // self.step)
        self.forecast = forecast_demand(self.history, self.outlook, "wma").mean.sum(axis=1)
        self.demand, self.item = self.rate[:, self.past :].sum(axis=1), self.history.items.iloc[0]
        return self


@pytest.mark.parametrize(
    ("last", "standing", "day"),
    [
        ("2026-06-30", Standing.OFF_SEASON, None),
        ("2026-09-20", Standing.SEASON_STARTS, "2026-11-01"),
        ("2026-10-28", Standing.SEASON_STARTS, "2026-11-01"),
        ("2026-11-08", Standing.SEASON_ENDS, "2026-12-24"),
        ("2026-12-21", Standing.SEASON_ENDS, "2026-12-24"),
        ("2026-12-28", Standing.OFF_SEASON, None),
    ],
)
def test_two_seasons_give_the_third_its_start_and_its_end(last, standing, day):
    shop = Shop("2024-01-01", last)
    shop.rate[0] = 20 * shop.during("11-01", "12-24")
    shop.run()
    assert shop.forecast[0] == pytest.approx(shop.demand[0], rel=0.2)
    assert (shop.item.standing, shop.item.active) == (standing, day is not None)
    assert day is None or abs(shop.item.standing_date - pd.Timestamp(day)).days <= 1


def test_one_season_is_a_reason_to_ask_and_a_long_life_is_none():
    shop = Shop("2025-01-01", "2026-10-28")
    shop.rate[0] = 20 * shop.during("11-01", "12-24")
    shop.rate[1] *= shop.days < "2026-02-01"
    shop.run()
    assert shop.history.items.standing[:2].tolist() == [Standing.SEASON_MAY_START, Standing.DROPPED]
    assert (shop.item.active, shop.forecast[0]) == (True, 0)
    assert shop.item.usual_rate == pytest.approx(20, rel=0.1)


@pytest.mark.parametrize(
    ("last", "standing", "week"),
    [("2026-11-03", Standing.SEASON_STARTS, 140), ("2026-11-14", Standing.SEASON_MAY_START, 0)],
)
def test_a_season_that_is_overdue_is_asked_about_and_no_longer_ordered_for(last, standing, week):
    shop = Shop("2024-01-01", last)
    shop.rate[0] = 20 * shop.during("11-01", "12-24") * (shop.days.year < 2026)
    shop.run()
    assert (shop.item.standing, shop.forecast[0]) == (standing, pytest.approx(week, rel=0.2))


@pytest.mark.parametrize("first", ["2024-01-01", "2025-01-01"], ids=["two seasons", "one season"])
def test_an_item_that_trickles_before_a_long_season_is_forecast_by_its_own_sales(first):
    shop = Shop(first, "2026-05-31")
    shop.rate[0] = 200 * shop.during("06-01", "10-31") * (shop.days.year < 2026)
    shop.rate[0, shop.days >= "2026-04-01"] = 1
    shop.run()
    assert shop.item.standing == Standing.SEASON_MAY_START
    assert shop.forecast[0] == pytest.approx(7, rel=0.5)


@pytest.mark.parametrize(
    ("last", "step"),
    [
        ("2026-05-31", 1),
        ("2026-06-05", 1),
        ("2026-08-20", 1),
        ("2026-08-31", 1),
        ("2026-09-06", 1),
        ("2026-09-13", 7),
    ],
)
def test_an_abrupt_high_season_of_months_keeps_its_edges(last, step):
    shop = Shop("2024-01-01", last, step=step)
    shop.rate[0] = np.where(shop.during("06-01", "08-31"), 60, 12)
    assert shop.run().forecast[0] == pytest.approx(shop.demand[0], rel=0.3)


@pytest.mark.parametrize("years", [(2024, 2025), (2025,)], ids=["fails to come", "seen once"])
def test_a_high_season_in_doubt_is_not_ordered_for(years):
    shop = Shop("2024-01-01", "2026-06-14" if len(years) > 1 else "2026-05-31")
    shop.rate[0] = np.where(shop.during("06-01", "08-31") & shop.days.year.isin(years), 30, 6)
    assert shop.run().forecast[0] == pytest.approx(42, rel=0.25)


def test_a_first_season_that_stops_at_a_feast_is_not_taken_for_an_empty_shelf():
    shop = Shop("2025-06-01", "2026-01-04")
    shop.rate[0] = 20 * shop.during("11-01", "12-24")
    shop.run(stock=table(tables.COUNTS, {"sku": "i000", "stock": 0}))
    assert (shop.item.standing, shop.forecast[0]) == (Standing.SEASON_ENDS, 0)


def test_an_item_that_sells_on_past_its_season_is_still_forecast():
    shop = Shop("2024-01-01", "2026-10-04")
    shop.rate[0] = 10 * (shop.during("06-01", "08-31") | (shop.days > "2026-06-01"))
    assert shop.run().forecast[0] == pytest.approx(70, rel=0.25)


@pytest.mark.parametrize(
    ("country", "feasts", "last", "usual", "step"),
    [
        ("GB", EASTERS, "2026-03-22", 0, 1),
        ("GB", EASTERS, "2026-04-04", 0, 1),
        ("DE", EASTERS, "2026-03-28", 8, 7),
        ("VN", LUNAR_NEW_YEARS, "2026-02-02", 8, 1),
        ("VN", LUNAR_NEW_YEARS, "2026-02-16", 8, 1),
        ("GB", LUNAR_NEW_YEARS, "2026-02-05", 8, 1),
    ],
)
def test_a_peak_moves_with_its_feast(country, feasts, last, usual, step):
    shop = Shop("2023-06-01", last, country, step=step)
    shop.rate[0] = np.where(shop.before(feasts, 14), 40, usual)
    assert shop.run().forecast == pytest.approx(shop.demand, rel=0.3)


@pytest.mark.parametrize("last", ["2025-12-17", "2024-12-24"])
def test_a_clear_peak_is_believed_from_one_year_and_does_not_outlast_its_feast(last):
    shop = Shop("2024-09-01", last)
    shop.rate[:, shop.during("12-15", "12-24")] *= 1.6
    shop.rate[0, shop.during("12-15", "12-24")] *= 3
    shop.run()
    assert shop.forecast[0] == pytest.approx(shop.demand[0], rel=0.25)
    assert shop.forecast[1:].sum() == pytest.approx(shop.demand[1:].sum(), rel=0.1)


def test_a_one_off_rush_comes_back_for_no_item():
    shop = Shop("2024-09-01", "2026-03-08")
    shop.rate[0, (shop.days >= "2025-03-10") & (shop.days < "2025-03-15")] = 400
    assert shop.run().history.seasons is None


def test_a_feast_that_is_not_on_file_is_announced_until_it_has_an_uplift():
    shop = Shop("2025-03-01", "2025-12-17")
    assert shop.run().outlook.unseen_holidays.name.tolist() == ["Christmas"]
    assert "Christmas" in shop.outlook.notes[0]
    plain, span = shop.forecast, {"first": "2025-12-18", "last": "2025-12-24"}
    shop.run(
        products=table(tables.PRODUCTS, *({"sku": sku, "category": "Dairy"} for sku in ("i000", "i001"))),
        uplifts=table(
            tables.UPLIFTS,
            span | {"scope": "item", "name": "i000", "factor": 4},
            span | {"scope": "category", "name": "Dairy", "factor": 2},
            span | {"scope": "shop", "factor": 1.5},
        ),
    )
    assert (shop.forecast / plain)[:3] == pytest.approx([4, 2, 1.5])
    assert not shop.outlook.notes
    assert Shop("2024-11-01", "2025-12-17").run().outlook.unseen_holidays.empty


@pytest.mark.parametrize("came", [1, 3])
def test_a_past_uplift_leaves_the_usual_level_whether_it_came_true_or_not(came):
    shop = Shop("2025-05-01", "2025-07-20")
    shop.rate[:, shop.during("07-14", "07-20")] *= came
    uplift = {"first": "2025-07-14", "last": "2025-07-20", "scope": "shop", "factor": 3}
    assert shop.run(uplifts=table(tables.UPLIFTS, uplift)).forecast.mean() == pytest.approx(56, rel=0.06)


@pytest.mark.parametrize(("country", "day"), [("RU", "12-31"), ("GB", "12-24")])
def test_the_slow_start_of_a_build_up_does_not_refute_last_years_peak(country, day):
    shop = Shop("2024-09-01", pd.Timestamp(f"2025-{day}") - pd.Timedelta(days=7), country)
    for days in range(1, 25):
        shop.rate[0, shop.before([f"{year}-{day}" for year in (2024, 2025)], days)] += 14 * 0.84**days
    assert shop.run().forecast[0] == pytest.approx(shop.demand[0], rel=0.25)
