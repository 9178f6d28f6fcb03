"""Named predictors, and their layout as a matrix."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Floats, Indices
from forecasting.i18n import tr_later
from forecasting.models.published.moving_average import WEIGHTS, weighted_average
from forecasting.models.published.shared.names import HolidayName, PredictorName
from forecasting.models.published.shared.rows import LEVEL_PERIODS, RowPanel, Rows

NamedColumns = dict[str, np.ndarray]

WEEKDAYS = (
    tr_later("Monday"), tr_later("Tuesday"), tr_later("Wednesday"), tr_later("Thursday"),
    tr_later("Friday"), tr_later("Saturday"), tr_later("Sunday"),
)  # fmt: skip
_OTHER = PredictorName(tr_later("other"))
_NEAR_DAYS = 3
_MOST_LEVELS = 8
_RARE_SHARE = 0.03
FEWEST_CASES = 15  # rows on which a predictor must be other than zero


@dataclass(frozen=True)
class ColumnRanges:
    """The predictors that varied in training, each held to the range that it had there."""

    names: tuple[str, ...]
    low: Floats
    high: Floats
    centre: Floats
    spread: Floats

    @classmethod
    def of(cls, columns: NamedColumns, fewest_cases: int = FEWEST_CASES) -> "ColumnRanges":
        facts = {
            name: (values.min(), values.max(), values.mean(), values.std())
            for name, values in columns.items()
            if np.count_nonzero(values) >= fewest_cases
        }
        facts = {name: fact for name, fact in facts.items() if fact[3] > 1e-5 * max(abs(fact[2]), 1)}
        return cls(tuple(facts), *np.array(list(facts.values()), np.float32).reshape(-1, 4).T)

    def matrix(self, columns: NamedColumns, count: int) -> Floats:
        """Rows x predictors. One that is missing raises KeyError, unless it is a holiday."""
        matrix = np.empty((len(self.names), count), np.float32)
        for place, name in enumerate(self.names):
            matrix[place] = columns.get(name, 0) if isinstance(name, HolidayName) else columns[name]
        return np.clip(matrix, self.low[:, None], self.high[:, None], out=matrix).T

    def standardised(self, columns: NamedColumns, count: int) -> Floats:
        return (self.matrix(columns, count) - self.centre) / self.spread


def at(columns: NamedColumns, places: Indices) -> NamedColumns:
    return {name: values[places] for name, values in columns.items()}


def weekdays(panel: RowPanel, period: Indices) -> NamedColumns:
    """Against Monday. Weekly data has none."""
    if panel.history.step_days > 1:
        return {}
    weekday = panel.dates.day_of_week.to_numpy()[period]
    return {name: weekday == day for day, name in enumerate(WEEKDAYS) if day}


def holidays(panel: RowPanel, store: Indices, period: Indices, by_name: bool) -> NamedColumns:
    """The holidays, the days around them, and the shop's own events."""
    table, step = panel.holidays, panel.history.step_days
    to, since = table.days_to.to_numpy()[period], table.days_since.to_numpy()[period]
    if step == 1:
        before, after = (
            np.where(days > 0, np.maximum(1 - (days - 1) / _NEAR_DAYS, 0), 0) for days in (to, since)
        )
    else:
        before, after = (to >= step) & (to < 2 * step), (since > 0) & (since <= step)
    columns: NamedColumns = {"Holiday": to < step}
    if by_name:
        codes, names = pd.factorize(table.holiday)
        codes = codes[period]
        columns = {
            HolidayName(tr_later("Holiday: {name}"), name=names[code]): codes == code
            for code in np.unique(codes)
            if names[code]
        }
        columns[tr_later("Day within a run of holidays")] = table.run_day.to_numpy()[period] * (step == 1)
    around = {tr_later("Before a holiday"): before, tr_later("After a holiday"): after}
    return columns | around | {tr_later("Shop's own event"): panel.events[store, period]}


def dummies(message: str, values: pd.Series) -> NamedColumns:
    """One for each common value and one for all the rare ones, less the commonest. `message` shows {name}."""
    shares = values.value_counts(normalize=True)
    common = shares.index[(shares >= _RARE_SHARE) & (shares.index != "")][:_MOST_LEVELS]
    merged = values.where(values.isin(common), _OTHER)
    return {
        PredictorName(message, name=_OTHER if name == _OTHER else name): (merged == name).to_numpy()
        for name in merged.value_counts().index[1:]
    }


def filled(values: Floats) -> Floats:
    """With the median in place of what is unknown."""
    unknown = np.isnan(values)
    return np.where(unknown, 0 if unknown.all() else np.nanmedian(values), values)


def log_price_change(panel: RowPanel, rows: Rows) -> Floats:
    """The log of the price against its mean over the weeks that set the item's level."""
    assert panel.price is not None
    span = LEVEL_PERIODS[panel.history.step_days]
    usual = panel.price_means.mean(rows.item, rows.origin, span, np.nan)
    return np.nan_to_num(np.log(np.maximum(panel.price[rows.item, rows.period] / usual, 0.01)))


def same_weekday(panel: RowPanel, rows: Rows, weeks_back: int, otherwise: Floats | float) -> Floats:
    """Demand on the row's weekday in one of the weeks before its origin; 1 is the latest."""
    week = panel.history.week
    weeks = (rows.period - rows.origin) // week + weeks_back
    return panel.demand_at(rows.item, rows.period - weeks * week, otherwise)


def moving_average(panel: RowPanel, rows: Rows, otherwise: Floats) -> Floats:
    weeks = [same_weekday(panel, rows, back + 1, np.nan) for back in range(len(WEIGHTS))]
    average = weighted_average(np.column_stack(weeks))
    return np.where(np.isnan(average), otherwise, average)
