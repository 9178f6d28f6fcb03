"""Writing a file whole or not at all, with a plain message when the disk refuses."""

import errno
import os
import secrets
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from forecasting.errors import InputError
from forecasting.i18n import tr

_WINDOWS_SHARING_ERRORS = (32, 33)
_PAUSES_SECONDS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


class FileInUse(InputError):
    """Another program has the file open. `suggestion` is a free name beside it."""

    def __init__(self, path: Path) -> None:
        self.suggestion = free_name(path)
        super().__init__(
            path.name,
            tr("It is open in another program, such as Excel."),
            tr('Close it there and try again, or save as "{name}".', name=self.suggestion.name),
        )


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Gives an empty temporary file to fill, which takes the place of `path` if the block ends well."""
    path = Path(path)
    try:
        _check_replaceable(path)
        if path.exists() and not path.is_file():  # a device or a pipe can only be written to
            yield path
            return
        target = Path(os.path.realpath(path))
        with temporary_beside(target) as temporary:
            yield temporary
            with temporary.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                with suppress(OSError):  # some memory sticks keep no permissions
                    temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            replace_patiently(temporary, target)
    except OSError as error:
        raise explain_write_error(path, error) from error


@contextmanager
def temporary_beside(path: Path) -> Iterator[Path]:
    """An empty file in the same folder and with the same suffix, removed afterwards if it is still there."""
    temporary = path.with_name(f"~{secrets.token_hex(4)}.tmp{path.suffix}")
    temporary.touch(exist_ok=False)
    try:
        yield temporary
    finally:
        with suppress(OSError):
            temporary.unlink()


def replace_patiently(source: Path, target: Path) -> None:
    """Antivirus and sync programs hold a new file for a moment, during which Windows refuses to rename it."""
    for pause in _PAUSES_SECONDS:
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    source.replace(target)


def provide_streams() -> None:
    """A program with no console has no output streams, and writing to them must do no harm."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115


def free_name(path: Path) -> Path:
    """The first of "name (2).ext", "name (3).ext" and so on that is not taken."""
    names = (path.with_stem(f"{path.stem} ({number})") for number in count(2))
    return next(name for name in names if not name.exists())


def explain_write_error(path: Path, error: OSError) -> InputError:
    name = path.name
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return InputError(name, tr("The disk is full."), tr("Free some space, or choose another disk."))
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return InputError(
            name,
            tr('The folder "{folder}" does not exist.', folder=path.parent),
            tr("Choose another folder."),
        )
    if getattr(error, "winerror", None) in _WINDOWS_SHARING_ERRORS or _is_held(path, error):
        return FileInUse(path)
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return InputError(
            name, tr('The folder "{folder}" is read-only.', folder=path.parent), tr("Choose another folder.")
        )
    return InputError(
        name,
        tr("It cannot be saved ({reason}).", reason=error.strerror),
        tr("Choose another name or folder."),
    )


def _is_held(path: Path, error: OSError) -> bool:
    """Windows says only "access denied" when a rename lands on an open file."""
    return isinstance(error, PermissionError) and error.filename2 is not None and path.exists()


def _check_replaceable(path: Path) -> None:
    """A rename would go through a read-only mark on Linux and macOS, so that is checked first."""
    if path.is_dir():
        raise InputError(path.name or str(path), tr("It is a folder."), tr("Give the name of a file."))
    if path.exists() and not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        raise InputError(path.name, tr("It is marked as read-only."), tr("Save under another name."))
