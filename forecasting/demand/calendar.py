"""Public holidays, days that shoppers mark anyway, and the shop's own events."""

import re
from datetime import date, timedelta
from functools import lru_cache

import numpy as np
import pandas as pd

from forecasting.array_types import Flags
from forecasting.errors import InputError

FAR_DAYS = 15  # a holiday further off than this counts as this far
_SHOPPING_DAYS = {(2, 14): "Valentine's Day", (12, 24): "Christmas Eve", (12, 31): "New Year's Eve"}


def countries() -> dict[str, str]:
    """Two-letter code -> English name, for every country whose holidays are known."""
    from holidays.registry import COUNTRIES

    return {entry[1]: re.sub(r"(?<=[a-z])(?=[A-Z])", " ", entry[0]) for entry in COUNTRIES.values()}


def check_country(country: str) -> str:
    code = {"UK": "GB"}.get(country.strip().upper(), country.strip().upper())
    if code and code not in countries():
        raise InputError("", f'"{country}" is not a country code.', "Use two letters, such as US, GB or FR.")
    return code


def holiday_names(days: pd.DatetimeIndex, country: str) -> pd.Series:
    """Each day's holiday, official or not, or ""."""
    named: dict[date, str] = {}
    for year in days.year.unique():
        named |= _holidays_of(country, int(year))
    return pd.Series([named.get(day, "") for day in days.date], index=days, dtype="str")


def holiday_table(dates: pd.DatetimeIndex, step_days: int, country: str) -> pd.DataFrame:
    """For each of these consecutive periods:

    - `holiday`: the name of the first one in it, or "";
    - `holiday_days`: how many of its days are holidays;
    - `days_to` and `days_since`: from its first day to the next holiday, and from the last (0 on one);
    - `next_holiday` and `last_holiday`: their names, or "" if they are FAR_DAYS or more away;
    - `run_day`: its first day's number within a run of holidays, or 0.
    """
    margin = pd.Timedelta(days=FAR_DAYS + step_days)
    days = pd.date_range(dates[0] - margin, dates[-1] + margin)
    names = holiday_names(days, country).to_numpy(dtype=object)
    marked, place = names != "", np.arange(len(days))
    last = np.maximum.accumulate(np.where(marked, place, -FAR_DAYS))
    upcoming = np.minimum.accumulate(np.where(marked, place, len(days) + FAR_DAYS)[::-1])[::-1]
    at = (dates - days[0]).days.to_numpy()
    days_to, days_since = np.minimum(upcoming[at] - at, FAR_DAYS), np.minimum(at - last[at], FAR_DAYS)
    next_name = np.where(days_to < FAR_DAYS, names[at + days_to], "")
    columns = {
        "holiday": np.where(days_to < step_days, next_name, ""),
        "holiday_days": marked[at[:, None] + np.arange(step_days)].sum(axis=1),
        "days_to": days_to,
        "days_since": days_since,
        "next_holiday": next_name,
        "last_holiday": np.where(days_since < FAR_DAYS, names[at - days_since], ""),
        "run_day": at - np.maximum.accumulate(np.where(marked, -1, place))[at],
    }
    return pd.DataFrame(columns, index=dates)


def near_moving_holiday(days: pd.DatetimeIndex, country: str) -> Flags:
    """The long weekend around each holiday that, like Easter, falls weeks apart from year to year."""
    names = holiday_names(days, country).to_numpy()
    a_year_on = [
        holiday_names(days + pd.Timedelta(days=shift), country).to_numpy() for shift in (364, 365, 366, 371)
    ]
    moving = (names != "") & ~np.any([names == later for later in a_year_on], axis=0)
    return np.convolve(moving, np.ones(7))[3:-3] > 0


def event_days(events: pd.DataFrame, kind: str, stores: tuple[str, ...], days: pd.DatetimeIndex) -> Flags:
    """Stores x days: where one of the shop's own events of this kind falls."""
    flags = np.zeros((len(stores), len(days)), bool)
    for event in events[events.kind == kind].itertuples():
        rows = np.array([event.store in ("", store) for store in stores])
        flags[rows] |= (days >= event.first) & (days <= event.last)
    return flags


def event_share(
    events: pd.DataFrame, kind: str, stores: tuple[str, ...], dates: pd.DatetimeIndex, step_days: int
) -> np.ndarray:
    """Stores x periods: the share of each period's days on which such an event falls."""
    days = pd.date_range(dates[0], periods=len(dates) * step_days)
    return event_days(events, kind, stores, days).reshape(len(stores), -1, step_days).mean(axis=2)


@lru_cache(maxsize=64)
def _holidays_of(country: str, year: int) -> dict[date, str]:
    named = {date(year, *day): name for day, name in _SHOPPING_DAYS.items()}
    named |= {date(year, 1, 1): "New Year's Day"}
    if not country:
        return named | {date(year, 12, 25): "Christmas Day"}
    import holidays

    kinds = holidays.country_holidays(country).supported_categories
    official = holidays.country_holidays(
        country, years=year, language="en_US", categories=[k for k in ("public", "unofficial") if k in kinds]
    )
    for day, name in official.items():
        named[day] = name.split("; ")[0]
        if "Easter Monday" in name:  # the Sunday is no public holiday, being a Sunday, but shops feel it
            named.setdefault(day - timedelta(days=1), "Easter Sunday")
    return named
