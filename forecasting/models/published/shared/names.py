"""The names of predictors that a table of coefficients shows."""

from typing import Self

from forecasting.i18n import tr


class PredictorName(str):
    """A key that is the same in every language, and keeps its parts so that it can be translated.

    >>> PredictorName("Lag {number}", number=7)
    'Lag 7'
    """

    message: str  # marked with `tr_later`
    values: dict[str, object]

    def __new__(cls, message: str, **values: object) -> Self:
        name = super().__new__(cls, message.format(**values) if values else message)
        name.message, name.values = message, values
        return name


class HolidayName(PredictorName):
    """The one kind of predictor that some rows may lack, because the holiday does not fall among them."""


def spell(name: str) -> str:
    """In the user's language. A plain name is marked with `tr_later`; a plain value is the user's own."""
    if not isinstance(name, PredictorName):
        return tr(name)
    parts = {
        key: spell(part) if isinstance(part, PredictorName) else part for key, part in name.values.items()
    }
    return tr(name.message, **parts)


def product(first: str, second: str) -> PredictorName:
    first, second = (
        name if isinstance(name, PredictorName) else PredictorName(name) for name in (first, second)
    )
    return PredictorName("{first} x {second}", first=first, second=second)
