"""Every model, back-tested on the same recent weeks."""

import numpy as np
import pandas as pd

from forecasting.array_types import Floats
from forecasting.demand import History, Outlook, Status, build_outlook
from forecasting.demand.uplifts import demand_factors
from forecasting.evaluation import last_week
from forecasting.evaluation.backtest import Past, no_foresight_note, really_seen, recent_past
from forecasting.evaluation.comparing import STUDIES
from forecasting.evaluation.measures import is_clear_gain, rmse
from forecasting.evaluation.results import Comparison, StudyTable
from forecasting.i18n import tr, tr_later
from forecasting.i18n.formats import full_date, percent
from forecasting.models import MODELS
from forecasting.models.adjustments import by_standing, without_patterns
from forecasting.models.interface import Budget, TooLittleData
from forecasting.models.newcomers import borrow
from forecasting.progress import Progress
from forecasting.shop.records import Records

_WEEKS = 6
_BUDGET = Budget(rows=100_000)
_MANY_SELL_OUTS = 0.05
_SURE_ENOUGH_TO_SWITCH = 0.99  # high, because the best of seven rivals has seven chances to look better
_LAST_WEEK = ""  # it has no name to be chosen by
_MODEL, _NAME = tr_later("Model"), tr_later("Short name")
_TYPICAL_MISS = tr_later("Typical miss (units)")
_WEEKLY_MISS, _TOO_HIGH = tr_later("Weekly miss (% of sales)"), tr_later("Too high (%)")


def run(records: Records, progress: Progress) -> Comparison:
    past = recent_past(records, _WEEKS, progress)
    cases = []
    for origin in past.origins:
        history = past.known_at(origin, progress)
        if history is not None and history.end == origin:
            cases.append((history, build_outlook(history, past.records.plan, history.week)))
    demand = _demand(past, cases)
    if not np.nansum(demand):
        raise TooLittleData(tr("The last weeks have no daily or weekly sales to test on."))

    names, forecasts, notes = [*MODELS, _LAST_WEEK], {}, []
    for done, name in enumerate(names):
        try:
            forecasts[name] = _forecast(
                name, cases, progress.part(done / len(names), (done + 1) / len(names))
            )
        except TooLittleData as reason:
            notes.append(" ".join([tr("{model} is left out.", model=_label(name)), str(reason)]))

    span = tr(
        "The test runs from {day}. Closed and sold-out days are not scored.", day=full_date(cases[0][0].end)
    )
    sold_out = np.mean(past.outcome.status[:, past.period_of(past.origins[0]) :] == Status.SOLD_OUT)
    if sold_out > _MANY_SELL_OUTS:
        notes.append(
            tr(
                "Items were sold out {share} of the time. Those are the busy days, so without them a good "
                "forecast looks too high.",
                share=percent(sold_out),
            )
        )
    table, in_use = _table(demand, forecasts), records.settings.model
    # With the busy days unscored, a model that forecasts too little would look better.
    verdict = _verdict(demand, forecasts, in_use, may_advise=sold_out <= _MANY_SELL_OUTS)
    notes = [span, no_foresight_note(), *notes, *past.notes]
    return Comparison(STUDIES["models"], (table,), tuple(notes), verdict, _overview(table.rows, in_use))


def _label(name: str) -> str:
    return tr(last_week.TITLE) if name == _LAST_WEEK else MODELS[name].label


def _demand(past: Past, cases: list[tuple[History, Outlook]]) -> Floats:
    """Items x weeks x the periods of a week, with NaN where demand was not seen."""
    outcome = past.outcome
    starts = np.array([past.period_of(history.end) for history, _ in cases], int)
    seen = np.where(really_seen(outcome), outcome.sales, np.nan)
    return seen[:, starts[:, None] + np.arange(outcome.week)]


