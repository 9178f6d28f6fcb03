"""One screen for each fact. Each turns its answers into edits."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QGridLayout, QLineEdit, QWidget

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_count, tr_later
from forecasting.shop import Records
from gui import formats
from gui.dialogs.first_order.ranges import Part, keeping_parts, supply_parts
from gui.state import edits
from gui.state.edits import Edit
from gui.state.missing_facts import usual_margin
from gui.tables.columns import Column
from gui.widgets.basics import STRETCH, Line, choice_box, column, framed, label, row, scrolling
from gui.widgets.fields import TextField
from gui.widgets.toggles import OneOf, WeekdayToggles

_LEAD_DAYS = (0, 1, 2, 3, 4, 5, 7, 10, 14)
_KEEPS = 36_500  # days; said of a part that would otherwise take the whole shop's shelf life
_MARGINS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7)
_MARGIN = Column("margin", tr_later("Margin"), "percent", least=0.01, most=0.99)


class Step(QWidget):
    title, about = "", ""  # marked with `tr_later`

    def edits(self) -> list[Edit]:
        """For the answers that changed. Raises InputError."""
        raise NotImplementedError

    @property
    def is_filling(self) -> bool:
        return any(timer.isActive() for timer in self.findChildren(QTimer))

    def _show_grid(self, headings: list[str], rows: Iterator[list[QWidget]], foot: str = "") -> None:
        """A row at each turn of the event loop: beside a running forecast, all at once would take seconds."""

        def add(cells: list[QWidget] | None) -> None:
            line = grid.rowCount()
            for place, cell in enumerate(cells or []):
                grid.addWidget(cell, line, place)
            if cells is None:
                timer.stop()

        grid, timer = QGridLayout(), QTimer(self, interval=1)
        grid.setHorizontalSpacing(14)
        grid.setColumnStretch(0, 1)
        area = scrolling(
            column(grid, label(foot, "muted", wrap=True), STRETCH, margin=6, spacing=14), "plain"
        )
        self.setLayout(column(framed(column(area, margin=5))))
        timer.timeout.connect(lambda: add(next(rows, None)))
        timer.start()
        add([label(text, "muted") for text in headings])
        add(next(rows, None))


class SupplyRow:
    def __init__(self, part: Part) -> None:
        self.part = part
        self.supplier = QLineEdit(
            part.key if part.scope == "supplier" else "", placeholderText=tr("Supplier")
        )
        self.supplier.setAccessibleName(tr("Supplier"))
        self.supplier.setEnabled(part.scope != "supplier")
        self.supplier.setMinimumWidth(130)
        self.supplier.setCursorPosition(0)
        self.days = WeekdayToggles(str(part.shared("order_days") or ""))
        lead = part.shared("lead_days")
        waits = sorted({*_LEAD_DAYS, *([] if lead is None else [int(lead)])})
        choices = {None: tr("Not sure")} | {days: _wait_in_words(days) for days in waits}
        self.lead = choice_box(tr("Delivered"), choices, lead)
        self.before = self.terms()

    def terms(self) -> dict[str, str | float | None]:
        return {"order_days": self.days.text(), "lead_days": self.lead.currentData()}

    def copy_terms(self, other: "SupplyRow") -> None:
        self.days.setText(other.days.text())
        if self.lead.findText(other.lead.currentText()) < 0:
            self.lead.addItem(other.lead.currentText(), other.lead.currentData())
        self.lead.setCurrentText(other.lead.currentText())


class SuppliersStep(Step):
    title = tr_later("Who supplies you, and when?")
    about = tr_later(
        "Name your main supplier first, then only what comes from another. Each gets its own order."
    )

    def __init__(self, items: pd.DataFrame) -> None:
        super().__init__()
        self.rows: list[SupplyRow] = []
        parts = supply_parts(items)
        self._known = {part.key for part in parts if part.scope == "supplier"}
        foot = tr("Under Products, you can give single items another supplier.")
        headings = ["", tr("Supplier"), tr("You order on"), tr("Delivered")]
        self._show_grid(headings, map(self._add_row, parts), foot if len(parts) == 1 else "")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter after a name goes on to the days, not to the next question."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(self.focusWidget(), QLineEdit):
            self.focusNextChild()
        else:
            super().keyPressEvent(event)

    def edits(self) -> list[Edit]:
        """A supplier that is ordered from on different days for different categories leaves them to those."""
        for each in self.rows:
            if each.supplier is self.window().focusWidget():  # a click on Next leaves the cursor where it is
                self._share_name(each)
        made, by_name = [], dict[str, list[SupplyRow]]()
        for each in self.rows:
            own_name, is_changed = each.supplier.text().strip(), each.terms() != each.before
            if own_name or is_changed:
                by_name.setdefault(own_name or self._main_name(each), []).append(each)
        suppliers = {
            sku: {"supplier": name}
            for each in self.rows  # the categories come after the whole shop, and so overrule it
            if each.part.scope != "supplier" and (name := each.supplier.text().strip())
            for sku in each.part.items["sku"]
        }
        if suppliers:
            made.append(edits.set_products(suppliers))
        for name, rows in by_name.items():
            changed = [each for each in rows if each.terms() != each.before]
            if name and changed and all(each.terms() == changed[0].terms() for each in rows):
                made.append(edits.set_terms("supplier", {name: changed[0].terms()}))
            else:
                made += [each.part.set_terms(each.terms()) for each in changed]
        return made

    def _main_name(self, follower: SupplyRow) -> str:
        return self.rows[0].supplier.text().strip() if follower.part.scope == "category" else ""

    def _add_row(self, part: Part) -> list[QWidget]:
        def follow() -> None:
            added.supplier.setPlaceholderText(self._main_name(added) or tr("Supplier"))

        self.rows.append(added := SupplyRow(part))
        self.rows[0].supplier.textChanged.connect(follow)
        follow()
        if part.scope != "supplier":
            _suggest(added.supplier, self._known)
        added.supplier.editingFinished.connect(partial(self._share_name, added))
        return [_title(part), added.supplier, added.days, added.lead]

    def _share_name(self, named: SupplyRow) -> None:
        """A name is typed once, and brings its days to the other rows on which it is chosen."""
        name = named.supplier.text().strip()
        others = [
            each
            for each in self.rows
            if each is not named and each.supplier.text().strip().casefold() == name.casefold()
        ]
        if name and others:
            named.supplier.setText(others[0].supplier.text().strip())
            if named.terms() == named.before:
                named.copy_terms(others[0])
        names = {each.supplier.text().strip() for each in self.rows} - {""}
        for each in self.rows:
            if each is not named and not each.supplier.text():
                _suggest(each.supplier, names)


class ShelfLifeStep(Step):
    title = tr_later("What does not keep?")
    about = tr_later(
        "Say for how long it can be sold. One-day goods, such as bread, get a quantity for each day. "
        "A row with no answer follows the first."
    )

    def __init__(self, items: pd.DataFrame) -> None:
        super().__init__()
        self.parts = keeping_parts(items)
        self.answers: list[OneOf] = []
        self._before: list[float | None] = []
        self._show_grid([], map(self._add_row, self.parts))

    def edits(self) -> list[Edit]:
        all_keep = self.answers[0].chosen() in (None, _KEEPS)
        return [
            part.set_terms(
                {"shelf_life_days": None if all_keep and answer.chosen() == _KEEPS else answer.chosen()}
            )
            for part, answer, before in zip(self.parts, self.answers, self._before, strict=False)
            if answer.chosen() != before
        ]

    def _add_row(self, part: Part) -> list[QWidget]:
        lives = {days: tr_count("{count} day", "{count} days", days) for days in (1, 2, 3, 5)}
        lives |= {7 * weeks: tr_count("{count} week", "{count} weeks", weeks) for weeks in (1, 2, 4)}
        self.answers.append(answer := OneOf(lives | {_KEEPS: tr("Keeps")}, part.shared("shelf_life_days")))
        self._before.append(answer.chosen())
        return [_title(part), answer]


class MarginStep(Step):
    title = tr_later("What is your usual margin?")
    about = tr_later(
        "The more that a sale earns, the more spare is worth ordering. It is used for items with no cost."
    )

    def __init__(self, records: Records) -> None:
        super().__init__()
        self._before = usual_margin(records.group_terms)
        self.choices = OneOf({share: formats.percent(share) for share in _MARGINS}, self._before)
        self.field = TextField(_MARGIN.spell(self._before), tr("Other"))
        self.field.setAccessibleName(_MARGIN.heading)
        self.field.setFixedWidth(90)
        self._example = label(wrap=True)
        self.choices.changed.connect(lambda: self.field.setText(_MARGIN.spell(self.choices.chosen())))
        self.field.textChanged.connect(self._show_example)
        self.setLayout(column(row(self.choices, self.field, STRETCH), self._example, STRETCH, spacing=14))
        self._show_example()

    def edits(self) -> list[Edit]:
        margin = _MARGIN.read(self.field.text())
        return [] if margin == self._before else [edits.set_terms("shop", {"": {"margin": margin}})]

    def _show_example(self) -> None:
        try:
            margin = _MARGIN.read(self.field.text())
        except InputError:
            margin = None
        self.choices.choose(margin)
        share = margin if isinstance(margin, float) else 0.3
        self._example.setText(
            tr(
                "With a margin of {margin}, what sells for {price} costs you {cost}.",
                margin=formats.percent(share),
                price=formats.money(10),
                cost=formats.money(10 * (1 - share)),
            )
        )


def _suggest(field: QLineEdit, names: set[str]) -> None:
    completer = QCompleter(sorted(names), field)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    field.setCompleter(completer)


def _title(part: Part) -> Line:
    title = Line(part.title, "strong" if part.scope == "shop" else "")
    title.setMinimumWidth(110)
    if part.scope != "item":
        title.setToolTip(formats.tooltip("\n".join([part.title, *part.items["name"].head(5)])))
    return title


def _wait_in_words(days: int) -> str:
    named = {0: tr("The same day"), 1: tr("The next day")}
    return named.get(days) or tr_count("{count} day later", "{count} days later", days)
