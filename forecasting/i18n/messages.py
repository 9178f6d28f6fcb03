"""Messages in the user's language, through gettext.

A message is a whole sentence or label, written as a literal, with its values named in braces. It is never
spliced from fragments, because other languages order and inflect them differently.
"""

from datetime import date
from numbers import Real

from forecasting.i18n import catalogues, formats
from forecasting.i18n.languages import language


def tr(message: str, /, **values: object) -> str:
    """Values that are numbers or dates are written as the language writes them.

    >>> tr("{file} has {rows} rows to {day}.", file="week.csv", rows=1200, day=date(2025, 1, 14))
    'week.csv has 1,200 rows to 14 Jan 2025.'
    """
    return _filled(catalogues.load(language()).gettext(message), values)


def tr_count(one: str, many: str, count: float, /, **values: object) -> str:
    """The form that suits `count`, which the message can show as {count}.

    >>> [tr_count("{count} pack", "{count} packs", count) for count in (1, 1.5, 1200)]
    ['1 pack', '1.5 packs', '1,200 packs']
    """
    whole = int(count) if count == int(count) else 2  # gettext has forms for whole numbers only
    return _filled(catalogues.load(language()).ngettext(one, many, whole), {"count": count, **values})


def tr_in(context: str, message: str, /, **values: object) -> str:
    """For a short label with two meanings, such as "Order" the verb and "Order" the quantity."""
    return _filled(catalogues.load(language()).pgettext(context, message), values)


def tr_later(message: str, /) -> str:
    """Marks a constant for the catalogue. It stays English until it is passed to `tr`, where it is shown."""
    return message


def translations_of(message: str) -> set[str]:
    """In English and every other language, to know our own headings in a file that comes back."""
    return {message, *(text for code in catalogues.codes() for text in catalogues.look_up(code, message))}


def _filled(text: str, values: dict[str, object]) -> str:
    if not values:
        return text
    shown = {name: _shown(value) for name, value in values.items()}
    for name, value in shown.items():
        if value.endswith("."):  # as short months do in many languages; it ends the sentence too
            text = text.replace(f"{{{name}}}.", f"{{{name}}}")
    return text.format(**shown)


def _shown(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return formats.plain_date(value)
    return formats.number(float(value)) if isinstance(value, Real) else str(value)
