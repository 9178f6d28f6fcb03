"""What each item sells for and costs, and what had to be assumed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats
from forecasting.demand.history import History
from forecasting.ordering.costs import USUAL_COST_SHARE
from forecasting.ordering.lines import item_terms
from forecasting.shop.records import Records


@dataclass(frozen=True)
class Margins:
    """Per item of the history."""

    terms: pd.DataFrame
    price: Floats
    cost: Floats
    known: Flags  # both are the shop's own figures
    in_money: bool  # with no price or cost at all, every unit counts as 1
    assumptions: tuple[str, ...]


def find_margins(records: Records, history: History, cost_share: float = USUAL_COST_SHARE) -> Margins:
    """An unknown cost is `cost_share` of the price, and an unknown price the shop's middle one."""
    terms = item_terms(records, history, np.arange(len(history.items)))
    price = terms["price"].fillna(terms["cost"] / cost_share)
    in_money, assumptions = bool(price.notna().any()), []
    if not in_money:
        assumptions.append("No prices are known, so every unit counts as selling for 1.")
    elif unpriced := int(price.isna().sum()):
        assumptions.append(f"No price is known for {_items(unpriced, len(terms))}: the middle one is used.")
    if uncosted := int(terms["cost"].isna().sum()):
        assumptions.append(
            f"No cost is known for {_items(uncosted, len(terms))}: {cost_share:.0%} of the price is used."
        )
    price = price.fillna(price.median() if in_money else 1.0)
    known = (terms["price"].notna() & terms["cost"].notna()).to_numpy()
    cost = terms["cost"].fillna(price * cost_share)
    return Margins(terms, price.to_numpy(), cost.to_numpy(), known, in_money, tuple(assumptions))


def _items(count: int, total: int) -> str:
    return "any item" if count == total else f"{count:,} of the {total:,} items"
