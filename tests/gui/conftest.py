import os
import sys
from pathlib import Path

import matplotlib
import pytest
from PySide6.QtCore import QLocale

from gui.language import use_language
from gui.launch import prepare_application
from tests.gui.exports import small_shop
from tests.gui.manager import Manager

if sys.platform == "win32":  # where Qt's offscreen platform finds no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(matplotlib.get_data_path(), "fonts", "ttf")))


@pytest.fixture(autouse=True)
def british(qapp):
    use_language("en", QLocale("en_GB"))


@pytest.fixture(autouse=True)
def empty_clipboard(qapp):
    """The offscreen platform frees its clipboard only after Python has shut down, which would crash."""
    yield
    qapp.clipboard().clear()


@pytest.fixture(scope="session")
def dressed(qapp):
    prepare_application()


@pytest.fixture
def manager(dressed, qtbot, monkeypatch, tmp_path):
    """Has not launched the window yet."""
    manager = Manager(qtbot, monkeypatch, tmp_path)
    yield manager
    manager.close()


@pytest.fixture
def shop(tmp_path):
    return small_shop(tmp_path)


@pytest.fixture
def at_work(shop, manager):
    """A manager with the small shop open on its orders."""
    return manager.launch()
