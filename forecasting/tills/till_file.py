"""Reading a file from start to finish: cells, header, roles, rows, tables."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.progress import SILENT, Progress
from forecasting.tills.formats.cells import FileSheet
from forecasting.tills.formats.containers import open_sheets
from forecasting.tills.layout.assigning import find_layout
from forecasting.tills.layout.guesses import roles_to_offer
from forecasting.tills.layout.header import SheetHeader
from forecasting.tills.layout.kinds import settle_kind
from forecasting.tills.layout.parts import tables_of
from forecasting.tills.layout.sheet_choice import choose_sheets
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.layout.stacking import stacked
from forecasting.tills.outcomes import with_outcomes
from forecasting.tills.questions import Question, some_of
from forecasting.tills.reading import (
    NO_ANSWERS,
    SHEETS_ARE_STORES,
    SUPPLIER_KINDS,
    Kind,
    Preview,
    Reading,
    ReadOptions,
)
from forecasting.tills.roles import COUNTS, DATES, ROLES
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.sheet_periods import periods_of_sheets
from forecasting.tills.rows.sifting import sift
from forecasting.tills.tables.lists import list_tables
from forecasting.tills.tables.merging import merge_sheets
from forecasting.tills.tables.sales import sales_tables
from forecasting.tills.tables.supplier_lines import supplier_tables
from forecasting.tills.values.captions import Captions
from forecasting.tills.vocabulary import mentions

PREVIEW_ROWS = 20
_NAMES_SHOWN = 8
_COLUMNS_OFFERED = 200  # a cross-tab has thousands, all alike
_LARGEST_TRIED = 20 * 2**20  # bytes; a larger file is not read once for each possible answer
_TRIED = ("kind", "columns", "decimal", "sheet")  # the questions whose answers change the totals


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
            kind = options.kind
            with suppress(InputError):
                layout = choose_sheets(layouts, options.sheet)[0]
                kind, layout = settle_kind(layout, options, self._captions(layout).texts)
        fields = [
            field for field in layout.fields[: len(layout.header.stacks)] if field.stack or field.sample
        ]
        roles = layout.shown_roles()
        return Preview(
            self.path.name,
            tuple(field.header for field in fields),
            tuple(roles[field.position] for field in fields),
            tuple(layout.sample_rows(fields)[:PREVIEW_ROWS]),
            fingerprint,
            tuple(roles_to_offer(layout, fields[:_COLUMNS_OFFERED], kind)),
        )

    def read(self, options: ReadOptions = NO_ANSWERS, progress: Progress = SILENT) -> Reading:
        progress.report(0, tr("Reading {file}", file=self.path.name))
        try:
            return self._read(options, progress)
        except Question as question:
            if question.setting not in _TRIED or self.path.stat().st_size > _LARGEST_TRIED:
                raise
            raise with_outcomes(question, options, partial(self._read, progress=progress)) from None

    def _read(self, options: ReadOptions, progress: Progress) -> Reading:
        with self._named_errors():
            layouts = self._layouts(options, progress.part(0, 0.3))
            chosen = self._sheets_to_read(layouts, options)
            readings = []
            for n, (layout, own) in enumerate(chosen):
                part = progress.part(0.3, 1).part(n / len(chosen), (n + 1) / len(chosen))
                with self._named_errors(layout.sheet.name if len(chosen) > 1 else ""):
                    readings.append(self._read_sheet(layout, own, part))
            reading = merge_sheets([layout for layout, _ in chosen], readings)
        notes = reading.notes
        if skipped := [each.sheet.name for each in layouts if not any(each is read for read, _ in chosen)]:
            notes += (tr("Sheets not read: {names}.", names=some_of(skipped, _NAMES_SHOWN)),)
        progress.report(1)
        return replace(reading, notes=notes, fingerprint=choose_sheets(layouts, None)[0].fingerprint)

    def _sheets_to_read(
        self, layouts: list[SheetLayout], options: ReadOptions
    ) -> list[tuple[SheetLayout, ReadOptions]]:
        """Each with the store or the period that is its own."""
        chosen = choose_sheets(layouts, options.sheet)
        bought = [each for each in chosen if _is_of_purchases(each)]
        if bought and len(bought) < len(chosen):
            chosen = [each for each in chosen if (each in bought) == (options.kind == "delivery")]
        if options.kind and options.kind not in SUPPLIER_KINDS and len(chosen) > 1:
            chosen = [layout for layout in chosen if self._own_kind(layout) == options.kind] or chosen
        if options.sheet == SHEETS_ARE_STORES:
            return [(layout, replace(options, store=layout.sheet.name)) for layout in chosen]
        if periods := periods_of_sheets(chosen, self.path, options):
            chosen = [each for each in chosen if each.sheet.name in periods or not _is_summary(each)]
        return [
            (each, replace(options, period=periods.get(each.sheet.name, options.period))) for each in chosen
        ]

    def _layouts(self, options: ReadOptions, progress: Progress) -> list[SheetLayout]:
        if options.encoding not in self._sheets:
            sheets = open_sheets(self.path, options.encoding, progress)
            self._sheets = {
                options.encoding: [t for s in sheets if any(map(any, s.top)) for t in tables_of(s)]
            }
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
        loading = progress.part(0, 0.6)
        body = Body(stacked(layout, loading), kind, options, loading)
        sift(body)
        progress.report(0.75)
        to_tables = (
            sales_tables if kind == "sales" else supplier_tables if kind in SUPPLIER_KINDS else list_tables
        )
        found = to_tables(body, captions)
        notes = (*layout.sheet.notes, *body.notes, *_notes_on_columns(layout))
        return Reading(self.path.name, kind, **found, left_out=tuple(body.left_out.values()), notes=notes)

    @contextmanager
    def _named_errors(self, sheet: str = "") -> Iterator[None]:
        """The stages raise their errors without the file's name."""
        try:
            yield
        except MemoryError:
            cause = tr("It is too large for this computer's memory.")
            raise InputError(self.path.name, cause, tr("Export shorter periods, as CSV.")) from None
        except InputError as error:
            name = (
                tr("{file}, sheet '{sheet}'", file=self.path.name, sheet=sheet) if sheet else self.path.name
            )
            name = error.file or name
            error.file, error.args = name, (name, *error.args[1:])
            raise


