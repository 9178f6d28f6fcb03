"""A sheet as plain values, which Excel and the printer both draw from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

import pandas as pd

from forecasting.i18n import language, tr
from forecasting.shop.records import Settings

Cell = str | float | date | None
Kind = Literal["text", "quantity", "money", "date", "blank"]

_LETTER_COUNTRIES = frozenset({"US", "CA", "MX", "PH", "CL", "CO", "CR", "DO", "GT", "PA", "PR", "SV", "VE"})
_UPRIGHT_WIDTH = 112  # characters that stay readable across an upright page


@dataclass(frozen=True)
class Column:
    """A "blank" column is left empty, to be written in. `width` is in characters; longer text wraps."""

    key: str
    title: str
    kind: Kind
    width: int
    bold: bool = False

    def __post_init__(self) -> None:
        """No word of the title is broken, in any language."""
        longest = max(map(len, self.title.split()), default=0)
        object.__setattr__(self, "width", max(self.width, longest + 4))


@dataclass(frozen=True)
class Sheet:
    """From top to bottom: banner, title, facts, instructions, the table with its totals, and notes."""

    name: str  # short, for a tab or a file
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    facts: Sequence[tuple[str, Cell]] = ()
    instructions: str = ""
    totals: Sequence[Cell] | None = None
    notes: Sequence[str] = ()
    banner: str = ""
    paper: Literal["A4", "Letter"] = "A4"
    # By row and column key, for Excel: a formula in which {key} is that column's cell in the same row.
    # Until something is typed, it gives the value that is in `rows`.
    formulas: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    language: str = field(default_factory=language)  # for what is added in drawing it, such as page numbers

    @property
    def landscape(self) -> bool:
        return sum(column.width for column in self.columns) > _UPRIGHT_WIDTH


def banner_for(settings: Settings) -> str:
    return tr("Simulated demo shop: nothing here is real") if settings.simulated else ""


def paper_for(settings: Settings) -> Literal["A4", "Letter"]:
    return "Letter" if settings.country.upper() in _LETTER_COUNTRIES else "A4"


def known_facts(facts: Mapping[str, str | pd.Timestamp]) -> list[tuple[str, Cell]]:
    known = {label: value for label, value in facts.items() if pd.notna(value) and value != ""}
    return [(label, value if isinstance(value, str) else value.date()) for label, value in known.items()]


def text_column(key: str, title: str, table: pd.DataFrame, widest: int = 44) -> Column:
    """A column wide enough for the table's longest text, within reason."""
    longest = max(map(len, table[key].tolist()), default=0)
    return Column(key, title, "text", min(max(longest, len(title), 6) + 3, widest))


def cells(table: pd.DataFrame, columns: Sequence[Column]) -> list[tuple[Cell, ...]]:
    """The table's rows, with None wherever nothing is known."""
    return list(zip(*(_column_cells(table, column) for column in columns), strict=True))


def total_row(
    table: pd.DataFrame, columns: Sequence[Column], label: str, summed: Sequence[str]
) -> list[Cell]:
    """The label stands in the widest column. Kilograms and pieces are not added together."""
    if "weighed" in table and table["weighed"].nunique() > 1:
        summed = [key for key in summed if key in ("packs", "value")]
    row: list[Cell] = [
        round(float(table[column.key].sum()), 3) if column.key in summed else None for column in columns
    ]
    row[max(range(len(columns)), key=lambda at: (columns[at].kind == "text", columns[at].width))] = label
    return row


def _column_cells(table: pd.DataFrame, column: Column) -> list[Cell]:
    if column.kind == "blank":
        return [None] * len(table)
    values = table[column.key].dt.date if column.kind == "date" else table[column.key]
    return values.astype(object).where(values.notna() & (values != ""), None).tolist()
