"""Which language is being written, and so which locale its numbers and dates follow."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from babel import Locale, localedata

from forecasting.i18n import catalogues

ENGLISH = "en"
_ENGLISH_LOCALE = "en_GB"  # days before months, as in most countries

_program_language, _territory = ENGLISH, ""
_page_language: ContextVar[str | None] = ContextVar("page_language", default=None)


def languages() -> dict[str, str]:
    """Code -> the language's own name for itself."""
    names = {code: Locale.parse(code).get_display_name() or code for code in (ENGLISH, *catalogues.codes())}
    return {code: name[0].upper() + name[1:] for code, name in names.items()}


def language() -> str:
    return _page_language.get() or _program_language


def set_language(code: str, territory: str = "") -> None:
    """The territory, such as MX, picks among a language's ways of writing numbers and dates."""
    global _program_language, _territory
    _program_language, _territory = code, territory


@contextmanager
def in_language(code: str) -> Iterator[None]:
    """For one page, such as a supplier's order. Other threads are not affected."""
    token = _page_language.set(code)
    try:
        yield
    finally:
        _page_language.reset(token)


def locale_name() -> str:
    """
    >>> with in_language("de"):
    ...     locale_name()
    'de'
    """
    return _locale_name(language(), _territory)


@cache
def _locale_name(code: str, territory: str) -> str:
    names = (f"{code}_{territory}", _ENGLISH_LOCALE if code == ENGLISH else code)
    return next(filter(localedata.exists, names), _ENGLISH_LOCALE)
