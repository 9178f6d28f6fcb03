"""The files in a drop. Outlook gives an attachment's name and contents, where Explorer gives a path."""

import struct
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from PySide6.QtCore import QMimeData

from forecasting.errors import InputError
from forecasting.files import atomic_write, explain_write_error
from forecasting.i18n import tr
from forecasting.places import data_folder

NAMES = 'application/x-qt-windows-mime;value="FileGroupDescriptorW"'
CONTENTS = 'application/x-qt-windows-mime;value="FileContents"'
_DESCRIPTOR = struct.Struct("<72x520s")  # Windows' FILEDESCRIPTORW, which ends with the name
_COUNT_BYTES = 4


def may_hold_files(dragged: QMimeData) -> bool:
    return dragged.hasUrls() or dragged.hasFormat(NAMES)


def files_dropped(dragged: QMimeData) -> list[Path]:
    """Attachments are saved in the data folder, until the next ones come. Raises InputError."""
    if paths := [Path(url.toLocalFile()) for url in dragged.urls() if url.isLocalFile()]:
        return paths
    attachments = _attachments(dragged)
    if not attachments or not all(content for _, content in attachments):
        raise InputError(
            "",
            tr("The program that you dragged this from did not hand over a file."),
            tr("Save the attachment on your desktop, then drop it here from there."),
        )
    return _saved(attachments)


def _attachments(dragged: QMimeData) -> list[tuple[str, bytes]]:
    listing = bytes(dragged.data(NAMES).data())
    count = min(
        int.from_bytes(listing[:_COUNT_BYTES], "little"), (len(listing) - _COUNT_BYTES) // _DESCRIPTOR.size
    )
    found = []
    for place in range(count):
        (spelt,) = _DESCRIPTOR.unpack_from(listing, _COUNT_BYTES + place * _DESCRIPTOR.size)
        name = PureWindowsPath(spelt.decode("utf-16-le", "replace").partition("\0")[0]).name
        content = dragged.data(f"{CONTENTS};index={place}" if place else CONTENTS)
        found.append((name or "attachment", bytes(content.data())))
    return found


def _saved(attachments: list[tuple[str, bytes]]) -> list[Path]:
    folder, paths = data_folder() / "attachments", []
    for old in folder.glob("*/*"):
        with suppress(OSError):
            old.unlink()
    for place, (name, content) in enumerate(attachments):
        path = folder / str(place) / name  # two may have one name, and a name may hold the file's dates
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise explain_write_error(path, error) from error
        with atomic_write(path) as temporary:
            temporary.write_bytes(content)
        paths.append(path)
    return paths
