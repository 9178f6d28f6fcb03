"""One file in the import dialog: what was understood, what is asked, and its columns."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QFrame,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from forecasting.i18n import tr, tr_count, tr_later
from forecasting.shop import ImportPreview
from forecasting.tills import KINDS, ROLES, SUPPLIER_KINDS, Preview, Question
from gui import formats
from gui.dialogs.form import DateField
from gui.state.drafts import Draft
from gui.widgets.basics import STRETCH, Line, button, choice_box, column, framed, label, row, translated
from gui.widgets.notice import Notice

_UNITS = {
    "sales": tr_later("Units sold"),
    "stock": tr_later("Units in stock"),
    "delivery": tr_later("Units delivered"),
    "on_order": tr_later("Units on order"),
}
_MOST_BUTTONS = 6  # more answers than this go in a list
_MOST_COLUMNS = 60
_NOTES_HEIGHT = 104


class DraftView(QWidget):
    answered = Signal(str, object)  # a setting of ReadOptions, and its value
    supplier_typed = Signal()

    def __init__(self, draft: Draft, today: date, suppliers: Sequence[str] = ()) -> None:
        super().__init__()
        self._suppliers, self._supplier_shown = suppliers, ""
        self.supplier: QComboBox | None = None
        self.best_guess: QPushButton | None = None
        self.role_boxes: dict[str, QComboBox] = {}
        self.problem = Notice(wrap=True)
        layout = column(self.problem, spacing=10)
        has_table = bool(draft.preview and draft.preview.headers)
        if has_table and not (isinstance(draft.problem, Question) and draft.problem.setting == "kind"):
            layout.insertLayout(0, self._kind_row(draft))
        if draft.effect:
            layout.addWidget(self._summary(draft.effect))
        elif isinstance(draft.problem, Question):
            self.problem.say(formats.sentences(draft.problem.cause, draft.problem.remedy), "warning")
            if draft.problem.setting != "supplier":  # that has its own box
                layout.addLayout(self._answers(draft.problem, today))
        elif draft.problem:
            self.problem.say(str(draft.problem), "bad")
        if draft.preview and has_table:
            layout.addWidget(framed(column(self._grid(draft.preview), margin=5)), 1)
        else:
            layout.addStretch(1)
        self.setLayout(layout)

    def _summary(self, effect: ImportPreview) -> QFrame:
        reading, summary = effect.reading, effect.reading.summary
        costs = int(reading.supplier_lines["cost"].notna().sum())
        facts = {
            tr("Dates"): formats.date_span(summary.first, summary.last)
            if summary.first and summary.last
            else "",
            tr("Stores"): formats.quantity(summary.stores) if summary.stores > 1 else "",
            tr("Items"): formats.quantity(summary.items) if summary.items else "",
            translated(_UNITS).get(reading.kind, ""): formats.quantity(summary.units, 1),
            tr("Costs"): formats.quantity(costs) if reading.kind == "price_list" else "",
            tr("Rows left out"): formats.quantity(sum(each.rows for each in reading.left_out)),
            tr("Days replaced"): formats.quantity(effect.replaced_days) if reading.kind == "sales" else "",
        }
        self.facts = {name: value for name, value in facts.items() if name and value}
        tiles = [
            column(label(name, "muted"), label(value, "heading"), spacing=2)
            for name, value in self.facts.items()
        ]
        layout = column(row(*tiles, STRETCH, spacing=36), margin=12, spacing=10)
        notes = [
            tr_count(
                "Left out {count} row: {reason}",
                "Left out {count} rows: {reason}",
                each.rows,
                reason=each.reason,
            )
            for each in reading.left_out
        ]
        # What the import would do to the shop comes first: a long list scrolls.
        if notes := sorted([*notes, *effect.notes], key=lambda note: note in reading.notes):
            self.notes = label("\n".join(f"•  {note}" for note in notes), wrap=True)
            layout.addWidget(self.notes if len(notes) <= 3 else _scrolling(self.notes))
        return framed(layout)

    def _answers(self, question: Question, today: date) -> QBoxLayout:
        setting = question.setting
        if len(question.choices) > _MOST_BUTTONS:
            texts = [" — ".join(filter(None, (each.label, each.outcome))) for each in question.choices]
            box = choice_box(tr("Answer"), dict(enumerate(texts)))
            use = button(
                tr("Use this"),
                lambda: self.answered.emit(setting, question.choices[box.currentIndex()].value),
            )
            choices = row(box, use, STRETCH)
        else:
            choices = column(self._answer_buttons(question))
        return column(choices, self._period(today)) if setting in ("period", "span") else choices

    def _answer_buttons(self, question: Question) -> QGridLayout:
        """The best guess first, and beside each answer the totals that would follow."""
        grid = QGridLayout()
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(6)
        grid.setColumnStretch(1, 1)
        for line, choice in enumerate(question.choices):
            answer = button(
                choice.label.replace("&", "&&"), partial(self.answered.emit, question.setting, choice.value)
            )
            answer.setAccessibleDescription(choice.outcome)
            self.best_guess = self.best_guess or answer
            grid.addWidget(answer, line, 0)
            grid.addWidget(Line(choice.outcome, "muted"), line, 1)
        return grid

    def _period(self, today: date) -> QBoxLayout:
        self.first, self.last = DateField(today - timedelta(days=7)), DateField(today - timedelta(days=1))
        self.first.setAccessibleName(tr("First day of the sales"))
        self.last.setAccessibleName(tr("Last day of the sales"))
        use = button(
            tr("Use these dates"),
            lambda: self.answered.emit("period", tuple(sorted([self.first.day(), self.last.day()]))),
        )
        return row(label(tr("First day")), self.first, label(tr("Last day")), self.last, use, STRETCH)

    def _kind_row(self, draft: Draft) -> QBoxLayout:
        kind = draft.reading.kind if draft.reading else draft.options.kind
        self.kind = choice_box(
            tr("Kind of file"), ({} if kind else {None: tr("Recognise it")}) | translated(KINDS), kind
        )
        self.kind.activated.connect(lambda: self.answered.emit("kind", self.kind.currentData()))
        advice = (
            tr("Read as last time.")
            if draft.is_known_layout
            else tr("Change any column that is misread. Shelfcast remembers.")
        )
        hint = Line(advice, "muted")
        is_asked = isinstance(draft.problem, Question) and draft.problem.setting == "supplier"
        supplier = (
            (label(tr("Supplier")), self._supplier_box(draft)) if is_asked or kind in SUPPLIER_KINDS else ()
        )
        return row(label(tr("This file holds")), self.kind, *supplier, hint, grow=hint)

    def _supplier_box(self, draft: Draft) -> QComboBox:
        """One of the shop's suppliers, or a new name."""
        reading = draft.effect.reading if draft.effect else draft.reading
        named = sorted({*reading.supplier_lines["supplier"]} - {""}) if reading else []
        shown = ", ".join(named) or draft.options.supplier or ""
        box = self.supplier = choice_box(tr("Supplier"), {name: name for name in self._suppliers})
        entry = QLineEdit(placeholderText=tr("Choose, or type a name"))
        box.setLineEdit(entry)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.setMinimumWidth(220)
        box.setCurrentIndex(box.findText(shown))
        box.setEditText(shown)
        box.setEnabled(len(named) < 2)
        self._supplier_shown = shown
        box.activated.connect(self.answer_supplier)
        entry.textEdited.connect(self.supplier_typed)
        entry.editingFinished.connect(self._leave_supplier)
        return box

    def _leave_supplier(self) -> None:
        """Reading the file again would disable the Import button under the click."""
        focused = QApplication.focusWidget()
        if not (isinstance(focused, QPushButton) and focused.isDefault()):
            self.answer_supplier()

    def answer_supplier(self) -> bool:
        """Whether a new name had been typed or chosen."""
        name = " ".join(self.supplier.currentText().split()) if self.supplier else ""
        if name == self._supplier_shown or not self.isVisible():
            return False
        self._supplier_shown = name
        self.answered.emit("supplier", name or None)
        return True

    def _grid(self, preview: Preview) -> QTableWidget:
        """The columns in use come first: a till's export can have dozens of others."""
        order = sorted(range(len(preview.headers)), key=lambda at: not preview.roles[at])[:_MOST_COLUMNS]
        grid = QTableWidget(len(preview.rows) + 1, len(order))
        grid.setAccessibleName(tr("The first rows of the file"))
        grid.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        grid.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        grid.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        grid.setTabKeyNavigation(False)
        grid.setWordWrap(False)
        grid.verticalHeader().hide()
        grid.verticalHeader().setDefaultSectionSize(grid.fontMetrics().height() + 9)
        grid.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        grid.setHorizontalHeaderLabels([preview.headers[at] for at in order])
        measure = grid.fontMetrics().horizontalAdvance
        for place, at in enumerate(order):
            box = self._role_box(
                preview.headers[at],
                preview.roles[at],
                preview.offered[at] if at < len(preview.offered) else ROLES,
            )
            grid.setCellWidget(0, place, framed(row(box, margin=3), ""))
            texts = [cells[at] for cells in preview.rows]
            for line, text in enumerate(texts, 1):
                item = QTableWidgetItem(text)
                if not preview.roles[at]:
                    item.setForeground(grid.palette().placeholderText())
                grid.setItem(line, place, item)
            widest = max(measure(text) + 20 for text in (preview.headers[at], *texts))
            grid.setColumnWidth(place, max(min(widest, 240), measure(box.currentText()) + 54))
            grid.setRowHeight(0, box.sizeHint().height() + 8)
        return grid

    def _role_box(self, header: str, role: str, offered: Iterable[str]) -> QComboBox:
        roles = {"": tr("Not used")} | {each: tr(ROLES[each]) for each in (role, *offered) if each}
        box = self.role_boxes[header] = choice_box(
            tr("Meaning of the column {column}", column=header), roles, role
        )
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.view().setMinimumWidth(280)
        box.activated.connect(lambda: self.answered.emit("columns", {header: box.currentData()}))
        return box


def _scrolling(notes: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setAccessibleName(tr("Notes"))
    area.setWidget(framed(column(notes, STRETCH, spacing=0), "plain"))
    area.setFixedHeight(_NOTES_HEIGHT)
    return area
