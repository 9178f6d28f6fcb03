"""The page that follows an import."""

from PySide6.QtGui import QResizeEvent

from forecasting.i18n import tr
from gui.pages.base import SessionView, page_head
from gui.pages.orders.advice import about_outdated_order, about_records, about_young_shop
from gui.pages.week.counts import CountsPanel
from gui.pages.week.questions import Questioner
from gui.pages.week.review import ReviewPanel
from gui.state.session import Session
from gui.widgets.basics import LOW_WINDOW, Line, button, column, row
from gui.widgets.notice import Notice
from gui.widgets.question_strip import QuestionStrip


class WeekPage(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.counts, self.review = CountsPanel(session), ReviewPanel(session)
        self.question, self.notice = QuestionStrip(), Notice(wrap=True)
        self.order_button = button(tr("Go to the order"), self._go_on, "primary")
        self.order_button.setAutoDefault(True)  # so that Enter presses it
        self._about = Line(tr("A few counts make the order better. You can skip them."), "muted")
        waste = button(tr("Record waste…"), lambda: self.asked.emit("waste"))
        head = page_head(Line(tr("This week"), "title"), self._about, waste, self.order_button)
        body = row(self.counts, self.review, spacing=10)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        self.setLayout(column(head, self.notice, self.question, body, grow=body))
        self.review.asked.connect(self.asked)
        self.counts.tally.table.source.typed_to_end.connect(self._end_counting)
        self.setFocusProxy(self.counts)

    def refresh(self) -> None:
        questions = Questioner(self, self.session, self.snapshot).all()
        if questions:
            self.question.ask(questions[0].text, questions[0].answers, len(questions) - 1)
        else:
            self.question.ask("", {})
        said = (
            about_outdated_order(self.session, self.snapshot)
            or about_young_shop(self.snapshot)
            or (None if questions else about_records(self.session, self.snapshot))
        )
        self.notice.say(*((said.text, said.look, said.offer, said.action, said.dismiss) if said else ("",)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_low = self.window().height() < LOW_WINDOW
        self._about.setVisible(not is_low)
        self.counts.tally.table.pack_rows(is_low)

    def _end_counting(self) -> None:
        if self.focusWidget() is self.counts.tally.table and self.counts.tally.is_complete:
            self.order_button.setFocus()

    def _go_on(self) -> None:
        self.session.counting_ended = self.snapshot.today
        self.asked.emit("orders")
