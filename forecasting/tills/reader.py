"""Reading a file from start to finish: cells, header, roles, rows, tables."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from forecasting.errors import InputError
from forecasting.progress import SILENT, Progress
from forecasting.tills.body import Body
from forecasting.tills.captions import Captions
from forecasting.tills.cells import Sheet
from forecasting.tills.containers import open_sheets
from forecasting.tills.header import Header, find_header
from forecasting.tills.kinds import settle_kind
from forecasting.tills.layout import Layout, find_layout
from forecasting.tills.lists import list_tables
from forecasting.tills.questions import Question
from forecasting.tills.reading import NO_ANSWERS, SHEETS_ARE_STORES, Kind, Preview, Reading, ReadOptions
from forecasting.tills.roles import COUNTS, ROLES
from forecasting.tills.sales import sales_tables
from forecasting.tills.sheet_choice import choose_sheets, merge_sheets
from forecasting.tills.sifting import sift

PREVIEW_ROWS = 20
_NAMES_SHOWN = 8


class TillFile:
    """A file that is parsed once, however often it is previewed and read."""

    def __init__(self, path: Path) -> None:
        self.path = Path(path)
        self._sheets: dict[str | None, list[tuple[Sheet, Header]]] = {}  # by the encoding asked for

    def preview(self, options: ReadOptions = NO_ANSWERS, progress: Progress = SILENT) -> Preview:
        """Works even where `read` would ask a question. Raises only if the file has no cells to show."""
        with self._named_errors():
            try:
                layouts = self._layouts(options, progress)
            except Question as question:
                if not question.choices:
                    raise
                layouts = self._layouts(options.answer(question.setting, question.choices[0].value), progress)
            layout = choose_sheets(layouts, None)[0]
            fingerprint = layout.fingerprint
            with suppress(InputError):
                layout = choose_sheets(layouts, options.sheet)[0]
                layout = settle_kind(layout, options, self._captions(layout).texts)[1]
        fields = [field for field in layout.fields if field.stack or field.sample]
        return Preview(
            self.path.name,
            tuple(field.header for field in fields),
            tuple(
                "units" if f.role in COUNTS else f.role if f.role and f.role in ROLES else "" for f in fields
            ),
            tuple(layout.sample_rows(fields)[:PREVIEW_ROWS]),
            fingerprint,
        )

    def read(self, options: ReadOptions = NO_ANSWERS, progress: Progress = SILENT) -> Reading:
        progress.report(0, f"Reading {self.path.name}")
        with self._named_errors():
            layouts = self._layouts(options, progress.part(0, 0.3))
            chosen = choose_sheets(layouts, options.sheet)
            if options.kind and len(chosen) > 1:
                chosen = [layout for layout in chosen if self._own_kind(layout) == options.kind] or chosen
            readings = []
            for n, layout in enumerate(chosen):
                part = progress.part(0.3, 1).part(n / len(chosen), (n + 1) / len(chosen))
                own = (
                    replace(options, store=layout.sheet.name)
                    if options.sheet == SHEETS_ARE_STORES
                    else options
                )
                with self._named_errors(layout.sheet.name if len(chosen) > 1 else ""):
                    readings.append(self._read_sheet(layout, own, part))
            reading = merge_sheets(chosen, readings)
        skipped = [layout.sheet.name for layout in layouts if not any(layout is other for other in chosen)]
        notes = reading.notes + ((f"Sheets not read: {_listed(skipped)}.",) if skipped else ())
        progress.report(1)
        return replace(reading, notes=notes, fingerprint=choose_sheets(layouts, None)[0].fingerprint)

    def _layouts(self, options: ReadOptions, progress: Progress) -> list[Layout]:
        if options.encoding not in self._sheets:
            sheets = open_sheets(self.path, options.encoding, progress)
            self._sheets = {options.encoding: [(s, find_header(s)) for s in sheets if any(map(any, s.top))]}
        return [
            find_layout(sheet, header, options.columns) for sheet, header in self._sheets[options.encoding]
        ]

    def _captions(self, layout: Layout) -> Captions:
        return Captions(layout.header.titles, layout.sheet.name, self.path)

    def _own_kind(self, layout: Layout) -> Kind | None:
        with suppress(InputError):
            return settle_kind(layout, NO_ANSWERS, self._captions(layout).texts)[0]
        return None

    def _read_sheet(self, layout: Layout, options: ReadOptions, progress: Progress) -> Reading:
        captions = self._captions(layout)
        kind, layout = settle_kind(layout, options, captions.texts)
        body = Body(layout, kind, options, progress.part(0, 0.6))
        sift(body)
        progress.report(0.75)
        found = sales_tables(body, captions) if kind == "sales" else list_tables(body, captions)
        unknown = [
            field.header for field in layout.fields if field.role is None and field.stack and field.sample
        ]
        if unknown and not layout.header.till.name:
            body.note(f"Columns not used: {_listed(unknown)}.")
        return Reading(
            self.path.name, kind, **found, left_out=tuple(body.left_out.values()), notes=tuple(body.notes)
        )

    @contextmanager
    def _named_errors(self, sheet: str = "") -> Iterator[None]:
        """The stages raise their errors without the file's name."""
        try:
            yield
        except InputError as error:
            name = error.file or self.path.name + (f", sheet '{sheet}'" if sheet else "")
            error.file, error.args = name, (name, *error.args[1:])
            raise


def read_file(path: Path, options: ReadOptions = NO_ANSWERS, progress: Progress = SILENT) -> Reading:
    """What the file holds. Raises `Question` if it is ambiguous, and `InputError` if it cannot be used."""
    return TillFile(path).read(options, progress)


def preview_file(path: Path, options: ReadOptions = NO_ANSWERS) -> Preview:
    return TillFile(path).preview(options)


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more
