import pytest
from PySide6.QtCore import QLocale

from gui.launch import prepare_application
from tests.gui.exports import small_shop
from tests.gui.manager import Manager


@pytest.fixture(autouse=True)
def british(qapp):
    before = QLocale()
    QLocale.setDefault(QLocale("en_GB"))
    yield
    QLocale.setDefault(before)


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
