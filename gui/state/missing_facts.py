"""Which facts the order had to do without, and which of them would help it most."""

from typing import Literal, get_args

import pandas as pd

from forecasting.i18n import tr, tr_later
from gui import formats
from gui.preferences import recall_text, remember
from gui.state.snapshot import Snapshot

Fact = Literal["suppliers", "shelf_life", "margin"]
FACTS: tuple[Fact, ...] = get_args(Fact)

# A wrong day or shelf life can double an order; a wrong margin only moves the spare.
_WEIGHTS: dict[Fact, float] = {"shelf_life": 1.0, "suppliers": 0.9, "margin": 0.3}
_LEAST_SHARE = 0.1  # of the expected sales; a fact about less is not worth the manager's time
_ADVICE: dict[Fact, str] = {
    "suppliers": tr_later(
        "Your order days or delivery times would help most. They are unknown for {share} of your sales."
    ),
    "shelf_life": tr_later(
        "Saying what does not keep would help most. For now, everything is taken to keep."
    ),
    "margin": tr_later("Your usual margin would help most. Costs are unknown for {share} of your sales."),
}


def most_helpful(snapshot: Snapshot) -> tuple[Fact, str] | None:
    """With a sentence that says so. Facts that the manager has waved away are passed over."""
    if snapshot.plan is None:
        return None
    shares = _shares_lacking(snapshot.plan.lines, snapshot.records.group_terms)
    open_facts = [fact for fact in _WEIGHTS if shares[fact] >= _LEAST_SHARE and not is_settled(fact)]
    if not open_facts:
        return None
    fact = max(open_facts, key=lambda fact: _WEIGHTS[fact] * shares[fact])
    return fact, tr(_ADVICE[fact], share=formats.percent(round(shares[fact], 2)))


def settle(fact: Fact) -> None:
    """It is not asked for again."""
    remember(f"settled/{fact}", "yes")


def is_settled(fact: Fact) -> bool:
    return bool(recall_text(f"settled/{fact}"))


def usual_margin(group_terms: pd.DataFrame) -> float | None:
    margins = group_terms["margin"][group_terms["scope"] == "shop"].dropna()
    return float(margins.iloc[0]) if len(margins) else None


def _shares_lacking(lines: pd.DataFrame, group_terms: pd.DataFrame) -> dict[Fact, float]:
    price = lines["price"].fillna(lines["price"].median() if lines["price"].notna().any() else 1)
    takings = lines["forecast"] * price
    lacking: dict[Fact, pd.Series] = {
        "suppliers": lines["rhythm_assumed"] | lines["lead_assumed"],
        # An item with no shelf life keeps, so only a shop that has given none at all is asked.
        "shelf_life": lines["shelf_life_days"].isna() & lines["shelf_life_days"].isna().all(),
        "margin": lines["cost"].isna() & lines["price"].notna() & (usual_margin(group_terms) is None),
    }
    return {fact: float(takings[mask].sum() / (takings.sum() or 1)) for fact, mask in lacking.items()}
