"""Reading a file from start to finish: cells, header, roles, rows, tables."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.progress import SILENT, Progress
from forecasting.tills.formats.cells import FileSheet
from forecasting.tills.formats.containers import open_sheets
from forecasting.tills.layout.header import SheetHeader, find_header
from forecasting.tills.layout.kinds import settle_kind
from forecasting.tills.layout.sheet_choice import choose_sheets
from forecasting.tills.layout.sheet_layout import SheetLayout, find_layout
from forecasting.tills.questions import Question, some_of
from forecasting.tills.reading import NO_ANSWERS, SHEETS_ARE_STORES, Kind, Preview, Reading, ReadOptions
from forecasting.tills.roles import COUNTS, ROLES
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.sifting import sift
from forecasting.tills.tables.lists import list_tables
from forecasting.tills.tables.merging import merge_sheets
from forecasting.tills.tables.sales import sales_tables
from forecasting.tills.values.captions import Captions

PREVIEW_ROWS = 20
_NAMES_SHOWN = 8


class TillFile:
    """A file that is parsed once, however often it is previewed and read."""

    def __init__(self, path: Path) -> None:
        self.path = Path(path)
        self._sheets: dict[str | None, list[tuple[FileSheet, SheetHeader]]] = {}  # by the encoding asked for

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
        progress.report(0, tr("Reading {file}", file=self.path.name))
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
        notes = reading.notes + (
            (tr("Sheets not read: {names}.", names=some_of(skipped, _NAMES_SHOWN)),) if skipped else ()
        )
        progress.report(1)
        return replace(reading, notes=notes, fingerprint=choose_sheets(layouts, None)[0].fingerprint)

    def _layouts(self, options: ReadOptions, progress: Progress) -> list[SheetLayout]:
        if options.encoding not in self._sheets:
            sheets = open_sheets(self.path, options.encoding, progress)
            self._sheets = {options.encoding: [(s, find_header(s)) for s in sheets if any(map(any, s.top))]}
        return [
            find_layout(sheet, header, options.columns) for sheet, header in self._sheets[options.encoding]
        ]

    def _captions(self, layout: SheetLayout) -> Captions:
        return Captions(layout.header.titles, layout.sheet.name, self.path)

    def _own_kind(self, layout: SheetLayout) -> Kind | None:
        with suppress(InputError):
            return settle_kind(layout, NO_ANSWERS, self._captions(layout).texts)[0]
        return None

    def _read_sheet(self, layout: SheetLayout, options: ReadOptions, progress: Progress) -> Reading:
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
            body.note(tr("Columns not used: {names}.", names=some_of(unknown, _NAMES_SHOWN)))
        return Reading(
            self.path.name, kind, **found, left_out=tuple(body.left_out.values()), notes=tuple(body.notes)
        )

    @contextmanager
    def _named_errors(self, sheet: str = "") -> Iterator[None]:
        """The stages raise their errors without the file's name."""
        try:
            yield
        except InputError as error:
            name = (
                tr("{file}, sheet '{sheet}'", file=self.path.name, sheet=sheet) if sheet else self.path.name
            )
            name = error.file or name
            error.file, error.args = name, (name, *error.args[1:])
            raise


def read_file(path: Path, options: ReadOptions = NO_ANSWERS, progress: Progress = SILENT) -> Reading:
    """What the file holds. Raises `Question` if it is ambiguous, and `InputError` if it cannot be used."""
    return TillFile(path).read(options, progress)


def preview_file(path: Path, options: ReadOptions = NO_ANSWERS) -> Preview:
    return TillFile(path).preview(options)
