"""How the findings of a back-test are laid out."""

from collections.abc import Sequence

import pandas as pd
from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from forecasting.evaluation import POLICIES, Comparison, MoneyReport, StudyTable
from forecasting.i18n import tr, tr_later
from gui import formats
from gui.charts.money_chart import MoneyChart
from gui.tables.columns import Column, Kind
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import STRETCH, Part, column, framed, label

_MOST_ROWS = 18
_LETTER_WIDTH, _PADDING = 7, 20  # pixels
_NARROWEST, _WIDEST = 72, 330
_OVERVIEW_WIDTH = 640


class _RoughMoney(Column):
    """A replay is not exact to the cent."""

    def show(self, value: float) -> str:
        return formats.money(value, 0)


def present_money(report: MoneyReport) -> QWidget:
    summary = label(report.summary, "heading", wrap=True)
    if report.weekly.empty:
        return framed(column(summary, STRETCH, margin=14))
    amount = _RoughMoney if report.in_money else Column
    columns = [
        Column("way", tr_later("Ordering by"), width=150),
        amount("earned", tr_later("Earned"), "estimate", 100),
        amount("margin", tr_later("Margin"), "estimate", 100),
        amount("waste", tr_later("Waste"), "estimate", 90),
        amount("holding", tr_later("Holding stock"), "estimate", 100),
        Column("units_sold", tr_later("Units sold"), "estimate", 90, optional=True),
        Column("units_missed", tr_later("Units missed"), "estimate", 90),
        Column("units_wasted", tr_later("Units wasted"), "estimate", 90, optional=True),
    ]
    ways = [tr(POLICIES[policy]) for policy in report.totals.index]
    table = WholeTable(tr_later("Earnings"), columns, report.totals.assign(way=ways, earned_tone="strong"))
    chart = MoneyChart()
    chart.setMinimumHeight(170)
    chart.show_report(report)
    card = framed(column(summary, table, chart, margin=14, grow=chart))
    return framed(column(card, *_notes(report.assumptions), spacing=6, grow=card), "")


def present_overview(comparison: Comparison) -> QWidget:
    """The comparison of models, for a manager."""
    if (overview := comparison.overview) is None:
        return present_tables(comparison)
    table = _study_table(overview)
    table.setMaximumWidth(_OVERVIEW_WIDTH)
    words = label(comparison.verdict, "heading", wrap=True), label(overview.explanation, "muted", wrap=True)
    card = framed(column(*words, table, margin=14, spacing=4))
    return framed(column(card, *_notes(comparison.notes), STRETCH, spacing=6), "")


def present_tables(comparison: Comparison) -> QWidget:
    cards = []
    for table in comparison.tables:
        words = label(tr(table.title), "heading", wrap=True), label(table.explanation, "muted", wrap=True)
        cards.append(framed(column(*words, _study_table(table), margin=14, spacing=4)))
    return framed(column(*cards, *_notes(comparison.notes), STRETCH, spacing=10), "")


class WholeTable(TableView):
    """As high as its rows, up to a point, so that the page scrolls and not the table."""

    def __init__(self, name: str, columns: Sequence[Column], rows: pd.DataFrame) -> None:
        super().__init__(name, TableModel(columns), grow=columns[0].key)
        self.source.set_table(rows)
        self.make_room_for(**{each.key: _WIDEST for each in columns if each.kind == "text"})
        self.pack_rows(True)
        if len(rows) <= _MOST_ROWS:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.ensurePolished()
        self._fit_height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_height()  # the headings may have wrapped

    def _fit_height(self) -> None:
        rows = min(self.source.rowCount(), _MOST_ROWS) * self.verticalHeader().defaultSectionSize()
        around = self.horizontalHeader().sizeHint().height() + self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(rows + around + 2 * self.frameWidth())


def _study_table(table: StudyTable) -> TableView:
    rows = table.rows.drop(columns=list(table.for_scripts))
    columns = []
    for name in rows:
        kind: Kind = "estimate" if name in table.rough else "figure"
        letters = len(tr(name)) // 2 + 2  # a heading takes two lines
        if not pd.api.types.is_numeric_dtype(rows[name]):
            kind, letters = "text", max(letters, *(len(str(text)) for text in rows[name]))
        columns.append(
            Column(name, name, kind, min(max(_LETTER_WIDTH * letters + _PADDING, _NARROWEST), _WIDEST))
        )
    return WholeTable(table.title, columns, rows)


def _notes(notes: tuple[str, ...]) -> list[Part]:
    return [label(note, "muted", wrap=True) for note in notes]
