"""Which store is meant by a file that names none."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from forecasting.shop.notes import some_of
from forecasting.tills import Choice, Question, Reading


@dataclass(frozen=True)
class Stores:
    """The stores that have sales. `home` is the name that the unnamed store turned out to have, or ""."""

    names: frozenset[str] = frozenset()
    home: str = ""

    @classmethod
    def of_imports(cls, stores_by_import: Iterable[Iterable[str]]) -> "Stores":
        """The first file to name stores names the unnamed one too, provided that it names only one.

        Going by the first keeps old sales where they are when a second store is added.
        """
        each = [frozenset(stores) for stores in stores_by_import]
        first_named = next((stores for stores in each if stores - {""}), frozenset())
        home = min(first_named) if len(first_named) == 1 else ""
        return cls(frozenset(name or home for stores in each for name in stores), home)

    def name(self, table: pd.DataFrame) -> pd.DataFrame:
        """The table with the unnamed store under its name."""
        return table.assign(store=table["store"].replace("", self.home)) if self.home else table

    def place(self, table: pd.DataFrame) -> pd.DataFrame:
        """Like `name`, for counts and orders: where only they name the one store, that name is dropped."""
        if self.names == {""} and len(set(table["store"].unique()) - {""}) == 1:
            return table.assign(store="")
        return self.name(table)

    def notes(self, placed: Sequence[pd.DataFrame]) -> list[str]:
        notes = []
        if "" in self.names and len(self.names) > 1:
            notes.append("Some sales name no store while others do. They are kept as a store of their own.")
        strangers = {name for table in placed for name in table["store"].unique()} - self.names - {""}
        if self.names and strangers:
            notes.append(
                f"Stock or orders are listed for stores with no sales: {some_of(sorted(strangers))}."
            )
        return notes


def stores_by_import(covered: pd.DataFrame) -> list[Iterable[str]]:
    return list(covered.groupby("rank")["store"].unique())


def require_store(reading: Reading, stores: Stores) -> None:
    """Asks when a file names no store and could be for any of several."""
    if len(stores.names) < 2 or "" in stores.names:
        return
    if any((table["store"] == "").any() for table in (reading.covered, reading.stock, reading.on_order)):
        raise Question(
            reading.file_name,
            f"It does not say which store it is for, and the sales are from {len(stores.names):,} stores.",
            "Choose the store, or add a store column to the file.",
            "store",
            tuple(Choice(name, name) for name in sorted(stores.names)),
        )
