import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from forecasting.i18n import ENGLISH, set_language

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "quick", max_examples=30, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """Keeps every test away from the real user's shop file, settings and log."""
    folder = tmp_path / "user data"
    monkeypatch.setenv("SHELFCAST_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def english_afterwards():
    yield
    set_language(ENGLISH)


@pytest.fixture(scope="session")
def shared():
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "tills").is_dir():
        pytest.skip("../shared is absent")
    return folder
