"""Proves that a build works: with SHELFCAST_SMOKE_TEST=folder, the window tries itself and exits.

It waits for the order, saves a picture of each page and the orders as a PDF in that folder, and exits with 0.
Any error, or a shop with no order, is written to error.txt there, and the exit code is 1.
"""

import sys
import traceback
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from gui.tasks import TaskRunner, stop_all_tasks
from gui.window import Window

_STEP_MILLISECONDS = 200


class SmokeTest(QObject):
    def __init__(self, window: Window, folder: Path) -> None:
        super().__init__(window)
        self._window, self._folder, self._steps = window, folder, self._walk()
        folder.mkdir(parents=True, exist_ok=True)
        sys.excepthook = lambda kind, error, trace: self._fail(error)
        self._timer = QTimer(self, interval=_STEP_MILLISECONDS)
        self._timer.timeout.connect(self._step)
        self._timer.start()

    def _step(self) -> None:
        if self._window.workspace and not any(
            runner.is_busy for runner in self._window.findChildren(TaskRunner)
        ):
            next(self._steps, None)

    def _walk(self) -> Iterator[None]:
        from forecasting.sheets import order_sheets, summary_sheet, write_orders
        from gui.pages.results.page import ResultsPage
        from gui.printing.layout import paginate
        from gui.printing.output import write_pdf
        from gui.workspace import PAGES

        workspace = self._window.workspace
        assert workspace is not None
        session = workspace.session
        if session.snapshot is None or (plan := session.snapshot.plan) is None:
            raise session.trouble or session.forecast_problem or RuntimeError("The shop has no sales.")
        for key in PAGES:
            workspace.show_page(key)
            if isinstance(workspace.page, ResultsPage):
                workspace.page.money.runner.cancel()  # the back-test takes minutes
            yield
            yield
            if not self._window.grab().save(str(self._folder / f"{key}.png")):
                raise RuntimeError(f"{key}.png could not be saved.")
        write_pdf(
            paginate([summary_sheet(plan), *order_sheets(plan)], "A4"), "A4", self._folder / "orders.pdf"
        )
        write_orders(plan, self._folder / "orders.xlsx")
        self._window.close()

    def _fail(self, error: BaseException) -> None:
        self._timer.stop()
        (self._folder / "error.txt").write_text("".join(traceback.format_exception(error)), encoding="utf-8")
        stop_all_tasks()
        QApplication.exit(1)
