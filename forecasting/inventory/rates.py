"""How much goes unrecorded in a shop, learned from its counts."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.array_types import Floats
from forecasting.inventory.belief import Mishaps, follow
from forecasting.inventory.ledger import NEVER, Ledger
from forecasting.inventory.weeks import in_weeks

# The rates that are tried, and the chance of each before the first count.
_LOSSES = np.array([0.001, 0.006, 0.015, 0.035, 0.08, 0.16]), np.array([0.2, 0.25, 0.3, 0.18, 0.06, 0.01])
_MISSING = np.array([0.002, 0.012, 0.035, 0.09, 0.2]), np.array([0.3, 0.4, 0.24, 0.05, 0.01])
_LEAST_RESTOCKED = 0.003
_DAYS_FOR_OWN_HABIT = 3  # an item's own record counts as much as the shop's after this many bare days


@dataclass(frozen=True)
class Rates:
    """A shop's usual `Mishaps`."""

    loss: float = float(np.dot(*_LOSSES))
    missing: float = float(np.dot(*_MISSING))
    restocked: float = 0.05
    learned: bool = False  # counts have been set against the records

    def of_items(self, ledger: Ledger) -> Mishaps:
        oversold, chances = _restocking(ledger)
        own = (oversold + _DAYS_FOR_OWN_HABIT * self.restocked) / (chances + _DAYS_FOR_OWN_HABIT)
        same = np.ones(len(own))
        return Mishaps(self.loss * same, self.missing * same, np.clip(own, _LEAST_RESTOCKED, 0.98))


def learn_rates(sample: Ledger, counted: Ledger) -> Rates:
    """`sample` stands for the whole shop, and `counted` has items that were counted while being followed.

    Items are counted because they look wrong, so the mean shortfall of counts would overstate the rates.
    The chance of each count, given all that was known before it, has no such bias.
    """
    oversold, chances = (values.sum() for values in _restocking(sample))
    usual = Rates(restocked=float((oversold + Rates.restocked) / (chances + 1)))
    if not len(counted.first):
        return usual
    # Loss first: left at a wrong default, heavy loss would pass for missing deliveries.
    loss = _posterior_mean(in_weeks(counted, 0), usual, "loss", *_LOSSES)
    # In weeks, this one would come out about twice too high.
    missing = _posterior_mean(counted, replace(usual, loss=loss), "missing", *_MISSING)
    return replace(usual, loss=loss, missing=missing, learned=True)


def _restocking(ledger: Ledger) -> tuple[Floats, Floats]:
    """Per item: the periods that sold more than the books had, and how many would if always stocked."""
    oversold = ledger.oversold & ledger.known_at_first
    bare = ledger.telling & ledger.on_record & ledger.known_at_first & (ledger.book == 0) & ~oversold
    selling = 1 - (1 + ledger.pace.daily * ledger.days[:, None] / ledger.pace.portion) ** -1
    return oversold.sum(axis=0), (selling * (oversold | bare)).sum(axis=0)


def _posterior_mean(ledger: Ledger, others: Rates, name: str, trials: Floats, prior: Floats) -> float:
    size = len(ledger.first)
    copies = np.tile(np.arange(size), len(trials))
    mishaps = replace(others.of_items(ledger).of_items(copies), **{name: trials.repeat(size)})
    fit = follow(ledger.of_items(copies), mishaps, day_by_day=NEVER).count_fit.reshape(-1, size).sum(axis=1)
    return float(np.average(trials, weights=prior * np.exp(fit - fit.max())))
