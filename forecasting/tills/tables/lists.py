"""Stock lists, product lists, plans, goods on order, recipes and temperatures."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.i18n import tr
from forecasting.tills.formats.cells import Cells, unusable
from forecasting.tills.roles import DATES, WEATHER
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.day_columns import NO_DAY, as_timestamps, column_days, day_number, settle_spans
from forecasting.tills.rows.omissions import Omission
from forecasting.tills.rows.units import in_our_units, refuse_money
from forecasting.tills.tables.items import identify_items
from forecasting.tills.tables.products import products_and_offers
from forecasting.tills.values.captions import DAY, Captions, certain, stated_period


def list_tables(body: Body, captions: Captions) -> dict[str, Any]:
    """The fields of a `Reading` that a file of any kind but sales fills."""
    if not len(body):
        if body.options.kind in ("plan", "on_order"):
            return {}
        raise unusable(tr("It has a header but no rows under it."), tr("Check that this is the right file."))
    if body.kind == "weather":
        return {"store_days": _weather(body, captions)}
    identify_items(body)
    found = products_and_offers(body)
    if body.kind == "plan":
        found["plan"] = _plan(body, captions)
    elif body.kind == "on_order":
        found["on_order"] = _on_order(body, captions)
    elif body.kind == "recipes":
        found = _recipes(body, found["products"])
    elif body.layout.has("stock"):
        found["stock"] = _stock(body, captions)
    return found


def store_column(body: Body) -> Cells:
    """The file's own stores; the one that the user named stands in where it has none."""
    return body.text("store").map(lambda text: text or body.options.store or "").one_spelling()


def _keys(body: Body) -> dict[str, Any]:
    return {"store": store_column(body).strings(), "sku": body.text("key").strings()}


def _dates(body: Body, role: str, captions: Captions) -> np.ndarray:
    days = column_days(body, role, captions)[0]
    if (days == NO_DAY).any():
        raise unusable(
            tr("Row {row} has no date.", row=body.row_number((days == NO_DAY).argmax())),
            tr("Fill it in, or delete the row."),
        )
    return as_timestamps(days)


def _date_role(body: Body) -> str | None:
    return next((role for role in DATES if body.has(role)), None)


def _stock(body: Body, captions: Captions) -> pd.DataFrame:
    fields = body.layout.of("stock")
    if body.layout.dates_across:
        spans = settle_spans(body, [field.when for field in fields], captions)
        days = [day_number(span.last + DAY * (span.days > 1)) if span else NO_DAY for span in spans]
    else:
        fields = [field for field in fields if field.store] or fields[:1]
        days = [_stated_day(body, captions)] * len(fields)
    role = _date_role(body)
    own_days = column_days(body, role, captions)[0] if role else None
    parts = []
    for field, day in zip(fields, days, strict=True):
        refuse_money(body, field)
        counts = in_our_units(body, field, body.numbers(field, essential=True))
        if body.till.blank_quantity == 0 and np.isnan(counts).any():
            body.note(
                tr(
                    "Empty stock cells count as zero, since that is how {till} prints a zero.",
                    till=body.till.name,
                )
            )
        part = _keys(body) | {
            "stock": np.nan_to_num(counts) if body.till.blank_quantity == 0 else counts,
            "date": as_timestamps(np.full(len(body), day) if own_days is None else own_days),
        }
        if body.has("supplier"):  # an item's count may be written again on the row of each of its suppliers
            rows = pd.DataFrame(part | {"supplier": body.text("supplier").strings()})
            is_echo = rows.duplicated(["store", "sku", "stock"]) & ~rows.duplicated(
                ["store", "sku", "stock", "supplier"]
            )
            part["stock"] = np.where(is_echo, 0, part["stock"])
        parts.append(pd.DataFrame(part | ({"store": field.store} if field.store else {})))
    unknown = np.all([part["stock"].isna() for part in parts], axis=0)
    if unknown.any() and body.kind == "stock":
        body.count_out(Omission.NO_STOCK, int(unknown.sum()), 0)
    stock = pd.concat(parts, ignore_index=True).dropna(subset="stock")
    latest = stock.groupby(["store", "sku"])["date"].transform("max")
    return tables.conform(_summed(body, stock[(stock["date"] == latest) | latest.isna()]), tables.STOCK)


