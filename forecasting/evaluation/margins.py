"""What each item sells for and costs, and what had to be assumed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats
from forecasting.demand.history import History
from forecasting.i18n import tr, tr_count
from forecasting.i18n.formats import percent
from forecasting.ordering.costs import USUAL_COST_SHARE
from forecasting.ordering.lines import item_terms
from forecasting.shop.records import Records


@dataclass(frozen=True)
class Margins:
    """Per item of the history."""

    terms: pd.DataFrame
    price: Floats  # less tax
    cost: Floats
    known: Flags  # the margin comes from the shop's own figures
    in_money: bool  # with no price or cost at all, every unit counts as 1
    assumptions: tuple[str, ...]


def find_margins(records: Records, history: History, cost_share: float = USUAL_COST_SHARE) -> Margins:
    """An unknown cost follows from the usual margin, or else is `cost_share` of the price.

    An unknown price is the shop's middle one.
    """
    terms = item_terms(records, history, np.arange(len(history.items)))
    share = (1 - terms["margin"]).where(terms["margin"] < 1)
    known = (terms["net_price"].notna() & terms["cost"].notna()) | share.notna()
    price = terms["net_price"].fillna(terms["cost"] / share.fillna(cost_share))
    in_money, assumptions = bool(price.notna().any()), []
    if not in_money:
        assumptions.append(tr("No prices are known, so every unit counts as selling for 1."))
    elif unpriced := int(price.isna().sum()):
        assumptions.append(
            tr_count(
                "No price is known for {count} item, so the shop's middle one is used.",
                "No price is known for {count} items, so the shop's middle one is used.",
                unpriced,
            )
        )
    uncosted = terms["cost"].isna()
    if (uncosted & share.notna()).any():
        assumptions.append(tr("Where no cost is known, the usual margin that you gave is used."))
    if guessed := int((uncosted & share.isna()).sum()):
        assumptions.append(
            tr_count(
                "No cost is known for {count} item, so {share} of the price is used.",
                "No cost is known for {count} items, so {share} of the price is used.",
                guessed,
                share=percent(cost_share),
            )
        )
    price = price.fillna(price.median() if in_money else 1.0)
    cost = terms["cost"].fillna(price * share.fillna(cost_share))
    return Margins(terms, price.to_numpy(), cost.to_numpy(), known.to_numpy(), in_money, tuple(assumptions))
