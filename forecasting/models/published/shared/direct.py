"""Forecast every period ahead straight from the origin, with the distance as a predictor."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.models.published.shared.columns import ColumnRanges, NamedColumns
from forecasting.models.published.shared.rows import RowPanel, Rows
from forecasting.models.published.shared.sample import Sample
from forecasting.progress import Progress

ColumnMaker = Callable[[RowPanel, Rows, Floats], NamedColumns]  # the last argument is each row's level


@dataclass(frozen=True)
class Encoder:
    """Turns rows into standardised predictors, in the layout of the training rows."""

    predictors: ColumnMaker
    ranges: ColumnRanges

    @classmethod
    def fit(cls, predictors: ColumnMaker, panel: RowPanel, rows: Rows) -> tuple["Encoder", Sample]:
        level = panel.level(rows)
        columns = predictors(panel, rows, level)
        encoder = cls(predictors, ColumnRanges.of(columns))
        return encoder, encoder._sample(panel, rows, level, columns)

    def sample(self, panel: RowPanel, rows: Rows) -> Sample:
        """Demand as a multiple of the level, weighted by the level."""
        level = panel.level(rows)
        return self._sample(panel, rows, level, self.predictors(panel, rows, level))

    def apply(
        self, learned: Callable[[Floats], Floats], panel: RowPanel, rows: Rows, progress: Progress
    ) -> Floats:
        """What was learned about multiples of the level, in units. Rows are on the last axis."""
        parts = []
        for done, part in rows.chunks():
            progress.report(done)
            level = panel.level(part)
            x = self.ranges.standardised(self.predictors(panel, part, level), len(part))
            parts.append(np.maximum(learned(x), 0) * level)
        return np.concatenate(parts, axis=-1)

    def _sample(self, panel: RowPanel, rows: Rows, level: Floats, columns: NamedColumns) -> Sample:
        weights = level * rows.weight
        x = self.ranges.standardised(columns, len(rows))
        return Sample(x, panel.target(rows, level), weights / weights.mean())


@dataclass(frozen=True)
class Direct:
    encoder: Encoder
    learned: Callable[[Floats], Floats]

    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        panel = RowPanel(history, outlook)
        return panel.as_forecast(self.encoder.apply(self.learned, panel, panel.rows_ahead(), progress))
