"""What is known of the periods to forecast: planned prices and promotions, and closures."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.array_types import Floats
from forecasting.demand.closures import expected_open
from forecasting.demand.history import History, Outlook
from forecasting.demand.items import find_rows, for_each_store, planned_rows
from forecasting.demand.named_days import FEASTS
from forecasting.i18n import tr, tr_later
from forecasting.shop.notes import describe_spans

_SMALLEST_PROMOTION = 0.05  # a planned price this far below the regular one is a promotion
_NOTICE_DAYS = 21  # before a feast's build-up starts
_PLAN_UNUSED = tr_later(
    "The sales show no prices or past promotions to learn from, so planned ones do not change the forecast."
)


def build_outlook(history: History, plan: pd.DataFrame, horizon: int) -> Outlook:
    """`plan` is a tables.PLAN. Where it is silent, the item sells at its regular price."""
    outlook, unseen = _planned(history, plan, horizon), _unseen_feasts(history)
    notes = [
        tr(
            "{feast} falls on {day}, and the sales on file hold no earlier one. "
            "The quantities do not allow for it: raise them, or enter an uplift for those days.",
            feast=tr(name),
            day=describe_spans(pd.DataFrame({"first": [day], "last": [day]})),
        )
        for day, name in unseen.itertuples(index=False)
    ]
    return replace(outlook, notes=(*notes, *outlook.notes), unseen_holidays=unseen)


def _unseen_feasts(history: History) -> pd.DataFrame:
    """Whatever the horizon, since goods for a feast are ordered weeks ahead."""
    reach = _NOTICE_DAYS + max(feast.build_up_days for feast in FEASTS.values())
    names = history.calendar.first_days(history.dates[0], history.end + pd.Timedelta(days=reach))
    traded = history.dates[(history.sales > 0).any(axis=0)]
    seen, unseen, uplifts = set(), [], history.uplifts
    for day, name in names[names.isin(list(FEASTS))].items():
        first = day - pd.Timedelta(days=FEASTS[name].build_up_days)
        if day <= history.end:
            on_file = ((traded >= first) & (traded < day)).sum() * history.step_days
            seen |= {name} if 2 * on_file >= FEASTS[name].build_up_days else set()
        elif name not in seen and (first - history.end).days <= _NOTICE_DAYS:
            has_uplift = ((uplifts["first"] <= day) & (uplifts["last"] >= first)).any()
            unseen += [] if has_uplift else [(day, name)]
    return pd.DataFrame(unseen, columns=["date", "name"])


def _planned(history: History, plan: pd.DataFrame, horizon: int) -> Outlook:
    dates = pd.date_range(history.end, periods=horizon, freq=f"{history.step_days}D")
    planned_price, planned_promo = _lay_out_plan(history, plan, horizon)
    is_open = expected_open(history, dates)[history.store_of]
    if history.price is None or history.regular_price is None:
        if history.promo is not None:
            return Outlook(dates, None, None, planned_promo > 0, is_open)
        unused = (planned_promo > 0).any() or (planned_price > 0).any()
        return Outlook(dates, None, None, None, is_open, (tr(_PLAN_UNUSED),) if unused else ())

    usual = history.regular_price[:, -1:]
    usual = np.where(np.isnan(usual), planned_price, usual)
    cut = planned_price < usual * (1 - _SMALLEST_PROMOTION)
    promo = np.where(np.isnan(planned_promo), cut, planned_promo > 0)
    unpriced = np.where(promo, usual * (1 - _usual_discount(history)), usual)
    price = np.where(np.isnan(planned_price), unpriced, planned_price)
    return Outlook(dates, price, np.where(promo, np.maximum(usual, price), price), promo, is_open)


def periods_before_plan(history: History, plan: pd.DataFrame, horizon: int) -> int:
    """How long after the sales a plan starts that lists most items for just `horizon` periods in a row.

    A till writes no rows for closed days, so sales up to Sunday may end on Saturday. Such a plan says
    which periods are wanted. Any other plan gives 0.
    """
    periods = np.unique((plan.date - history.end).dt.days // history.step_days)
    if (
        len(periods) != horizon
        or periods[-1] - periods[0] >= horizon
        or not 0 < periods[0] <= 2 * history.week
    ):
        return 0
    return int(periods[0]) if len(planned_rows(history.items, plan)) > history.items.active.sum() / 2 else 0


def _lay_out_plan(history: History, plan: pd.DataFrame, horizon: int) -> tuple[Floats, Floats]:
    plan = for_each_store(plan, history.items).sort_values("date", kind="stable")
    rows = find_rows(history.items, plan)
    periods = ((plan.date - history.end).dt.days // history.step_days).to_numpy()
    inside = (rows >= 0) & (periods >= 0) & (periods < horizon)
    price, promo = np.full((2, len(history.items), horizon), np.nan, np.float32)
    for values, column in ((price, plan.price.where(plan.price > 0)), (promo, plan.promo)):
        given = inside & column.notna().to_numpy()
        values[rows[given], periods[given]] = column.to_numpy()[given]
    return price, promo


def _usual_discount(history: History) -> Floats:
    """Each item's mean discount on promotion, leaning on the shop's where it has had few."""
    assert history.price is not None and history.regular_price is not None and history.promo is not None
    discount = np.nan_to_num(1 - history.price / history.regular_price) * history.promo
    total, count = discount.sum(axis=1, keepdims=True), history.promo.sum(axis=1, keepdims=True)
    return ((total + total.sum() / max(count.sum(), 1)) / (count + 1)).astype(np.float32)