def _summed(body: Body, stock: pd.DataFrame) -> pd.DataFrame:
    """An item on several rows lies in several bins or batches. A negative one cannot take from the others."""
    repeated = stock.duplicated(["store", "sku"])
    if not repeated.any():
        return stock
    example = stock["sku"][repeated].iloc[0]
    count = stock["sku"][repeated].nunique()
    body.note(
        tr(
            "Items with more than one row ({count}, such as {example}) have their stock added up.",
            count=count,
            example=example,
        )
    )
    groups = stock.assign(on_shelf=stock["stock"].clip(lower=0)).groupby(
        ["store", "sku"], as_index=False, sort=False
    )
    sums = groups.agg(stock=("stock", "sum"), on_shelf=("on_shelf", "sum"), date=("date", "max"))
    return sums.assign(stock=sums["on_shelf"].where(sums["on_shelf"] > 0, sums["stock"]))


def _stated_day(body: Body, captions: Captions) -> int:
    """The day before whose opening a title says that the stock was counted. File names often mislead."""
    titles = Captions(captions.titles, "", captions.path.with_name("-"))
    stated = stated_period(titles, body.options.date_order or body.till.date_order)
    if not stated:
        return NO_DAY
    day = certain(stated).last + DAY * stated.is_range
    return day_number(day) if day <= date.today() + DAY else NO_DAY


def _plan(body: Body, captions: Captions) -> pd.DataFrame:
    plan = _keys(body) | {"date": _dates(body, _date_role(body) or "date", captions)}
    if (price := body.numbers_of("price", essential=True)) is not None:
        plan["price"] = np.where(price > 0, price, np.nan)
    for field in body.layout.of("promo")[:1]:
        plan["promo"] = body.flags(field)
    table = pd.DataFrame(plan)
    if body.has("end_date"):
        last = as_timestamps(column_days(body, "end_date", captions)[1])
        days = ((last - table["date"]).dt.days.fillna(0).clip(0, 366) + 1).astype(int)
        table = table.loc[table.index.repeat(days)]
        table["date"] += pd.to_timedelta(table.groupby(level=0).cumcount(), unit="D")
    return tables.conform(table.drop_duplicates(["date", "store", "sku"], keep="last"), tables.PLAN)


def _on_order(body: Body, captions: Captions) -> pd.DataFrame:
    body.numbers_of("units", essential=True)
    if (negative := body.amounts() < 0).any():
        raise unusable(
            tr("Row {row} has a negative quantity on order.", row=body.row_number(negative.argmax())),
            tr("Correct or delete it."),
        )
    body.leave_out(np.isnan(body.amounts()), Omission.NO_QUANTITY)
    units = in_our_units(body, body.quantity_fields[0], body.amounts())
    table = _keys(body) | {"units": units, "due": _dates(body, "due", captions)}
    return tables.conform(pd.DataFrame(table), tables.ON_ORDER)


def _recipes(body: Body, products: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Ingredients are items too, even those that are never sold."""
    ingredient, amount = body.layout.of("ingredient")[0], body.layout.of("amount")[0]
    amounts = body.numbers(amount, essential=True)
    body.refuse(ingredient, ~body.column(ingredient).filled, tr("Fill it in, or delete the row."))
    body.refuse(amount, ~(amounts > 0), tr("Give an amount above zero, or delete the row."))
    table = {
        "sku": body.text("key").strings(),
        "ingredient": body.column(ingredient).strings(),
        "amount": amounts,
    }
    recipes = pd.DataFrame(table).groupby(["sku", "ingredient"], as_index=False, sort=False).sum()
    items = pd.concat([products, pd.DataFrame({"sku": recipes["ingredient"]})]).drop_duplicates("sku")
    return {
        "recipes": tables.conform(recipes, tables.RECIPES),
        "products": tables.conform(items, tables.PRODUCTS),
    }


def _weather(body: Body, captions: Captions) -> pd.DataFrame:
    table = {
        "store": store_column(body).strings(),
        "date": _dates(body, _date_role(body) or "date", captions),
    }
    table |= {
        name: body.numbers_of(name, essential=True) for name in (*WEATHER, "receipts") if body.has(name)
    }
    return tables.conform(
        pd.DataFrame(table).groupby(["store", "date"], as_index=False).mean(), tables.STORE_DAYS
    )
