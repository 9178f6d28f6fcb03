"""The rows under a header, while they are being sifted, with an account of what was left out."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from forecasting.i18n import tr
from forecasting.progress import Progress
from forecasting.tills.formats.cells import Cells, unusable
from forecasting.tills.layout.fields import Field
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import Kind, LeftOut, ReadOptions
from forecasting.tills.roles import MEASURES
from forecasting.tills.rows.omissions import NOT_UNITS, Omission
from forecasting.tills.values.numbers import Figures, decimal_mark
from forecasting.tills.vocabulary import is_word


class Body:
    def __init__(self, layout: SheetLayout, kind: Kind, options: ReadOptions, progress: Progress) -> None:
        self.layout, self.kind, self.options, self.till = layout, kind, options, layout.header.till
        ruled = [layout.named(rule.column) for rule in self.till.rules]
        used = [
            f.position for f in layout.fields if f.role not in (None, "", "time", "contact") or f in ruled
        ]
        columns = layout.sheet.columns(used, layout.header.start, len(layout.fields), progress)
        self.columns = dict(zip(used, columns, strict=True))  # by position
        self._whole = dict(self.columns)
        self._derived: dict[str, Cells] = {}
        self._figures: dict[int, Figures] = {}
        self._marks: dict[str | None, str] = {}  # by role
        self.rows = layout.sheet.places(layout.header.start, len(columns[0].codes))
        self._all_rows = self.rows
        self.sign = 1  # of the units sold
        self.notes: list[str] = []
        self.left_out: dict[Omission, LeftOut] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, role: str) -> bool:
        return role in self._derived or self.layout.has(role)

    def column(self, field: Field) -> Cells:
        return self.columns[field.position]

    def text(self, role: str) -> Cells:
        """The role's best column as it now stands; all blank if there is none."""
        if role in self._derived:
            return self._derived[role]
        fields = self.layout.of(role)
        return self.column(fields[0]) if fields else Cells.repeat("", len(self))

    def set_text(self, role: str, column: Cells) -> None:
        self._derived[role] = column

    def set_column(self, field: Field, column: Cells) -> None:
        self.columns[field.position] = column

    def row_number(self, row: int | np.integer) -> int:
        return int(self.rows[row]) + 1

    def refuse(self, field: Field, wrong: np.ndarray, remedy: str) -> None:
        """Stops the import at the first of the `wrong` rows, if there are any."""
        if wrong.any():
            row, text = self.row_number(wrong.argmax()), self.column(field)[wrong.argmax()][:40]
            raise unusable(
                tr("Row {row} has '{text}' under '{column}'.", row=row, text=text, column=field.header),
                remedy,
            )

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def keep(self, rows: np.ndarray) -> None:
        if not rows.all():
            self.rows = self.rows[rows]
            self.columns = {position: column.take(rows) for position, column in self.columns.items()}
            self._derived = {role: column.take(rows) for role, column in self._derived.items()}

    def leave_out(self, rows: np.ndarray, reason: Omission) -> None:
        if rows.any():
            units = 0 if reason in NOT_UNITS else float(np.nansum(self.amounts()[rows]))
            self.count_out(reason, int(rows.sum()), units)
            self.keep(~rows)

    def count_out(self, reason: Omission, rows: int, units: float) -> None:
        before = self.left_out.get(reason, LeftOut("", 0, 0.0))
        self.left_out[reason] = LeftOut(tr(reason.value), before.rows + rows, before.units + units)

    @cached_property
    def quantity_fields(self) -> list[Field]:
        return self.layout.of({"stock": "stock", "delivery": "delivered"}.get(self.kind, "units"))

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
            row, text = self.row_number(bad.argmax()), column[bad.argmax()][:40]
            if essential:
                cause = tr(
                    "Row {row} has '{text}' under '{column}', which is not a number that can be used.",
                    row=row,
                    text=text,
                    column=field.header,
                )
                raise unusable(cause, tr("Correct that cell, or empty it."))
            self.note(
                tr(
                    "Row {row} has '{text}' under '{column}', which is not a number. Such cells "
                    "({count}) count as empty.",
                    row=row,
                    text=text,
                    column=field.header,
                    count=bad.sum(),
                )
            )
        if mixed := figures.mixed_measures:
            one, other = sorted(mixed)
            if essential:
                cause = tr(
                    "The column '{column}' mixes {one} and {other}.",
                    column=field.header,
                    one=one,
                    other=other,
                )
                raise unusable(cause, tr("Give all its numbers in one unit."))
            self.note(
                tr(
                    "The column '{column}' mixes {one} and {other}. It was not used.",
                    column=field.header,
                    one=one,
                    other=other,
                )
            )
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
        values = figures.values(self._marks.get(field.role, "point"))
        return (values * self.sign if field.role == "units" else values)[self.column(field).codes]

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
            Choice(
                mark, f"{value:.0f}" if value.is_integer() else tr("about {number}", number=round(value, 1))
            )
            for mark, value in (("point", point), ("comma", comma))
        )
        row = self._all_rows[row] + 1
        cause = tr(
            "'{text}' under '{column}' (row {row}) may have a decimal mark or a thousands mark.",
            text=text,
            column=field.header,
            row=row,
        )
        raise Question("", cause, tr("Say which number it is."), "decimal", choices)
