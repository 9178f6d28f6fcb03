"""Set Shelfcast up in .venv beside this file, then open it, or test, check or package it.

python start.py [ARGUMENTS]   open the window, or pass the arguments to `shelfcast`
python start.py test [...]    run the tests
python start.py lint          run ruff, mypy and import-linter
python start.py package       build dist/Shelfcast and try it; on Windows, make the installer too
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
ON_ALL_CORES = ("--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile")
LINTERS = (("ruff", "check", "."), ("ruff", "format", "--check", "."), ("mypy",), ("lint-imports",))


def set_up(extra: str = "") -> None:
    """Install the pinned packages, with an extra of pyproject.toml, unless that has been done."""
    sources = (ROOT / name for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(b"".join([bytes(ROOT), *(path.read_bytes() for path in sources)])).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'app'}"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up. The first time takes a few minutes.", file=sys.stderr, flush=True)
    if not any(PROGRAMS.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True)
    project = f".[{extra}]" if extra else "."
    if run("python", "-m", "pip", "install", "--quiet", "-c", "constraints.txt", "-e", project, folder=ROOT):
        sys.exit("The packages could not be installed. Check the internet connection and try again.")
    stamp.write_text(wanted)


def run(program: str, *arguments: str, folder: Path | None = None) -> int:
    return subprocess.call([str(PROGRAMS / program), *arguments], cwd=folder)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is how an older Python finds out
        sys.exit("Shelfcast needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        set_up("test")
        return run("python", "-m", "pytest", *(arguments[1:] or ON_ALL_CORES), folder=ROOT)
    if arguments == ["lint"]:
        set_up("lint")
        return max(run(*linter, folder=ROOT) for linter in LINTERS)
    if arguments == ["package"]:
        set_up("package")
        return run("python", "-m", "installer", folder=ROOT)
    set_up()
    return run("python", str(ROOT / "main.py"), *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
