import numpy as np
import pandas as pd
import pytest

from forecasting import tables
from forecasting.demand import build_history, build_outlook
from forecasting.demand.calendar import (
    Calendar,
    check_country,
    check_region,
    holiday_table,
    near_moving_holiday,
)
from forecasting.errors import InputError
from tests.made_up import day, records_of, steady, table

NO_PLAN = tables.empty(tables.PLAN)


def test_a_weekday_that_is_always_closed_stays_closed():
    units = steady()
    units[:, 6::7] = 0
    outlook = build_outlook(build_history(records_of(units)), NO_PLAN, 7)
    assert outlook.open[0].tolist() == [1, 1, 1, 1, 1, 1, 0]


def test_a_fortnight_shut_for_repairs_closes_no_weekday():
    units = steady()
    units[:, -14:] = 0
    assert build_outlook(build_history(records_of(units)), NO_PLAN, 7).open.all()


def test_a_holiday_that_was_closed_last_year_is_closed_again():
    start = pd.Timestamp("2024-12-01")
    units = steady(periods=(pd.Timestamp("2025-12-22") - start).days)
    units[:, 24] = 0
    outlook = build_outlook(build_history(records_of(units, start=start, country="GB")), NO_PLAN, 7)
    assert outlook.dates[outlook.open[0] == 0].tolist() == [pd.Timestamp("2025-12-25")]


def test_a_planned_closure_takes_its_share_of_a_week():
    events = table(tables.EVENTS, {"first": day(70), "last": day(71), "kind": "closed"})
    history = build_history(records_of(steady(periods=10), step=7, events=events))
    assert build_outlook(history, NO_PLAN, 2).open[0] == pytest.approx([5 / 7, 1])


def test_the_plan_sets_prices_and_an_empty_cell_means_as_usual():
    price = np.full((12, 140), 2.0)
    price[0, 50:57] = 1.5
    history = build_history(records_of(steady(), columns={"price": price}))
    plan = table(
        tables.PLAN,
        {"date": day(140), "sku": "i000", "price": 1.0},
        {"date": day(141), "sku": "i000", "promo": 1},
        {"date": day(142), "sku": "i000"},
        {"date": day(143), "sku": "i000", "price": 1.8, "promo": 0},
    )
    outlook = build_outlook(history, plan, 4)
    assert outlook.price[0] == pytest.approx([1.0, 1.5, 2.0, 1.8])
    assert outlook.promo[0].tolist() == [True, True, False, False]
    assert not outlook.promo[1:].any()


def test_a_plan_that_cannot_be_used_says_so():
    plan = table(tables.PLAN, {"date": day(140), "sku": "i000", "promo": 1})
    assert "do not change" in build_outlook(build_history(records_of(steady())), plan, 7).notes[0]


def test_holidays_official_and_not():
    days = holiday_table(pd.date_range("2025-12-22", "2026-02-14"), 1, "GB")
    assert days.loc["2025-12-24":"2025-12-27", "run_day"].tolist() == [1, 2, 3, 0]
    assert (days.days_to["2025-12-22"], days.days_since["2025-12-28"]) == (2, 2)
    assert days.holiday["2026-02-14"] == "Valentine's Day"
    weeks = holiday_table(pd.date_range("2025-12-15", periods=2, freq="7D"), 7, "GB")
    assert weeks.holiday_days.tolist() == [0, 3]


def test_country_codes():
    assert [check_country(code) for code in ("fr", "UK", "")] == ["FR", "GB", ""]
    with pytest.raises(InputError, match="Narnia"):
        check_country("Narnia")


def test_easter_moves_and_christmas_does_not():
    days = pd.date_range("2025-01-01", "2025-12-31")
    moving = pd.Series(near_moving_holiday(days, Calendar("FR")), days)
    assert moving["2025-04-18":"2025-04-22"].all()
    assert not moving["2025-07-01":].any()


@pytest.mark.parametrize(
    ("country", "region", "date", "name"),
    [
        ("GB", "", "2026-04-05", "Easter"),
        ("GB", "", "2026-04-06", "Easter Monday"),
        ("GB", "", "2026-08-31", "Late Summer Bank Holiday"),
        ("GB", "SCT", "2026-08-31", ""),
        ("GB", "SCT", "2026-08-03", "Summer Bank Holiday"),
        ("GB", "", "2026-03-15", "Mother's Day"),
        ("CA", "", "2026-10-12", "Thanksgiving"),
        ("UA", "", "2026-08-24", "Independence Day"),
        ("RU", "", "2026-12-31", "New Year's Eve"),
        ("RU", "", "2026-04-12", "Easter"),
        ("US", "", "2021-12-24", "Christmas Eve"),
        ("US", "", "2021-12-31", "New Year's Eve"),
        ("DE", "", "2026-11-27", "Black Friday"),
        ("DE", "", "2026-10-31", "Halloween"),
        ("AE", "", "2027-03-09", "Eid al-Fitr"),
        ("SA", "", "2025-03-30", "Eid al-Fitr"),
        ("CN", "", "2026-04-05", "Tomb-Sweeping Day"),
    ],
)
def test_named_days(country, region, date, name):
    assert Calendar(country, region).names(pd.DatetimeIndex([date])).iloc[0] == name


def test_a_shop_that_closed_on_easter_sunday_closes_on_the_next():
    units = steady(periods=(pd.Timestamp("2026-03-30") - day(0)).days)
    units[:, (pd.Timestamp("2025-04-20") - day(0)).days] = 0
    outlook = build_outlook(build_history(records_of(units, country="GB")), NO_PLAN, 7)
    assert outlook.open[0].tolist() == [1, 1, 1, 1, 1, 1, 0]


def test_region_codes():
    assert [check_region("GB", region) for region in ("sct", "GB-SCT", "Scotland", "")] == ["SCT"] * 3 + [""]
    with pytest.raises(InputError, match="ENG, NIR"):
        check_region("GB", "BY")
    with pytest.raises(InputError, match="needs a country"):
        check_region("", "BY")
