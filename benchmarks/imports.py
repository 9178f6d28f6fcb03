"""Check the importer against files whose right totals are known: real exports, then made-up ones.

    python benchmarks/imports.py [TILLS] [--command 'shelfcast read']

The made-up files are in tests/tills/made_up. TILLS is a folder with real exports in `files/` and their
totals in `expected.tsv`; without it, only the made-up files are checked.

`COMMAND FILE [--period FROM..TO]` must print the CSV of `read`. The total of the column for the file's
kind must lie in [low, high] (the range allows for fees and open-price lines), and the first and last
`date`, the number of items and the largest figure must match where they are given. Price lists and
deliveries must give neither sales nor stock.
Where `may_ask` has options, the command may first exit with 2; it then gets them.
Refuse: exit code 2 and a message without a traceback.
"""

import argparse
import io
import shlex
import subprocess
from pathlib import Path

import pandas as pd

MADE_UP = Path(__file__).resolve().parents[1] / "tests" / "tills" / "made_up"
COLUMNS = {"sales": "units", "stock": "stock", "costs": "cost", "delivery": "delivered"}


def expected(path: Path) -> list[dict[str, str]]:
    return pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False, quoting=3).to_dict("records")


def fault(command: str, path: Path, want: dict[str, str]) -> str | None:
    words = [*shlex.split(command), str(path), *(["--period", want["period"]] if want.get("period") else [])]
    done = subprocess.run(words, capture_output=True, encoding="utf-8")
    if done.returncode == 2 and want.get("may_ask"):
        done = subprocess.run(words + shlex.split(want["may_ask"]), capture_output=True, encoding="utf-8")
    if want["kind"] == "refuse":
        clear = done.returncode == 2 and done.stderr.strip() and "Traceback" not in done.stderr
        return None if clear else f"expected a clear refusal, got exit code {done.returncode}"
    if done.returncode:
        return f"exit code {done.returncode}: {done.stderr.strip()[-150:]!r}"
    rows = pd.read_csv(io.StringIO(done.stdout), dtype={"date": str, "sku": str})
    if want["kind"] in ("costs", "delivery") and rows[["units", "stock"]].notna().any(axis=None):
        return "read as the shop's own sales or stock"
    figures = rows.get(COLUMNS[want["kind"]], pd.Series(dtype=float))
    total = figures.clip(lower=0).sum() if want["kind"] == "stock" else figures.sum()
    if not float(want["low"]) - 0.01 <= total <= float(want["high"]) + 0.01:
        return f"total {total:g}, expected {want['low']}..{want['high']}"
    for edge, found in (("first", rows.date.dropna().min()), ("last", rows.date.dropna().max())):
        if want.get(edge) and found != want[edge]:
            return f"{edge} date {found}, expected {want[edge]}"
    if want.get("items") and rows.sku.nunique() != int(want["items"]):
        return f"{rows.sku.nunique()} items, expected {want['items']}"
    if want.get("largest") and figures.max() != float(want["largest"]):
        return f"largest figure {figures.max():g}, expected {want['largest']}"
    if "name" in rows and rows.name.astype(str).str.contains("[\u00c0-\u00ff]{4}|\ufffd{2}").any():
        return "garbled item names"
    return None


def check(command: str, folder: Path, wanted: list[dict[str, str]]) -> bool:
    faults = [(want["file"], fault(command, folder / want["file"], want)) for want in wanted]
    for name, problem in faults:
        print(f"{'FAIL' if problem else 'ok  '} {name} {problem or ''}")
    right = sum(problem is None for _, problem in faults)
    print(f"{right} of {len(faults)} read correctly")
    return right == len(faults)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tills", type=Path, nargs="?", metavar="TILLS")
    parser.add_argument("--command", default="shelfcast read")
    options = parser.parse_args()
    folders = [(options.tills / "files", options.tills)] if options.tills else []
    passed = [
        check(options.command, files, expected(totals / "expected.tsv"))
        for files, totals in (*folders, (MADE_UP, MADE_UP))
    ]
    raise SystemExit(not all(passed))
