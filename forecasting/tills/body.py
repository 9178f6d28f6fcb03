"""The rows under a header, while they are being sifted, with an account of what was left out."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from forecasting.progress import Progress
from forecasting.tills.cells import Column, unusable
from forecasting.tills.fields import Field
from forecasting.tills.layout import Layout
from forecasting.tills.numbers import Figures, decimal_mark
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import Kind, LeftOut, ReadOptions
from forecasting.tills.roles import MEASURES
from forecasting.tills.vocabulary import is_word


class Body:
    def __init__(self, layout: Layout, kind: Kind, options: ReadOptions, progress: Progress) -> None:
        self.layout, self.kind, self.options, self.till = layout, kind, options, layout.header.till
        ruled = [layout.named(rule.column) for rule in self.till.rules]
        used = [
            f.position for f in layout.fields if f.role not in (None, "", "time", "contact") or f in ruled
        ]
        columns = layout.sheet.columns(used, layout.header.start, len(layout.fields), progress)
        self.columns = dict(zip(used, columns, strict=True))  # by position
        self._whole = dict(self.columns)
        self._derived: dict[str, Column] = {}
        self._figures: dict[int, Figures] = {}
        self._marks: dict[str | None, str] = {}  # by role
        first = layout.header.start
        self.rows = np.arange(first, first + len(columns[0].codes), dtype=np.int32)  # places in the sheet
        self.notes: list[str] = []
        self.left_out: dict[str, LeftOut] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, role: str) -> bool:
        return role in self._derived or self.layout.has(role)

    def column(self, field: Field) -> Column:
        return self.columns[field.position]

    def text(self, role: str) -> Column:
        """The role's best column as it now stands; all blank if there is none."""
        if role in self._derived:
            return self._derived[role]
        fields = self.layout.of(role)
        return self.column(fields[0]) if fields else Column.repeat("", len(self))

    def set_text(self, role: str, column: Column) -> None:
        self._derived[role] = column

    def set_column(self, field: Field, column: Column) -> None:
        self.columns[field.position] = column

    def where(self, row: int | np.integer) -> str:
        return f"Row {self.rows[row] + 1:,}"

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def keep(self, rows: np.ndarray) -> None:
        if not rows.all():
            self.rows = self.rows[rows]
            self.columns = {position: column.take(rows) for position, column in self.columns.items()}
            self._derived = {role: column.take(rows) for role, column in self._derived.items()}

    def leave_out(self, rows: np.ndarray, reason: str, counts_units: bool = True) -> None:
        if rows.any():
            self.count_out(
                reason, int(rows.sum()), float(np.nansum(self.amounts()[rows])) if counts_units else 0
            )
            self.keep(~rows)

    def count_out(self, reason: str, rows: int, units: float) -> None:
        before = self.left_out.get(reason, LeftOut(reason, 0, 0.0))
        self.left_out[reason] = LeftOut(reason, before.rows + rows, before.units + units)

    @cached_property
    def quantity_fields(self) -> list[Field]:
        return self.layout.of("stock" if self.kind == "stock" else "units")

    def amounts(self, fields: Sequence[Field] | None = None) -> np.ndarray:
        """Each row's quantity over all its dates or stores; NaN if it has none that can be read."""
        total = np.full(len(self), np.nan)
        for field in self.quantity_fields if fields is None else fields:
            values = self._values(field)
            total = np.where(np.isnan(total), values, total + np.nan_to_num(values))
        return total

    def numbers(self, field: Field, essential: bool = False) -> np.ndarray:
        """The column's numbers. A cell that is no number stops the import if `essential`, or is noted."""
        figures, column = self.figures(field), self.column(field)
        if figures.unreadable.any() and (bad := figures.unreadable[column.codes]).any():
            problem = f"{self.where(bad.argmax())} has '{column[bad.argmax()][:40]}' under '{field.header}'"
            if essential:
                raise unusable(
                    f"{problem}, which is not a number that can be used.", "Correct that cell, or empty it."
                )
            self.note(f"{problem}, which is not a number. Such cells ({bad.sum():,}) count as empty.")
        if mixed := figures.mixed_measures:
            cause = f"The column '{field.header}' mixes {' and '.join(sorted(mixed))}."
            if essential:
                raise unusable(cause, "Give all its numbers in one unit.")
            self.note(f"{cause} It was not used.")
            return np.full(len(self), np.nan)
        return self._values(field)

    def numbers_of(self, role: str, essential: bool = False) -> np.ndarray | None:
        fields = self.layout.of(role)
        return self.numbers(fields[0], essential) if fields else None

    def flags(self, field: Field) -> np.ndarray:
        """1, 0 or NaN. Any words but a "no", such as a promotion's name, mean yes."""

        def flag(text: str) -> float:
            if is_word("no", text) or text.lower() in ("none", "0,0", "0,00", "0%"):
                return 0
            return np.nan if is_word("nothing", text) or text.startswith("#") else 1

        return self.column(field).each(flag, float)

    def figures(self, field: Field) -> Figures:
        if field.position not in self._figures:
            self._figures[field.position] = Figures.of(self._whole[field.position])
        return self._figures[field.position]

    def _values(self, field: Field) -> np.ndarray:
        figures = self.figures(field)
        if figures.ambiguous.any() and field.role not in self._marks:
            self._marks[field.role] = self._decimal(field)
        return figures.values(self._marks.get(field.role, "point"))[self.column(field).codes]

    def _decimal(self, field: Field) -> str:
        """Columns of one role, such as one for each date, are written alike and so are settled together."""
        alike = Figures.pooled([self.figures(other) for other in self.layout.of(field.role or "")])
        if self.options.decimal and len(alike.marks) != 1:
            return self.options.decimal
        elsewhere = set().union(*(self.figures(other).marks for other in self.layout.of(*MEASURES, "weight")))
        if mark := decimal_mark(alike, elsewhere, self.layout.sheet.separator):
            return mark
        figures, codes = self.figures(field), self._whole[field.position].codes
        row = int(figures.ambiguous[codes].argmax())
        text, point, comma = (values[codes[row]] for values in (figures.texts, figures.point, figures.comma))
        choices = tuple(
            Choice(mark, f"{value:.0f}" if value.is_integer() else f"about {value:.1f}")
            for mark, value in (("point", point), ("comma", comma))
        )
        where = f"row {self.layout.header.start + row + 1:,}"
        cause = f"'{text}' under '{field.header}' ({where}) may have a decimal mark or a thousands mark."
        raise Question("", cause, "Say which number it is.", "decimal", choices)
