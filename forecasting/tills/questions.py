"""What the importer asks when a file can be read in more than one way."""

from dataclasses import dataclass
from typing import Any

from forecasting.errors import InputError


@dataclass(frozen=True)
class Choice:
    value: Any  # for `ReadOptions.answer`
    label: str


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
            ways = " or ".join(f"{self._option(choice.value)} ({choice.label})" for choice in self.choices)
            ways += ", or --period FROM..TO" if self.setting == "span" else ""
        elif self.setting == "period":
            ways = "--period FROM..TO, such as --period 2025-03-03..2025-03-09"
        elif self.setting == "encoding":
            ways = "--encoding NAME, such as --encoding cp1250"
        else:
            ways = '--column "Header=role", such as --column "Pieces=units"'
        return f"{self} Use {ways}."

    def _option(self, value: Any) -> str:
        if self.setting == "columns":
            return " ".join(f'--column "{header}={role}"' for header, role in value.items())
        return f"--{self.setting.replace('_', '-')} " + (f'"{value}"' if self.setting == "sheet" else value)
