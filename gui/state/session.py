"""The open shop, as the pages see it: a snapshot to show, and edits to hand in."""

import threading
from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from forecasting import workflow
from forecasting.demo import open_demo_shop
from forecasting.i18n import tr
from forecasting.places import default_shop_path, demo_shop_path
from forecasting.progress import Cancelled, Progress
from forecasting.shop import DamagedShop, Shop, ShopBusy
from gui.state.edits import Edit
from gui.state.keeper import Keeper
from gui.state.snapshot import Snapshot
from gui.tasks import TaskRunner

_WATCH_MILLISECONDS = 2000
Step = Callable[[Keeper, Progress], Snapshot]


class _Batch:
    """Edits that wait together for the worker, so that quick typing does not pile up revisions."""

    def __init__(self, edit: Edit) -> None:
        self.edits, self._is_open, self._lock = [edit], edit.is_quick, threading.Lock()

    def join(self, edit: Edit) -> bool:
        with self._lock:
            if has_joined := self._is_open and edit.is_quick:
                self.edits.append(edit)
            return has_joined

    def close(self) -> list[Edit]:
        with self._lock:
            self._is_open = False
            return self.edits


class Session(QObject):
    """Reads and writes run in order. A forecast runs beside them, until a newer one replaces it."""

    changed = Signal()
    failed = Signal(Exception)
    announced = Signal(str, str, object)  # what was done; the name and action of what may follow

    def __init__(self, today: Callable[[], date], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.snapshot: Snapshot | None = None
        self.trouble: Exception | None = None  # why the shop cannot be opened
        self.forecast_problem: Exception | None = None
        self.store: str | None = None  # None is every store
        self.item: tuple[str, str] | None = None  # the store and sku last looked at
        self.counting_ended: date | None = None  # the day on which the manager went on to the order
        self.is_demo = False
        self.writer, self.forecaster, self.exporter = TaskRunner(self), TaskRunner(self), TaskRunner(self)
        self._today = today
        self._own_path = default_shop_path()
        self._keeper = Keeper(Shop(self._own_path), today)
        self._forecast_asked: str | None = None
        self._steps_pending = self._edits_pending = 0
        self._is_unshown = False
        self._batch: _Batch | None = None  # if it is the last step that was queued
        self._watch = QTimer(self, interval=_WATCH_MILLISECONDS)
        self._watch.timeout.connect(self.look_for_changes)

    @property
    def shop(self) -> Shop:
        return self._keeper.shop

    @property
    def is_saving(self) -> bool:
        """While it is, the pages are not refreshed: they would lose the figures that were typed last."""
        return self._edits_pending > 0

    def open(self, path: Path | None = None, demo: bool = False) -> None:
        """The demo, or that shop file, or else the user's own shop that was last open."""
        self._own_path = path or self._own_path
        self._keeper = Keeper(Shop(demo_shop_path() if demo else self._own_path), self._today)
        self.forecaster.abandon()
        self.snapshot = self.trouble = self.forecast_problem = self._forecast_asked = None
        self.store, self.item, self.is_demo = None, None, demo
        self.changed.emit()
        self._queue(_open_demo if demo else lambda keeper, progress: keeper.catch_up())
        self._watch.start()

    def choose_store(self, store: str | None) -> None:
        self.store = store
        self.changed.emit()

    def apply(self, edit: Edit) -> None:
        def announce() -> None:
            can_undo = self.snapshot and self.snapshot.undo_label
            if outcome := batch.edits[-1].outcome:
                self.announce(outcome, *((tr("Undo"), self.undo) if can_undo else ()))

        if self._batch and self._batch.join(edit):
            return
        batch = _Batch(edit)
        self._queue(lambda keeper, progress: keeper.apply(batch.close(), progress), announce, is_edit=True)
        self._batch = batch

    def undo(self) -> None:
        def announce() -> None:
            if self.snapshot and self.snapshot.redo_label:
                self.announce(tr("Undone: {change}.", change=self.snapshot.redo_label), tr("Redo"), self.redo)

        self._queue(lambda keeper, progress: keeper.undo(), announce)

    def redo(self) -> None:
        self._queue(lambda keeper, progress: keeper.redo(progress), lambda: self.announce(""))

    def announce(self, text: str, offer: str = "", action: Callable[[], object] | None = None) -> None:
        self.announced.emit(text, offer, action)

    def after_edits(self, action: Callable[[], object]) -> None:
        """Acts once the snapshot holds every edit that was handed in so far."""
        self._queue(lambda keeper, progress: keeper.catch_up(), action)

    def look_for_changes(self) -> None:
        """Notices what the command line wrote, and the turn of the day. A busy file is tried again later."""
        keeper = self._keeper
        if self.snapshot and not self.writer.is_busy:
            self.writer.queue(
                lambda progress: keeper.catch_up(),
                lambda snapshot: self._land(keeper, snapshot),
                lambda error: None if isinstance(error, ShopBusy) else self._give_up(keeper, error),
            )

    def forecast(self) -> None:
        snapshot, shop = self.snapshot, self.shop
        if snapshot is None or not snapshot.needs_forecast:
            return
        revision = self._forecast_asked = snapshot.forecast_revision
        self.forecast_problem = None
        self.forecaster.run(
            lambda progress: _forecast(shop, snapshot, progress),
            lambda forecast: self._queue(
                lambda keeper, progress: keeper.adopt(revision, forecast), is_forecast=True
            ),
            self._forecast_failed,
        )
        self._show()

    def save_pending_edits(self) -> list[Exception]:
        """Blocks until edits and files are written. Gives the errors of those that could not be."""
        errors = self.writer.finish() if self._steps_pending else []
        self._steps_pending = self._edits_pending = 0
        return errors + self.exporter.finish()

    def stop(self) -> None:
        self._watch.stop()
        self.forecaster.abandon()
        self.writer.abandon()

    def _queue(
        self,
        step: Step,
        then: Callable[[], object] | None = None,
        is_forecast: bool = False,
        is_edit: bool = False,
    ) -> None:
        keeper, self._batch = self._keeper, None

        def done(snapshot: Snapshot) -> None:
            self._steps_pending -= 1
            self._edits_pending -= is_edit
            self._land(keeper, snapshot)
            if self._is_unshown:
                self._show()
            if then and keeper is self._keeper:
                then()

        def failed(error: Exception) -> None:
            self._steps_pending -= 1
            self._edits_pending -= is_edit
            if is_forecast and keeper is self._keeper:
                self._forecast_failed(error)
            else:
                self._fail(keeper, error)

        self._steps_pending += 1
        self._edits_pending += is_edit
        self.writer.queue(lambda progress: step(keeper, progress), done, failed)

    def _land(self, keeper: Keeper, snapshot: Snapshot) -> None:
        if keeper is not self._keeper or snapshot is self.snapshot:
            return
        self.snapshot, self.trouble = snapshot, None
        self.store = self.store if self.store in snapshot.stores else None
        if snapshot.needs_forecast and snapshot.forecast_revision != self._forecast_asked:
            self.forecast()
            return
        if not snapshot.needs_forecast:
            self.forecaster.abandon()
            self.forecast_problem = None
        self._show()

    def _show(self) -> None:
        self._is_unshown = self.is_saving
        if not self._is_unshown:
            self.changed.emit()

    def _fail(self, keeper: Keeper, error: Exception) -> None:
        is_opening = self.snapshot is None and self.trouble is None
        if keeper is self._keeper and (is_opening or isinstance(error, DamagedShop)):
            self._give_up(keeper, error)
            return
        if not isinstance(error, Cancelled):
            self.failed.emit(error)
        self._show()  # the tables drop what was typed and could not be saved

    def _give_up(self, keeper: Keeper, error: Exception) -> None:
        if keeper is self._keeper:
            self.forecaster.abandon()
            self.snapshot, self.trouble, self._forecast_asked = None, error, None
            self.changed.emit()

    def _forecast_failed(self, error: Exception) -> None:
        self.forecast_problem = error
        self.changed.emit()


def _open_demo(keeper: Keeper, progress: Progress) -> Snapshot:
    open_demo_shop()
    return keeper.catch_up()


def _forecast(shop: Shop, snapshot: Snapshot, progress: Progress) -> workflow.ShopForecast:
    saved = workflow.SavedForecast(shop, snapshot.forecast_revision)
    return workflow.forecast_for_order(snapshot.records, snapshot.today, progress, saved=saved)
