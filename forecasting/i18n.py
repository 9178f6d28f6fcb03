"""Messages in the user's language, through gettext.

A message is a whole sentence or label, written as a literal, with its values named in braces. It is never
spliced from fragments, because other languages order and inflect them differently.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from forecasting import catalogues

ENGLISH = "en"

_program_language = ENGLISH
_page_language: ContextVar[str | None] = ContextVar("page_language", default=None)


def tr(message: str, /, **values: object) -> str:
    """
    >>> tr("{file} holds no sales.", file="week.csv")
    'week.csv holds no sales.'
    """
    return _filled(catalogues.load(language()).gettext(message), values)


def tr_count(one: str, many: str, count: float, /, **values: object) -> str:
    """The form that suits `count`, which the message can show as {count}.

    >>> [tr_count("{count} pack", "{count} packs", count) for count in (1, 1.5, 1200)]
    ['1 pack', '1.5 packs', '1,200 packs']
    """
    whole = int(count) if count == int(count) else 2  # gettext has forms for whole numbers only
    shown = f"{round(count, 3):,.3f}".rstrip("0").rstrip(".")
    return _filled(catalogues.load(language()).ngettext(one, many, whole), {"count": shown, **values})


def tr_in(context: str, message: str, /, **values: object) -> str:
    """For a short label with two meanings, such as "Order" the verb and "Order" the quantity."""
    return _filled(catalogues.load(language()).pgettext(context, message), values)


def tr_later(message: str, /) -> str:
    """Marks a constant for the catalogue. It stays English until it is passed to `tr`, where it is shown."""
    return message


def translations_of(message: str) -> set[str]:
    """In English and every other language, to know our own headings in a file that comes back."""
    return {message, *(text for code in catalogues.codes() for text in catalogues.look_up(code, message))}


def language() -> str:
    return _page_language.get() or _program_language


def set_language(code: str) -> None:
    global _program_language
    _program_language = code


@contextmanager
def in_language(code: str) -> Iterator[None]:
    """For one page, such as a supplier's order. Other threads are not affected."""
    token = _page_language.set(code)
    try:
        yield
    finally:
        _page_language.reset(token)


def _filled(text: str, values: dict[str, object]) -> str:
    return text.format(**values) if values else text
