"""A sheet's columns with their roles."""

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.tills.formats.cells import FileSheet, by_column
from forecasting.tills.layout.fields import Field
from forecasting.tills.layout.header import SheetHeader
from forecasting.tills.roles import COUNTS, DATES, ITEM, MEASURES, ROLES
from forecasting.tills.values.contents import is_balance, number_of
from forecasting.tills.values.dates import is_date
from forecasting.tills.vocabulary import INEXACT, key


@dataclass(frozen=True)
class Block:
    """Columns that repeat across a sheet: for each item, for each store, or to fill the page."""

    label: str  # the item, store or date that heads it, if any
    twins: Mapping[int, int]  # by the position of the first block's column, that of this block's


@dataclass(frozen=True)
class SheetLayout:
    sheet: FileSheet
    header: SheetHeader
    fields: tuple[Field, ...]
    blocks: tuple[Block, ...] = ()  # only the first one's columns have roles; a last field holds the labels

    def of(self, *roles: str) -> list[Field]:
        """The columns with these roles, in the order of the roles and then from the best name down."""
        found = [field for field in self.fields if field.role in roles]
        return sorted(found, key=lambda field: (roles.index(field.role or ""), field.rank))

    def has(self, *roles: str) -> bool:
        return not self._roles.isdisjoint(roles)

    @cached_property
    def _roles(self) -> set[str | None]:
        return {field.role for field in self.fields}

    def named(self, header: str) -> Field | None:
        """The column with this header, with or without a note in brackets."""
        wanted = key(header)
        return next(
            (f for f in self.fields if wanted in (key(f.header), key(re.split(r"[(（]", f.header)[0]))), None
        )

    def with_role(self, fields: Iterable[Field], role: str | None) -> "SheetLayout":
        positions = {field.position for field in fields}
        return replace(
            self, fields=tuple(replace(f, role=role) if f.position in positions else f for f in self.fields)
        )

    def with_guess(self, field: Field, role: str) -> "SheetLayout":
        return self.with_field(replace(field, role=role, rank=INEXACT - 1, is_guess=True))

    def with_field(self, field: Field) -> "SheetLayout":
        return replace(self, fields=tuple(field if f.position == field.position else f for f in self.fields))

    @property
    def unknown(self) -> list[Field]:
        return [field for field in self.fields if field.role is None and field.sample]

    @cached_property
    def is_foreign(self) -> bool:
        """Whether the header is missing, or in a language that we do not know."""
        known = [field for field in self.fields if field.named and field.named != "other"]
        names_items = any(field.named in ITEM for field in known)
        return (
            not self.header.till.name
            and not self.blocks
            and not names_items
            and len(known) < min(2, len(self.fields) / 2)
        )

    @cached_property
    def dates_across(self) -> bool:
        return any(field.when and field.role in MEASURES for field in self.fields)

    @property
    def is_receipt_lines(self) -> bool:
        """Whether rows are single sales, as opposed to totals."""
        cells = (cell for f in self.fields if f.role in DATES or f.named in DATES for cell in f.sample)
        times = {found[0] for cell in cells if (found := re.search(r"\d\d?:\d\d", cell))}
        return self.header.till.lines or self.has("receipt", "time", "line_date") or len(times) > 1

    def sample_rows(self, fields: Iterable[Field]) -> list[tuple[str, ...]]:
        """These columns of the first rows that are not empty."""
        positions = [field.position for field in fields]
        rows = (row for row in self.sheet.top[self.header.start :] if any(row))
        return (
            [tuple(row[at] if at < len(row) else "" for at in positions) for row in rows] if positions else []
        )

    def side_by_side(self, *fields: Field) -> list[tuple[str, ...]]:
        """These columns' samples, on the rows where all are filled."""
        return by_column([row for row in self.sample_rows(fields) if all(row)], len(fields))

    def balance_among(self, fields: Sequence[Field]) -> Field | None:
        """The last of these columns of figures, if the others add up to it or flow into it."""
        fields = sorted(fields, key=lambda field: field.position)
        rows = np.nan_to_num([[*map(number_of, row)] for row in self.sample_rows(fields)[:40]])
        return fields[-1] if len(rows) and is_balance(rows[:, -1], rows[:, :-1]) else None

    def shown_roles(self) -> list[str]:
        """By position, each column's role among those that a user can give; "" for one that is not used."""
        roles = [
            "units" if f.role in COUNTS else f.role if f.role and f.role in ROLES else "" for f in self.fields
        ]
        first = roles.copy()
        for block in self.blocks:
            for at, twin in block.twins.items():
                is_item = self.fields[-1].role == "name" and first[at] in ("units", "stock")
                roles[twin] = "item_units" if is_item else first[at]
        return roles

    @property
    def fingerprint(self) -> str:
        names = (
            "/".join("date" if is_date(part) else key(part) for part in stack) for stack in self.header.stacks
        )
        return hashlib.sha256("|".join(dict.fromkeys(filter(None, names))).encode()).hexdigest()[:16]
