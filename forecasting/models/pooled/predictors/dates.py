"""Predictors from the calendar: holidays, pay days, events and the time of year."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from forecasting.array_types import Floats
from forecasting.demand.calendar import event_share, holiday_table, near_moving_holiday
from forecasting.demand.history import History
from forecasting.models.pooled import seasons
from forecasting.models.pooled.baseline import Baseline
from forecasting.models.pooled.table import Predictor, Use


def of_dates(base: Baseline, history: History) -> Iterator[Predictor]:
    line, dates, step = base.line, base.line.dates, history.step_days
    holidays = holiday_table(dates, step, history.country)
    days_to = holidays["days_to"].to_numpy()[base.target]
    yield "day of month", Use.LABEL, dates.day.to_numpy()[base.target]
    yield "days to a holiday", Use.TRAIT, np.minimum(days_to, 4 + 2 * step)
    yield (
        "days since a holiday",
        Use.TRAIT,
        np.minimum(holidays["days_since"].to_numpy()[base.target], 3 + step),
    )
    events = event_share(history.events, "event", history.stores, dates, step)
    yield "event", Use.FACTOR, 3 * events[history.store_of[base.item], base.target]
    if line.week > 1:
        yield "weekday", Use.LABEL, dates.day_of_week.to_numpy()[base.target]
        yield "holiday", Use.FACTOR, days_to == 0
        yield "weekday of a holiday", Use.FACTOR, (days_to == 0) * np.log(base.weekday)

    on_shelf = base.exposure * line.on_shelf
    local = seasons.surrounding_level(line, on_shelf, 35)
    pay_day = seasons.echo(line, seasons.pay_day_echo(line), local, ("store", "aisle"), trust=200)
    yield "pay day", Use.FACTOR, np.log(base.due(pay_day))
    if len(dates) > 52 * line.week:
        same_holiday = seasons.echo(line, seasons.holiday_echo(line, holidays), local, seasons.RELATIVES[:3])
        yield "same holiday", Use.FACTOR, np.log(base.due(same_holiday))
        yield from _earlier_years(base, history, seasons.surrounding_level(line, on_shelf, 364))


def _earlier_years(base: Baseline, history: History, annual: Floats) -> Iterator[Predictor]:
    """How the time asked about compared, in earlier years, with the weeks before the origin."""
    line = base.line
    yield "day of year", Use.LABEL, line.dates.day_of_year.to_numpy()[base.target]
    yield "years of history", Use.LABEL, np.minimum(base.target // (52 * line.week), 2)

    # Last year's Easter is no guide to the same date this year; "same holiday" speaks for it instead.
    moved = near_moving_holiday(history.dates, history.country) & (line.week > 1)
    repeats = sparse.diags_array(np.where(moved, 0.02, 1).astype(np.float32))

    def season_of(weights: sparse.csr_array, depth: int, trust: float = 30) -> Floats:
        weights = weights @ repeats
        return np.maximum(seasons.echo(line, weights, annual, seasons.RELATIVES[:depth], trust), 0.02)

    def change(season: Floats, memory: str) -> Floats:
        lately = base.rate(season[: line.past] * line.known, line.known, memory)
        return np.log(base.due(season) / np.maximum(lately, 0.02))

    narrow, wide = (seasons.year_echo(line, days) for days in ((6, 21) if line.week > 1 else (0, 14)))
    yield "category season", Use.FACTOR, change(season_of(narrow, 2), "main")
    for name, depth in (("shop", 1), ("item", 4)):
        yield f"wide {name} season", Use.FACTOR, change(season_of(wide, depth), "main")
        season = season_of(narrow, depth)
        yield f"{name} season", Use.FACTOR, change(season, "main")
        for memory in ("brief", "long", "lasting"):
            rate = base.rate(line.units, base.exposure * season[: line.past], memory)
            yield (
                f"{memory} level by {name} season",
                Use.FLEETING,
                base.against_level(rate * base.due(season)),
            )

    # An average of years blurs a sale week that has moved, so last year also stands alone.
    last_year = change(season_of(seasons.year_echo(line, 4, years=1), 4, trust=10), "long")
    yield "last year", Use.FACTOR, last_year
    yield "last year's peak", Use.FACTOR, np.maximum(last_year - 0.4, 0)
    year_ago = np.clip(base.target - 52 * line.week, 0, line.past - 1), base.item
    comparable = line.on_shelf[year_ago] * (base.target >= 52 * line.week) * ~moved[year_ago[0]]
    yield "a year ago", Use.FACTOR, base.against_level(line.units[year_ago] / base.boost) * comparable
