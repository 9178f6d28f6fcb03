"""Asks for the facts one at a time. Each is saved as it is answered, and each can be skipped."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from PySide6.QtWidgets import QCheckBox, QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr
from gui import formats
from gui.dialogs.base import Dialog
from gui.dialogs.first_order.ranges import ranked_items
from gui.dialogs.first_order.steps import MarginStep, ShelfLifeStep, Step, SuppliersStep
from gui.state import edits
from gui.state.missing_facts import Fact, settle, usual_margin
from gui.state.session import Session
from gui.state.watched_folder import watch
from gui.widgets.basics import button, column, label


class FirstOrder(Dialog):
    """`folder` is where the first export came from, which it offers to watch."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        items: pd.DataFrame,
        facts: Sequence[Fact],
        folder: Path | None,
    ) -> None:
        super().__init__(parent, tr("Questions for a better order"), tr("Next"), tr("Later"))
        self._session, self._items, self._facts, self._folder = session, items, list(facts), folder
        self._place = -1
        self.step: Step | None = None
        self._about, self._count = label(look="muted", wrap=True), label(look="muted")
        self.problem = label(look="problem", wrap=True)
        self.skip_button = button(tr("Skip this"), self._advance)
        name = folder.name or str(folder) if folder else ""
        self.watching = QCheckBox(
            tr(
                "Look for next week's export in “{folder}” when Shelfcast opens",
                folder=name[:40].replace("&", "&&"),
            )
        )
        self.watching.setToolTip(formats.tooltip(str(folder or "")))
        self.watching.toggled.connect(lambda is_on: watch(folder if is_on else None))
        self._body = column()
        self.lay_out(
            self._about,
            self._body,
            self.problem,
            self.watching,
            grow=self._body,
            foot=(self._count,),
            others=(self.skip_button,),
        )
        self.watching.setVisible(folder is not None)
        self.fit(1020, 560)
        self._advance()

    def confirm(self) -> None:
        assert self.step is not None
        try:
            answers = self.step.edits()
        except InputError as error:
            self.problem.setText(str(error))
            self.problem.show()
            return
        if answers:
            self._session.apply(edits.together(tr("change of terms"), tr("Terms saved."), answers))
        if self._facts[self._place] == "shelf_life":  # "it all keeps" leaves no trace in the terms
            settle("shelf_life")
        self._advance()

    def _advance(self) -> None:
        self._place += 1
        if self._place == len(self._facts) or self._session.snapshot is None:
            self.accept()
            return
        if self.step:
            self.step.hide()
            self.step.deleteLater()
        fact = self._facts[self._place]
        if fact == "margin":
            self.step = MarginStep(self._session.snapshot.records)
        else:
            self.step = SuppliersStep(self._items) if fact == "suppliers" else ShelfLifeStep(self._items)
        self._body.addWidget(self.step)
        self.heading.setText(tr(self.step.title))
        self._about.setText(tr(self.step.about))
        self.problem.hide()
        is_last, is_alone = self._place + 1 == len(self._facts), len(self._facts) == 1
        self._count.setText(
            ""
            if is_alone
            else tr("Question {number} of {total}", number=self._place + 1, total=len(self._facts))
        )
        self.accept_button.setText(tr("Done") if is_last else tr("Next"))
        self.skip_button.setVisible(not is_alone)
        if isinstance(self.step, SuppliersStep):
            next(
                (each.supplier for each in self.step.rows if each.supplier.isEnabled()), self.accept_button
            ).setFocus()
        else:
            self.accept_button.setFocus()


def ask_for_facts(
    parent: QWidget, session: Session, facts: Sequence[Fact] | None = None, folder: Path | None = None
) -> None:
    """With no `facts`, for those that the shop's files did not give."""

    def show(items: pd.DataFrame) -> None:
        if asked := facts or _unknown(items, records.group_terms):
            FirstOrder(parent, session, items, asked, folder).open()

    if session.snapshot:
        records = session.snapshot.records
        session.exporter.queue(lambda progress: ranked_items(records), show)


def _unknown(items: pd.DataFrame, group_terms: pd.DataFrame) -> list[Fact]:
    sold = items[items["sold"] > 0]
    no_rhythm = (sold["order_days"] == "") & (sold["order_every_days_from"] == "default")
    lacking: dict[Fact, bool] = {
        "suppliers": (no_rhythm | (sold["lead_days_from"] == "default")).any(),
        "shelf_life": sold["shelf_life_days"].isna().all(),
        "margin": usual_margin(group_terms) is None and sold["cost"].isna().any(),
    }
    return [fact for fact, is_lacking in lacking.items() if is_lacking]
