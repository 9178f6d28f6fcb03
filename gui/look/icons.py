"""The pictures in resources/."""

from functools import cache
from pathlib import Path

from PySide6.QtGui import QIcon

import resources

RESOURCES = Path(resources.__file__).parent


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(RESOURCES / "icons" / f"{name}.svg"))


def app_icon() -> QIcon:
    return QIcon(str(RESOURCES / "shelfcast.svg"))
