import pytest

from forecasting.tills import ReadOptions, read_file
from tests.tills.files import text


@pytest.fixture
def write(tmp_path):
    def write(content, name="export.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else text(content).encode())
        return path

    return write


@pytest.fixture
def read(write):
    def read(content, name="export.csv", **options):
        return read_file(write(content, name), ReadOptions(**options))

    return read
