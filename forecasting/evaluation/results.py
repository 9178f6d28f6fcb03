"""What a comparison hands to the command line and the window."""

from dataclasses import dataclass

import pandas as pd

from forecasting.i18n import tr


@dataclass(frozen=True)
class StudyTable:
    """The title and the column names are English, marked with `tr_later`, and translated where shown.

    There is no index. A figure that does not apply is NaN.
    """

    title: str
    explanation: str
    rows: pd.DataFrame
    rough: tuple[str, ...] = ()  # the columns that deserve only two digits in the window
    for_scripts: tuple[str, ...] = ()  # and those that it leaves out


@dataclass(frozen=True)
class Comparison:
    title: str
    tables: tuple[StudyTable, ...]  # empty only if the notes say that there is too little to test on
    notes: tuple[str, ...]
    verdict: str = ""  # for a manager, as is `overview`; only the comparison of models has them
    overview: StudyTable | None = None

    def as_text(self) -> str:
        parts = [tr(self.title)]
        for table in self.tables:
            figures = table.rows.rename(columns=tr).to_string(
                index=False, na_rep="", float_format=format_figure
            )
            parts.append(f"{tr(table.title)}\n{table.explanation}\n\n{figures}")
        return "\n\n".join(filter(None, [*parts, *self.notes, self.verdict])) + "\n"


def format_figure(value: float) -> str:
    """Three decimals for small figures, and none for large or whole ones.

    >>> [format_figure(value) for value in (0.12345, 194.0, 266000.4, -0.0001)]
    ['0.123', '194', '266000', '0.000']
    """
    return f"{value:z.0f}" if abs(value) >= 1000 or float(value).is_integer() else f"{value:z.3f}"
