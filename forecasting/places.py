"""Where the user's data lives. Asking for a place does not create it."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    """The user's own data folder, or the one that SHELFCAST_HOME names."""
    chosen = os.environ.get("SHELFCAST_HOME")
    return Path(chosen).expanduser().absolute() if chosen else user_data_path("Shelfcast", appauthor=False)


def default_shop_path() -> Path:
    return data_folder() / "shop.shelfcast"


def demo_shop_path() -> Path:
    return data_folder() / "demo" / "demo.shelfcast"


def log_path() -> Path:
    return data_folder() / "errors.log"
