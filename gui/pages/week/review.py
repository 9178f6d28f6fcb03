"""How last week went."""

from functools import partial

import pandas as pd

from forecasting import workflow
from forecasting.i18n import tr, tr_later
from gui import formats
from gui.dialogs.base import Dialog
from gui.pages.base import SessionView, table_card
from gui.pages.week.findings import Finding, findings
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.tasks import TaskRunner
from gui.widgets.basics import STRETCH, Line, button, clear, column, framed, label, row, scrolling

_ITEMS_SHOWN = 3
_NAMING = [Column("name", tr_later("Item"), width=220), Column("store", tr_later("Store"))]


class ReviewPanel(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.runner = TaskRunner(self)
        self.findings: list[Finding] = []
        self._said: list[str] = []
        self._days, self._topics = Line(look="muted"), column(spacing=12)
        area = scrolling(column(self._topics, STRETCH), "plain")
        area.setAccessibleName(tr("How last week went"))
        head = row(Line(tr("How last week went"), "heading"), STRETCH, self._days)
        self.setLayout(column(framed(column(head, area, margin=12, spacing=10))))

    def refresh(self) -> None:
        snapshot, shop = self.snapshot, self.session.shop
        forecast, plan = snapshot.forecast, snapshot.plan
        if forecast is None or plan is None:
            return
        lines = self.in_store(plan.lines)

        def work(progress: object) -> tuple[str, list[Finding]]:
            review = workflow.review_last_week(shop, snapshot.records, forecast, plan)
            return formats.date_span(review.first, review.last), findings(review, lines)

        self.runner.run(work, lambda found: self._show(*found))

    def _show(self, days: str, found: list[Finding]) -> None:
        self._days.setText(days)
        self.findings = found
        texts = [
            [each.headline, "\n".join(map(each.describe, self._named(each).itertuples()))] for each in found
        ]
        if (said := [text for pair in texts for text in pair]) == self._said:
            return
        self._said = said
        clear(self._topics)
        for place, (headline, items) in enumerate(texts):
            topic = column(label(headline, "strong", wrap=True), spacing=2)
            if items:
                topic.addWidget(label(items, "muted", wrap=True))
            if len(found[place].items) > _ITEMS_SHOWN:
                more = tr("Show all {count}", count=formats.quantity(len(found[place].items)))
                topic.addLayout(row(button(more, partial(self._list, place), "link"), STRETCH))
            self._topics.addWidget(framed(topic, ""))

    def _named(self, finding: Finding) -> pd.DataFrame:
        items = finding.items.head(_ITEMS_SHOWN)
        return (
            items if self.store_column() else items.assign(name=items["name"] + " (" + items["store"] + ")")
        )

    def _list(self, place: int) -> None:
        finding = self.findings[place]
        dialog = Dialog(self, tr("How last week went"), tr("Close"), "")
        table = TableView(tr_later("Last week"), TableModel([*_NAMING, *finding.columns]), grow="name")
        table.source.set_table(finding.items)
        table.leave_out(*self.store_column())
        table.opened.connect(lambda: self.open_item_of(table))
        table.opened.connect(dialog.accept)
        card = table_card(table)
        dialog.lay_out(label(finding.headline, wrap=True), card, grow=card)
        dialog.fit(680, 520)
        dialog.open()
