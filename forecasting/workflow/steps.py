"""From a shop's records to a forecast, which is slow, and from there to an order, which is quick."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time
from typing import TYPE_CHECKING

import numpy as np

from forecasting.array_types import Indices
from forecasting.demand import History, Outlook, build_history, build_outlook, periods_before_plan
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.models import Forecast, forecast_demand
from forecasting.ordering import OrderPlan, days_needed, lines_to_place, plan_orders, revise_plan, tune_buffer
from forecasting.progress import SILENT, Progress
from forecasting.shop import Records, Shop, place_orders
from forecasting.workflow.last_forecast import SavedForecast, earlier_forecast

if TYPE_CHECKING:
    from forecasting.evaluation.review import WeekReview

FULL_REACH_DAYS = 56
_LATEST_START_DAYS = 366
_LONGEST_REACH_DAYS = 112  # past this, the forecast's last week stands for those after it


@dataclass(frozen=True)
class ShopForecast:
    history: History
    outlook: Outlook
    demand: Forecast
    buffer: float = 1.0  # see `tune_buffer`

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.history.notes, *self.outlook.notes, *self.demand.notes)


def forecast_periods(
    records: Records,
    horizon: int | None = None,
    progress: Progress = SILENT,
    start: date | None = None,
    saved: SavedForecast | None = None,
) -> ShopForecast:
    """The next `horizon` days or weeks, by default one week, from `start` or from that of a full plan.

    The outlook always starts where the history ends.
    """
    history = build_history(records, progress.part(0, 0.1))
    horizon = horizon or history.week
    skipped = (
        _periods_before(history, start) if start else periods_before_plan(history, records.plan, horizon)
    )
    outlook = build_outlook(history, records.plan, skipped + horizon)
    demand = _demand(records, history, outlook, progress.part(0.1, 1), saved)
    return ShopForecast(history, outlook, demand.after(skipped))


def _demand(
    records: Records, history: History, outlook: Outlook, progress: Progress, saved: SavedForecast | None
) -> Forecast:
    if saved and (demand := saved.load(records.settings, history, outlook)):
        return demand
    demand = forecast_demand(history, outlook, records.settings.model, progress)
    if saved:
        saved.save(records.settings, history, demand)
    return demand


def _periods_before(history: History, start: date) -> int:
    days = start.toordinal() - history.end.toordinal()
    if not 0 <= days <= _LATEST_START_DAYS:
        cause = tr("A forecast can start from {day} to a year after it.", day=history.end.date().isoformat())
        raise InputError("", cause, tr("Choose a start in that span, or give sales that end before it."))
    if days % history.step_days:
        first = date.fromordinal(start.toordinal() - days % history.step_days)
        cause = tr(
            "The sales are weekly totals, and no week of theirs starts on {day}.", day=start.isoformat()
        )
        raise InputError("", cause, tr("Start on {day}.", day=first.isoformat()))
    return days // history.step_days


def forecast_for_order(
    records: Records,
    order_date: date | None,
    progress: Progress = SILENT,
    least_days: int = FULL_REACH_DAYS,
    saved: SavedForecast | None = None,
) -> ShopForecast:
    """Far enough ahead for an order on that day, and at least `least_days`, so that terms may change.

    A day's forecast is the same however far the whole reaches.
    """
    history = build_history(records, progress.part(0, 0.1))
    needed = days_needed(records, history, order_date or day_after_sales(records))
    days = max(min(needed, _LONGEST_REACH_DAYS), least_days, 7)
    outlook = build_outlook(history, records.plan, -(-days // history.step_days))
    demand = _demand(records, history, outlook, progress.part(0.1, 0.95), saved)
    return ShopForecast(history, outlook, demand, tune_buffer(records, history, progress.part(0.95, 1)))


def order_from(
    records: Records, forecast: ShopForecast, order_date: date | None, at: time | None = None
) -> OrderPlan:
    """With no date, the order is placed on the day after the sales end. `at` is the time of day."""
    day = order_date or day_after_sales(records)
    return plan_orders(records, forecast.history, forecast.outlook, forecast.demand, day, forecast.buffer, at)


def revise_order(
    plan: OrderPlan, records: Records, forecast: ShopForecast, rows: Sequence[int] | Indices
) -> OrderPlan:
    """Work these rows of the history out again after a changed count, term, edit or delivery."""
    skus, links = forecast.history.items["sku"], records.links
    ingredients = links["ingredient"][links["sku"].isin(skus.iloc[rows])]
    rows = np.union1d(np.asarray(rows, int), np.flatnonzero(skus.isin(ingredients)))
    return revise_plan(plan, records, forecast.history, forecast.outlook, forecast.demand, rows)


def place_all(shop: Shop, plan: OrderPlan) -> int:
    """Marks every supplier's order as placed on the plan's day. Gives how many there were."""
    wanted = plan.suppliers[plan.suppliers["lines"] > 0]
    orders = [
        (each.supplier, lines_to_place(plan, each.store, each.supplier)) for each in wanted.itertuples()
    ]
    return len(place_orders(shop, orders, plan.order_date.date())) if orders else 0


def review_last_week(shop: Shop, records: Records, forecast: ShopForecast, plan: OrderPlan) -> "WeekReview":
    from forecasting.evaluation.review import review_week

    return review_week(records, forecast.history, plan, earlier_forecast(shop))


def day_after_sales(records: Records) -> date:
    return date.fromordinal(records.covered["last"].max().toordinal() + 1)
