"""The regression's predictors for one product group."""

from dataclasses import dataclass

import numpy as np

from forecasting.array_types import Floats, Indices
from forecasting.i18n import tr_later
from forecasting.models.published.pivkin.assortment import PriceBands, rivals
from forecasting.models.published.shared import columns
from forecasting.models.published.shared.columns import NamedColumns
from forecasting.models.published.shared.names import PredictorName, product
from forecasting.models.published.shared.rows import RowPanel, Rows

LAGS: dict[str, int] = {PredictorName(tr_later("Lag {number}"), number=lag): lag for lag in range(1, 8)}
PRICE, PROMOTION = tr_later("Price"), tr_later("Promotion")
LAST_PROMOTION = tr_later("Promotion the period before")
CLUSTER, WEEKDAY = tr_later("Cluster"), tr_later("Weekday")
INTERACTIONS = (CLUSTER, PRICE, PROMOTION, LAST_PROMOTION, WEEKDAY)  # with the lags, in the paper's order


@dataclass(frozen=True)
class Design:
    members: Indices  # the group's items, ascending
    attributes: NamedColumns  # by item
    clusters: NamedColumns  # by item
    bands: PriceBands | None
    interactions: tuple[str, ...]
    day_of_year: bool  # with under a year to learn from, it would be a trend that breaks at New Year

    def known_ahead(self, panel: RowPanel, rows: Rows, drivers: dict[str, Floats]) -> NamedColumns:
        """All but the lags. `drivers` are stores x periods."""
        store, cells = panel.history.store_of[rows.item], (rows.item, rows.period)
        known = columns.weekdays(panel, rows.period)
        if self.day_of_year:
            known[tr_later("Day of year")] = panel.dates.day_of_year.to_numpy()[rows.period]
        known |= columns.holidays(panel, store, rows.period, by_name=True)
        known |= {name: values[store, rows.period] for name, values in drivers.items()}
        if panel.promo is not None:
            known[PROMOTION] = panel.promo[cells]
            known[LAST_PROMOTION] = panel.promo[rows.item, rows.period - 1]
        if panel.price is not None and panel.discount is not None and self.bands is not None:
            known[PRICE] = np.nan_to_num(panel.price[cells], nan=self.bands.lowest)
            known[tr_later("Discount")] = panel.discount[cells]
            known |= rivals(panel, self.members, self.bands, rows)
        return known | columns.at(self.attributes | self.clusters, rows.item)

    def with_lags(self, panel: RowPanel, rows: Rows, level: Floats, known: NamedColumns) -> NamedColumns:
        """Lags are multiples of the level, as demand is. One that is missing counts as usual."""
        lags = {
            name: panel.demand_at(rows.item, rows.period - lag, level) / level for name, lag in LAGS.items()
        }
        partners = [name for kind in self.interactions for name in self.partners(kind) if name in known]
        products: NamedColumns = {
            product(lag, name): lags[lag] * known[name] for name in partners for lag in lags
        }
        return lags | known | products

    def partners(self, interaction: str) -> tuple[str, ...]:
        return {CLUSTER: tuple(self.clusters), WEEKDAY: columns.WEEKDAYS}.get(interaction, (interaction,))
