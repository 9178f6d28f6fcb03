"""What the importer asks when a file can be read in more than one way."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_count
from forecasting.i18n.formats import either

_EXAMPLES = {
    "period": ("--period FROM..TO", "--period 2025-03-03..2025-03-09"),
    "supplier": ("--supplier NAME", '--supplier "Hill Dairy"'),
    "encoding": ("--encoding NAME", "--encoding cp1250"),
    "columns": ('--column "Header=role"', '--column "Pieces=units"'),
}


@dataclass(frozen=True)
class Choice:
    value: Any  # for `ReadOptions.answer`
    label: str
    outcome: str = ""  # the totals that would follow


class Question(InputError):
    """A real ambiguity. `options.answer(question.setting, choice.value)` settles it.

    A question about the period has no choices: its answer is a pair of dates. One about the columns
    may have none either: the user then picks the roles in the preview.
    """

    def __init__(
        self, file: str, cause: str, remedy: str, setting: str, choices: tuple[Choice, ...] = ()
    ) -> None:
        super().__init__(file, cause, remedy)
        self.setting, self.choices = setting, choices

    def for_command_line(self) -> str:
        """The message, with the option that settles it."""
        if self.choices:
            ways = [
                f"{self._option(choice.value)} ({'. '.join(filter(None, (choice.label, choice.outcome)))})"
                for choice in self.choices
            ]
            ways += ["--period FROM..TO"] if self.setting == "span" else []
            return f"{self} " + tr("Use {options}.", options=either(ways))
        option, example = _EXAMPLES.get(self.setting, _EXAMPLES["columns"])
        return f"{self} " + tr("Use {option}, such as {example}.", option=option, example=example)

    def _option(self, value: Any) -> str:
        if self.setting == "columns":
            return " ".join(f'--column "{header}={role}"' for header, role in value.items())
        return f"--{self.setting.replace('_', '-')} " + (
            f'"{value}"' if self.setting in ("sheet", "store", "supplier") else value
        )


def some_of(names: Sequence[str], most: int) -> str:
    shown = ", ".join(names[:most])
    if len(names) <= most:
        return shown
    return tr_count("{names} and {count} more", "{names} and {count} more", len(names) - most, names=shown)
