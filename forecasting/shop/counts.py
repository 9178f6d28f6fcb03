"""What the manager found on the shelf, and what was thrown away."""

from datetime import date

import pandas as pd

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop.database import delete
from forecasting.shop.entries import Figures, store_figures, under_either_name
from forecasting.shop.shop_file import Shop


def set_stock_counts(
    shop: Shop, counts: Figures, day: date | None = None, alters_forecast: bool = False
) -> None:
    """Counts before opening on `day`, by default today. None takes that day's typed count back.

    One after the sales end calls for no new forecast, unless the caller knows that it `alters_forecast`.
    """
    _set_for_day(shop, "counts", counts, day or date.today(), alters_forecast)


def set_waste(shop: Shop, units: Figures, day: date | None = None) -> None:
    """All that was thrown away before opening on `day`, by default today. None takes it back."""
    if any(figure is not None and figure < 0 for figure in units.values()):
        raise InputError("", tr("Waste cannot be below zero."), tr("Type how many were thrown away."))
    _set_for_day(shop, "waste", units, day or date.today())


def _set_for_day(shop: Shop, table: str, figures: Figures, day: date, alters_forecast: bool = False) -> None:
    keys = pd.DataFrame(list(figures), columns=["store", "sku"]).assign(date=f"{day:%Y-%m-%d}")
    given = {item: figure for item, figure in figures.items() if not pd.isna(figure)}
    with shop.writing() as change:
        delete(change.db, table, under_either_name(shop, change, keys))
        store_figures(change, table, given, day)
        change.alters_forecast = alters_forecast
        change.alters_shelf_on([day])
