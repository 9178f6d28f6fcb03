"""The import dialog. Nothing is stored until its button is pressed."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from forecasting.i18n import tr, tr_count
from forecasting.progress import Cancelled
from forecasting.tills import KINDS, Question, ReadOptions
from gui import formats
from gui.dialogs.base import Dialog
from gui.dialogs.import_draft import DraftView
from gui.dialogs.messages import explain
from gui.look.icons import icon
from gui.state import file_edits
from gui.state.drafts import Draft, read_drafts, start_drafts, with_answer, without_answers
from gui.state.edits import Edit
from gui.state.session import Session
from gui.tasks import TaskRunner
from gui.widgets.basics import STRETCH, Line, button, column, framed, row
from gui.widgets.notice import Notice
from gui.widgets.progress_strip import ProgressStrip


class ImportDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, paths: Sequence[Path], today: date) -> None:
        super().__init__(parent, tr("Check before importing"), tr("Import"))
        self._shop, self._today = session.shop, today
        self._suppliers = session.snapshot.records.supplier_names if session.snapshot else []
        self.drafts: list[Draft] = []
        self.view: DraftView | None = None
        self._imports_when_read = False
        self.runner = TaskRunner(self)
        self.files = QListWidget()
        self.files.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.files.setAccessibleName(tr("Files"))
        self.files.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.files.currentRowChanged.connect(self._show_draft)
        self._files_card = framed(column(self.files, margin=5))
        self._files_card.setFixedWidth(240)
        self._files_card.hide()
        self._about, self.problem = Line(paths[0].name if len(paths) == 1 else "", "muted"), Notice(wrap=True)
        self._place = column()
        self._again = button(tr("Forget my answers"), self._forget_answers)
        self._again.hide()
        strip = ProgressStrip(self.runner)
        strip.cancel.hide()
        self._body = framed(row(self._files_card, self._place, spacing=12, grow=self._place), "")
        self.lay_out(
            self._about, self.problem, self._body, grow=self._body, foot=(self._again, strip, STRETCH)
        )
        self.fit(1120, 640)
        self.finished.connect(self.runner.abandon)
        self._work(partial(start_drafts, self._shop, paths))

    def edit(self) -> Edit:
        """Stores the files that are ready."""
        ready = [(draft.reading, draft.options) for draft in self.drafts if draft.effect and draft.reading]
        return file_edits.add_imports([reading for reading, _ in ready], [options for _, options in ready])

    def confirm(self) -> None:
        """A supplier's name that is still being typed is read first."""
        self._imports_when_read = bool(self.view and self.view.answer_supplier())
        if not self._imports_when_read and any(draft.effect for draft in self.drafts):
            super().confirm()

    def _work(self, work: partial[list[Draft]]) -> None:
        self.accept_button.setEnabled(False)
        self._body.setEnabled(False)
        self.runner.run(work, self._show_drafts, self._show_problem)

    def _answer(self, setting: str, value: Any) -> None:
        drafts = with_answer(self.drafts, self.files.currentRow(), setting, value)
        self._work(partial(read_drafts, self._shop, drafts))

    def _forget_answers(self) -> None:
        self._work(partial(read_drafts, self._shop, without_answers(self.drafts, self.files.currentRow())))

    def _show_problem(self, error: Exception) -> None:
        self._imports_when_read = False
        if not isinstance(error, Cancelled):
            self.problem.say(explain(error), "bad")
            self._body.setEnabled(True)

    def _show_drafts(self, drafts: list[Draft]) -> None:
        self.drafts, current = drafts, self.files.currentRow()
        self.problem.say("")
        self.files.clear()
        for draft in drafts:
            item = QListWidgetItem(f"{draft.file.path.name}\n{_state(draft)}", self.files)
            item.setToolTip(formats.tooltip(item.text()))
            if not draft.effect:
                item.setIcon(icon("warning"))
        waiting = [at for at, draft in enumerate(drafts) if not draft.effect]
        self.files.setCurrentRow(
            current if current in waiting else waiting[0] if waiting else max(current, 0)
        )
        self._files_card.setVisible(len(drafts) > 1)
        ready = len(drafts) - len(waiting)
        if len(drafts) > 1:
            about = tr_count(
                "{count} of {total} files is ready.",
                "{count} of {total} files are ready.",
                ready,
                total=len(drafts),
            )
            left_out = tr_count(
                "The {count} marked will be left out unless you settle it.",
                "The {count} marked will be left out unless you settle them.",
                len(waiting),
            )
            self._about.setText(formats.sentences(about, left_out) if waiting else about)
            self.accept_button.setText(tr_count("Import {count} file", "Import {count} files", ready))
        else:
            self._about.setText(drafts[0].file.path.name)
        self._body.setEnabled(True)
        self.accept_button.setEnabled(ready > 0)
        was_confirmed, self._imports_when_read = self._imports_when_read, False
        if was_confirmed and not waiting:
            super().confirm()
        elif self.view and self.view.best_guess:
            self.view.best_guess.setFocus()
        elif self.view and self.view.supplier and not self.view.supplier.currentText():
            self.view.supplier.setFocus()
        elif ready:
            self.accept_button.setFocus()

    def _show_draft(self, place: int) -> None:
        if self.view:
            self.view.hide()
            self.view.deleteLater()
            self.view = None
        if place >= 0:
            self.view = DraftView(self.drafts[place], self._today, self._suppliers)
            self.view.answered.connect(self._answer)
            self.view.supplier_typed.connect(partial(self.accept_button.setEnabled, True))
            self._place.addWidget(self.view)
            self._again.setVisible(self.drafts[place].options != ReadOptions())


def _state(draft: Draft) -> str:
    if not draft.effect:
        return tr("Needs an answer") if isinstance(draft.problem, Question) else tr("Cannot be used")
    reading = draft.effect.reading
    first, last = reading.summary.first, reading.summary.last
    return (
        formats.date_span(first, last)
        if reading.kind == "sales" and first and last
        else tr(KINDS[reading.kind])
    )
