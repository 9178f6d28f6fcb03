"""The simulated shop's shelves, filled by a manager who orders by rule of thumb and so sometimes runs out."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.random import Generator

from forecasting.array_types import Floats

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_FAILED_DELIVERIES = 0.015
_SPARE_DAYS = 4  # of goods that keep


@dataclass(frozen=True)
class Shelves:
    """Items x days. `arriving` runs on past the last day, with the orders still on their way."""

    sales: Floats
    closing: Floats
    arriving: Floats


def run_shelves(
    random: Generator, items: pd.DataFrame, first_weekday: int, guess: Floats, demand: Floats
) -> Shelves:
    """`guess` is the demand that the manager expects, for two weeks longer than `demand` at least."""
    count, days = demand.shape
    item = np.arange(count)
    lead, life = items["lead_days"].to_numpy(), items["shelf_life_days"].to_numpy()
    pack = np.maximum(items["pack"].to_numpy(), 1)
    orders_on = np.stack([items["order_days"].str.contains(name) for name in _WEEKDAYS])
    wait = np.stack([np.roll(orders_on, -weekday - 1, axis=0).argmax(axis=0) + 1 for weekday in range(7)])
    guessed = np.pad(guess.cumsum(axis=1), ((0, 0), (1, 0)))
    fails = (random.random((days, count)) < _FAILED_DELIVERIES) & (life > 1)
    misjudged = random.lognormal(0, 0.1, (days, count))

    sales, closing, arriving = np.zeros(demand.shape), np.zeros(demand.shape), np.zeros(guess.shape)
    arrived = np.zeros((count, days + 1))  # before each day
    arriving[:, 0] = np.ceil(guessed[item, np.minimum(life, 9)] * 1.2 / pack) * pack
    stock = np.zeros(count)
    for day in range(days):
        arrived[:, day + 1] = arrived[:, day] + arriving[:, day]
        fresh = arrived[:, day + 1] - arrived[item, np.maximum(day + 1 - life, 0)]
        stock = np.minimum(stock + arriving[:, day], fresh)

        weekday, due = (first_weekday + day) % 7, day + lead
        coming = arriving[:, day + 1 : day + 1 + lead.max()].sum(axis=1)
        left = np.maximum(stock + coming - (guessed[item, due] - guessed[:, day]), 0) * (life > 1)
        rate = (guessed[item, due + wait[weekday]] - guessed[item, due]) / wait[weekday]
        cover = rate * wait[weekday] * misjudged[day]
        spare = np.where(life > 1, 1.6, 0.7) * np.sqrt(cover) + rate * np.minimum(life // 7, _SPARE_DAYS)
        packs = np.ceil(np.maximum(cover + spare - left, 0) / pack)
        arriving[item, due] += packs * pack * (orders_on[weekday] & ~fails[day])

        sales[:, day] = np.minimum(demand[:, day], stock)
        stock = closing[:, day] = (stock - sales[:, day]).round(3)
    return Shelves(sales, closing, arriving)
