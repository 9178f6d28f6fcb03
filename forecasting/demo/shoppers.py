"""What the simulated shop's customers want: the items, the calendar, the prices and the demand."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.random import Generator

from forecasting.array_types import Flags, Floats
from forecasting.demand.calendar import holiday_table
from forecasting.demo.catalogue import list_range

COUNTRY = "GB"
WEEKDAY_EFFECT = np.array([-0.16, -0.18, -0.1, 0.0, 0.24, 0.36, -0.16])  # log demand, from Monday
PROMOTION_DAYS = 7
_MEAN_TEMPERATURE = 11.0
_CLOSED = (101, 1225, 1226)  # month and day
_NEW_SHARE = _DROPPED_SHARE = 0.02


@dataclass(frozen=True)
class Days:
    dates: pd.DatetimeIndex
    open: Flags
    fair: Flags
    temperature: Floats
    footfall: Floats  # what holidays, the fair and chance add to every item's log demand


@dataclass(frozen=True)
class ShelfPrices:
    """Items x days."""

    regular: Floats
    paid: Floats
    promo: Flags


def draw_items(random: Generator, count: int, days: int) -> pd.DataFrame:
    """The items, sorted by sku, with the effects planted in each. Past the whole range, names repeat."""
    whole = list_range()
    chosen = np.sort(np.resize(random.permutation(len(whole)), count))
    items = whole.iloc[chosen].reset_index(drop=True)
    edition = items.groupby("name").cumcount() + 1
    price = np.maximum((items["price"] * random.lognormal(0, 0.12, count) * 20).round() / 20, 0.25)
    turn = random.permutation(count)
    new = turn < round(count * _NEW_SHARE)
    dropped = turn >= count - round(count * _DROPPED_SHARE)
    return items.assign(
        sku=pd.Series(np.arange(count) + 1001).astype("str").str.zfill(6),
        name=items["name"].where(edition == 1, items["name"] + " No. " + edition.astype("str")),
        weighed=items["pack"] == 0,
        price=price,
        cost=(price * (1 - items["margin"] + random.normal(0, 0.025, count))).round(2),
        daily=items["daily"] * random.lognormal(0, 0.4, count),
        elasticity=-random.uniform(1.2, 2.6, count),
        promo_lift=random.uniform(0.1, 0.35, count),
        dip=-random.uniform(0.1, 0.25, count) * (items["shelf_life_days"] > 30),
        yearly_trend=random.normal(0.02, 0.08, count),
        spread=random.uniform(0.1, 0.3, count),
        first_day=np.where(new, days - random.integers(5, 60, count), 0).clip(0),
        last_day=np.where(
            dropped, (days * random.uniform(0.5, 0.85, count)).astype(int), np.iinfo(np.int32).max
        ),
    )


def draw_days(random: Generator, dates: pd.DatetimeIndex) -> Days:
    holidays = holiday_table(dates, 1, COUNTRY)
    days_to = holidays["days_to"].to_numpy()
    fair = (dates.month == 7) & (dates.day <= 7) & (dates.day_of_week == 5)
    season = -7.5 * np.cos(2 * np.pi * (dates.day_of_year.to_numpy() - 20) / 365.25)
    spells = 2.5 * _drift(random, 1, len(dates), memory_days=5)[0]
    holiday_effect = np.select([days_to == 0, days_to == 1, days_to == 2], [-0.2, 0.22, 0.1])
    return Days(
        dates=dates,
        open=~np.isin(dates.month * 100 + dates.day, _CLOSED),
        fair=fair,
        temperature=(_MEAN_TEMPERATURE + season + spells).round(1),
        footfall=holiday_effect + 0.35 * fair + random.normal(0, 0.05, len(dates)),
    )


def draw_prices(
    random: Generator, items: pd.DataFrame, dates: pd.DatetimeIndex, past_days: int
) -> ShelfPrices:
    """Each item's price rose once. Promotions last a week from a Thursday, and never two weeks running."""
    count = len(items)
    today = items[["price"]].to_numpy()
    risen = np.arange(len(dates)) >= random.integers(0, max(past_days - 28, 1), (count, 1))
    regular = np.where(risen, today, np.round(today * 0.95 * 20) / 20)
    week = (np.arange(len(dates)) + (dates[0].weekday() - 3) % 7) // PROMOTION_DAYS
    chosen = random.random((count, week[-1] + 1)) < items[["promoted"]].to_numpy() / 52
    chosen[:, 1:] &= ~chosen[:, :-1]
    discount = (chosen * random.choice([0.15, 0.2, 0.25, 0.3], chosen.shape))[:, week]
    return ShelfPrices(regular, (regular * (1 - discount)).round(2), discount > 0)


def usual_demand(random: Generator, items: pd.DataFrame, days: Days, past_days: int) -> Floats:
    """Items x days: the mean demand at the regular price."""
    dates, number = days.dates, np.arange(len(days.dates))
    before_christmas = np.where((dates.month == 12) & (dates.day <= 24), np.exp((dates.day - 24) / 6), 0)
    log_effect = (
        np.outer(items["weekend"], WEEKDAY_EFFECT[dates.day_of_week])
        + np.outer(items["per_degree"], days.temperature - _MEAN_TEMPERATURE)
        + np.outer(items["festive"], before_christmas)
        + np.outer(items["yearly_trend"], (number - past_days) / 365)
        + 0.08 * _drift(random, len(items), len(dates), memory_days=40)
        + days.footfall
    )
    listed = (number >= items[["first_day"]].to_numpy()) & (number <= items[["last_day"]].to_numpy())
    return items[["daily"]].to_numpy() * np.exp(log_effect) * (listed & days.open)


def promotion_effect(items: pd.DataFrame, prices: ShelfPrices) -> Floats:
    after = np.pad(prices.promo, ((0, 0), (PROMOTION_DAYS, 0)))[:, :-PROMOTION_DAYS]
    return np.exp(
        items[["elasticity"]].to_numpy() * np.log(prices.paid / prices.regular)
        + items[["promo_lift"]].to_numpy() * prices.promo
        + items[["dip"]].to_numpy() * after
    )


def draw_demand(random: Generator, items: pd.DataFrame, expected: Floats) -> Floats:
    """Negative binomial counts. Weighed goods go in portions of about 400 g."""
    shape = items[["spread"]].to_numpy() ** -2
    mean = expected * random.gamma(shape, 1 / shape, expected.shape)
    weighed = items["weighed"].to_numpy()
    demand = random.poisson(mean).astype(float)
    demand[weighed] = random.gamma(random.poisson(mean[weighed] / 0.4) * 8, 0.4 / 8).round(3)
    return demand


def _drift(random: Generator, rows: int, days: int, memory_days: int) -> Floats:
    """Noise of variance 1 that forgets its past over about `memory_days`."""
    kept = 1 - 1 / memory_days
    noise = random.normal(size=(days, rows))
    for day in range(1, days):
        noise[day] = kept * noise[day - 1] + np.sqrt(1 - kept**2) * noise[day]
    return noise.T
