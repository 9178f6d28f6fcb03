"""What a file says about each item, and about the terms of each of its suppliers."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.i18n import tr, translations_of
from forecasting.tills.formats.cells import Cells, combinations
from forecasting.tills.layout.fields import Field
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.units import in_our_units, units_in_packs
from forecasting.tills.vocabulary import fold, is_word, numbered

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MUST_BE_POSITIVE = ("pack", "order_every_days", "shelf_life_days")
_DERIVED = {"name": "full_name", "barcode": "good_barcode"}
_LABELS = ("category", "supplier", "brand", "unit", "country")

_Facts = dict[str, Cells | np.ndarray]  # by column of `tables.PRODUCTS`, each row's text or number


def product_table(body: Body, newest_last: np.ndarray | None = None) -> pd.DataFrame:
    """For sales: a row for each item, in the order of the key's codes. Of its rows, the last counts."""
    keys = body.text("key")
    rows = slice(None) if newest_last is None else newest_last
    table = _last_of_each(_facts(body), rows, keys.codes, len(keys.texts))
    return tables.conform(table.assign(sku=keys.texts), tables.PRODUCTS)


def products_and_offers(body: Body) -> dict[str, pd.DataFrame]:
    """For lists. An item takes the terms of one supplier only: the preferred, or else the first."""
    facts, keys = _facts(body), body.text("key")
    products = _last_of_each(facts, slice(None), keys.codes, len(keys.texts)).assign(sku=keys.texts)
    suppliers = facts.get("supplier")
    if not isinstance(suppliers, Cells) or not suppliers.filled.any():
        return {"products": tables.conform(products, tables.PRODUCTS)}
    terms = {name: fact for name, fact in facts.items() if name in tables.OFFERS}
    groups, rows = combinations(keys.codes, suppliers.codes)
    flags = {"preferred": body.flags(body.layout.of("preferred")[0])} if body.has("preferred") else {}
    offers = _last_of_each(terms | flags, slice(None), groups, len(rows)).assign(
        sku=keys.take(rows).strings()
    )
    offers = tables.conform(offers[suppliers.filled[rows]], tables.OFFERS)
    chosen = offers.sort_values("preferred", key=lambda flag: flag != 1, kind="stable").drop_duplicates("sku")
    their = suppliers.strings() == pd.Series(keys.strings()).map(chosen.set_index("sku")["supplier"])
    own = _last_of_each(terms, np.flatnonzero(their | ~suppliers.filled), keys.codes, len(keys.texts))
    return {"products": tables.conform(products.assign(**own), tables.PRODUCTS), "offers": offers}


def last_known(values: np.ndarray, groups: np.ndarray, count: int) -> np.ndarray:
    known, last = ~np.isnan(values), np.full(count, np.nan)
    last[groups[known]] = values[known]
    return last


def _last_of_each(facts: _Facts, rows: np.ndarray | slice, groups: np.ndarray, count: int) -> pd.DataFrame:
    table = {
        name: replace(fact, codes=fact.codes[rows]).last_filled(groups[rows], count).strings()
        if isinstance(fact, Cells)
        else last_known(fact[rows], groups[rows], count)
        for name, fact in facts.items()
    }
    return pd.DataFrame(table, index=range(count))


def _facts(body: Body) -> _Facts:
    """Prices in sales or plans, and costs in sales, belong to their dates."""
    dated = {"sales": ("price", "cost"), "plan": ("price",)}.get(body.kind, ())
    if body.options.supplier and body.kind in ("stock", "products"):
        body.set_text("supplier", body.text("supplier").map(lambda text: text or body.options.supplier or ""))
    facts: _Facts = {}
    for name, kind in tables.PRODUCTS.items():
        if name == "sku" or name in dated or not body.has(role := _DERIVED.get(name, name)):
            continue
        if kind != tables.TEXT:
            facts[name] = _term(body, body.layout.of(name)[0])
        elif name in _LABELS:
            facts[name] = (
                body.text(role).map(lambda text: "" if is_word("no_category", text) else text).one_spelling()
            )
        else:
            facts[name] = body.text(role)
    for field in body.layout.of("case_cost")[:1] if "cost" not in dated else ():
        cost = facts.get("cost")
        facts["cost"] = (
            np.where(np.isnan(cost), _term(body, field), cost)
            if isinstance(cost, np.ndarray)
            else _term(body, field)
        )
    return facts | _schedule(body)


