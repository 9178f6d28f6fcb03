"""What the models see: dense items x periods arrays of the past, and what is known of the future."""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting import tables
from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand.calendar import Calendar
from forecasting.inventory import Rates

_BY_ITEM = ("sales", "demand", "status", "price", "regular_price", "promo", "sold_out_chance")
_BY_STORE = ("exact", "closed", "receipts", "temperature")


class Status(IntEnum):
    """How one item's sales in one period relate to its demand."""

    SEEN = 0  # demand is what sold, zero included
    SOLD_OUT = 1  # by a stock figure, a flag, the deliveries or the manager: demand was at least what sold
    ZERO_RUN = 2  # nothing sold for too long to be chance, so probably not on the shelf
    BULK = 3  # a one-off large sale, counted only in part
    CLOSED = 4
    NOT_IMPORTED = 5
    NOT_LISTED = 6  # before the first sale, or after the item was dropped


class Standing(IntEnum):
    """Where an item stands at the end of the history, and what `standing_date` then is."""

    SELLING = 0
    PROBABLY_OUT = 1  # silent since that day; forecast as if stocked, as far as such items come back
    LONG_OUT = 2  # silent for weeks since that day; forecast 0 until the manager says why
    SEASON_STARTS = 3  # dormant until that day, as two seasons agree
    SEASON_MAY_START = 4  # one season says so, or the start is overdue; forecast 0 until it sells
    SEASON_ENDS = 5  # on that day, after which the forecast is 0
    OFF_SEASON = 6
    DROPPED = 7


@dataclass(frozen=True)
class Seasons:
    """Factors on the usual demand, from the history's first period to a year after its last."""

    patterns: Floats  # patterns x periods; 0 out of season
    pattern_of: Indices  # each item's

    def factors(self, periods: int) -> Floats:
        """Items x the first so many periods."""
        columns = np.minimum(np.arange(periods), self.patterns.shape[1] - 1)
        return self.patterns.take(columns, axis=1)[self.pattern_of]


@dataclass(frozen=True)
class History:
    """Arrays are items x periods unless stated, float32, with NaN for unknown."""

    # One row per store and item, sorted: store, sku, name, category, brand, country, weight, like,
    # weighed (sold in fractions), new (never sold), starved (empty, and left off every order since),
    # standing (a `Standing`), standing_date, active (it has a line in the order), usual_rate (units a day
    # when on sale), return_chance (that it sells again soon, if probably out with stock unknown; else NaN).
    items: pd.DataFrame
    dates: pd.DatetimeIndex  # each period's first day
    step_days: int  # 1 or 7
    sales: Floats
    demand: Floats  # NaN where closed, not imported or not listed; an estimate where sold out
    status: NDArray[np.int8]
    price: Floats | None  # carried forward over periods with no sale; None if the shop has no prices
    regular_price: Floats | None
    promo: Flags | None  # the shop's own flags, or else those found from prices; None with neither
    stores: tuple[str, ...]
    store_of: Indices  # each item's place in `stores`
    exact: Flags  # stores x periods; False where sales were shared out from a longer total
    closed: Flags  # stores x periods
    receipts: Floats | None  # stores x periods
    temperature: Floats | None  # stores x periods
    calendar: Calendar
    events: pd.DataFrame  # tables.EVENTS, past and future
    notes: tuple[str, ...] = ()
    # From counts and deliveries, where they tell; else 0. From one half up, the status is SOLD_OUT.
    # `demand` is what sold, plus this share of what a sure sell-out would have missed.
    sold_out_chance: Floats | None = None
    mishap_rates: Rates = field(default_factory=Rates)
    # store, first, last, unfinished: the days taken to be lost or cut short, and so NOT_IMPORTED.
    gaps: pd.DataFrame = field(default_factory=pd.DataFrame)
    weather: dict[str, Floats] = field(default_factory=dict)  # stores x periods: the other weather on file
    seasons: Seasons | None = None
    uplifts: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.UPLIFTS))

    @property
    def end(self) -> pd.Timestamp:
        """The first day after the history: the forecast origin."""
        return self.dates[-1] + pd.Timedelta(days=self.step_days)

    @property
    def country(self) -> str:
        return self.calendar.country

    @property
    def week(self) -> int:
        """Periods in a week."""
        return 7 // self.step_days

    def before(self, period: int) -> "History":
        """The first `period` periods, for holding out the rest while fitting.

        Corrections keep their hindsight, so a back-test uses `build_history(until=...)` instead.
        """
        cut = {name: values[:, :period] for name, values in self._arrays(*_BY_ITEM, *_BY_STORE).items()}
        weather = {name: values[:, :period] for name, values in self.weather.items()}
        return replace(self, dates=self.dates[:period], weather=weather, **cut)

    def of_items(self, rows: Indices) -> "History":
        """Only these items, which must be given in their order."""
        chosen = {name: values[rows] for name, values in self._arrays(*_BY_ITEM, "store_of").items()}
        seasons = self.seasons and Seasons(self.seasons.patterns, self.seasons.pattern_of[rows])
        return replace(self, items=self.items.iloc[rows].reset_index(drop=True), seasons=seasons, **chosen)

    def outlook_at(self, period: int, horizon: int) -> "Outlook":
        """The outlook that goes with `before(period)`, had prices and closures been planned as they fell."""
        span = slice(period, period + horizon)
        return Outlook(
            dates=self.dates[span],
            price=None if self.price is None else self.price[:, span],
            regular_price=None if self.regular_price is None else self.regular_price[:, span],
            promo=None if self.promo is None else self.promo[:, span],
            open=(~self.closed[self.store_of, span]).astype(np.float32),
        )

    def _arrays(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}


@dataclass(frozen=True)
class Outlook:
    """The periods to forecast, which follow the history at once. Arrays are items x periods."""

    dates: pd.DatetimeIndex
    price: Floats | None  # as planned, or else as usual; None exactly when the history's is
    regular_price: Floats | None
    promo: Flags | None
    open: Floats  # the share of the period on which the item's store is expected to open
    notes: tuple[str, ...] = ()
    # date, name: the coming feasts of which the sales hold no earlier one, and that have no uplift.
    unseen_holidays: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=["date", "name"]))
