"""Setting a sheet's repeated blocks one under another, which makes an ordinary long table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from forecasting.progress import Progress
from forecasting.tills.formats.cells import Cells, FileSheet
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.values.numbers import is_number


def stacked(layout: SheetLayout, progress: Progress) -> SheetLayout:
    return replace(layout, sheet=_StackedSheet(layout, progress)) if layout.blocks else layout


class _StackedSheet(FileSheet):
    def __init__(self, layout: SheetLayout, progress: Progress) -> None:
        sheet, self._blocks = layout.sheet, layout.blocks
        self.name, self.top, self.levels, self.separator = (
            sheet.name,
            sheet.top,
            sheet.levels,
            sheet.separator,
        )
        self._labels_at = len(layout.header.stacks)
        shared = {f.position for f in layout.fields[:-1] if f.role or layout.header.till.rules}
        wanted = sorted(shared.union(*(block.twins.values() for block in self._blocks)))
        self._cells = dict(
            zip(wanted, sheet.columns(wanted, layout.header.start, self._labels_at, progress), strict=True)
        )
        self._rows = [
            _filled_rows([self._cells[twin] for at, twin in block.twins.items() if layout.fields[at].role])
            for block in self._blocks
        ]

    def places(self, start: int, count: int) -> np.ndarray:
        return (start + np.concatenate(self._rows)).astype(np.int32)

    def columns(self, positions: Sequence[int], start: int, width: int, progress: Progress) -> list[Cells]:
        return [self._column(position) for position in positions]

    def _column(self, position: int) -> Cells:
        if position != self._labels_at and position not in self._blocks[0].twins:
            return self._cells[position].take(np.concatenate(self._rows))
        return Cells.stacked(
            [
                self._cells[block.twins[position]].take(rows)
                if position in block.twins
                else Cells.repeat(block.label if position == self._labels_at else "", len(rows))
                for block, rows in zip(self._blocks, self._rows, strict=True)
            ]
        )


def _filled_rows(columns: list[Cells]) -> np.ndarray:
    """An item's column that had nothing in the first rows may turn out to hold remarks, not figures."""
    if not columns or (len(columns) == 1 and not any(map(is_number, columns[0].texts))):
        return np.zeros(0, int)
    return np.flatnonzero(np.any([column.filled for column in columns], axis=0))
