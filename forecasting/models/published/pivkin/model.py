"""Fit the regression of each product group, search its interactions, and forecast with it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.array_types import Floats, Indices
from forecasting.demand.history import History, Outlook
from forecasting.i18n import tr
from forecasting.models.interface import Budget
from forecasting.models.published.pivkin import assortment
from forecasting.models.published.pivkin.design import (
    INTERACTIONS,
    LAST_PROMOTION,
    PROMOTION,
    WEEKDAY,
    Design,
)
from forecasting.models.published.shared import columns
from forecasting.models.published.shared.drivers import RECEIPTS, TEMPERATURE, Driver, fit_drivers
from forecasting.models.published.shared.least_squares import Equation, fit_equation
from forecasting.models.published.shared.rows import RowPanel, Rows
from forecasting.progress import Progress

_FEWEST_GROUP_ROWS = 6_000  # a smaller category shares the model of all items
_MOST_GROUP_ROWS = 40_000
_CLUSTER_COUNTS, _USUAL_CLUSTERS = (1, 4, 8, 13, 20), 4
_BAND_SHARES, _USUAL_BAND_SHARE = (0.1, 0.25, 0.5, 1.0), 0.25
_USUAL_INTERACTIONS = (PROMOTION, LAST_PROMOTION, WEEKDAY)
_HIGHEST_MULTIPLE = 30  # of an item's level: forecasts feed on themselves, and must not run away


@dataclass(frozen=True)
class Group:
    name: str
    items: Indices  # those that it forecasts
    design: Design
    equation: Equation

    @property
    def coefficients(self) -> pd.DataFrame:
        """With standard error, t and p. Only a fit with a search has them."""
        assert self.equation.table is not None
        return self.equation.table

    def predict(self, panel: RowPanel, rows: Rows, known: columns.NamedColumns) -> Floats:
        level = panel.level(rows)
        multiple = self.equation.predict(self.design.with_lags(panel, rows, level, known), len(rows))
        return np.clip(multiple, 0, _HIGHEST_MULTIPLE) * level


@dataclass(frozen=True)
class Regression:
    groups: tuple[Group, ...]
    drivers: tuple[Driver, ...]

    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        panel = RowPanel(history, outlook)
        drivers, ahead, horizon = _expected(self.drivers, panel), panel.rows_ahead(), len(outlook.dates)
        for done, group in enumerate(self.groups):
            rows = ahead[np.isin(ahead.item, group.items)]
            known = group.design.known_ahead(panel, rows, drivers)
            for lead in range(horizon):  # each period's forecast is a lag of the next
                progress.report((done + lead / horizon) / len(self.groups))
                now = np.arange(lead, len(rows), horizon)
                expected = group.predict(panel, rows[now], columns.at(known, now))
                panel.demand[group.items, panel.past + lead] = expected
        return panel.as_forecast(panel.actual(ahead))

    def one_step(self, panel: RowPanel, rows: Rows) -> Floats:
        """Past rows, each forecast from the periods before it."""
        drivers, expected = _expected(self.drivers, panel), np.zeros(len(rows))
        for group in self.groups:
            if (own := np.isin(rows.item, group.items)).any():
                known = group.design.known_ahead(panel, rows[own], drivers)
                expected[own] = group.predict(panel, rows[own], known)
        return expected


def fit(history: History, budget: Budget, progress: Progress) -> Regression:
    panel = RowPanel(history)
    return fit_rows(panel, panel.sample(budget.rows), budget.search, progress)


def fit_rows(
    panel: RowPanel,
    rows: Rows,
    search: bool,
    progress: Progress,
    interactions: tuple[str, ...] = INTERACTIONS,
) -> Regression:
    """Nothing after the last of the rows is used. With no `interactions`, the model is the additive one."""
    drivers = fit_drivers(panel, (RECEIPTS, TEMPERATURE), rows.period.max() + 1, with_errors=search)
    categories = _categories(panel.history, rows)
    groups = []
    for done, (name, items, members) in enumerate(categories):
        own = rows[np.isin(rows.item, members)]
        own = own[np.sort(np.random.default_rng(0).permutation(len(own))[:_MOST_GROUP_ROWS])]
        part = progress.part(done / len(categories), (done + 1) / len(categories))
        fitter = _Fitter(panel, own, members, drivers, part)
        design = fitter.search(interactions) if search else fitter.usual(interactions)
        part.report(0.8)
        groups.append(Group(name, items, design, fitter.equation(design, own, with_errors=search)))
    return Regression(tuple(groups), drivers)


def _expected(drivers: tuple[Driver, ...], panel: RowPanel) -> dict[str, Floats]:
    return {driver.name: driver.expected(panel) for driver in drivers}


def _categories(history: History, rows: Rows) -> list[tuple[str, Indices, Indices]]:
    """Each model's name, the items that it forecasts, and those that it learns from."""
    codes, names = history.items.category.factorize()
    large = (np.bincount(codes[rows.item], minlength=len(names)) >= _FEWEST_GROUP_ROWS) & (names != "")
    members = {names[code]: np.flatnonzero(codes == code) for code in np.flatnonzero(large)}
    groups: list[tuple[str, Indices, Indices]] = [(name, items, items) for name, items in members.items()]
    if len(rest := np.flatnonzero(~large[codes])):
        groups.append((tr("Other items") if groups else tr("All items"), rest, np.arange(len(codes))))
    return groups


