"""Which unknown columns would suit a role, going by their values."""

import re
from collections.abc import Sequence
from itertools import product

import numpy as np

from forecasting.tills.layout.fields import CHOSEN, Field
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.reading import Kind
from forecasting.tills.roles import COUNTS, DATES, ITEM, MONEY, ROLES, ROLES_BY_KIND
from forecasting.tills.values.contents import (
    are_barcodes,
    are_counts,
    are_flags,
    are_money,
    are_names,
    are_rates,
    are_serial_numbers,
    goes_with,
    is_code,
    multiply_to,
    number_of,
    share,
)
from forecasting.tills.values.numbers import is_number
from forecasting.tills.vocabulary import is_word, roles_within

_MOST_COLUMNS = 12  # of figures, among which a quantity, a price and their product are looked for
_MOST_GUESSED = 60  # columns
_SAMPLED = 60


def suitable_columns(layout: SheetLayout, role: str) -> list[Field]:
    """The likeliest first."""
    free = _free(layout)
    if role in ("date", "due"):
        return [field for field in free if field.has_dates]
    free = [field for field in free if not field.has_dates]
    if role == "barcode":
        return [field for field in free if are_barcodes(field.sample[:_SAMPLED])]
    if role == "sku":
        return [field for field in free if _is_item_code(layout, field)]
    if role in ("name", "ingredient"):
        named = [
            f for f in free if are_names(f.sample[:_SAMPLED]) and not _hints(layout, f) & {"other", "contact"}
        ]
        coded = [
            field for field in free if share(is_code, field.sample) > 0.8 and not are_money(field.sample)
        ]
        return sorted(named or [f for f in coded if not f.is_figures] or coded, key=_variety, reverse=True)
    figures = [field for field in free if field.is_figures]
    if role in MONEY:
        prices = [field for field in figures if _may_be_money(field)]
        return [field for field in prices if is_money(layout, field)] or prices
    if role in ("temperature", "amount"):
        return figures
    counts = [field for field in figures if may_be_counts(layout, field)]
    balance = layout.balance_among(counts) if role == "stock" else None
    return sorted(counts, key=lambda f: (f is not balance, sum(map(len, f.sample)) / len(f.sample)))


def is_money(layout: SheetLayout, field: Field) -> bool:
    items = layout.of(*ITEM)[:1]
    return are_money(*layout.side_by_side(field, *items)) or field.named in ("price", "cost", "revenue")


def may_be_counts(layout: SheetLayout, field: Field) -> bool:
    if _hints(layout, field) & {*MONEY, *DATES, "time", "year", "tax_rate", "other", "identifier"} - {
        "sales"
    }:
        return False
    for dates in layout.of(*DATES)[:1]:  # a weekday's number, or the temperature
        values, days = layout.side_by_side(field, dates)
        days = tuple(day[:10] for day in days)
        if len(days) - len(set(days)) >= 4 and goes_with(values, days) and set(values) != {"1"}:
            return False
    return are_counts(*layout.side_by_side(field, *layout.of(*ITEM)[:1]))


def is_clear_winner(layout: SheetLayout, candidates: list[Field], role: str) -> bool:
    """The only candidate; or names beside which the other texts are categories, or go with no price."""
    if role != "name" or len(candidates) < 2:
        return len(candidates) == 1
    best, *others = candidates
    recurs = len(set(best.sample)) <= 0.8 * len(best.sample)
    prices = [field for field in _free(layout) if field.is_figures and are_money(field.sample)]

    def is_fixed_for(field: Field, item: Field) -> bool:
        return goes_with(*layout.side_by_side(field, item))

    def is_lesser(other: Field) -> bool:
        has_no_price = recurs and any(is_fixed_for(p, best) and not is_fixed_for(p, other) for p in prices)
        return len(set(other.sample)) < len(set(best.sample)) and (is_fixed_for(other, best) or has_no_price)

    return all(map(is_lesser, others))


