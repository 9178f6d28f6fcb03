"""How the findings of a back-test are laid out."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from forecasting.evaluation import POLICIES, Comparison, MoneyReport, Table
from gui.charts.money_chart import MoneyChart
from gui.pages.results.trial import notes_list
from gui.tables.columns import Column, Kind
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import STRETCH, column, framed, label

_MOST_ROWS = 14
_FOR_THE_COMMAND_LINE = "Short name"


def present_money(report: MoneyReport) -> QWidget:
    summary = label(report.summary, "heading", wrap=True)
    if report.weekly.empty:
        return framed(column(summary, STRETCH, margin=14))
    amount: Kind = "money" if report.in_money else "estimate"
    columns = [
        Column("way", "Ordering by", width=170),
        Column("earned", "Earned", amount, 120, "Margin, less waste and the cost of holding stock."),
        Column("margin", "Margin", amount, 120),
        Column("waste", "Waste", amount, 110),
        Column("holding", "Holding stock", amount, 110),
        Column("units_sold", "Units sold", "estimate", 100),
        Column("units_missed", "Sales missed", "estimate", 100),
        Column("units_wasted", "Units wasted", "estimate", 100),
    ]
    totals = report.totals.assign(way=report.totals.index.map(POLICIES), earned_tone="strong")
    chart = MoneyChart()
    chart.setMinimumHeight(210)
    chart.show_report(report)
    card = framed(column(summary, _whole_table("Earnings", columns, totals), chart, margin=14, grow=chart))
    return framed(column(card, *notes_list(report.assumptions), spacing=6, grow=card), "")


def present_comparison(comparison: Comparison) -> QWidget:
    cards = [_study_card(table) for table in comparison.tables]
    return framed(column(*cards, *notes_list(comparison.notes), STRETCH, spacing=10), "")


def _study_card(table: Table) -> QWidget:
    rows = table.rows.rename(columns=str).drop(columns=_FOR_THE_COMMAND_LINE, errors="ignore")
    columns = []
    for name in rows:
        is_number = pd.api.types.is_numeric_dtype(rows[name])
        letters = max(map(len, name.split())) + 4 if is_number else np.max(rows[name].astype("str").str.len())
        columns.append(
            Column(
                name,
                name,
                ("estimate" if "%" in name else "figure") if is_number else "text",
                max(int(7 * max(letters, len(name) / 2)) + 20, 96),
            )
        )
    words = (label(table.title, "heading", wrap=True), label(table.explanation, "muted", wrap=True))
    return framed(column(*words, _whole_table(table.title, columns, rows), margin=14, spacing=4))


def _whole_table(name: str, columns: Sequence[Column], rows: pd.DataFrame) -> TableView:
    """As high as its rows, so that the page scrolls and not the table."""
    table = TableView(name, TableModel(columns), grow=columns[0].key)
    table.source.set_table(rows)
    table.ensurePolished()
    height = min(len(rows), _MOST_ROWS) * table.verticalHeader().defaultSectionSize()
    table.setFixedHeight(table.horizontalHeader().sizeHint().height() + height + 14)
    if len(rows) <= _MOST_ROWS:
        table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return table