def _is_of_purchases(layout: SheetLayout) -> bool:
    name = layout.sheet.name
    is_named = mentions("about_buying", name) and not mentions("about_sales", name)
    return is_named and layout.has(*COUNTS) and not layout.has("due")


def _is_summary(layout: SheetLayout) -> bool:
    """Beside dated sheets. One with a day's number in its name or title may just be oddly dated."""
    captions = [re.sub(r"^\D+\d$", "", layout.sheet.name), *layout.header.titles]
    has_day = any(re.search(r"(?<!\d)\d\d?(?!\d)", text) for text in captions)
    return layout.has(*COUNTS) and not (layout.has(*DATES) or layout.dates_across or has_day)


def _notes_on_columns(layout: SheetLayout) -> Iterator[str]:
    """Whatever was guessed, and whatever was not understood."""
    roles = layout.shown_roles()
    for field in layout.fields:
        if field.is_guess and field.role and roles[field.position]:
            yield tr(
                "The column '{column}' was read as: {role}.",
                column=field.header,
                role=tr(ROLES[roles[field.position]]),
            )
    labels = some_of([block.label for block in layout.blocks], _NAMES_SHOWN)
    if "item_units" in roles:
        yield tr("Each of these columns was read as an item: {names}.", names=labels)
    elif layout.blocks and layout.fields[-1].role == "store":
        yield tr("These headings were read as stores: {names}.", names=labels)
    unknown = [field.header for field in layout.unknown if field.stack]
    if unknown and not layout.header.till.name:
        yield tr("Columns not used: {names}.", names=some_of(unknown, _NAMES_SHOWN).removesuffix("."))


def read_file(path: Path, options: ReadOptions = NO_ANSWERS, progress: Progress = SILENT) -> Reading:
    """What the file holds. Raises `Question` if it is ambiguous, and `InputError` if it cannot be used."""
    return TillFile(path).read(options, progress)


def preview_file(path: Path, options: ReadOptions = NO_ANSWERS) -> Preview:
    return TillFile(path).preview(options)
