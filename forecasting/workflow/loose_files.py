"""Finding the files that the user gave, and saying what became of them."""

from collections.abc import Iterable
from pathlib import Path

from forecasting.errors import InputError
from forecasting.tills import Reading

_SUFFIXES = {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".htm", ".html"}


def files_in(paths: Iterable[Path]) -> list[Path]:
    """The paths, with each folder replaced by its spreadsheets and text files, in order of name."""
    files = []
    for path in paths:
        inside = _exports_in(path) if path.is_dir() else [path]
        if not inside:
            raise InputError(path.name, "The folder holds no Excel or CSV files.", "Choose another folder.")
        files += inside
    return files


def remarks_on(reading: Reading) -> list[str]:
    """What was left out of a file, and anything else that the importer noticed."""
    left_out = (
        f"Left out {each.rows:,} row{'s' * (each.rows != 1)}: {each.reason}" for each in reading.left_out
    )
    return [f"{reading.file_name}: {remark}" for remark in (*left_out, *reading.notes)]


def _exports_in(folder: Path) -> list[Path]:
    # Office keeps a lock file named "~$..." beside each open workbook.
    visible = (file for file in folder.iterdir() if file.is_file() and not file.name.startswith((".", "~")))
    return sorted(file for file in visible if file.suffix.lower() in _SUFFIXES)
