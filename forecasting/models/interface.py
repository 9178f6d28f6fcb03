"""The one interface behind which every model stands."""

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from forecasting.array_types import Floats
from forecasting.demand.history import History, Outlook
from forecasting.progress import Progress


class Fitted(Protocol):
    def predict(self, history: History, outlook: Outlook, progress: Progress) -> Floats:
        """Expected demand, items x outlook periods, finite and not negative, were the shop open.

        `history` has the items of the fit, but may end later: one fit serves several origins.
        """


@runtime_checkable
class Validated(Protocol):
    """A fit that has already forecast the held-out weeks, so that calibration need not do it again."""

    @property
    def held_out(self) -> Floats: ...


@dataclass(frozen=True)
class Budget:
    """How much work a fit may do. Inside the stack, a member gets less than when it runs alone."""

    rows: int = 150_000
    search: bool = True  # tune by held-out error, or take usual values
    outlook: Outlook | None = None  # the one that will be forecast, so that a fit may prepare for it


class Model(Protocol):
    def __call__(self, history: History, budget: Budget, progress: Progress) -> Fitted:
        """Fit to the history. Raises TooLittleData, and the caller falls back to something simpler."""


class TooLittleData(Exception):
    """The history is too short or too plain for this model. The text says why, in a manager's words."""
