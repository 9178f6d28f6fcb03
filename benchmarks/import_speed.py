"""Time and peak memory of `shelfcast import`, from a made-up till export to the shop file.

    python benchmarks/import_speed.py [--lines 1000000] [--rows 100000] [--limits]

On Linux, peak memory is measured, and each import is capped at 2 GB of address space.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from pathlib import Path

MAIN = Path(__file__).resolve().parents[1] / "main.py"
ITEMS, DAYS = 3000, 365
LARGEST_SHOPS = ((50_000, 320), (8_000, 2_000))  # items and days, at forecasting/tills/limits.py
PAST_THE_LIMITS = (  # items, stores and days
    ("CSV of 1,000 stores", 10, 1_000, 3),
    ("CSV of 1,000 items in each of 100 stores", 1_000, 100, 3),
    ("CSV of 40,000 items over 1,000 days", 40_000, 1, 1_000),
)
MEMORY_CAP = 2 * 2**30


def write_receipt_lines(path: Path, count: int) -> None:
    """A year of a supermarket's receipts, in the layout of Square's item detail."""
    import numpy as np
    import pandas as pd

    random = np.random.default_rng(0)
    item = pd.Series((ITEMS * random.random(count) ** 2).astype(int))
    receipt = np.sort(random.integers(0, count // 3, count))
    moment = pd.Timestamp("2024-01-01") + pd.to_timedelta(receipt * (DAYS * 86_400 // (count // 3)), unit="s")
    units = random.integers(1, 4, count)
    money = pd.Series(units * (0.49 + item % 200 / 10)).map("${:.2f}".format)
    lines = {
        "Date": moment.normalize() if path.suffix == ".xlsx" else moment.strftime("%Y-%m-%d"),
        "Time": moment.strftime("%H:%M:%S"),
        "Category": "Aisle " + (item % 40).astype(str),
        "Item": "Made-up product "
        + item.astype(str)
        + np.where(random.random(count) < 0.01, " (Voided)", ""),
        "Qty": units,
        "Price Point Name": "Regular",
        "SKU": item.astype(str).str.zfill(6),
        "Gross Sales": money,
        "Discounts": "$0.00",
        "Net Sales": money,
        "Transaction ID": pd.Series(receipt).map("T{:024x}".format),
        "Event Type": "Payment",
        "Location": "High Street",
    }
    table = pd.DataFrame(lines)
    table.to_excel(path, index=False) if path.suffix == ".xlsx" else table.to_csv(path, index=False)


def write_oversized_workbook(path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:  # noqa: SIM117
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(600):
                sheet.write(b" " * 2**20)


def write_stray_cell(path: Path) -> None:
    import openpyxl

    book = openpyxl.Workbook()
    book.worksheets[0].append(["sku", "stock"])
    book.worksheets[0]["AU1048576"] = "x"
    book.save(path)


def write_daily_sales(path: Path, items: int, days: int) -> None:
    """Each item sells on about one day in five, and on the first and the last."""
    import numpy as np
    import pandas as pd

    sold = np.random.default_rng(0).random((days, items)) < 0.2
    sold[[0, -1]] = True
    day, item = np.nonzero(sold)
    dates = pd.date_range(end="2025-06-01", periods=days).strftime("%Y-%m-%d")
    lines = {"date": dates[day], "sku": item, "units": 1 + (day + item) % 3, "price": 1 + item % 9}
    pd.DataFrame(lines).to_csv(path, index=False)


def measure_limits(folder: Path, writer: ProcessPoolExecutor) -> None:
    """Files past each limit, which must be refused; then orders for the largest shops within them."""
    writer.submit(write_stray_cell, folder / "stray.xlsx").result()
    measure("xlsx with a stray cell at AU1048576", folder / "stray.xlsx")
    (folder / "wide.csv").write_text(
        "sku," + ",".join(f"Day {n}" for n in range(16_000)) + "\nA" + ",1" * 16_000
    )
    measure("CSV of 16,000 columns", folder / "wide.csv")
    writer.submit(write_daily_sales, folder / "many.csv", 200_000, 3).result()
    measure("CSV of 200,000 items", folder / "many.csv")
    for label, items, stores, days in PAST_THE_LIMITS:
        lines = (f"2025-06-01,S{store},A{item},1\n" for store in range(stores) for item in range(items))
        start = date(2025, 6, 1) - timedelta(days)
        early = (f"{start + timedelta(day)},S0,A0,1\n" for day in range(days))
        (folder / "past.csv").write_text("date,store,sku,units\n" + "".join(early) + "".join(lines))
        measure(label, folder / "past.csv")
    for items, days in LARGEST_SHOPS:
        path = folder / f"{items}.csv"
        writer.submit(write_daily_sales, path, items, days).result()
        measure(f"Import of {items:,} items over {days:,} days", path)
        measure("  and their order", path, "order")


def measure(label: str, path: Path, action: str = "import") -> None:
    files = [str(path)] if action == "import" else []
    command = [sys.executable, str(MAIN), action, *files, "--shop", f"{path}.shelfcast"]
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    if sys.platform == "linux":
        import resource

        if action == "import":
            resource.prlimit(process.pid, resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
        _, status, usage = os.wait4(process.pid, 0)
        code = os.waitstatus_to_exitcode(status)
        more = f", {usage.ru_utime + usage.ru_stime:.1f} s of CPU, {usage.ru_maxrss / 1024:.0f} MB"
    else:
        code, more = process.wait(), ""
    size, seconds = path.stat().st_size / 2**20, time.perf_counter() - started
    more += "" if Path(f"{path}.shelfcast").exists() else ", nothing stored"
    print(f"{label} ({size:.0f} MB): exit code {code}, {seconds:.1f} s{more}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--lines", type=int, default=1_000_000, help="receipt lines in the CSV")
    parser.add_argument("--rows", type=int, default=100_000, help="rows in the workbook")
    parser.add_argument("--limits", action="store_true", help="measure at and past the limits instead")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        csv, xlsx, oversized = (Path(name, file) for file in ("lines.csv", "lines.xlsx", "oversized.xlsx"))
        # In another process, because a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as writer:
            if options.limits:
                measure_limits(Path(name), writer)
                return
            writer.submit(write_receipt_lines, csv, options.lines).result()
            writer.submit(write_receipt_lines, xlsx, options.rows).result()
        write_oversized_workbook(oversized)
        measure(f"CSV of {options.lines:,} receipt lines", csv)
        measure(f"xlsx of {options.rows:,} rows", xlsx)
        measure("xlsx that unpacks to 600 MB", oversized)


if __name__ == "__main__":
    main()