class _Fitter:
    """Fits one group's rows under any design."""

    def __init__(
        self, panel: RowPanel, rows: Rows, members: Indices, drivers: tuple[Driver, ...], progress: Progress
    ) -> None:
        self._panel, self._rows, self._members, self._progress = panel, rows, members, progress
        self._actual = {driver.name: driver.actual(panel) for driver in drivers}
        self._drivers = drivers
        self._attributes = assortment.attributes(panel.history.items, members)
        self._traits = assortment.traits(panel.history, members, self._attributes, rows.period.max() + 1)

    def usual(self, interactions: tuple[str, ...]) -> Design:
        rows, price, bands = self._rows, self._panel.price, None
        if price is not None and not np.isnan(prices := price[rows.item, rows.period]).all():
            bands = assortment.PriceBands(np.nanmin(prices), np.nanquantile(prices, 0.9), _USUAL_BAND_SHARE)
        return Design(
            members=self._members,
            attributes=self._attributes,
            clusters=self._clusters(_USUAL_CLUSTERS),
            bands=bands,
            interactions=tuple(name for name in _USUAL_INTERACTIONS if name in interactions),
            day_of_year=np.ptp(rows.period) * self._panel.history.step_days >= 365,
        )

    def search(self, interactions: tuple[str, ...]) -> Design:
        """Choose k, then d, then each interaction in turn, by the error on the last fifth of the rows."""
        design = self.usual(())
        best = design, self._held_out_error(design, 0)
        best = self._best(best, (replace(design, clusters=self._clusters(k)) for k in _CLUSTER_COUNTS), 0.1)
        if design.bands is not None:
            choices = [replace(design.bands, share=share) for share in _BAND_SHARES]
            best = self._best(best, [replace(best[0], bands=bands) for bands in choices], 0.3)
        for name in interactions:
            best = self._best(best, [replace(best[0], interactions=(*best[0].interactions, name))], 0.5)
        return best[0]

    def equation(self, design: Design, rows: Rows, with_errors: bool = False) -> Equation:
        """Weighted by the level, since the variance of demand grows with it."""
        panel, level = self._panel, self._panel.level(rows)
        predictors = design.with_lags(panel, rows, level, design.known_ahead(panel, rows, self._actual))
        return fit_equation(predictors, panel.target(rows, level), level * rows.weight, with_errors)

    def _clusters(self, count: int) -> columns.NamedColumns:
        return assortment.clusters(self._traits, self._members, len(self._panel.demand), count)

    def _best(
        self, best: tuple[Design, float], trials: Iterable[Design], done: float
    ) -> tuple[Design, float]:
        for trial in trials:
            if (error := self._held_out_error(trial, done)) < best[1] * (1 - 1e-4):
                best = trial, error
        return best

    def _held_out_error(self, design: Design, done: float) -> float:
        self._progress.report(done)
        latest = self._rows.latest(0.2)
        training, held_out = self._rows[~latest], self._rows[latest]
        group = Group("", self._members, design, self.equation(design, training))
        expected = Regression((group,), self._drivers).one_step(self._panel, held_out)
        return float(np.average((expected - self._panel.actual(held_out)) ** 2, weights=held_out.weight))
