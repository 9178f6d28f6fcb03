"""Syed's tables: what sales look like, the K and F that find them, and how much each choice matters."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats
from forecasting.demand import build_history
from forecasting.demand.arrays import carry_back, carry_forward
from forecasting.demand.promotions import shelf_prices
from forecasting.demand.spotter import RECOVERIES, SaleSpells, Spotter, Trial, best_trial, try_parameters
from forecasting.evaluation.comparing import STUDIES
from forecasting.evaluation.known_ahead import till_column
from forecasting.evaluation.results import Comparison, StudyTable
from forecasting.i18n import tr, tr_later
from forecasting.progress import Progress
from forecasting.shop.records import Records

_MOST_CELLS = 120_000
_LATEST_WEEKS = {1: 104, 7: 400}  # by step
_EVERY_RECOVERY = (0.0, *RECOVERIES, 1.0)
_CATEGORY, _SALES, _CHANGE = tr_later("Category"), tr_later("Promotions"), tr_later("Change")
_WEEKS, _DIP, _RECOVERY = tr_later("Mean weeks"), tr_later("First dip (%)"), tr_later("Price after (%)")
_FOUND = tr_later("Flags found (%)")
_PAPER_FEATURES = {_WEEKS: 1.81, _DIP: 18.49, _RECOVERY: 98.87}
_PAPER_CHOICE = {"K": 6, "F": 0.25, _FOUND: 75.0}
# The paper's K, F and share found, all products combined, in the order of `_variants`.
_PAPER_SENSITIVITY = [
    (6, 0.25, 75.0), (8, 0.25, 78.4), (10, 0.63, 82.2), (10, 0.69, 82.8), (6, 0.25, 75.0), (6, 0.25, 75.0),
    (6, 0.25, 75.0), (6, 0, 73.1), (5, 0.5, 73.4), (5, 0.75, 73.5), (4, 1, 66.7), (5, 0.25, 73.7),
    (6, 0.25, 69.6), (6, 0.25, 75.4),
]  # fmt: skip
_OTHER_E_AND_M = {
    "E = 0.01": Spotter(tolerance=0.01),
    "E = 0.04": Spotter(tolerance=0.04),
    "M = 52": Spotter(gap_weeks=52),
}
_OTHER_K_AND_F = {
    "K = 4": Spotter(longest_weeks=4), "K = 8": Spotter(longest_weeks=8),
    "F = 0.5": Spotter(recovery=0.5), "F = 1": Spotter(recovery=1),
}  # fmt: skip


def run(records: Records, progress: Progress) -> Comparison:
    history = build_history(records, progress.part(0, 0))
    span = slice(-_LATEST_WEEKS[history.step_days] * history.week, None)
    price, flags = (
        np.where(history.sales > 0, till_column(records, history, name), np.nan)[:, span]
        for name in ("price", "promo")
    )
    priced = np.flatnonzero((price > 0).any(axis=1))
    if not len(priced):
        return Comparison(STUDIES["spotter"], (), (tr("The sales show no prices."),))
    rows = np.sort(np.random.default_rng(0).permutation(priced)[: _MOST_CELLS // price.shape[1]])
    price, flags = price[rows], flags[rows]
    if history.week > 1:
        price = shelf_prices(price, np.nan_to_num(history.sales[rows, span]))
    # A period with no sale has no row: it was flagged if those on both sides were.
    flags = np.minimum(carry_forward(flags), carry_back(flags))
    study = _Study(price, flags, history.week, history.items.category.to_numpy()[rows], progress)

    notes = [
        tr(
            "The Sales Spotter calls a drop of more than E a promotion if the share F of it is recovered "
            "within K weeks. After M weeks with no price, it starts afresh."
        )
    ]
    if len(rows) < len(priced):
        notes.append(
            tr(
                "The figures cover a random {part} of the {total} items.",
                part=len(rows),
                total=len(priced),
            )
        )
    if not len(study.flagged):
        notes.append(tr("The till flags no price cuts, so the paper's K and F are used."))
    return Comparison(
        STUDIES["spotter"],
        study.fitted_tables() if len(study.flagged) else study.plain_tables(),
        tuple(notes),
    )


class _Study:
    def __init__(
        self, price: Floats, flags: Floats, week: int, category: np.ndarray, progress: Progress
    ) -> None:
        self._price, self._flags, self._week, self._progress = price, flags, week, progress
        self.flagged = SaleSpells.find(flags > 0, price)
        self._all = np.ones(len(price), bool)
        self._groups: list[tuple[str, Flags]] = [
            (name, category == name) for name in np.unique(category) if name
        ]
        self._groups.append((tr("All items"), self._all))

    def fitted_tables(self) -> tuple[StudyTable, ...]:
        trials = self._try(Spotter(), _EVERY_RECOVERY, np.inf, self._progress.part(0.05, 0.7))
        usual = [trial for trial in trials if trial.spotter.recovery >= RECOVERIES[0]]
        choices = []
        for name, items in self._groups:
            if len(flagged := self.flagged[items[self.flagged.row]]):
                own = (trial.of_items(items) for trial in usual)
                best = best_trial(own, flagged.periods.mean(), flagged.dip.mean())
                choices.append({_CATEGORY: name} | self._choice(best, items))
        choices.append({_CATEGORY: tr("In the paper")} | _PAPER_CHOICE)
        paper_columns = (tr_later("Paper: K"), tr_later("Paper: F"), tr_later("Paper: found (%)"))
        variants = [
            {_CHANGE: change} | self._choice(best, self._all) | dict(zip(paper_columns, paper, strict=True))
            for (change, best), paper in zip(self._variants(trials, usual), _PAPER_SENSITIVITY, strict=True)
        ]
        limits = tr(
            "K and F find the most flagged periods, while the promotions found are on average no longer and "
            "no shallower than the flagged ones. A blank row means that no choice keeps to that."
        )
        varied = tr(
            "The same choice for all items, with one limit or parameter changed. σ is a standard deviation."
        )
        return (
            self._features(self.flagged, tr("Those that the till flags, if the price was lower throughout.")),
            StudyTable(tr_later("K and F by category"), limits, pd.DataFrame(choices), (_FOUND,)),
            StudyTable(tr_later("Sensitivity"), varied, pd.DataFrame(variants), (_FOUND, paper_columns[2])),
        )

    def plain_tables(self) -> tuple[StudyTable, ...]:
        found = {}
        for change, spotter in ({tr("No change"): Spotter()} | _OTHER_K_AND_F | _OTHER_E_AND_M).items():
            self._progress.report(0.5)
            found[change] = SaleSpells.find(spotter.spot(self._price, self._week)[1], self._price)
        rows = pd.DataFrame({_CHANGE: change} | self._describe(sales) for change, sales in found.items())
        varied = tr("What the Sales Spotter finds with one parameter changed.")
        return (
            self._features(next(iter(found.values())), tr("Those that the Sales Spotter finds.")),
            StudyTable(tr_later("Sensitivity"), varied, rows, (_WEEKS, _DIP, _RECOVERY)),
        )

    def _variants(self, trials: list[Trial], usual: list[Trial]) -> Iterator[tuple[str, Trial | None]]:
        periods, dip = self.flagged.periods, self.flagged.dip
        yield tr("No change"), best_trial(usual, periods.mean(), dip.mean())
        for steps in (1, 2):
            yield (
                tr("Longer by {steps}σ", steps=steps),
                best_trial(usual, periods.mean() + steps * periods.std(), dip.mean()),
            )
        yield tr("Any length"), best_trial(usual, np.inf, dip.mean())
        for steps in (1, 2):
            yield (
                tr("Shallower by {steps}σ", steps=steps),
                best_trial(usual, periods.mean(), dip.mean() - steps * dip.std()),
            )
        yield tr("Any depth"), best_trial(usual, periods.mean(), 0)
        for least in (0, 0.5, 0.75, 1):
            allowed = (trial for trial in trials if trial.spotter.recovery >= least)
            yield f"F ≥ {least}", best_trial(allowed, periods.mean(), dip.mean())
        for done, (change, start) in enumerate(_OTHER_E_AND_M.items()):
            part = self._progress.part(0.7 + 0.1 * done, 0.8 + 0.1 * done)
            others = self._try(start, _EVERY_RECOVERY[1:], periods.mean(), part)
            yield change, best_trial(others, periods.mean(), dip.mean())

    def _try(
        self, start: Spotter, recoveries: tuple[float, ...], longest: float, progress: Progress
    ) -> list[Trial]:
        trials = []
        for trial in try_parameters(start, recoveries, self._price, self._flags, self._week, longest):
            progress.report(trial.spotter.recovery)
            trials.append(trial)
        return trials

    def _choice(self, best: Trial | None, items: Flags) -> dict[str, float]:
        if best is None:
            return dict.fromkeys(_PAPER_CHOICE, np.nan)
        found = 100 * best.hits.sum() / (self._flags[items] > 0).sum()
        return {"K": best.spotter.longest_weeks, "F": best.spotter.recovery, _FOUND: found}

    def _features(self, sales: SaleSpells, explanation: str) -> StudyTable:
        rows = [{_CATEGORY: name} | self._describe(sales[items[sales.row]]) for name, items in self._groups]
        rows.append({_CATEGORY: tr("In the paper")} | _PAPER_FEATURES)
        return StudyTable(
            tr_later("Features of promotions"), explanation, pd.DataFrame(rows), (_WEEKS, _DIP, _RECOVERY)
        )

    def _describe(self, sales: SaleSpells) -> dict[str, float]:
        figures = {_WEEKS: sales.periods / self._week, _DIP: 100 * sales.dip, _RECOVERY: 100 * sales.recovery}
        return {_SALES: len(sales)} | {name: pd.Series(values).mean() for name, values in figures.items()}
