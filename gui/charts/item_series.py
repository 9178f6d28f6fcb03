"""One item's past and forecast, by day or by week, ready to draw."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.demand import Status
from forecasting.i18n import tr
from forecasting.workflow import ShopForecast
from gui import formats

RANGE = (0.1, 0.9)


@dataclass(frozen=True)
class ItemSeries:
    """`periods` has a row for each day or week, past then future.

    Columns: date, sold, demand, sold_out, bulk, closed, missing, shared, promo, price, forecast, low, high.
    """

    periods: pd.DataFrame
    step_days: int
    past: int  # how many of the periods are past

    def describe(self, place: int) -> str:
        period = self.periods.iloc[place]
        day = formats.day_name(period["date"])
        lines = [tr("Week from {day}", day=day) if self.step_days > 1 else day]
        if place >= self.past:
            low, high = formats.estimate(period["low"]), formats.estimate(period["high"])
            lines.append(
                tr(
                    "Expect {units}, likely {low} to {high}",
                    units=formats.estimate(period["forecast"]),
                    low=low,
                    high=high,
                )
            )
        elif pd.notna(period["sold"]):
            lines.append(tr("Sold {units}", units=formats.quantity(period["sold"], 2)))
        is_week, demand = self.step_days > 1, formats.estimate(period["demand"])
        remarks = {
            "sold_out": tr("Sold out: could have sold about {units}", units=demand),
            "bulk": tr("One-off large sale: counted as {units}", units=demand),
            "closed": tr("Closed on some days") if is_week else tr("Closed"),
            "missing": tr("Not imported on some days")
            if is_week and pd.notna(period["sold"])
            else tr("Not imported"),
            "shared": tr("An even share of a longer total"),
            "promo": tr("On promotion"),
        }
        lines += [text for name, text in remarks.items() if period[name]]
        if pd.notna(period["price"]):
            lines.append(tr("Price {money}", money=formats.money(period["price"])))
        return "\n".join(lines)


def item_series(
    forecast: ShopForecast, row: int, weekly: bool, days_back: int, days_ahead: int
) -> ItemSeries:
    """Weeks are counted from the first day of the forecast. Weekly sales cannot be shown by day."""
    history = forecast.history
    size = history.week if weekly and len(history.dates) >= history.week else 1
    step = size * history.step_days
    back = min(len(history.dates) // size, days_back // step)
    ahead = min(len(forecast.outlook.dates) // size, days_ahead // step)
    periods = pd.concat(
        [_past(forecast, row, back, size), _future(forecast, row, ahead, size)], ignore_index=True
    )
    periods["date"] = history.end + pd.to_timedelta(np.arange(-back, ahead) * step, unit="D")
    return ItemSeries(periods, step, back)


def _past(forecast: ShopForecast, row: int, count: int, size: int) -> pd.DataFrame:
    history = forecast.history

    def blocks(values: np.ndarray | None) -> np.ndarray:
        return _blocks(
            None if values is None else values[row, len(history.dates) - count * size :], count, size
        )

    status = blocks(history.status)
    exact = history.exact[history.store_of[row], len(history.dates) - count * size :]
    return pd.DataFrame(
        {
            "sold": _total(blocks(history.sales)),
            "demand": _total(blocks(history.demand)),
            "sold_out": np.isin(status, (Status.SOLD_OUT, Status.ZERO_RUN)).any(axis=1),
            "bulk": (status == Status.BULK).any(axis=1),
            "closed": (status == Status.CLOSED).any(axis=1),
            "missing": (status == Status.NOT_IMPORTED).any(axis=1),
            "shared": ~_blocks(exact, count, size).all(axis=1) & (status < Status.CLOSED).any(axis=1),
            "promo": (blocks(history.promo) > 0).any(axis=1),
            "price": np.fmin.reduce(blocks(history.price), axis=1),
        }
    )


def _future(forecast: ShopForecast, row: int, count: int, size: int) -> pd.DataFrame:
    outlook, step = forecast.outlook, size * forecast.history.step_days

    def blocks(values: np.ndarray | None) -> np.ndarray:
        return _blocks(None if values is None else values[row, : count * size], count, size)

    starts = np.arange(count) * step
    demand = forecast.demand.between(np.full(count, row), starts, starts + step)
    return pd.DataFrame(
        {
            "forecast": demand.mean,
            "low": demand.quantile(RANGE[0]),
            "high": demand.quantile(RANGE[1]),
            "closed": (blocks(outlook.open) < 1).any(axis=1),
            "promo": (blocks(outlook.promo) > 0).any(axis=1),
            "price": np.fmin.reduce(blocks(outlook.price), axis=1),
        }
    ).assign(sold_out=False, bulk=False, missing=False, shared=False)


def _blocks(values: np.ndarray | None, count: int, size: int) -> np.ndarray:
    return np.full((count, size), np.nan) if values is None else values.astype(float).reshape(count, size)


def _total(blocks: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(blocks).all(axis=1), np.nan, np.nansum(blocks, axis=1))