def _forecast(name: str, cases: list[tuple[History, Outlook]], progress: Progress) -> Floats:
    """As `forecast_demand` would, but from one fit and with no spread."""
    if name == _LAST_WEEK:
        return np.stack([last_week.LastWeek().predict(*case, progress) for case in cases], axis=1)
    fitted, weeks = None, []
    for history, outlook in cases:
        factors = demand_factors(history, history.week)
        usual = without_patterns(history, factors)
        fitted = fitted or MODELS[name].fit(usual, _BUDGET, progress.part(0, 0.8))
        mean = by_standing(usual, borrow(usual, fitted.predict(usual, outlook, progress.part(0.8, 0.8))))
        weeks.append(mean if factors is None else mean * factors[:, -history.week :])
    return np.stack(weeks, axis=1)


def _weekly_misses(demand: Floats, forecast: Floats) -> Floats:
    """Items x weeks, as shares of all sales."""
    return np.abs(np.nansum(forecast - demand, axis=2)) / np.nansum(demand, dtype=float)


def _table(demand: Floats, forecasts: dict[str, Floats]) -> StudyTable:
    seen = ~np.isnan(demand)
    baseline = rmse(demand[seen], forecasts["wma"][seen]) or np.nan
    rows = pd.DataFrame(
        {
            _MODEL: _label(name),
            _TYPICAL_MISS: rmse(demand[seen], forecast[seen]),
            tr_later("Against the moving average"): rmse(demand[seen], forecast[seen]) / baseline,
            _WEEKLY_MISS: 100 * _weekly_misses(demand, forecast).sum(),
            _TOO_HIGH: 100 * (forecast[seen].sum(dtype=float) / demand[seen].sum(dtype=float) - 1),
            _NAME: name,
        }
        for name, forecast in forecasts.items()
    )
    return StudyTable(
        tr_later("How close each model came"),
        tr("The typical miss is the root mean squared error for one item and period. The best is first."),
        rows.sort_values(_TYPICAL_MISS, kind="stable", ignore_index=True),
        rough=(_WEEKLY_MISS, _TOO_HIGH),
        for_scripts=(_NAME,),
    )


def _overview(rows: pd.DataFrame, in_use: str) -> StudyTable:
    rows = rows.sort_values(_WEEKLY_MISS, kind="stable", ignore_index=True)
    misses = tr_later("Out by, for every 100 sold")
    overview = {
        tr_later("Way of forecasting"): rows[_MODEL],
        misses: rows[_WEEKLY_MISS],
        tr_later("In use"): np.where(rows[_NAME] == in_use, tr("Yes"), ""),
    }
    explanation = tr("How far each item's forecast for a week was from what it sold. Lower is better.")
    return StudyTable(tr_later("How close each model came"), explanation, pd.DataFrame(overview), (misses,))


def _verdict(demand: Floats, forecasts: dict[str, Floats], in_use: str, may_advise: bool) -> str:
    if in_use not in forecasts:
        return tr("There are too few weeks of sales to test the way of forecasting that you use.")
    weekly = {name: _weekly_misses(demand, forecast) for name, forecast in forecasts.items()}
    squared = {name: np.nansum((forecast - demand) ** 2, axis=2) for name, forecast in forecasts.items()}
    result = tr(
        "Your weekly forecasts were out by about {ours} for every 100 sold. Repeating the week before was "
        "out by {theirs}.",
        ours=round(100 * weekly[in_use].sum()),
        theirs=round(100 * weekly[_LAST_WEEK].sum()),
    )
    closer = [
        name
        for name in forecasts.keys() - {_LAST_WEEK}
        if may_advise
        and all(
            is_clear_gain(miss[in_use] - miss[name], _SURE_ENOUGH_TO_SWITCH) for miss in (weekly, squared)
        )
    ]
    if not closer:
        return " ".join([result, tr("This test gives no clear reason to change the way you forecast.")])
    best = min(sorted(closer), key=lambda name: weekly[name].sum())
    return " ".join(
        [result, tr("“{model}” came clearly closer. You can choose it in the Settings.", model=_label(best))]
    )
