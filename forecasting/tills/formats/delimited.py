"""CSV and its relatives. Only the columns in use are ever parsed."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
import pandas as pd

from forecasting.i18n import tr
from forecasting.progress import Progress
from forecasting.tills.formats.cells import TOP_ROWS, Cells, FileSheet, as_text, unusable
from forecasting.tills.limits import check_bounds
from forecasting.tills.vocabulary import role_of

SEPARATORS = ",;\t|~^:"
_TOP_BYTES = 1 << 21
_CELLS_AT_ONCE = 2_000_000
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t -~])"?[,;\t]*\r?\n', re.IGNORECASE)
_FENCE = re.compile(rb"\s*```\w*\r?\n(.*)```\s*", re.DOTALL)

_Part = tuple[np.ndarray, np.ndarray]  # codes into distinct values, for a run of rows


class Delimited(FileSheet):
    def __init__(self, utf8: bytes) -> None:
        data = utf8.replace(b"\0", b"").removesuffix(b"\x1a")
        if b"\r" in data and data.count(b"\r") != data.count(b"\r\n"):
            data = re.sub(rb"\r+\n|\r", b"\n", data)
        if fenced := _FENCE.fullmatch(data):
            data = fenced[1]
        declared = _SEPARATOR_LINE.match(data)
        self._data = data[declared.end() :] if declared else data
        text = self._data[:_TOP_BYTES].decode(errors="ignore")
        self.separator = declared[1].decode() if declared else _find_separator(text)
        self._padded = f'{self.separator} "' in text
        self.top = as_text(islice(self._records(io.BytesIO(self._data)), TOP_ROWS))
        check_bounds(1, max(map(len, self.top), default=0))
        self._parsed: dict[tuple[int, int], Cells] = {}

    def columns(self, positions: Sequence[int], start: int, width: int, progress: Progress) -> list[Cells]:
        if missing := sorted({position for position in positions if (start, position) not in self._parsed}):
            *columns, beyond = self._parse([*missing, width], start, progress)
            if beyond.filled.any():
                raise unusable(
                    tr(
                        "Row {row} has more cells than the header has names.",
                        row=start + beyond.filled.argmax() + 1,
                    ),
                    tr(
                        "Look in that row for a '{mark}' inside a name or a number, and remove it.",
                        mark=self.separator,
                    ),
                )
            if self._data.count(b"\n") > start + len(beyond.codes):
                self._check_quotes(width)
            self._parsed |= {(start, position): c for position, c in zip(missing, columns, strict=True)}
        return [self._parsed[start, position] for position in positions]

    def _records(self, stream: io.BytesIO) -> Iterator[list[str]]:
        lines = (line.decode() for line in stream)
        try:
            yield from csv.reader(lines, delimiter=self.separator, skipinitialspace=self._padded)
        except csv.Error:
            raise _open_quote(None) from None

    def _parse(self, positions: list[int], start: int, progress: Progress) -> list[Cells]:
        stream = io.BytesIO(self._data)
        for _ in islice(self._records(stream), start):
            pass
        # pandas takes the table's width from a header, so it gets one with a spare cell to catch overflow.
        header = self.separator.join(map(str, range(positions[-1] + 1))) + "\n"
        parts: list[list[_Part]] = [[] for _ in positions]
        try:
            with pd.read_csv(
                _Prefixed(header.encode(), stream),
                sep=self.separator,
                usecols=positions,
                index_col=False,
                dtype=object,  # "category" would turn the code 007 into the number 7
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=self._padded,
                low_memory=False,
                chunksize=max(_CELLS_AT_ONCE // (positions[-1] + 1), 1),
            ) as chunks:
                for chunk in chunks:
                    progress.report(stream.tell() / len(self._data))
                    for part, (_, cells) in zip(parts, chunk.items(), strict=True):
                        codes, values = pd.factorize(cells.to_numpy())
                        part.append((codes.astype(np.min_scalar_type(len(values))), values))
        except pd.errors.ParserError as error:
            if row := re.search(r"inside string starting at row (\d+)", str(error)):
                raise _open_quote(start + int(row[1])) from None
            raise unusable(tr("Its rows cannot be split into cells.")) from error
        return [_joined(part) for part in parts]

    def _check_quotes(self, width: int) -> None:
        """A stray quotation mark swallows whole rows, which must not pass for a cell of several lines."""
        stream, begin = io.BytesIO(self._data), 0
        for row, _ in enumerate(self._records(stream), 1):
            lines, begin = self._data[begin : stream.tell()].splitlines(), stream.tell()
            if len(lines) > 1 and all(
                line.count(self.separator.encode()) >= width - 1 for line in lines if line
            ):
                raise _open_quote(row)


class _Prefixed(io.RawIOBase):
    """Some bytes and then a stream, with no copy of the stream."""

    def __init__(self, prefix: bytes, stream: io.BytesIO) -> None:
        self._prefix, self._stream = io.BytesIO(prefix), stream

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        return self._prefix.read(size) or self._stream.read(size)


def _open_quote(row: int | None) -> Exception:
    cause = tr('A row opens a quotation mark (") that is not closed.')
    if row:
        cause = tr('Row {row} opens a quotation mark (") that is not closed.', row=row)
    return unusable(cause, tr("Remove the mark, or export the file again."))


def _joined(parts: list[_Part]) -> Cells:
    values = [values for _, values in parts]
    merged, distinct = pd.factorize(np.concatenate(values))
    offsets = np.cumsum([0, *map(len, values)])
    codes = [merged[offset:].astype(np.int32)[part[0]] for part, offset in zip(parts, offsets, strict=False)]
    return Cells.coded(np.concatenate(codes), distinct)


def _find_separator(text: str) -> str:
    """The separator that gives the most known column names, and then the most even rows."""
    lines = [line[:20_000] for line in text.splitlines()[:60] if line.strip()]

    def merit(separator: str) -> tuple[int, int]:
        rows = [next(csv.reader([line], delimiter=separator)) for line in lines]
        rows = [row for row in rows if len(row) > 1]
        known = max((sum(bool(role_of(cell)) for cell in row[:40]) for row in rows[:25]), default=0)
        width, count = max(Counter(map(len, rows)).items(), key=lambda pair: pair[1], default=(0, 0))
        return (known if known > 1 else 0), (count * 1000 + width if separator in ",;\t|" else count)

    return max((separator for separator in SEPARATORS if separator in text), key=merit, default=",")
