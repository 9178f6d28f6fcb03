"""Items whose sales are really another's: an old code, or something made of ingredients."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop.notes import labels_of
from forecasting.shop.spans import day_numbers

_LONGEST_OVERLAP_DAYS = 28  # while the old code's stock sells through
_TELLING_SILENCE = 4  # periods in which the old code would have sold; chance gives none once in 50
_MOST_PRICE_CHANGE = 1.35

Uses = dict[str, dict[str, float]]  # by sku: how much of each other item one of it is


def refuse_cycles(recipes: pd.DataFrame, products: pd.DataFrame, file: str = "") -> None:
    uses = _uses(recipes, _replacements(products))
    if cycle := _find_cycle(uses):
        raise InputError(file, _describe(cycle, products), tr("Take one of these links out."))


def find_links(
    recipes: pd.DataFrame, products: pd.DataFrame, new_codes: dict[str, str]
) -> tuple[pd.DataFrame, list[str]]:
    """The `tables.LINKS`, each followed to its end, and what the manager should know of them."""
    successors = new_codes | _replacements(products)
    uses, notes = _uses(recipes, successors), []
    if not uses:
        return tables.empty(tables.LINKS), []
    while cycle := _find_cycle(uses):  # an import that was undone can leave one behind
        notes.append(" ".join((_describe(cycle, products), tr("These links were not used."))))
        uses = {sku: own for sku, own in uses.items() if sku not in cycle}
    ends: Uses = {}
    heirs: dict[str, str] = {}
    for sku in TopologicalSorter(uses).static_order():
        ends[sku] = defaultdict(float, {} if sku in uses else {sku: 1.0})
        for part, amount in uses.get(sku, {}).items():
            for end, each in ends[part].items():
                ends[sku][end] += amount * each
        if sku in uses and sku in successors:
            heirs[sku] = heirs.get(successors[sku], successors[sku])
    rows = [(old, new, 1.0, "new_code" if old in new_codes else "replaced") for old, new in heirs.items()]
    rows += [(sku, *end, "recipe") for sku in uses if sku not in heirs for end in ends[sku].items()]
    return tables.conform(pd.DataFrame(rows, columns=list(tables.LINKS)), tables.LINKS), notes


def find_new_codes(sales: pd.DataFrame, products: pd.DataFrame, planned: pd.Series) -> dict[str, str]:
    """Old sku -> new, where one stopped selling as another of the same name and about its price began.

    An item that `replaces` anything, even itself, has had the manager's word. One in the plan is still sold.
    """
    named = products[(products["name"] != "") & (products["name"] != products["sku"])]
    named = named.assign(name=named["name"].str.casefold().str.split().str.join(" "))
    twins = named[named["name"].duplicated(keep=False)].set_index("sku")
    if twins.empty:
        return {}
    sold = sales[sales["sku"].isin(twins.index) & (sales["units"] > 0)]
    start = day_numbers(sold["date"])
    lives = (
        sold.assign(first=start, last=start + sold["days"] - 1)
        .groupby("sku")
        .agg(
            first=("first", "min"),
            last=("last", "max"),
            periods=("date", "nunique"),
            price=("price", "median"),
        )
    )
    lives = lives.join(twins[["name", "replaces"]]).sort_values("first")
    end = day_numbers(pd.Series([sales["date"].max()]))[0]
    kept = {*planned, *products["replaces"]}  # which has those that replace themselves
    return {
        old.Index: new.Index
        for old, new in _successive(lives)
        if old.Index not in kept
        and not new.replaces
        and old.last < new.last
        and old.last - new.first <= min(_LONGEST_OVERLAP_DAYS, (old.last - old.first) / 4)
        and (end - old.last) * (old.periods - 1) / max(old.last - old.first, 1) >= _TELLING_SILENCE
        and not abs(np.log((new.price or np.nan) / (old.price or np.nan))) > np.log(_MOST_PRICE_CHANGE)
    }


def _successive(lives: pd.DataFrame) -> Iterator[tuple]:
    by_name = defaultdict(list)
    for life in lives.itertuples():
        by_name[life.name].append(life)
    for own in by_name.values():
        yield from pairwise(own)


def _replacements(products: pd.DataFrame) -> dict[str, str]:
    heirs = products[(products["replaces"] != "") & (products["replaces"] != products["sku"])]
    return dict(zip(heirs["replaces"], heirs["sku"], strict=True))


def _uses(recipes: pd.DataFrame, successors: dict[str, str]) -> Uses:
    uses: Uses = defaultdict(dict)
    for sku, ingredient, amount in recipes[list(tables.RECIPES)].itertuples(index=False):
        uses[sku][ingredient] = uses[sku].get(ingredient, 0) + amount
    inherited = {new: uses[old] for old, new in successors.items() if old in uses and new not in uses[old]}
    return inherited | dict(uses) | {old: {new: 1.0} for old, new in successors.items()}


def _find_cycle(uses: Uses) -> list[str]:
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []


def _describe(cycle: list[str], products: pd.DataFrame) -> str:
    names = dict(zip(products["sku"], labels_of(products), strict=True))
    chain = " → ".join(names.get(sku, sku) for sku in cycle)
    return tr("An item cannot be made of itself, or replace itself: {chain}.", chain=chain)
