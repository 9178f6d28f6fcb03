"""Weekly totals that come one file to a week, each with a single date."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.i18n import tr
from forecasting.tills.reading import Reading

_WEEK = pd.Timedelta(days=7)


def settle_weeks(readings: Sequence[Reading], known_sales: pd.DataFrame | None = None) -> list[Reading]:
    """The readings, with each lone day made a week if the dates are all seven days apart.

    The last period of `known_sales`, if it is a week, counts as one of the dates.
    """
    dates = {reading.sales["date"].iloc[0] for reading in readings if reading.lone_day}
    if dates and known_sales is not None and len(known_sales):
        latest = known_sales.loc[known_sales["date"].idxmax()]
        if latest["days"] == 7:
            dates |= {latest["date"], latest["date"] - _WEEK}
    steps = np.diff([day.toordinal() for day in sorted(dates)])
    if 7 not in steps or (steps % 7).any():
        return list(readings)
    return [_as_week(reading) if reading.lone_day else reading for reading in readings]


def _as_week(reading: Reading) -> Reading:
    last = (reading.covered["first"] + pd.Timedelta(days=6)).astype(reading.covered["last"].dtype)
    return replace(
        reading,
        sales=reading.sales.assign(days=7),
        covered=reading.covered.assign(last=last),
        lone_day=False,
        notes=(
            *reading.notes,
            tr("Its date is a week from the others, so its totals were taken to be for a week."),
        ),
    )
