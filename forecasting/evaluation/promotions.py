"""The promotions in a history, and what each added."""

import numpy as np
import pandas as pd

from forecasting.demand.arrays import ratio, spells
from forecasting.demand.history import History
from forecasting.demand.promotions import spell_totals
from forecasting.models.published.shared.rows import TrailingMeans

_WEEKS_AROUND = 8


def list_promotions(history: History) -> pd.DataFrame:
    """One row per promotion, newest first. `first` and `last` are days, both included.

    Columns: row (in the history), store, sku, name, first, last, price, regular_price, discount (a share),
    units (sold), usual_units and extra_units. Usual is the item's demand without promotion in the eight
    weeks on either side, on the same weekdays; where there was none, it and the extra are NaN.
    """
    promo = np.zeros(history.demand.shape, bool) if history.promo is None else history.promo
    row, start, stop = spells(promo)
    lengths, on_sale = stop - start, ~np.isnan(history.demand)
    periods = spell_totals(on_sale, promo, lengths)
    price, regular = (
        np.full(len(row), np.nan) if values is None else _spell_means(values, promo, lengths)
        for values in (history.price, history.regular_price)
    )
    usual = _usual_units(history, promo, lengths)
    table = history.items[["store", "sku", "name"]].iloc[row].reset_index(names="row")
    table = table.assign(
        first=history.dates[start],
        last=history.dates[stop - 1] + pd.Timedelta(days=history.step_days - 1),
        price=price.round(4),
        regular_price=regular.round(4),
        discount=(1 - price / regular).round(4),
        units=spell_totals(np.nan_to_num(history.sales), promo, lengths).round(3),
        usual_units=usual.round(1),
    )
    table["extra_units"] = (table.units - table.usual_units).round(1)
    return table[periods > 0].sort_values("first", ascending=False, kind="stable", ignore_index=True)


def _spell_means(values: np.ndarray, promo: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    return ratio(
        spell_totals(np.nan_to_num(values), promo, lengths), spell_totals(values > 0, promo, lengths)
    )


def _usual_units(history: History, promo: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    week = history.week
    ordinary = np.where(promo, np.nan, history.demand)
    usual = np.zeros(promo.shape, np.float32)
    for weekday in range(min(week, promo.shape[1])):
        days = slice(weekday, None, week)
        item, place = np.nonzero(promo[:, days] & ~np.isnan(history.demand[:, days]))
        means, count = TrailingMeans(ordinary[:, days]), ordinary[:, days].shape[1]
        ever = means.mean(item, np.full(len(item), count), count, np.nan)
        around = means.mean(item, np.minimum(place + _WEEKS_AROUND + 1, count), 2 * _WEEKS_AROUND + 1, ever)
        usual[item, weekday + place * week] = around
    return spell_totals(usual, promo, lengths)