def with_arithmetic(layout: SheetLayout) -> SheetLayout:
    """Quantity x price = amount gives all three away."""
    if layout.has(*COUNTS, "stock", "delivered", "line_date") or layout.dates_across:
        return layout
    weights = [field for field in layout.of("weight") if field.rank != CHOSEN]
    free = [field for field in _free(layout) + weights if field.is_figures][:_MOST_COLUMNS]
    for total in layout.of("revenue") if not layout.has(*DATES) else ():
        parts = [field for field in free if field.position < total.position and not is_money(layout, field)]
        is_bare = is_word("total", total.header) and total.rank != CHOSEN
        if is_bare and layout.balance_among([*parts, total]):
            return layout.with_guess(total, "quantity")  # of the shop floor and the back room, say
    prices, amounts = layout.of("price", "cost") or free, layout.of("revenue", "gross") or free
    values = {
        field.position: np.array([number_of(cell) for (cell,) in layout.sample_rows([field])[:_SAMPLED]])
        for field in (*free, *prices, *amounts)
    }
    quantities = [
        field for field in free if not field.has_currency and field.named not in ("price", "cost", "revenue")
    ]
    quantities.sort(key=lambda field: (not may_be_counts(layout, field), _typical(field)))
    for fields in product(quantities, prices, amounts):
        positions = [field.position for field in fields]
        if len(set(positions)) == 3 and multiply_to(*(values[at] for at in positions)):
            for field, role in zip(fields, ("quantity", "price", "revenue"), strict=True):
                layout = layout.with_guess(field, role) if field in free else layout
            break
    return layout


def with_plain_values(layout: SheetLayout) -> SheetLayout:
    """For a header that says nothing: the columns whose values leave no doubt."""
    for role in ("date", "barcode", "name", "sku"):
        candidates = [] if layout.has(role) else suitable_columns(layout, role)
        if is_clear_winner(layout, candidates, role) and (role != "name" or not candidates[0].is_figures):
            layout = layout.with_guess(candidates[0], role)
    return with_arithmetic(layout)


def roles_to_offer(layout: SheetLayout, fields: Sequence[Field], kind: Kind | None) -> list[tuple[str, ...]]:
    """For each field, the roles that this kind of file has a use for: its own, then those that it suits."""
    roles = list(dict.fromkeys(ROLES_BY_KIND[kind] if kind else [*ROLES_BY_KIND["sales"], *ROLES]))
    counts = ("units", "stock", "delivered", "refunded", "item_units", "store_units")
    offers = []
    for field in fields:
        sample = field.sample[:_SAMPLED]
        is_count = field.is_figures and may_be_counts(layout, field)
        suits = {"barcode": are_barcodes(sample), "name": are_names(sample) and not field.has_dates}
        suits |= dict.fromkeys(("date", "due"), field.has_dates) | dict.fromkeys(counts[:3], is_count)
        suits |= dict.fromkeys(
            ("price", "cost", "revenue"), field.is_figures and not is_count and _may_be_money(field)
        )
        is_never_count = not field.mostly("numbers") or field.has_currency or any("%" in c for c in sample)
        possible = [role for role in roles if role not in counts or not is_never_count]
        offers.append(
            tuple(sorted(possible, key=lambda role: (not suits.get(role), role in counts and not is_count)))
        )
    return offers


def _hints(layout: SheetLayout, field: Field) -> frozenset[str]:
    return roles_within(" ".join(field.stack)) if layout.header.named_row else frozenset()


def _free(layout: SheetLayout) -> list[Field]:
    return [field for field in layout.fields if field.role in (None, "sales") and field.sample][
        :_MOST_GUESSED
    ]


def _variety(field: Field) -> int:
    return sum(map(len, set(field.sample)))


def _typical(field: Field) -> float:
    return float(np.nanmedian([abs(number_of(cell)) for cell in field.sample] + [0]))


def _may_be_money(field: Field) -> bool:
    sample = field.sample[:_SAMPLED]
    is_other = are_barcodes(sample) or are_flags(sample) or are_rates(sample) or are_serial_numbers(sample)
    return not is_other and "identifier" not in roles_within(" ".join(field.stack))


def _is_item_code(layout: SheetLayout, field: Field) -> bool:
    """Codes with letters or leading zeros that go one to one with the names. Bare numbers may be anything."""
    if (
        not layout.has("name")
        or share(lambda c: is_code(c) and (not is_number(c) or re.fullmatch(r"0\d+", c)), field.sample) < 0.8
    ):
        return False
    codes, names = layout.side_by_side(field, layout.of("name")[0])
    return goes_with(codes, names) and goes_with(names, codes)
