"""Every model, back-tested on the same recent weeks."""

import numpy as np
import pandas as pd

from forecasting.array_types import Floats
from forecasting.demand import History, Outlook, Status, build_outlook
from forecasting.evaluation.backtest import Past, last_week, really_seen, recent_past
from forecasting.evaluation.measures import rmse
from forecasting.evaluation.results import Findings, Table
from forecasting.models import MODELS
from forecasting.models.interface import Budget, TooLittleData
from forecasting.ordering.wording import full_date
from forecasting.progress import Progress
from forecasting.shop.records import Records

_WEEKS = 6
_BUDGET = Budget(rows=100_000)
_MANY_SELL_OUTS = 0.05
_LAST_WEEK = ""  # it has no name to be chosen by


def run(records: Records, progress: Progress) -> Findings:
    past = recent_past(records, _WEEKS, progress)
    cases = []
    for origin in past.origins:
        history = past.known_at(origin, progress)
        if history is not None and history.end == origin:
            cases.append((history, build_outlook(history, past.records.plan, history.week)))
    demand = _demand(past, cases)
    if not np.nansum(demand):
        raise TooLittleData("The last weeks have no daily or weekly sales on which to test the models.")

    forecasts, notes = {}, []
    for done, name in enumerate(MODELS):
        part = progress.part(done / len(MODELS), (done + 1) / len(MODELS))
        try:
            forecasts[name] = _forecast(name, cases, part)
        except TooLittleData as reason:
            notes.append(f"{MODELS[name].label} is left out. {reason}")
    average = forecasts["wma"].swapaxes(0, 1)
    repeats = [last_week(case[0], case[0].week, usual) for case, usual in zip(cases, average, strict=True)]
    forecasts[_LAST_WEEK] = np.stack(repeats, axis=1)

    weeks = "week" if len(cases) == 1 else f"{len(cases)} weeks"
    method = (
        f"Each model learned from the sales before {full_date(cases[0][0].end)}, then forecast the last "
        f"{weeks}, each from what was known before it. Promotions count as known only if they were planned "
        "here. Closed and sold-out days are not scored."
    )
    sold_out = np.mean(past.outcome.status[:, past.period_of(past.origins[0]) :] == Status.SOLD_OUT)
    if sold_out > _MANY_SELL_OUTS:
        notes.append(
            f"Items were sold out {sold_out:.0%} of the time. Those are the busy days, so without them a "
            "good forecast looks too high."
        )
    return (_table(demand, forecasts),), (method, *notes, *past.notes)


def _demand(past: Past, cases: list[tuple[History, Outlook]]) -> Floats:
    """Items x weeks x the periods of a week, with NaN where demand was not seen."""
    outcome = past.outcome
    starts = np.array([past.period_of(history.end) for history, _ in cases], int)
    seen = np.where(really_seen(outcome), outcome.sales, np.nan)
    return seen[:, starts[:, None] + np.arange(outcome.week)]


def _forecast(name: str, cases: list[tuple[History, Outlook]], progress: Progress) -> Floats:
    fitted = MODELS[name].fit(cases[0][0], _BUDGET, progress.part(0, 0.8))
    return np.stack([fitted.predict(*case, progress.part(0.8, 0.8)) for case in cases], axis=1)


def _table(demand: Floats, forecasts: dict[str, Floats]) -> Table:
    seen, total = ~np.isnan(demand), np.nansum(demand, dtype=float)
    rows = pd.DataFrame(
        {
            "Model": MODELS[name].label if name in MODELS else "Same as last week",
            "Typical miss (units)": rmse(demand[seen], forecast[seen]),
            "Weekly miss (% of sales)": 100 * np.abs(np.nansum(forecast - demand, axis=2)).sum() / total,
            "Too high (%)": 100 * (forecast[seen].sum(dtype=float) / total - 1),
            "Short name": name,
        }
        for name, forecast in forecasts.items()
    )
    misses = rows["Typical miss (units)"]
    rows.insert(
        2, "Against the moving average", misses / (misses[rows["Short name"] == "wma"].item() or np.nan)
    )
    return Table(
        "How close each model came",
        "The best is first. The typical miss is for one item and period, with big misses counting most; "
        "under 1 against the moving average is better than it.",
        rows.sort_values("Typical miss (units)", kind="stable", ignore_index=True),
    )
