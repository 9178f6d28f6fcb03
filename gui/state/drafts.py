"""Files on their way in: read, perhaps asked about, and not yet stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.progress import Progress
from forecasting.shop import ImportPreview, Shop, preview_imports, recall_options
from forecasting.tills import Preview, Question, Reading, ReadOptions, TillFile
from forecasting.workflow import files_in


@dataclass(frozen=True)
class Draft:
    file: TillFile
    options: ReadOptions = field(default_factory=ReadOptions)
    is_known_layout: bool | None = None  # None until the shop has been asked
    preview: Preview | None = None
    reading: Reading | None = None
    problem: InputError | None = None
    effect: ImportPreview | None = None  # what storing it would do; None unless it is ready


def start_drafts(shop: Shop, paths: Sequence[Path], progress: Progress) -> list[Draft]:
    return read_drafts(shop, [Draft(TillFile(path)) for path in files_in(dict.fromkeys(paths))], progress)


def read_drafts(shop: Shop, drafts: Sequence[Draft], progress: Progress) -> list[Draft]:
    """Reads those that are new or have a new answer, then works out what they would do together."""
    read = []
    for place, draft in enumerate(drafts):
        part = progress.part(place / len(drafts), (place + 1) / len(drafts))
        read.append(
            replace(draft, effect=None) if draft.reading or draft.problem else _read(shop, draft, part)
        )
    return _with_effects(shop, read)


def with_answer(drafts: Sequence[Draft], place: int, setting: str, value: Any) -> list[Draft]:
    """An answer about the layout also holds for the other files of that layout."""
    asked = drafts[place]
    is_about_layout = getattr(ReadOptions().answer(setting, value).for_next_file(), setting) is not None

    def applies(draft: Draft) -> bool:
        alike = draft.preview and asked.preview and draft.preview.fingerprint == asked.preview.fingerprint
        return draft is asked or bool(alike and (is_about_layout or value is None))

    return [
        _unread(draft, draft.options.answer(setting, value)) if applies(draft) else draft for draft in drafts
    ]


def without_answers(drafts: Sequence[Draft], place: int) -> list[Draft]:
    return [_unread(draft, ReadOptions()) if at == place else draft for at, draft in enumerate(drafts)]


def _unread(draft: Draft, options: ReadOptions) -> Draft:
    return replace(draft, options=options, reading=None, problem=None, effect=None)


def _read(shop: Shop, draft: Draft, progress: Progress) -> Draft:
    progress.report(0, tr("Reading {file}", file=draft.file.path.name))
    try:
        draft = replace(draft, preview=draft.file.preview(draft.options, progress.part(0, 0.3)))
        if draft.is_known_layout is None and draft.preview:
            remembered = recall_options(shop, draft.preview.fingerprint)
            draft = replace(draft, is_known_layout=remembered is not None)
            if remembered:
                draft = replace(draft, options=remembered, preview=draft.file.preview(remembered))
        return replace(draft, reading=draft.file.read(draft.options, progress.part(0.3, 1)))
    except InputError as problem:
        return replace(draft, problem=problem)


def _with_effects(shop: Shop, drafts: list[Draft]) -> list[Draft]:
    while ready := {at: draft.reading for at, draft in enumerate(drafts) if draft.reading}:
        try:
            effects = dict(zip(ready, preview_imports(shop, list(ready.values())), strict=True))
        except Question as question:
            # Two folders may hold files of the same name, and one of them may have its answer already.
            named = [at for at in ready if ready[at].file_name == question.file] or list(ready)
            unanswered = [at for at in named if getattr(drafts[at].options, question.setting) is None]
            at = (unanswered or named)[0]
            drafts[at] = replace(drafts[at], reading=None, problem=question)
        else:
            return [replace(draft, effect=effects.get(at)) for at, draft in enumerate(drafts)]
    return drafts
