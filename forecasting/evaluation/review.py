"""How last week went: sold against expected, what ran out, what is piling up, and the manager's own calls."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Floats
from forecasting.demand import History, Status
from forecasting.demand.movements import with_lines
from forecasting.inventory.days import to_days
from forecasting.ordering import OrderPlan
from forecasting.shop.records import Records

_NAMING = ["row", "store", "sku", "name"]
_PILING_UP_WEEKS = 8  # of sales in stock, beyond what one pack and the display explain


@dataclass(frozen=True)
class WeekReview:
    """Each table has row, store, sku and name, and the line that matters most first.

    Margins are those that the order used, so assumed where `OrderPlan.lines` says so. Stock and missed
    sales are estimates.
    """

    first: pd.Timestamp
    last: pd.Timestamp
    sales: (
        pd.DataFrame
    )  # sold, missed, and expected (NaN with no earlier forecast); by the size of the surprise
    ran_out: pd.DataFrame  # days, missed, margin
    piling_up: pd.DataFrame  # stock, weeks, value (at cost, or NaN)
    expiring: pd.DataFrame  # stock, expiring, value
    own_quantities: pd.DataFrame  # ordered, suggested, and gain: what the manager's figure earned over ours


def review_week(
    records: Records, history: History, plan: OrderPlan, earlier: pd.DataFrame | None
) -> WeekReview:
    """The last week of the sales, or the days since the `earlier` forecast (see `earlier_forecast`)."""
    lines, rows = plan.lines, plan.lines["row"].to_numpy()
    dates = history.dates[-history.week :]
    expected = np.full(len(lines), np.nan)
    if earlier is not None and earlier.shape[1] > 1 and (covered := dates.isin(earlier.columns))[-1]:
        same_step = (earlier.columns[1] - earlier.columns[0]).days == history.step_days
        if same_step:
            dates = dates[covered]
            items = pd.MultiIndex.from_frame(lines[["store", "sku"]])
            expected = earlier[dates].reindex(items).to_numpy(float)
            imported = ~np.isnan(history.sales[rows, -len(dates) :])
            was_open = history.status[rows, -len(dates) :] != Status.CLOSED
            expected = (expected * (imported & was_open)).sum(axis=1)
    recent = slice(-len(dates), None)
    sales, sold_out = history.sales[rows, recent], history.status[rows, recent] == Status.SOLD_OUT
    missed_by_period = np.where(sold_out, np.nan_to_num(history.demand[rows, recent] - sales), 0)
    sold, missed = np.nansum(sales, axis=1, dtype=float), missed_by_period.sum(axis=1, dtype=float)

    def ranked(by: Floats | pd.Series, **columns: Floats | pd.Series) -> pd.DataFrame:
        table = lines[_NAMING].assign(**columns, by=by)
        table = table[table["by"] > 0].sort_values("by", ascending=False, kind="stable")
        return table.drop(columns="by").round(2).reset_index(drop=True)

    margin, stock = lines["unit_margin"].to_numpy(), lines["stock"]
    outlay = lines["cost"].fillna(lines["unit_margin"])
    weekly = lines["weekly_margin"] / margin
    surplus = lines["stock_low"] - lines["smallest_order"] - _PILING_UP_WEEKS * weekly
    expiring = np.minimum(lines["unusable"], stock).where(
        lines["shelf_life_days"].notna() & ~lines["some_later"]
    )
    surprise = np.nan_to_num(np.abs(sold + missed - expected) / np.sqrt(expected + 1)) + 1e-9
    return WeekReview(
        first=dates[0],
        last=history.end - pd.Timedelta(days=1),
        sales=ranked(surprise, sold=sold, missed=missed, expected=expected),
        ran_out=ranked(
            missed * margin * (missed >= 1),
            days=sold_out.sum(axis=1) * history.step_days,
            missed=missed,
            margin=missed * margin,
        ),
        piling_up=ranked(
            surplus * outlay, stock=stock, weeks=stock / weekly.where(weekly > 0), value=stock * lines["cost"]
        ),
        expiring=ranked(
            expiring * outlay * (expiring >= 1),
            stock=stock,
            expiring=expiring,
            value=expiring * lines["cost"],
        ),
        own_quantities=_own_quantities(records, history, lines, dates, missed_by_period),
    )


def _own_quantities(
    records: Records, history: History, lines: pd.DataFrame, dates: pd.DatetimeIndex, missed: Floats
) -> pd.DataFrame:
    """More than ours gains the margin on the extra that sold. Fewer loses the margin on what then ran short.

    The rest of the difference is left over, or not, at the cost of that.
    """
    orders = records.deliveries
    came = (orders["status"] != "cancelled") & (orders["due"] >= dates[0]) & (orders["due"] < history.end)
    orders = orders[came & orders["suggested"].notna() & (orders["ordered"] != orders["suggested"])]
    orders = with_lines(orders.dropna(subset="ordered"), history.items, lines["row"].to_numpy())
    line, own = orders["line"].to_numpy(), lines.iloc[orders["line"]]
    period = (to_days(orders["due"], dates[0]) // history.step_days).astype(int)
    by_day = own["one_day"].to_numpy() & (history.step_days == 1)
    sold_that_day = np.nan_to_num(history.sales[own["row"], period - len(dates)])
    left = np.where(by_day, np.maximum(orders["units"] - sold_that_day, 0), own["stock"].fillna(0))
    beyond = np.maximum(sold_that_day - orders["units"], 0)  # got elsewhere: no credit to the smaller order
    short = np.where(
        by_day, missed[line, period] + beyond, missed[:, ::-1].cumsum(axis=1)[:, ::-1][line, period]
    )
    extra = (orders["ordered"] - orders["suggested"]).to_numpy()
    mattered = np.where(extra > 0, np.maximum(extra - left, 0), -np.minimum(short, -extra))
    gain = mattered * own["unit_margin"].to_numpy() - (extra - mattered) * own["leftover_cost"].to_numpy()
    table = own[_NAMING].assign(
        ordered=orders["ordered"].to_numpy(), suggested=orders["suggested"].to_numpy(), gain=gain
    )
    totals = table.groupby(_NAMING, as_index=False).sum().round(2)
    return totals.sort_values("gain", key=abs, ascending=False, kind="stable", ignore_index=True)
