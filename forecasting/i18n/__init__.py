"""Messages, numbers and dates in the user's language. `formats` has the numbers and dates."""

from forecasting.i18n.languages import ENGLISH, in_language, language, languages, locale_name, set_language
from forecasting.i18n.messages import tr, tr_count, tr_in, tr_later, translations_of

__all__ = [
    "ENGLISH",
    "in_language",
    "language",
    "languages",
    "locale_name",
    "set_language",
    "tr",
    "tr_count",
    "tr_in",
    "tr_later",
    "translations_of",
]
