"""The paper's predictors, and the recent sales that forecasting adds to them."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Floats
from forecasting.demand.history import History
from forecasting.models.published.shared import columns
from forecasting.models.published.shared.columns import NamedColumns
from forecasting.models.published.shared.rows import RowPanel, Rows

LOG_PRICE = "Log price"
_MEAN_WEEKS = {1: (1, 2, 4, 26), 7: (2, 4, 8, 52)}


@dataclass(frozen=True)
class EnsemblePredictors:
    attributes: NamedColumns  # by item
    seasons: bool  # whether year and month are used

    @classmethod
    def of(cls, history: History, seasons: bool) -> "EnsemblePredictors":
        items = history.items
        attributes = {"Pack weight": columns.filled(items.weight.to_numpy())}
        for label in ("category", "brand", "country", "store"):
            attributes |= columns.dummies(label + ": {name}", items[label])
        return cls(attributes, seasons)

    def published(self, panel: RowPanel, rows: Rows) -> NamedColumns:
        """All that the paper has but the price."""
        known = columns.at(self.attributes, rows.item) | columns.weekdays(panel, rows.period)
        known |= columns.holidays(panel, panel.history.store_of[rows.item], rows.period, by_name=False)
        if self.seasons:
            month = panel.dates.month.to_numpy()[rows.period]
            known["Year"] = (panel.dates.year.to_numpy() - 2000)[rows.period]
            known |= {f"Month {number}": month == number for number in range(2, 13)}
        if panel.promo is not None:
            known["Promotion"] = panel.promo[rows.item, rows.period]
        return known

    def __call__(self, panel: RowPanel, rows: Rows, level: Floats) -> NamedColumns:
        known = self.published(panel, rows) | _recent_sales(panel, rows, level)
        if panel.promo is not None:
            known["Promotion at the origin"] = panel.promo[rows.item, rows.origin - 1]
        if panel.discount is not None:
            known[LOG_PRICE] = columns.log_price_change(panel, rows)
            known["Discount"] = panel.discount[rows.item, rows.period]
        return known


def _recent_sales(panel: RowPanel, rows: Rows, level: Floats) -> NamedColumns:
    history, lead = panel.history, rows.period - rows.origin
    recent = {
        f"Mean of {weeks} weeks": panel.means.mean(rows.item, rows.origin, weeks * history.week, level, 0.5)
        for weeks in _MEAN_WEEKS[history.step_days]
    }
    recent["Latest"] = panel.demand_at(rows.item, rows.origin - 1, level)
    if history.step_days == 1:
        recent["Moving average"] = columns.moving_average(panel, rows, level)
    else:
        recent["A year before"] = panel.demand_at(rows.item, rows.period - 52 * (1 + lead // 52), level)
    # The longest mean is not part of the level, so nothing else bounds its multiple.
    multiples = {name: np.minimum(values / level, 10) for name, values in recent.items()}
    # A linear family cannot learn by itself that the latest sales count for less, the further ahead it looks.
    fading = {"Latest, fading": (multiples["Latest"] - 1) / (1 + lead)}
    return multiples | fading | {"Log level": np.log(level), "Periods ahead": lead}
