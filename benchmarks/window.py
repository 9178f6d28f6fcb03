"""How quickly the window shows, how quickly it answers, and how long its event loop ever stalls.

    python benchmarks/speed.py --data FOLDER --stores 10 --write ten.csv
    python benchmarks/window.py ten.csv [--model wma] [--cpu]

It works in a scratch data folder. Set QT_QPA_PLATFORM=offscreen where there is no display.
An answer counts from the click or key until the table, and the chart if it changes, are painted.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from forecasting.places import default_shop_path
from forecasting.shop import Settings, Shop, add_imports, save_settings
from forecasting.tills import read_file
from gui.launch import prepare_application
from gui.pages.orders.page import OrdersPage
from gui.state import edits
from gui.tasks import TaskRunner
from gui.window import USUAL_SIZE, Window

LAUNCHES = 5
clock = time.thread_time if "--cpu" in sys.argv else time.perf_counter
FIRST_PAINT = """
import os, main, gui.window
gui.window.Window.paintEvent = lambda *arguments: os._exit(0)
main.main()
"""


def report(name: str, seconds: list[float]) -> None:
    median, worst = 1000 * statistics.median(seconds), 1000 * max(seconds)
    print(f"{name:<44} median {median:5.0f} ms   worst {worst:5.0f} ms", flush=True)


def time_launch() -> float:
    """From starting Python to the first paint."""
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_PAINT], check=True, cwd=Path(__file__).parents[1])
    return time.perf_counter() - started


def run_until(condition: Callable[[], object], meanwhile: Callable[[], object] = lambda: None) -> list[float]:
    """Runs the event loop, and gives the gaps between the beats of a 5 ms timer."""
    loop, timer, beats = QEventLoop(), QTimer(interval=5), [clock()]

    def beat() -> None:
        beats.append(clock())
        loop.quit() if condition() else meanwhile()

    timer.timeout.connect(beat)
    timer.start()
    loop.exec()
    return [later - earlier for earlier, later in pairwise(beats)]


def is_idle(window: Window) -> bool:
    return bool(window.workspace) and not any(runner.is_busy for runner in window.findChildren(TaskRunner))


def time_answer(page: OrdersPage, act: Callable[[], object]) -> float:
    started = clock()
    act()
    run_until(lambda: not page.detail.is_drawing)
    page.window().repaint()
    return clock() - started


def time_table(window: Window, page: OrdersPage) -> None:
    table, header = page.table, page.table.horizontalHeader()
    page.filter.setCurrentIndex(page.filter.findData("all"))
    page.suppliers.setCurrentRow(1)
    run_until(lambda: not page.detail.is_drawing)
    print(f"{table.source.rowCount():,} rows")

    def sort(column: int) -> None:
        where = QPoint(header.sectionViewportPosition(column) + 20, 10)
        QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=where)

    def press(key: Qt.Key) -> float:
        return time_answer(page, lambda: QTest.keyClick(page.search, key))

    def edit(figure: int) -> None:
        # The count of an item that has stopped selling would start a new forecast.
        row = next(row for row in range(table.source.rowCount()) if not table.source.value(row, "flags"))
        table.source.type_in(table.column_of("stock"), {row: str(figure)})
        run_until(lambda: is_idle(window))

    columns = [at for at in range(header.count()) if not header.isSectionHidden(at)]
    report("sort", [time_answer(page, lambda at=at: sort(at)) for at in columns for _ in range(3)])
    report(
        "search, per key",
        [press(key) for key in (Qt.Key.Key_O, Qt.Key.Key_1, *[Qt.Key.Key_Backspace] * 2) * 3],
    )
    filters = range(page.filter.count())
    report("filter", [time_answer(page, lambda at=at: page.filter.setCurrentIndex(at)) for at in filters])
    report(
        "select an item",
        [time_answer(page, lambda: QTest.keyClick(table, Qt.Key.Key_PageDown)) for _ in range(20)],
    )
    report(
        "a typed count, until the order follows", [time_answer(page, lambda n=n: edit(n)) for n in range(5)]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sales", type=Path)
    parser.add_argument("--model", default="auto")
    parser.add_argument(
        "--cpu",
        action="store_true",
        help="on a busy machine: after the launch, count only the CPU time of the window's thread",
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SHELFCAST_HOME"] = folder
        shop = Shop(default_shop_path())
        save_settings(shop, Settings(model=options.model))
        today = add_imports(shop, [read_file(options.sales)])[0].summary.last + timedelta(days=1)
        report("launch to first paint", [time_launch() for _ in range(LAUNCHES)])

        application = QApplication([])
        prepare_application()
        window = Window(today=lambda: today)
        window.showNormal()
        window.resize(*USUAL_SIZE)
        report("stalls: opening and first forecast", run_until(lambda: is_idle(window)))
        page = window.workspace.page
        time_table(window, page)

        for key in ("week", "products", "orders"):
            QTimer.singleShot(0, partial(window.workspace.show_page, key))
            report(f"stalls: opening the page {key}", run_until(lambda: is_idle(window)))
        bar = page.table.verticalScrollBar()
        window.workspace.session.apply(edits.set_settings(country="US"))
        scrolling = run_until(lambda: is_idle(window), lambda: bar.setValue(int(clock() * 2) % 1000))
        report("stalls: new forecast, scrolling the table", scrolling)
        window.close()
        application.shutdown()


if __name__ == "__main__":
    main()
