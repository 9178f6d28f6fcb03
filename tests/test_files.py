import errno
import os
import tempfile
from pathlib import Path

import pytest

from forecasting.errors import InputError
from forecasting.files import FileInUse, atomic_write
from tests.shop.permissions import read_only


@pytest.fixture
def sheet(tmp_path):
    path = tmp_path / "Заказ é #1.xlsx"
    path.write_text("old")
    return path


def save(path):
    with atomic_write(path) as temporary:
        temporary.write_text("new")


def test_the_file_changes_only_when_the_writing_is_done(sheet):
    with atomic_write(sheet) as temporary:
        temporary.write_text("new")
        assert (temporary.suffix, sheet.read_text()) == (".xlsx", "old")
    assert sheet.read_text() == "new"
    assert list(sheet.parent.iterdir()) == [sheet]


@pytest.mark.parametrize(
    ("error", "raised"), [(KeyError(), KeyError), (OSError(errno.ENOSPC, ""), InputError)]
)
def test_a_failure_leaves_the_old_file_and_nothing_else(sheet, error, raised):
    with pytest.raises(raised), atomic_write(sheet) as temporary:
        temporary.write_text("ha")
        raise error
    assert sheet.read_text() == "old"
    assert list(sheet.parent.iterdir()) == [sheet]


def test_a_file_open_in_excel_gets_another_name_offered(sheet, monkeypatch):
    def refuse_as_windows_does(source, target):
        raise PermissionError(errno.EACCES, "Access is denied", str(source), None, str(target))

    monkeypatch.setattr("time.sleep", lambda seconds: None)
    if os.name != "nt":
        monkeypatch.setattr(Path, "replace", refuse_as_windows_does)
    sheet.with_name("Заказ é #1 (2).xlsx").touch()
    with sheet.open(), pytest.raises(FileInUse, match="Excel") as refusal:
        save(sheet)
    assert refusal.value.suggestion == sheet.with_name("Заказ é #1 (3).xlsx")
    assert sheet.read_text() == "old"


def test_a_file_that_antivirus_holds_for_a_moment_is_saved(sheet, monkeypatch):
    refusals, replace = [PermissionError(errno.EACCES, "Access is denied")] * 2, Path.replace

    def held_at_first(source, target):
        if refusals:
            raise refusals.pop()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held_at_first)
    save(sheet)
    assert sheet.read_text() == "new"


def test_unusable_places_are_named(sheet):
    with pytest.raises(InputError, match="does not exist"):
        save(sheet.parent / "missing" / "order.xlsx")
    with pytest.raises(InputError, match="is a folder"):
        save(sheet.parent)
    sheet.chmod(0o444)
    with pytest.raises(InputError, match="marked as read-only"):
        save(sheet)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no read-only mark for folders")
def test_a_read_only_folder_is_named():
    with (
        tempfile.TemporaryDirectory() as name,
        read_only(Path(name)),
        pytest.raises(InputError, match="read-only"),
    ):
        save(Path(name) / "order.xlsx")


@pytest.mark.skipif(os.name == "nt", reason="links need an administrator")
def test_a_link_and_the_files_permissions_are_kept(sheet):
    link = sheet.with_name("link.xlsx")
    link.symlink_to(sheet)
    sheet.chmod(0o600)
    save(link)
    assert (link.is_symlink(), sheet.read_text(), sheet.stat().st_mode & 0o777) == (True, "new", 0o600)
