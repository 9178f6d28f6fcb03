"""The predictors for chosen items, origins and leads. Each uses only what was known at its origin."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from forecasting.demand.calendar import event_share, holiday_table
from forecasting.demand.history import Floats, History, Indices
from forecasting.models.pooled import seasons
from forecasting.models.pooled.timeline import Timeline, fading_rate, fading_sum, periods_since
from forecasting.progress import Progress

Column = tuple[str, Floats]
_HALF_LIVES = {7: (0.7, 2, 5, 14, 45, 150), 1: (0.5, 1, 2, 4, 10, 30)}  # in periods, by periods in a week
_MAIN = 3  # the half-life that sets an item's scale


@dataclass(frozen=True)
class Questions:
    """How much will `item` sell in period `origin + lead`, knowing only the periods before `origin`?"""

    item: Indices
    origin: Indices
    lead: Indices

    def __len__(self) -> int:
        return len(self.item)


@dataclass(frozen=True)
class Table:
    names: list[str]
    values: Floats  # questions x predictors
    scale: Floats  # a plain forecast, of which the models learn a multiple

    def take(self, rows: slice | Indices) -> "Table":
        return Table(self.names, self.values[rows], self.scale[rows])

    def columns(self, names: list[str]) -> Floats:
        """These predictors; one that this table lacks is zero."""
        chosen = np.zeros((len(self.scale), len(names)), np.float32, order="F")
        for place, name in enumerate(names):
            if name in self.names:
                chosen[:, place] = self.values[:, self.names.index(name)]
        return chosen

    def varying(self) -> list[str]:
        return [
            name for name, spread in zip(self.names, np.ptp(self.values, axis=0), strict=True) if spread > 0
        ]


def tabulate(line: Timeline, history: History, asked: Questions, progress: Progress) -> Table:
    describer = _Describer(line, history, asked)
    names = []
    values = np.empty((len(asked), 90), np.float32, order="F")
    for name, column in describer.columns():
        progress.report(len(names) / values.shape[1])
        values[:, len(names)] = column
        names.append(name)
    return Table(names, values[:, : len(names)], describer.scale)


class _Describer:
    """Yields the predictors one at a time, so that few whole-history arrays are alive at once.

    A name that starts with "x_" is the logarithm of a factor on demand, and so suits a linear model too.
    """

    def __init__(self, line: Timeline, history: History, asked: Questions) -> None:
        self.line, self.history, self.asked = line, history, asked
        self.item, self.last, self.target = asked.item, asked.origin - 1, asked.origin + asked.lead
        self.same_weekday = np.maximum(self.target - line.week * (asked.lead // line.week + 1), 0)
        self.half_lives = _HALF_LIVES[line.week]
        self.floor = np.float32(0.1 / line.week + 0.02)  # keeps the logarithm of a slow seller's level finite

        factors = seasons.weekday_factors(line, 13)
        self.weekday = factors[self.same_weekday, self.item]
        earlier = np.vstack([factors[: line.week], factors[: -line.week]])[: line.past]
        self.exposure = line.known * earlier
        self.levels = fading_rate(line.units, self.exposure, self.half_lives[_MAIN]) + self.floor
        self.level = self.then(self.levels)
        self.scale = self.level * self.weekday

    def then(self, values: Floats) -> Floats:
        """As it stood at each question's origin."""
        return values[self.last, self.item]

    def due(self, values: np.ndarray) -> Floats:
        """In each question's own period."""
        return values[self.target, self.item]

    def against_level(self, units: Floats) -> Floats:
        return np.log((units + self.floor + 0.05 * self.level) / (1.05 * self.level))

    def columns(self) -> Iterator[Column]:
        yield "days_ahead", self.asked.lead * np.float32(self.history.step_days)
        yield "size", np.log(self.level)
        yield from self._own_past()
        yield from self._relatives()
        self.lifted = self.exposure
        if self.line.promo is not None and self.line.promo.any():
            yield from self._promotions()
        yield from self._calendar()
        if self.line.price is not None:
            yield from self._prices()

    def _own_past(self) -> Iterator[Column]:
        line = self.line
        for index, half_life in enumerate(self.half_lives):
            if index != _MAIN:
                yield (
                    f"x_level_{index}",
                    self.against_level(self.then(fading_rate(line.units, self.exposure, half_life))),
                )
        adjusted = line.units / np.maximum(self.exposure, 0.02)
        for lag in (0, 1):
            at = np.maximum(self.last - lag, 0), self.item
            yield f"x_lag_{lag + 1}", self.against_level(adjusted[at]) * line.known[at]
        slow = self.half_lives[_MAIN + 1]
        root = fading_rate(np.sqrt(adjusted), line.known, slow)
        yield "x_typical", self.against_level(self.then(root) ** 2)
        usual = self.then(fading_rate(adjusted, line.known, slow)) + self.floor
        square = self.then(fading_rate(adjusted**2, line.known, slow))
        yield "variation", np.sqrt(np.maximum(square / usual**2 - 1, 0))
        sold = line.units > 0
        yield "selling_share", self.then(fading_rate(sold, line.known, self.half_lives[_MAIN]))
        idle = self.then(periods_since(sold)).astype(int)
        yield "idle", np.log1p(idle)
        shelf = fading_rate(line.units, self.exposure * line.on_shelf, self.half_lives[_MAIN] * 2)
        while_selling = shelf[np.maximum(self.last - idle, 0), self.item]
        yield "x_on_shelf", self.against_level(while_selling)
        yield "missed", np.log1p(self.then(_known_since(sold, line.known)) * while_selling)
        yield "age", np.log1p(np.minimum(self.then(line.known.cumsum(axis=0)), line.periods(180)))
        surge = adjusted > 2 * root**2 + 2 * root + 1
        yield "since_surge", np.log1p(self.then(periods_since(surge)))
        yield "surge_share", self.then(fading_rate(surge, line.known, self.half_lives[_MAIN - 1]))
        if line.week > 1:
            yield "x_weekday", np.log(self.weekday)
            recent = seasons.weekday_factors(line, 2.5)[self.same_weekday, self.item]
            yield "x_weekday_lately", np.log(recent / self.weekday)
            at = self.same_weekday, self.item
            yield "x_week_ago", self.against_level(adjusted[at]) * line.known[at]

    def _relatives(self) -> Iterator[Column]:
        """Whether related items have lately been busier or quieter than their own levels."""
        line = self.line
        earlier = np.vstack([self.levels[:1], self.levels[:-1]])
        damping = 1 / np.sqrt(earlier + 1)  # so that one big seller does not speak for its group
        sold, expected = line.units * damping, self.exposure * earlier * damping
        seen: list[Indices] = [np.arange(line.units.shape[1])]
        for group in ("store", "aisle", "brand", "sku"):
            members = line.groups[group]
            if (
                any(members.max() == other.max() and group != "sku" for other in seen[1:])
                or members.max() == seen[0].max()
            ):
                continue
            seen.append(members)
            totals = line.pool(sold, group), line.pool(expected, group)
            for index in (0, 2):
                top, bottom = (
                    fading_sum(total, self.half_lives[index])[self.last, members[self.item]]
                    for total in totals
                )
                yield f"x_{group}_{index}", np.log((top + 3) / (bottom + 3))

    def _calendar(self) -> Iterator[Column]:
        line, history, dates = self.line, self.history, self.line.dates
        holidays = holiday_table(dates, history.step_days, history.country)
        yield "day_of_month", dates.day.to_numpy()[self.target]
        yield (
            "days_to_holiday",
            np.minimum(holidays.days_to.to_numpy(), 4 + history.step_days * 2)[self.target],
        )
        yield (
            "days_since_holiday",
            np.minimum(holidays.days_since.to_numpy(), 3 + history.step_days)[self.target],
        )
        events = event_share(history.events, "event", history.stores, dates, history.step_days)
        yield "x_event", events[history.store_of[self.item], self.target]
        if line.week > 1:
            yield "weekday", dates.day_of_week.to_numpy()[self.target]
            weekday_holiday = (holidays.days_to.to_numpy() == 0)[self.target]
            yield "x_holiday_weekday", weekday_holiday * np.log(self.weekday)
            yield "x_any_holiday", weekday_holiday.astype(np.float32)

        shelf = self.lifted * line.on_shelf
        local = seasons.surrounding_level(line, shelf, 35)
        yield (
            "x_pay_day",
            np.log(self.due(seasons.echo(line, seasons.pay_day_echo(line), local, ("store", "aisle"), 200))),
        )
        if len(dates) <= 52 * line.week:
            return
        yield "day_of_year", dates.day_of_year.to_numpy()[self.target]
        holiday = seasons.echo(line, seasons.holiday_echo(line, holidays), local, ("shop", "category", "sku"))
        yield "x_holiday", np.log(self.due(holiday))
        annual = seasons.surrounding_level(line, shelf, 364)
        narrow, wide = (4, 21) if line.week > 1 else (0, 14)
        for name, spread, levels in (
            ("shop", narrow, ("shop",)),
            ("category", narrow, ("shop", "category")),
            ("item", narrow, ("shop", "category", "sku", "item")),
            ("shop_wide", wide, ("shop",)),
            ("item_wide", wide, ("shop", "category", "sku", "item")),
        ):
            season = np.maximum(seasons.echo(line, seasons.year_echo(line, spread), annual, levels), 0.02)
            past = season[: line.past] * line.known
            lately = self.then(fading_rate(past, line.known, self.half_lives[_MAIN]))
            yield f"x_year_{name}", np.log(self.due(season) / np.maximum(lately, 0.02))
            if name in ("shop", "item"):
                for index in (1, 4):
                    rate = self.then(
                        fading_rate(line.units, self.lifted * season[: line.past], self.half_lives[index])
                    )
                    yield f"x_season_{name}_level_{index}", self.against_level(rate * self.due(season))
        yield "years", np.minimum(self.target // (52 * line.week), 2)

    def _promotions(self) -> Iterator[Column]:
        line = self.line
        assert line.promo is not None
        promo, past = self.due(line.promo), line.promo[: line.past]
        yield "x_promo", promo.astype(np.float32)
        before = line.promo[self.target - 1, self.item]
        yield "x_promo_goes_on", (promo & before).astype(np.float32)
        yield "since_promo", np.log1p(periods_since(line.promo)[self.target - 1, self.item])
        yield "promo_for", np.log1p(self.due(periods_since(~line.promo)))
        yield "x_promo_lately", self.then(fading_rate(past * line.known, line.known, self.half_lives[_MAIN]))
        yield "x_promo_now", self.then(past).astype(np.float32)

        plain = self.exposure * ~past
        base = (
            fading_rate(line.units * ~past, plain + 1e-3 * self.exposure, self.half_lives[_MAIN] * 1.5)
            + self.floor
        )
        sold, expected = (
            fading_sum(values * past, line.periods(365)) for values in (line.units, self.exposure * base)
        )
        lifts = np.maximum(seasons.shrink(line, sold, expected, ("shop", "category", "sku", "item")), 0.3)
        self.lifted = self.exposure * np.where(past, lifts, 1)
        lift = np.log(self.then(lifts))
        for index in (1, 4):
            rate = self.then(fading_rate(line.units, self.lifted, self.half_lives[index]))
            yield f"x_lifted_level_{index}", self.against_level(rate * np.exp(lift * promo))
        yield "x_base", self.against_level(self.then(base))
        yield "lift", lift
        yield "x_lift", lift * promo
        for group in ("aisle", "brand", "sku"):
            members = line.groups[group]
            size = np.bincount(members)[members][self.item]
            rivals = line.pool(line.promo.astype(np.float32), group)[self.target, members[self.item]] - promo
            yield f"x_{group}_promos", rivals / np.maximum(size - 1, 1)
        if line.discount is not None:
            depth = self.then(fading_sum(line.discount[: line.past] * past * line.known, line.periods(365)))
            count = self.then(fading_sum(past * line.known, line.periods(365)))
            yield (
                "x_lift_by_depth",
                lift * np.minimum(self.due(line.discount) / ((depth + 0.2) / (count + 1) + 0.03), 3),
            )

    def _prices(self) -> Iterator[Column]:
        line = self.line
        assert line.price is not None and line.discount is not None
        log_price = np.log(line.price)
        priced = line.known * np.isfinite(log_price[: line.past])
        asked = self.due(log_price)
        yield "x_discount", self.due(line.discount)
        for name, half_life in (("recent", self.half_lives[_MAIN]), ("usual", self.half_lives[-1])):
            mean = self.then(fading_rate(np.nan_to_num(log_price[: line.past]) * priced, priced, half_life))
            yield f"x_price_{name}", np.clip(np.nan_to_num(asked - mean), -1, 1) * (mean != 0)
        if not line.discount.any():
            return
        yield "price", np.nan_to_num(asked)
        yield (
            "x_price_step",
            np.clip(np.nan_to_num(asked - log_price[self.target - 1, self.item]), -1, 1) * (line.week == 1),
        )
        for group in ("aisle", "sku"):
            members = line.groups[group]
            rivals = line.pool(line.discount, group)[self.target, members[self.item]] - self.due(
                line.discount
            )
            yield f"x_{group}_discount", rivals / np.maximum(np.bincount(members)[members][self.item] - 1, 1)
        yield from self._at_like_prices(log_price, asked)

    def _at_like_prices(self, log_price: Floats, asked: Floats) -> Iterator[Column]:
        """What the item sold in past weeks, counting most those when its price and promotion were alike."""
        line = self.line
        assert line.promo is not None
        promo = self.due(line.promo)
        sold, weight = np.zeros((2, len(asked)), np.float32)
        for weeks_ago in range(78 if line.week == 1 else 26):
            period = self.same_weekday - weeks_ago * line.week
            cell = np.maximum(period, 0) * line.units.shape[1] + self.item
            gap = np.nan_to_num(log_price.take(cell) - asked, nan=1)
            alike = (
                np.exp(-np.abs(gap) / 0.06) * np.where(line.promo.take(cell) == promo, 1, 0.2) * (period >= 0)
            )
            alike *= 0.5 ** (weeks_ago / 20)
            sold += alike * line.units.take(cell)
            weight += alike * self.exposure.take(cell)
        yield "x_like_price", self.against_level((sold + 0.02 * self.level) / (weight + 0.02))
        yield "like_price_weight", np.log(weight + 0.01)


def _known_since(flags: np.ndarray, known: Floats) -> Floats:
    count = known.cumsum(axis=0)
    return count - np.maximum.accumulate(count * flags, axis=0)
