"""Which store a file means, when it names none or spells the name in its own way."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from forecasting.i18n import tr
from forecasting.shop.notes import some_of
from forecasting.tills import Choice, Question, Reading

_TABLES_WITH_STORES = ("covered", "sales", "store_days", "stock", "on_order", "plan", "supplier_lines")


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

    def pool(self, stock: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
        """A list of several stockrooms, none of them the shop's only store, is that store's stock in parts.

        `stock` is ranked. Also returns what to tell the manager.
        """
        rooms = stock.groupby("rank")["store"]
        has_ours = stock["store"].isin(self.names).groupby(stock["rank"]).transform("any")
        in_parts = (rooms.transform("nunique") > 1) & ~has_ours
        if len(self.names) != 1 or not in_parts.any():
            return stock, []
        parts = stock[in_parts]
        items = parts.assign(stock=parts["stock"].clip(lower=0)).groupby(["rank", "sku"], as_index=False)
        sums = items.agg(stock=("stock", "sum"), date=("date", "max")).assign(store=min(self.names))
        names = parts["store"][parts["rank"] == stock["rank"].max()].unique()  # unless a later list came
        note = tr(
            "The sales are from one store, so the stock of {places} was added up. "
            "If some of it is not this shop's to sell, import a list of your own stock only.",
            places=some_of(sorted(names)),
        )
        return pd.concat([stock[~in_parts], sums], ignore_index=True), [note] if len(names) else []

    def notes(self, placed: Sequence[pd.DataFrame]) -> list[str]:
        notes = []
        if "" in self.names and len(self.names) > 1:
            notes.append(
                tr("Some sales name no store while others do. They are kept as a store of their own.")
            )
        strangers = {name for table in placed for name in table["store"].unique()} - self.names - {""}
        if self.names and strangers:
            notes.append(
                tr(
                    "Stock or orders are listed for stores with no sales: {stores}.",
                    stores=some_of(sorted(strangers)),
                )
            )
        return notes


def stores_by_import(covered: pd.DataFrame) -> list[Iterable[str]]:
    return list(covered.groupby("rank")["store"].unique())


def in_known_spelling(readings: Sequence[Reading], known: Iterable[str]) -> list[Reading]:
    """NORTH and North are one store, spelt as in the first sales that named it."""
    spellings: dict[str, str] = {}
    for name in [*known, *(name for each in readings for name in each.covered["store"].unique())]:
        spellings.setdefault(name.casefold(), name)
    return [_respelt(reading, spellings) for reading in readings]


def _respelt(reading: Reading, spellings: dict[str, str]) -> Reading:
    parts = {part: getattr(reading, part) for part in _TABLES_WITH_STORES}
    # The sales are long, and name the same stores as the spans that they cover.
    names = {name for part, table in parts.items() if part != "sales" for name in table["store"].unique()}
    changes = {name: own for name in names if (own := spellings.get(name.casefold(), name)) != name}
    if not changes:
        return reading
    return replace(reading, **{part: table.replace({"store": changes}) for part, table in parts.items()})


def require_store(reading: Reading, stores: Stores) -> None:
    """Asks when a file names no store and could be for any of several."""
    if len(stores.names) < 2 or "" in stores.names:
        return
    delivered = reading.supplier_lines.dropna(subset="delivered")
    if any(
        (each["store"] == "").any() for each in (reading.covered, reading.stock, reading.on_order, delivered)
    ):
        raise Question(
            reading.file_name,
            tr("It does not say which store it is for, and the sales are from several."),
            tr("Choose the store, or add a store column to the file."),
            "store",
            tuple(Choice(name, name) for name in sorted(stores.names)),
        )
