"""Public holidays, days that shoppers mark anyway, and the shop's own events."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from forecasting.array_types import Flags
from forecasting.demand.named_days import FEASTS, named_days
from forecasting.errors import InputError
from forecasting.i18n import tr

FAR_DAYS = 15  # a holiday further off than this counts as this far
_MANY_FAITHS = "SG"  # a country that keeps most of the world's moving feasts


@dataclass(frozen=True)
class Calendar:
    country: str = ""
    region: str = ""

    def names(self, days: pd.DatetimeIndex) -> pd.Series:
        """Each day's holiday, official or not, or ""."""
        named: dict[date, str] = {}
        for year in days.year.unique():
            named |= named_days(self.country, self.region, int(year))
        return pd.Series([named.get(day, "") for day in days.date], index=days, dtype="str")

    def first_days(self, first: pd.Timestamp, last: pd.Timestamp) -> pd.Series:
        """The holidays of this span, by the first day of each."""
        names = self.names(pd.date_range(first - pd.Timedelta(days=1), last))
        return names[(names != "") & (names != names.shift())][first:]

    def recurring(self, first: pd.Timestamp, last: pd.Timestamp) -> dict[tuple[str, bool], pd.DatetimeIndex]:
        """The days of each yearly holiday, by its name and by whether it is the country's own.

        A shop's customers may keep feasts that its country does not.
        """
        found = {}
        for calendar in (self, Calendar(_MANY_FAITHS)) if self.country else (self,):
            names = calendar.first_days(first, last)
            for name, days in names.index.groupby(names).items():
                apart = np.diff(days).astype("timedelta64[D]").astype(int)
                is_yearly = len(days) >= 4 and apart.min() > 320 and apart.max() < 410
                if is_yearly and (calendar is self or (name in FEASTS and (name, True) not in found)):
                    found[name, calendar is self] = days
        return found


def countries() -> dict[str, str]:
    """Two-letter code -> English name, for every country whose holidays are known."""
    from holidays.registry import COUNTRIES

    return {entry[1]: re.sub(r"(?<=[a-z])(?=[A-Z])", " ", entry[0]) for entry in COUNTRIES.values()}


def check_country(country: str) -> str:
    code = {"UK": "GB"}.get(country.strip().upper(), country.strip().upper())
    if code and code not in countries():
        cause = tr('"{country}" is not a country code.', country=country)
        raise InputError("", cause, tr("Use two letters, such as US, GB or FR."))
    return code


def regions(country: str) -> dict[str, str]:
    """Code -> name, for the parts of a country that have holidays of their own."""
    import holidays

    if not country:
        return {}
    known = holidays.country_holidays(country)
    names = {code: name for name, code in reversed(known.subdivisions_aliases.items())}
    return {code: names.get(code, code) for code in known.subdivisions}


def check_region(country: str, region: str) -> str:
    """The region's code, from that code in any case, from the form GB-SCT, or from its name."""
    wanted = region.strip().upper().removeprefix(f"{country}-")
    if not wanted:
        return ""
    known = regions(country)
    for code, name in known.items():
        if wanted in (code.upper(), name.upper()):
            return code
    if not country:
        raise InputError("", tr("A region needs a country."), tr("Set the country too."))
    cause = tr('"{region}" is not a region of {country}.', region=region, country=country)
    remedy = tr("Use one of {regions}.", regions=", ".join(known)) if known else tr("Leave the region out.")
    raise InputError("", cause, remedy)


def holiday_table(dates: pd.DatetimeIndex, step_days: int, country: str, region: str = "") -> pd.DataFrame:
    """For each of these consecutive periods:

    - `holiday`: the name of the first one in it, or "";
    - `holiday_days`: how many of its days are holidays;
    - `days_to` and `days_since`: from its first day to the next holiday, and from the last (0 on one);
    - `next_holiday` and `last_holiday`: their names, or "" if they are FAR_DAYS or more away;
    - `run_day`: its first day's number within a run of holidays, or 0.
    """
    margin = pd.Timedelta(days=FAR_DAYS + step_days)
    days = pd.date_range(dates[0] - margin, dates[-1] + margin)
    names = Calendar(country, region).names(days).to_numpy(dtype=object)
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


def near_moving_holiday(days: pd.DatetimeIndex, calendar: Calendar) -> Flags:
    """The long weekend around each holiday that, like Easter, falls weeks apart from year to year."""
    names = calendar.names(days).to_numpy()
    a_year_on = [calendar.names(days + pd.Timedelta(days=shift)).to_numpy() for shift in (364, 365, 366, 371)]
    moving = (names != "") & ~np.any([names == later for later in a_year_on], axis=0)
    return np.convolve(moving, np.ones(7))[3:-3] > 0


def before_feasts(dates: pd.DatetimeIndex, step_days: int, calendar: Calendar) -> Flags:
    """The periods that hold any of a feast's build-up, or of the week before that."""
    flags = np.zeros(len(dates), bool)
    for day, name in calendar.first_days(dates[0], dates[-1] + pd.Timedelta(weeks=7)).items():
        if name in FEASTS:
            flags |= (dates <= day) & ((day - dates).days < FEASTS[name].build_up_days + 7 + step_days)
    return flags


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
