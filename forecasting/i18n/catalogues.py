"""The translations in resources/locale. They are read as `.po` files, so there is nothing to compile."""

import gettext
import io
from functools import cache
from importlib import resources
from importlib.resources.abc import Traversable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from babel.messages import Catalog

FOLDER: Traversable = resources.files("resources") / "locale"


def codes() -> list[str]:
    files = FOLDER.iterdir() if FOLDER.is_dir() else ()
    return sorted(file.name.removesuffix(".po") for file in files if file.name.endswith(".po"))


@cache
def load(code: str) -> gettext.NullTranslations:
    """A language with no catalogue leaves the messages in English."""
    if code not in codes():
        return gettext.NullTranslations()
    from babel.messages.mofile import write_mo

    compiled = io.BytesIO()
    write_mo(compiled, _parse(_text(code)))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def look_up(code: str, message: str) -> list[str]:
    """A short label's translations, in any context. Only its entries are parsed, which is far quicker."""
    entries = [entry for entry in _entries(code) if f'msgid "{message}"' in entry]
    found = _parse("\n\n".join(entries)) if entries else ()
    return [entry.string for entry in found if entry.id == message and isinstance(entry.string, str)]


@cache
def _entries(code: str) -> list[str]:
    return _text(code).split("\n\n")


def _text(code: str) -> str:
    return (FOLDER / f"{code}.po").read_text(encoding="utf-8")


def _parse(text: str) -> "Catalog":
    from babel.messages.pofile import read_po

    return read_po(io.StringIO(text))
