"""Changes the shop, keeps the undo history, and takes snapshots. One worker thread uses it at a time."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from datetime import date, datetime

import numpy as np

from forecasting import workflow
from forecasting.errors import InputError
from forecasting.ordering import OrderPlan
from forecasting.progress import Progress
from forecasting.shop import Records, Shop, list_backups, list_imports
from gui.state.edits import Context, Edit, Undo
from gui.state.snapshot import Snapshot


class Keeper:
    def __init__(self, shop: Shop, today: Callable[[], date]) -> None:
        self.shop, self._today = shop, today
        self._last: Snapshot | None = None
        self._forecast: workflow.ShopForecast | None = None
        self._forecast_is_for: str | None = None  # a forecast revision
        self._done: list[tuple[Edit, Undo]] = []
        self._undone: list[Edit] = []

    def catch_up(self) -> Snapshot:
        """The last snapshot, or a new one if the day has turned or another program changed the shop."""
        last = self._last
        if last and (last.revision, last.today) == (self.shop.revision(), self._today()):
            return last
        self._done.clear()
        self._undone.clear()
        return self._take()

    def apply(self, edits: Sequence[Edit], progress: Progress) -> Snapshot:
        """The order is revised once, after the last. Of several edits, each must name its `skus`."""
        first, *others = edits
        if not others:
            self._run(first, progress)
            self._undone.clear()
            return self._take(first.skus)
        errors, records = [], self.catch_up().records
        for edit in edits:
            try:
                at = Context(self.shop, records.as_entered, None, self._today(), progress, self._forecast)
                self._note(edit, edit.run(at))
            except InputError as error:  # the others were typed in good faith
                errors.append(error)
            records = self.shop.load()
        self._undone.clear()
        snapshot = self._take({sku for edit in edits for sku in edit.skus or ()})
        if errors:
            raise errors[0]
        return snapshot

    def undo(self) -> Snapshot:
        last = self.catch_up()
        if not self._done:
            return last
        edit, undo = self._done[-1]
        undo()
        self._done.pop()
        self._undone.append(edit)
        return self._take(edit.skus)

    def redo(self, progress: Progress) -> Snapshot:
        last = self.catch_up()
        if not self._undone:
            return last
        edit = self._undone.pop()
        self._run(edit, progress)
        return self._take(edit.skus)

    def adopt(self, forecast_revision: str, forecast: workflow.ShopForecast) -> Snapshot:
        """A forecast for a shop that has changed since is passed over."""
        last = self.catch_up()
        if forecast_revision != last.forecast_revision:
            return last
        self._forecast, self._forecast_is_for = forecast, forecast_revision
        return self._take()

    def _run(self, edit: Edit, progress: Progress) -> None:
        records, plan = Records(), None
        if edit.needs_shop:
            last = self.catch_up()
            records, plan = last.records.as_entered, last.plan if last.is_current else None
        self._note(edit, edit.run(Context(self.shop, records, plan, self._today(), progress, self._forecast)))

    def _note(self, edit: Edit, undo: Undo | None) -> None:
        if undo:
            self._done.append((edit, undo))
        else:
            self._done.clear()

    def _take(self, skus: Collection[str] | None = None) -> Snapshot:
        shop = self.shop
        # Read first, so that a change made during the load shows as a newer revision.
        revision, forecast_revision = shop.revision(), shop.forecast_revision()
        records = shop.load()
        snapshot = Snapshot(
            self._today(),
            revision,
            forecast_revision,
            records,
            tuple(list_imports(shop)),
            tuple(list_backups(shop)),
            stores=tuple(sorted(records.covered["store"].unique())),
            has_sales=bool((records.sales["units"] > 0).any()),
            undo_label=self._done[-1][0].label if self._done else "",
            redo_label=self._undone[-1].label if self._undone else "",
        )
        if not snapshot.has_sales:
            self._forecast = self._forecast_is_for = None
        if self._forecast:
            is_current = self._forecast_is_for == forecast_revision
            plan = self._order(snapshot, self._forecast, is_current, skus)
            notes = tuple(
                dict.fromkeys((*plan.record_notes, *records.notes, *plan.notes, *self._forecast.notes))
            )
            snapshot = replace(
                snapshot,
                forecast=self._forecast,
                plan=plan,
                suppliers=plan.suppliers,
                is_current=is_current,
                notes=notes,
            )
        self._last = snapshot
        return snapshot

    def _order(
        self,
        snapshot: Snapshot,
        forecast: workflow.ShopForecast,
        is_current: bool,
        skus: Collection[str] | None,
    ) -> OrderPlan:
        before = self._last.plan if self._last and self._last.forecast is forecast else None
        if before and skus is not None:
            rows = np.flatnonzero(forecast.history.items["sku"].isin(skus))
            return workflow.revise_order(before, snapshot.records, forecast, rows)
        if before and not is_current:
            return before
        return workflow.order_from(snapshot.records, forecast, snapshot.today, datetime.now().time())
