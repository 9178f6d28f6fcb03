"""From a file to its sheets of cells. The content decides how it is read, never the extension."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path

from forecasting.i18n import tr, tr_later
from forecasting.progress import Progress
from forecasting.tills.formats import encoding, markup, workbooks
from forecasting.tills.formats.cells import FileSheet, unusable
from forecasting.tills.formats.delimited import Delimited
from forecasting.tills.formats.old_excel import read_xls
from forecasting.tills.limits import LARGEST_FILE

_OLD_EXCEL = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08")
_NOT_TABLES = {
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*", b"RIFF"): tr_later(
        "It is a picture, not a table."
    ),
    (b"%PDF",): tr_later("It is a PDF document, not a table."),
    (b"{\\rtf",): tr_later("It is a text document, not a table."),
    (b"Rar!", b"7z\xbc\xaf", b"\xfd7zXZ"): tr_later(
        "It is an archive that must be unpacked first, not a table."
    ),
    (b"SQLite format",): tr_later("It is a database, not a table."),
    (b"MOXCEL",): tr_later("It is in 1С's own format (mxl), not a table."),
    (b'{"', b"[{", b"{\n", b"[\n", b"{\r\n", b"[\r\n"): tr_later("It is JSON data, not a table."),
}


def open_sheets(path: Path, chosen_encoding: str | None, progress: Progress) -> list[FileSheet]:
    data = _unpacked(_load(path))
    if data.startswith(b"PK\x03\x04"):
        return workbooks.read_zipped(data, _archive(data), progress)
    if data.startswith(_OLD_EXCEL):
        return read_xls(data, chosen_encoding)
    for starts, cause in _NOT_TABLES.items():
        if data.startswith(starts):
            raise unusable(tr(cause), tr("Export the report from the till as CSV or Excel."))
    data = markup.out_of_web_archive(data)
    data = encoding.to_utf8(data, chosen_encoding or markup.declared_encoding(data))
    if not data or data.isspace():
        raise unusable(tr("The file is empty."))
    return markup.read_markup(data, progress) if markup.is_markup(data) else [Delimited(data)]


def _load(path: Path) -> bytes:
    if path.is_dir():
        raise unusable(tr("It is a folder."), tr("Choose the files inside it."))
    try:
        _check_size(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read() if path.is_file() else file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise unusable(tr("There is no such file."), tr("Check its name and folder.")) from None
    except OSError as error:
        cause = tr("It cannot be opened ({reason}).", reason=error.strerror)
        raise unusable(cause, tr("Close it in any other program, or copy it to another folder.")) from error
    _check_size(len(data))
    return data


def _check_size(size: int) -> None:
    if size > LARGEST_FILE:
        cause = tr(
            "It holds more than {size} MB of data, which is the most that can be read.",
            size=LARGEST_FILE >> 20,
        )
        raise unusable(cause, tr("Export shorter periods, and import them together."))


def _archive(data: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise workbooks.damaged() from error
    _check_size(sum(member.file_size for member in archive.infolist()))
    return archive


def _unpacked(data: bytes) -> bytes:
    """The one file inside a zip or gzip archive; any other data as it is."""
    try:
        if data.startswith(b"\x1f\x8b"):
            with gzip.open(io.BytesIO(data)) as file:
                _check_size(file.seek(LARGEST_FILE + 1))  # seeking unpacks without keeping anything
            return gzip.decompress(data)
        if not data.startswith(b"PK\x03\x04"):
            return data
        archive = _archive(data)
        names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
        if any(name.lower().startswith(("xl/", "xl\\", "content.xml")) for name in names):
            return data
        if len(names) == 1:
            return archive.read(names[0])
    except (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        raise unusable(
            tr("The archive is damaged or locked."), tr("Download it again, or unpack it.")
        ) from error
    raise unusable(
        tr("It is a document or an archive of several files, not a spreadsheet."),
        tr("Unpack it and choose the files inside, or export the report as CSV or Excel."),
    )