def _term(body: Body, field: Field) -> np.ndarray:
    name = field.role
    if name == "do_not_order":
        wrong = body.column(field).each(
            lambda t: not any(is_word(kind, t) for kind in ("yes", "no", "nothing"))
        )
        body.refuse(field, wrong, tr("Give yes or no, or leave the cell empty."))
        return body.flags(field)
    if name not in tables.TERMS:
        values = in_our_units(body, field, body.numbers(field))
        return np.where(values > 0, values, np.nan)  # tills write 0 for a price or cost that nobody entered
    values = units_in_packs(body) if name == "pack" else body.numbers(field, essential=name != "tax_rate")
    values = in_our_units(body, field, values)
    if name == "service_level":
        values = np.where(values > 1, values / 100, values)
        wrong = (values <= 0) | (values >= 1) | ((values > 0.01) & (values < 0.1))
        body.refuse(
            field, wrong, tr("Give a level below 100%, such as 95% or 0.95, or leave the cell empty.")
        )
    if name in ("tax_rate", "margin"):
        values = np.where(
            (values >= 1) | body.column(field).each(lambda text: "%" in text), values / 100, values
        )
        body.refuse(
            field, values >= 1, tr("Give a rate below 100%, such as 20% or 0.2, or leave the cell empty.")
        )
    body.refuse(field, values < 0, tr("Give a number that is not negative, or leave the cell empty."))
    return np.where(values == 0, np.nan, values) if name in _MUST_BE_POSITIVE else values


def _schedule(body: Body) -> _Facts:
    """Order days as "Mon Thu", and the delivery day of each in the same order."""
    written = {role: body.text(role).map() for role in ("order_days", "delivery_days")}
    if not body.layout.has(*written):
        return {}
    for field in body.layout.of(*written):
        wrong = body.column(field).each(lambda text: _weekdays(text) is None)
        body.refuse(field, wrong, tr("Give weekdays such as Mon Thu, or leave the cell empty."))
    ids, rows = combinations(*(column.codes for column in written.values()))
    schedules = []
    for n, row in enumerate(rows):
        orders, deliveries = (_weekdays(column[row]) or [] for column in written.values())
        if orders and deliveries:
            deliveries *= len(orders) if len(deliveries) == 1 else 1
            if len(deliveries) != len(orders):
                remedy = tr("Give one delivery day for each order day, or leave the cell empty.")
                body.refuse(body.layout.of("delivery_days")[0], ids == n, remedy)
            by_order = dict(zip(orders, deliveries, strict=True))
            deliveries = [by_order[day] for day in sorted(by_order)]
        schedules.append(
            [" ".join(_WEEKDAYS[day] for day in days) for days in (sorted(set(orders)), deliveries)]
        )
    texts = np.array(schedules, dtype=object).reshape(-1, 2)
    return {role: Cells.coded(ids, texts[:, n]) for n, role in enumerate(written)}


def _weekdays(text: str) -> list[int] | None:
    """From 0 for Monday, as written, in any language and with ranges such as Mon-Fri. None for other text."""
    known, days = numbered("weekdays"), []
    for first, last in re.findall(r"([^\W\d_]+)\.?(?: ?[-–] ?([^\W\d_]+))?", fold(text)):
        start, end = (known.get(name) or known.get(name.removesuffix("s")) for name in (first, last or first))
        if start and end:
            days += [(start - 1 + step) % 7 for step in range((end - start) % 7 + 1)]
        elif first not in map(fold, translations_of("and")):
            return [] if is_word("nothing", text) else None
    return days if days or is_word("nothing", text) else None
