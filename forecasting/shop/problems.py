"""What can be wrong with a shop file, as errors that the window can act on."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from forecasting.errors import InputError
from forecasting.i18n import tr


@dataclass(frozen=True)
class Backup:
    path: Path
    number: int  # higher is later, whatever the clock said
    made: datetime
    reason: str  # such as "after import"


class DamagedShop(InputError):
    """The file is left as it is. `backup` is the latest good one, for `restore_backup`."""

    def __init__(self, path: Path, backup: Backup | None = None) -> None:
        remedy = (
            tr(
                'Restore the backup of {when}, "{file}".',
                when=f"{backup.made:%Y-%m-%d %H:%M}",
                file=backup.path,
            )
            if backup
            else tr("There is no good backup of it: start a new shop file and import your exports again.")
        )
        super().__init__(path.name, tr("The shop file is damaged."), remedy)
        self.backup = backup


class NewerShop(InputError):
    def __init__(self, path: Path) -> None:
        cause = tr("It was saved by a newer version of Shelfcast, and has been left as it is.")
        super().__init__(path.name, cause, tr("Install the latest version to open it."))


class NotAShop(InputError):
    def __init__(self, path: Path) -> None:
        remedy = tr("Choose a shop file, or import this one if it is an export from your till.")
        super().__init__(path.name or str(path), tr("It is not a Shelfcast shop file."), remedy)


class ShopBusy(InputError):
    def __init__(self, path: Path) -> None:
        cause = tr("Another Shelfcast window or command is working on the shop file. Nothing was changed.")
        super().__init__(path.name, cause, tr("Try again in a moment."))
