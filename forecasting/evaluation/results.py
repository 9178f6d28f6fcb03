"""What a comparison hands to the command line and the window."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Table:
    """The columns are named for reading, and there is no index. A figure that does not apply is NaN."""

    title: str
    explanation: str
    rows: pd.DataFrame


Findings = tuple[tuple[Table, ...], tuple[str, ...]]  # a study's tables and notes


@dataclass(frozen=True)
class Comparison:
    title: str
    tables: tuple[Table, ...]  # empty only if the notes say that there is too little to test on
    notes: tuple[str, ...]

    def as_text(self) -> str:
        parts = [self.title]
        for table in self.tables:
            figures = table.rows.to_string(index=False, na_rep="", float_format=format_figure)
            parts.append(f"{table.title}\n{table.explanation}\n\n{figures}")
        return "\n\n".join([*parts, *self.notes]) + "\n"


def format_figure(value: float) -> str:
    """Three decimals for small figures, and none for large or whole ones.

    >>> [format_figure(value) for value in (0.12345, 194.0, 266000.4, -0.0001)]
    ['0.123', '194', '266000', '0.000']
    """
    return f"{value:z.0f}" if abs(value) >= 1000 or float(value).is_integer() else f"{value:z.3f}"
