"""Try a built folder as a shop would: in another place, with no Python on the path.

python -m installer.smoke [FOLDER]
"""

import csv
import io
import os
import shutil
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path
from random import Random

from forecasting import __version__
from forecasting.evaluation import STUDIES
from forecasting.i18n import languages
from forecasting.models import MODELS
from installer import CONSOLE, FOLDER, WINDOWED

_ITEMS = ("Хлеб белый", "Молоко", "Кефир", "Масло", "Сыр", "Яйца", "Сметана", "Творог", "Чай", "Сахар")
_DAYS = 210
_MOST_SECONDS = 900
# All else is withheld, above all PATH and anything of Python's or Qt's.
_PASSED_ON = ("SYSTEMROOT", "WINDIR", "TEMP", "TMP", "USERPROFILE", "HOME", "DISPLAY", "XAUTHORITY")


class Trial:
    """A copy of the program, a data folder and a made-up till export, all in `place`."""

    def __init__(self, folder: Path, place: Path) -> None:
        self._place = place
        self._programs = Path(shutil.copytree(folder, place / "program", symlinks=True))
        self._environment = {name: os.environ[name] for name in _PASSED_ON if name in os.environ} | {
            "PATH": str(place / "nothing"),
            "LANG": "C.UTF-8",
            "SHELFCAST_HOME": str(place / "data"),
            "SHELFCAST_SMOKE_TEST": str(place / "window"),
        }
        self._sales = "продажи.csv"
        self._units = _write_sales(place / self._sales)

    def version(self) -> None:
        _expect(__version__ in self._run(CONSOLE, "--version"), "It is another version.")

    def shop_file_and_workbook(self) -> None:
        self._run(CONSOLE, "import", self._sales, "--shop", "café.shelfcast")
        self._run(CONSOLE, "export", "--shop", "café.shelfcast", "--out", "sales.xlsx")
        units = sum(float(row["units"]) for row in self._table("read", "sales.xlsx"))
        _expect(units == self._units, f"{self._units} units went in, and {units} came out.")

    def order(self, model: str) -> None:
        lines = self._table("order", self._sales, "--model", model, "--country", "FR")
        ordered = {line["sku"] for line in lines if float(line["order"]) > 0}
        _expect(ordered == set(_ITEMS), f"{model} ordered only {sorted(ordered)}.")

    def language(self, code: str) -> None:
        reason = self._table("order", self._sales, "--model", "wma", "--language", code)[0]["reason"]
        _expect("Expect" not in reason, f"In {code}, it says: {reason}")

    def study(self, study: str) -> None:
        _expect(self._run(CONSOLE, "compare", self._sales, "--study", study).strip(), "It printed nothing.")

    def window(self) -> None:
        self._run(WINDOWED, "--demo")
        for name in ("orders.png", "orders.pdf", "orders.xlsx"):
            _expect((self._place / "window" / name).exists(), f"The window saved no {name}.")

    def _table(self, *arguments: str) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self._run(CONSOLE, *arguments))))

    def _run(self, program: str, *arguments: str) -> str:
        result = subprocess.run(
            [self._programs / program, *arguments],
            cwd=self._place,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            capture_output=program == CONSOLE,  # under Wine, the desktop would hold the window's pipes open
            encoding="utf-8",
            errors="replace",
            timeout=_MOST_SECONDS,
        )
        logs = [self._place / "data" / "errors.log", self._place / "window" / "error.txt"]
        errors = [path.read_text(encoding="utf-8") for path in logs if path.exists()]
        trouble = "\n".join([f"{program} exited with {result.returncode}.", result.stderr or "", *errors])
        _expect(result.returncode == 0 and not errors, trouble)
        print(f"ok: {program} {' '.join(arguments)}".encode("ascii", "replace").decode(), flush=True)
        return result.stdout or ""


def try_folder(folder: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="Магазин café ", ignore_cleanup_errors=True) as place:
        trial = Trial(folder, Path(place))
        trial.version()
        trial.shop_file_and_workbook()
        for model in MODELS:
            trial.order(model)
        for study in STUDIES:
            trial.study(study)
        trial.language(max(languages()))
        trial.window()


def _write_sales(path: Path) -> int:
    """Busy weekends and a week on offer now and then, in an old Windows encoding. Gives the units sold."""
    random, rows, total = Random(0), ["date;sku;units;price"], 0
    for day in (date(2025, 1, 6) + timedelta(days) for days in range(_DAYS)):
        for number, item in enumerate(_ITEMS):
            on_offer = (day.isocalendar().week + number) % 9 == 0
            usual = (4 + number) * (1.5 if day.weekday() > 4 else 1) * (2 if on_offer else 1)
            units = round(usual * random.uniform(0.5, 1.5))
            rows.append(f"{day};{item};{units};{(50 + 10 * number) * (0.7 if on_offer else 1):.0f}")
            total += units
    path.write_text("\n".join(rows), encoding="cp1251")
    return total


def _expect(holds: object, trouble: str) -> None:
    if not holds:
        sys.exit(f"The packaged program failed its trial. {trouble}")


if __name__ == "__main__":
    try_folder(Path(sys.argv[1]) if sys.argv[1:] else FOLDER)
