"""A folder of exports stands for the files in it."""

from collections.abc import Iterable
from pathlib import Path

from forecasting.errors import InputError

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


def _exports_in(folder: Path) -> list[Path]:
    # Office keeps a lock file named "~$..." beside each open workbook.
    visible = (file for file in folder.iterdir() if file.is_file() and not file.name.startswith((".", "~")))
    return sorted(file for file in visible if file.suffix.lower() in _SUFFIXES)
