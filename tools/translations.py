"""Bring the catalogues in resources/locale up to date with the source.

python tools/translations.py [CODE ...]

A new code, such as `it`, starts a catalogue. New messages are left empty, and unused ones are removed.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path
from string import Formatter

from babel.messages import Catalog, Message
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "resources" / "locale"
MESSAGES_OF = {"tr": slice(1), "tr_later": slice(1), "tr_count": slice(2), "tr_in": slice(1, 2)}


def source_files() -> list[Path]:
    return sorted(
        path for name in ("forecasting", "gui", "installer") for path in (ROOT / name).rglob("*.py")
    )


def calls_in(source: str) -> Iterator[tuple[str, ast.Call]]:
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        if isinstance(call.func, ast.Name) and call.func.id in MESSAGES_OF:
            yield call.func.id, call


def placeholders(text: str) -> set[str]:
    return {field for _, field, _, _ in Formatter().parse(text) if field is not None}


def messages_in_source() -> Catalog:
    found = Catalog()
    for path in source_files():
        for name, call in calls_in(path.read_text(encoding="utf-8")):
            literals = [each.value if isinstance(each, ast.Constant) else None for each in call.args]
            texts = tuple(text for text in literals[MESSAGES_OF[name]] if isinstance(text, str))
            if texts:
                context = str(literals[0]) if name == "tr_in" else None
                place = [(path.relative_to(ROOT).as_posix(), 0)]
                found.add(texts if texts[1:] else texts[0], context=context, locations=place)
    return found


def read_catalogue(code: str) -> Catalog:
    with (FOLDER / f"{code}.po").open("rb") as file:
        return read_po(file, abort_invalid=True)


def update(code: str, wanted: Catalog) -> int:
    """Gives the number of messages that still need translating."""
    path = FOLDER / f"{code}.po"
    catalogue = read_catalogue(code) if path.exists() else _new_catalogue(code)
    catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes "5% off" for one
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, ignore_obsolete=True, include_lineno=False)
    return sum(not all(forms(message)) for message in catalogue)


def forms(message: Message) -> tuple[str, ...]:
    return (message.string or "",) if isinstance(message.string, str | None) else tuple(message.string)


def _new_catalogue(code: str) -> Catalog:
    catalogue = Catalog(code, project="Shelfcast", fuzzy=False)
    catalogue.header_comment = f"# Shelfcast in {catalogue.locale.english_name}."
    return catalogue


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    in_source = messages_in_source()
    for each in sorted({*sys.argv[1:], *(path.stem for path in FOLDER.glob("*.po"))}):
        print(f"{each}: {update(each, in_source)} of {len(in_source)} messages to translate")
