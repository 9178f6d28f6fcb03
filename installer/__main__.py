"""Build the program folder and try it. On Windows, then make the installer."""

import subprocess
import sys

from installer import FOLDER, ROOT
from installer.setup_exe import find_makensis, folder_bytes, make_installer
from installer.smoke import try_folder


def main() -> None:
    makensis = find_makensis() if sys.platform == "win32" else None  # better missed now than after the build
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", "build.spec"]
    print("Building. This takes a few minutes.", flush=True)
    if subprocess.call(command, cwd=ROOT):
        sys.exit("PyInstaller failed.")
    print(f"{FOLDER}: {folder_bytes(FOLDER) / 1e6:.0f} MB", flush=True)
    try_folder(FOLDER)
    if makensis:
        make_installer(makensis)


if __name__ == "__main__":
    main()
