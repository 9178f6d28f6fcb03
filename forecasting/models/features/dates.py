"""Features from the calendar: holidays, pay days, events and the time of year."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from forecasting.array_types import Floats
from forecasting.demand.calendar import near_moving_holiday
from forecasting.models.features import seasons
from forecasting.models.features.baseline import Baseline
from forecasting.models.features.table import Feature, Use

_WEEKS_FOR_A_YEAR = 44  # from here on, a year before the furthest lead is on file


def of_dates(base: Baseline) -> Iterator[Feature]:
    panel, history = base.panel, base.panel.history
    dates, step, holidays = panel.dates, history.step_days, panel.holidays
    days_to = holidays["days_to"].to_numpy()[base.target]
    yield "days to a holiday", Use.LABEL, np.minimum(days_to, 4 + 2 * step)
    yield "days since a holiday", Use.LABEL, np.minimum(holidays.days_since.to_numpy()[base.target], 3 + step)
    yield "event", Use.FACTOR, 3 * panel.events[history.store_of[base.item], base.target]
    if panel.week > 1:
        yield "weekday", Use.LABEL, dates.day_of_week.to_numpy()[base.target]
        yield "holiday", Use.FACTOR, days_to == 0
        yield "weekday of a holiday", Use.FACTOR, (days_to == 0) * np.log(base.weekday)

    on_shelf = base.exposure * panel.observed
    local = seasons.surrounding_level(panel, on_shelf, 35)
    pay_day = seasons.echo(panel, seasons.pay_day_echo(panel), local, ("store", "aisle"), trust=200)
    yield "pay day", Use.FACTOR, np.log(base.due(pay_day))
    if panel.past > _WEEKS_FOR_A_YEAR * panel.week:
        same_holiday = seasons.echo(
            panel, seasons.holiday_echo(panel, holidays), local, seasons.RELATIVES[:3]
        )
        yield "same holiday", Use.FACTOR, np.log(base.due(same_holiday))
        yield from _earlier_years(base, seasons.surrounding_level(panel, on_shelf, 364))


def _earlier_years(base: Baseline, annual: Floats) -> Iterator[Feature]:
    """How the time asked about compared, in earlier years, with the weeks before the origin."""
    panel, history = base.panel, base.panel.history
    # With only months on file, trees would use it to learn single dates by heart.
    yield "day of month", Use.LABEL, panel.dates.day.to_numpy()[base.target]
    yield "day of year", Use.LABEL, panel.dates.day_of_year.to_numpy()[base.target]
    yield "years of history", Use.LABEL, np.minimum(base.target // (52 * panel.week), 2)

    # Last year's Easter is no guide to the same date this year; "same holiday" speaks for it instead.
    moved = near_moving_holiday(history.dates, history.calendar) & (panel.week > 1)
    repeats = sparse.diags_array(np.where(moved, 0.02, 1).astype(np.float32))

    def season_of(weights: sparse.csr_array, depth: int, trust: float = 30) -> Floats:
        weights = weights @ repeats
        return np.maximum(seasons.echo(panel, weights, annual, seasons.RELATIVES[:depth], trust), 0.02)

    def change(season: Floats, memory: str) -> Floats:
        lately = base.rate(season[:, : panel.past] * panel.known, panel.known, memory)
        return np.log(base.due(season) / np.maximum(lately, 0.02))

    narrow, wide = (seasons.year_echo(panel, days) for days in ((6, 21) if panel.week > 1 else (0, 14)))
    yield "category season", Use.FACTOR, change(season_of(narrow, 2), "main")
    for name, depth in (("shop", 1), ("item", 4)):
        yield f"wide {name} season", Use.FACTOR, change(season_of(wide, depth), "main")
        season = season_of(narrow, depth)
        yield f"{name} season", Use.FACTOR, change(season, "main")
        for memory in ("brief", "long", "lasting"):
            rate = base.level_by(base.exposure * season[:, : panel.past], memory) * base.due(season)
            yield f"{memory} level by {name} season", Use.FLEETING, base.against_level(rate)

    # An average of years blurs a sale week that has moved, so last year also stands alone.
    last_year = change(season_of(seasons.year_echo(panel, 4, years=1), 4, trust=10), "long")
    yield "last year", Use.FACTOR, last_year
    yield "last year's peak", Use.FACTOR, np.maximum(last_year - 0.4, 0)
    year_ago = base.item, np.clip(base.target - 52 * panel.week, 0, panel.past - 1)
    comparable = panel.observed[year_ago] * (base.target >= 52 * panel.week) * ~moved[year_ago[1]]
    yield "a year ago", Use.FACTOR, base.against_level(panel.units[year_ago] / base.boost) * comparable
