"""Finding the files that the user gave, and saying what became of them."""

from collections.abc import Iterable
from pathlib import Path

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_count
from forecasting.tills import Reading

_SUFFIXES = {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".htm", ".html"}


def files_in(paths: Iterable[Path]) -> list[Path]:
    """The paths, with each folder replaced by its spreadsheets and text files, in order of name."""
    files = []
    for path in paths:
        inside = _exports_in(path) if path.is_dir() else [path]
        if not inside:
            raise InputError(
                path.name, tr("The folder holds no Excel or CSV files."), tr("Choose another folder.")
            )
        files += inside
    return files


def remarks_on(reading: Reading) -> list[str]:
    """What was left out of a file, and anything else that the importer noticed."""
    left_out = (
        tr_count(
            "Left out {count} row: {reason}", "Left out {count} rows: {reason}", each.rows, reason=each.reason
        )
        for each in reading.left_out
    )
    return [f"{reading.file_name}: {remark}" for remark in (*left_out, *reading.notes)]


def _exports_in(folder: Path) -> list[Path]:
    # Office keeps a lock file named "~$..." beside each open workbook.
    visible = (file for file in folder.iterdir() if file.is_file() and not file.name.startswith((".", "~")))
    return sorted(file for file in visible if file.suffix.lower() in _SUFFIXES)
