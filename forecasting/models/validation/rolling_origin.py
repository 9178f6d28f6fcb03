"""Rolling-origin validation on the shop's latest weeks, to learn which model to trust and how far."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Floats, Indices
from forecasting.demand.history import History
from forecasting.i18n import tr
from forecasting.models.features.observed import targets
from forecasting.models.interface import Budget, Model, TooLittleData
from forecasting.progress import Progress

QUICK = Budget(rows=20_000, search=False)
_MOST_ITEMS = 700
_HELD_OUT_WEEKS = {1: 8, 7: 13}  # by days in a period
_WEEKS_AHEAD = {1: (8, 1, 2, 1, 4, 1, 2, 1), 7: (8, 4, 4, 4, 4, 8, 4, 4, 4, 4, 3, 2, 1)}  # from each origin
_FEWEST_WEEKS_BEFORE = 2


@dataclass(frozen=True)
class Validation:
    """A forecast of some items from each of several origins. Results are rows x columns."""

    rows: Indices  # of the history
    origin: Indices  # of each column: the number of periods known
    lead: Indices  # of each column: 0 for the first period after its origin

    @property
    def period(self) -> Indices:
        return self.origin + self.lead

    @property
    def start(self) -> int:
        """Models may learn from this many periods."""
        return int(self.origin[0])


def plan_validation(history: History) -> Validation:
    """The origins fall on the same weekday as the real one. Raises TooLittleData."""
    week, periods = history.week, len(history.dates)
    weeks = min(_HELD_OUT_WEEKS[history.step_days], (periods // week + 1) // 3)
    start = periods - weeks * week
    if not weeks or start < _FEWEST_WEEKS_BEFORE * week:
        raise TooLittleData(tr("There are only a few weeks of sales."))
    volume = np.nansum(history.sales[:, max(start - 13 * week, 0) : start], axis=1)
    tested = np.flatnonzero((volume > 0) & ~np.isnan(targets(history)[:, start:]).all(axis=1))
    if not len(tested):
        raise TooLittleData(tr("There are too few recent sales by the day or week to test a forecast on."))
    # Evenly through the items by volume, from the biggest down.
    rows = tested[np.argsort(-volume[tested], kind="stable")][:: -(-len(tested) // _MOST_ITEMS)]
    origins = start + week * np.arange(weeks)
    lengths = np.minimum(week * np.array(_WEEKS_AHEAD[history.step_days][-weeks:]), periods - origins)
    lengths[0] = min(periods - start, 8 * week)
    lead = np.concatenate([np.arange(length) for length in lengths])
    return Validation(np.sort(rows), np.repeat(origins, lengths), lead)


def validate(model: Model, history: History, validation: Validation, progress: Progress) -> Floats:
    """One quick fit from before the first origin serves them all. Raises TooLittleData."""
    history = history.of_items(validation.rows)
    fitted = model(history.before(validation.start), QUICK, progress.part(0, 0.5))
    origins, lengths = np.unique(validation.origin, return_counts=True)
    marks = np.linspace(0.5, 1, len(origins) + 1)
    forecasts = [
        fitted.predict(history.before(origin), history.outlook_at(origin, length), progress.part(start, end))
        for origin, length, start, end in zip(origins, lengths, marks, marks[1:], strict=False)
    ]
    return np.hstack(forecasts)
