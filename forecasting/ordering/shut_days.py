"""The days on which no goods can come, because the shop is closed or the supplier is shut."""

from datetime import date

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Indices
from forecasting.demand.calendar import event_days
from forecasting.demand.closures import expected_open
from forecasting.demand.history import History
from forecasting.tables import WEEKDAYS

_DAYS_AHEAD = 120  # past the order; later days are taken to be open
_LONGEST_WAIT_DAYS = 62


def closed_ahead(history: History, today: int) -> pd.DataFrame:
    """Stores x days from the history's end."""
    days = pd.date_range(history.end, periods=max(today, 0) + _DAYS_AHEAD)
    if history.step_days == 1:
        return pd.DataFrame(expected_open(history, days) == 0, history.stores, days)
    return pd.DataFrame(event_days(history.events, "closed", history.stores, days), history.stores, days)


def read_shut(text: str) -> tuple[list[str], list[tuple[date, date]]]:
    """The weekdays and the spans in a supplier's `shut`.

    >>> read_shut("Sun 2025-12-24..2025-12-26")
    (['Sun'], [(datetime.date(2025, 12, 24), datetime.date(2025, 12, 26))])
    """
    spans = (word.split("..") for word in text.split() if ".." in word)
    weekdays = [word for word in text.split() if word in WEEKDAYS]
    return weekdays, [(date.fromisoformat(first), date.fromisoformat(last)) for first, last in spans]


class ShutDays:
    """For some lines, in days from the history's end."""

    def __init__(self, terms: pd.DataFrame, closed: pd.DataFrame, suppliers: pd.DataFrame) -> None:
        shut = terms["supplier"].map(suppliers.set_index("supplier")["shut"]).astype("str").fillna("")
        self._kind, kinds = pd.factorize(pd.MultiIndex.from_arrays([terms["store"], shut]))
        days = closed.columns
        self._shut = np.zeros((len(kinds), len(days) + 1), bool)  # the last stands for all other days
        for row, (store, text) in zip(self._shut, kinds, strict=True):
            weekdays, spans = read_shut(text)
            row[:-1] = closed.loc[store] | days.day_of_week.isin([WEEKDAYS.index(day) for day in weekdays])
            for first, last in spans:
                row[:-1] |= (days >= pd.Timestamp(first)) & (days <= pd.Timestamp(last))

    def on(self, day: Indices, line: Indices | slice = slice(None)) -> Flags:
        known = (day >= 0) & (day < self._shut.shape[1])
        return self._shut[self._kind[line], np.where(known, day, -1)]

    def first_open(self, day: Indices, delivers: Flags) -> Indices:
        """`delivers` is lines x 7, with day 0 first. If nothing opens for two months, the day stands."""
        found, lines = day.copy(), np.arange(len(day))
        for wait in range(_LONGEST_WAIT_DAYS):
            later = day[lines] + wait
            fits = delivers[lines, later % 7] & ~self.on(later, lines)
            found[lines[fits]], lines = later[fits], lines[~fits]
            if not len(lines):
                break
        return found
