"""A panel whose figures take a while, so they are worked out once and kept."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QScrollArea, QWidget

from forecasting.i18n import tr
from forecasting.progress import Cancelled, Progress
from forecasting.shop import Records
from gui.dialogs.messages import explain
from gui.pages.base import SessionView
from gui.state.findings import Findings, keep_findings, recall_findings
from gui.state.session import Session
from gui.tasks import TaskRunner
from gui.widgets.basics import STRETCH, column, row
from gui.widgets.empty_state import EmptyState
from gui.widgets.notice import Notice
from gui.widgets.progress_strip import ProgressStrip

_MOST_LINES_UNASKED = 5000  # a large supermarket; a chain would keep the PC busy for too long
Trial = Callable[[Records, Progress], Findings]
Present = Callable[[Any], QWidget]


class TrialPanel(SessionView):
    """`name` is what its findings are kept under. It waits to be asked, unless `starts_itself`."""

    def __init__(
        self,
        session: Session,
        name: str,
        title: str,
        about: str,
        trial: Trial,
        present: Present,
        starts_itself: bool = False,
    ) -> None:
        super().__init__(session)
        self._starts_itself = starts_itself
        self._name, self._is_untried = name, True
        self._title, self._about, self._trial, self._present = title, about, trial, present
        self._found: Findings | None = None
        self._revision: str | None = None  # of the shop when the figures shown were worked out
        self.runner = TaskRunner(self)
        self._invitation, self.outdated = EmptyState(), Notice()
        self.result = QScrollArea(widgetResizable=True)
        self.result.setAccessibleName(title)
        self.result.hide()
        strip = ProgressStrip(self.runner)
        layout = column(self.outdated, self._invitation, self.result, row(STRETCH, strip, STRETCH))
        layout.setStretch(1, 1)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self._invite(about)

    def refresh(self) -> None:
        if self._is_untried and self.snapshot.plan and self.snapshot.is_current:
            self._is_untried = False
            if kept := recall_findings(self.session.shop, self._name, self.snapshot):
                self._show(*kept)
            elif self._starts_itself and len(self.snapshot.plan.lines) <= _MOST_LINES_UNASKED:
                self.start()
        is_old = self._revision not in (None, self.snapshot.revision)
        self.outdated.say(
            tr("The shop has changed since this was worked out.") * is_old,
            "info",
            tr("Work it out again"),
            self.start,
        )

    def start(self) -> None:
        def work(progress: Progress) -> Findings:
            found = trial(snapshot.records, progress)
            keep_findings(shop, name, snapshot, found)
            return found

        shop, name, snapshot, trial = self.session.shop, self._name, self.snapshot, self._trial
        self._revision, self._is_untried = None, False
        self.refresh()
        self.result.hide()
        self._invitation.show()
        self._invitation.say(
            self._title,
            "\n\n".join(
                [self._about, tr("This can take a few minutes. You can use the other pages meanwhile.")]
            ),
        )
        self.runner.run(work, lambda found: self._show(snapshot.revision, found), self._fail)

    def present_with(self, present: Present) -> None:
        self._present = present
        if self._found is not None:
            self.result.setWidget(present(self._found))

    def _invite(self, text: str) -> None:
        self._invitation.say(self._title, text, {tr("Work it out"): self.start})

    def _show(self, revision: str, found: Findings) -> None:
        self._revision, self._found = revision, found
        self.present_with(self._present)
        self._invitation.hide()
        self.result.show()
        self.mark_stale()

    def _fail(self, error: Exception) -> None:
        self._invite(self._about if isinstance(error, Cancelled) else explain(error))
