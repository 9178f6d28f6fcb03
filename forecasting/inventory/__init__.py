"""The one model of a shelf: from counts, deliveries, sales, loss and expiry to the chance of each level."""

from forecasting.inventory.belief import CASE_CHANCES, UNKNOWN_CASES, Belief, chance_sold_out, follow
from forecasting.inventory.ledger import NEVER, Ledger, Movements, Takings, write_ledger
from forecasting.inventory.rates import Rates, learn_rates
from forecasting.inventory.shelf import Shelf

__all__ = [
    "CASE_CHANCES",
    "NEVER",
    "UNKNOWN_CASES",
    "Belief",
    "Ledger",
    "Movements",
    "Rates",
    "Shelf",
    "Takings",
    "chance_sold_out",
    "follow",
    "learn_rates",
    "write_ledger",
]
