"""Fitting new readings to the shop and to each other: their items, their store and their weeks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop.catalogue import latest_recipes
from forecasting.shop.layers import stack
from forecasting.shop.links import refuse_cycles
from forecasting.shop.products import latest_known, sold_lately
from forecasting.shop.spans import count_days
from forecasting.shop.stores import Stores, in_known_spelling, require_store, stores_by_import
from forecasting.shop.supplier_files import Range, fit_supplier_file
from forecasting.tills import SUPPLIER_KINDS, Reading, check_shop_size, match_items, settle_weeks
from forecasting.tills.limits import MOST_SERIES

_NAMING = ["sku", "name", "barcode", "brand", "price", "supplier", "replaces"]


@dataclass(frozen=True)
class Known:
    """What the shop holds already. `covered` and `periods` are its stacked parts."""

    products: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.PRODUCTS))
    covered: pd.DataFrame = field(default_factory=lambda: stack([], tables.COVERED))
    periods: pd.DataFrame = field(default_factory=lambda: stack([], tables.COVERED))
    lone_days: Sequence[pd.Timestamp] = ()  # of imports whose one date is still taken for a day
    offers: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.OFFERS))
    lines: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.LISTED_LINES))
    recipes: pd.DataFrame = field(default_factory=lambda: tables.empty(tables.RECIPES))
    spellings: Mapping[str, str] = field(default_factory=dict)  # see `Range`
    read_sales: Callable[[], pd.DataFrame] = lambda: tables.empty(tables.SALES)  # slow


@dataclass(frozen=True)
class FittedReadings:
    readings: list[Reading]  # in the order given, under the shop's skus
    stores: Stores
    found_weeks: bool  # lone days, those that the shop holds included, turned out to be weeks


def fit_readings(readings: Sequence[Reading], known: Known) -> FittedReadings:
    """Raises Question. Sales go first, so that a list finds its items even if it was given before them."""
    readings = in_known_spelling(readings, known.covered["store"].unique())
    named = stores_by_import(known.covered)
    for reading in readings:
        if len(reading.covered):  # before it can pass for a store of its own
            require_store(reading, Stores.of_imports(named))
        named.append(reading.covered["store"].unique())
    stores = Stores.of_imports(named)
    fitted = _with_weeks(readings, known)
    found_weeks = any(given.lone_day != own.lone_day for given, own in zip(readings, fitted, strict=True))
    products, offers, recipes = known.products[_NAMING], known.offers, known.recipes
    turns = {"sales": 0, **dict.fromkeys(SUPPLIER_KINDS, 2)}
    for at in sorted(range(len(fitted)), key=lambda at: turns.get(fitted[at].kind, 1)):
        require_store(fitted[at], stores)
        if fitted[at].kind in SUPPLIER_KINDS:
            names = {name.casefold(): name for name in products["supplier"].unique() if name}
            sales = [known.read_sales(), *(reading.sales for reading in fitted)]
            selling = sold_lately(pd.concat(each[["date", "sku", "units"]] for each in sales)).index
            fitted[at] = fit_supplier_file(
                fitted[at], Range(products, offers, known.lines, names | dict(known.spellings)), selling
            )
            continue
        reading = fitted[at] = match_items(fitted[at], products)
        products = latest_known(pd.concat([products, reading.products[_NAMING]]), ["sku"])
        if len(reading.offers):
            offers = latest_known(pd.concat([offers, reading.offers]), ["sku", "supplier"])
        if len(reading.recipes) or (reading.products["replaces"] != "").any():
            recipes = latest_recipes(stack([recipes, reading.recipes], tables.RECIPES))
            refuse_cycles(recipes, products, reading.file_name)
    _check_size(fitted, known, len(products), stores)
    return FittedReadings(fitted, stores, found_weeks)


def _check_size(readings: Sequence[Reading], known: Known, items: int, stores: Stores) -> None:
    """Files that each keep to the limits may pass them together. Age alone never makes a shop too large."""
    sold = [reading for reading in readings if len(reading.sales)]
    if not sold and items <= len(known.products):
        return
    series = items * len(stores.names)
    if series > MOST_SERIES:  # only then is it worth counting them
        every = (known.read_sales(), *(reading.sales for reading in sold))
        pairs = pd.concat(stores.name(sales[["store", "sku"]].drop_duplicates()) for sales in every)
        series = len(pairs.drop_duplicates())
    try:
        check_shop_size(items, len(stores.names), series)
    except InputError as error:
        cause = " ".join((tr("With this file, the shop would be too large."), error.cause))
        raise InputError((sold or readings)[-1].file_name, cause, error.remedy) from None


def _with_weeks(readings: Sequence[Reading], known: Known) -> list[Reading]:
    """Files that come a week apart count as if they had come together."""
    lone = next((reading for reading in readings if reading.lone_day), None)
    if lone is None:
        return list(readings)
    earlier = [replace(lone, sales=lone.sales[:1].assign(date=day)) for day in known.lone_days]
    latest = known.periods[known.periods["last"] == known.covered["last"].max()]
    known_sales = pd.DataFrame({"date": latest["first"], "days": count_days(latest)})
    return settle_weeks([*readings, *earlier], known_sales)[: len(readings)]
