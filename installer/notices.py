"""The licences of everything in the program folder."""

import platform
import re
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from installer import ROOT
from installer.dependencies import runtime_distributions

_LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_TEXTS = ROOT / "installer" / "licences"
_QT = ("pyside6-essentials", "shiboken6")  # their wheels carry no licence text


def write_licences(folder: str | Path) -> None:
    # PyInstaller's bootloader is part of both programs.
    distributions = runtime_distributions() | {"pyinstaller": metadata.distribution("pyinstaller")}
    Path(folder, "THIRD-PARTY-LICENSES.txt").write_text(third_party_notices(distributions), encoding="utf-8")
    Path(folder, "LICENSE.txt").write_bytes((ROOT / "LICENSE").read_bytes())


def third_party_notices(distributions: dict[str, metadata.Distribution]) -> str:
    qt_texts = [_TEXTS / name for name in ("Qt.txt", "LGPL-3.0.txt", "GPL-3.0.txt")]
    sections = [
        _section(f"Qt, PySide6 and Shiboken6 {distributions[_QT[0]].version}", qt_texts),
        _section(f"Python {platform.python_version()}", _python_licence()),
        *(
            _section(f"{package.name} {package.version}", _licence_files(package))
            for name, package in sorted(distributions.items())
            if name not in _QT
        ),
    ]
    return "\n\n".join(["Shelfcast includes the following software, each under its own licence.", *sections])


def _section(title: str, files: list[Path]) -> str:
    if not files:
        raise SystemExit(f"No licence was found for {title}, so it cannot be shipped.")
    texts = dict.fromkeys(path.read_text(encoding="utf-8", errors="replace").strip() for path in files)
    return "\n\n".join([f"{'=' * 78}\n{title}\n{'=' * 78}", *texts])


def _licence_files(package: metadata.Distribution) -> list[Path]:
    """Its own first, then those of the code and fonts that it carries."""
    files = [
        file
        for file in package.files or []
        if _LICENCE_NAME.match(file.name) and file.suffix not in (".py", ".pyc")
    ]
    files.sort(key=lambda file: (not file.parts[0].endswith(".dist-info"), len(file.parts)))
    return [Path(file.locate()) for file in files]


def _python_licence() -> list[Path]:
    folders = (sys.base_prefix, sysconfig.get_path("stdlib"))  # Windows, then Linux
    return [path for folder in folders if (path := Path(folder) / "LICENSE.txt").exists()]
