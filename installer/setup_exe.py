"""Wrap a Windows build of dist/Shelfcast in an installer. Works alone, and on Linux too."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from forecasting import __version__
from installer import FOLDER, ICON, ROOT, WINDOWED
from installer.wording import language_strings

_MOST_INSTALLED_MB, _MOST_INSTALLER_MB = 260, 100


def find_makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")  # NSIS does not add itself to PATH
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    return found or sys.exit("NSIS 3 is needed to make the installer. Try: winget install NSIS.NSIS")


def folder_bytes(folder: Path) -> int:
    return sum(path.lstat().st_size for path in folder.rglob("*") if path.is_file())


def make_installer(makensis: str) -> None:
    if not (FOLDER / f"{WINDOWED}.exe").exists():
        sys.exit(f"{FOLDER} is not a Windows build.")
    installed = folder_bytes(FOLDER)
    _check_size(FOLDER, installed, _MOST_INSTALLED_MB)
    out = FOLDER.with_name(f"Shelfcast-{__version__}-Setup.exe")
    languages = ROOT / "build" / "languages.nsh"
    languages.parent.mkdir(exist_ok=True)
    languages.write_text(language_strings(), encoding="utf-8-sig")
    values = {
        "VERSION": __version__,
        "FOLDER": FOLDER,
        "ICON": ICON,
        "OUT": out,
        "KILOBYTES": installed // 1024,
        "LANGUAGES": languages,
    }
    defines = [f"-D{name}={value}" for name, value in values.items()]
    if subprocess.call([makensis, "-V2", "-WX", *defines, ROOT / "installer" / "shelfcast.nsi"]):
        sys.exit("NSIS failed.")
    _check_size(out, out.stat().st_size, _MOST_INSTALLER_MB)
    print(f"{out}: {out.stat().st_size / 1e6:.0f} MB, and {installed / 1e6:.0f} MB once installed")


def _check_size(path: Path, size: int, most_megabytes: int) -> None:
    if size > most_megabytes * 1e6:
        sys.exit(f"{path} takes {size / 1e6:.0f} MB, and the limit is {most_megabytes} MB.")


if __name__ == "__main__":
    make_installer(find_makensis())
