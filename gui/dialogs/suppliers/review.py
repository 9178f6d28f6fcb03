"""A supplier's price list or delivery note, line by line beside our items."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QWidget

from forecasting.i18n import tr, tr_count, tr_later
from forecasting.shop import Import, Match, Records, review_lines
from forecasting.tills import SUPPLIER_KINDS
from gui import formats
from gui.dialogs.base import Dialog
from gui.dialogs.messages import tell
from gui.pages.base import searching, table_card, with_names
from gui.state import supplier_edits
from gui.state.session import Session
from gui.tables.columns import Column
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import Line, choice_box, label, row, translated
from gui.widgets.item_picker import ItemPicker

_COLUMNS = [
    Column("tick", tr_later("Use"), width=44, tip=tr_later("Click a line, or press Space, to tick it.")),
    Column("supplier_code", tr_later("Their code"), width=80, optional=True),
    Column("name", tr_later("Their line"), width=270),
    Column("item", tr_later("Your item"), width=350),
    Column("usual", tr_later("Now bought from"), width=110, optional=True),
    Column("how", tr_later("Found by"), width=112),
    Column("delivered", tr_later("Came"), "quantity", 56),
    Column("pack", tr_later("Pack size"), "quantity", 48),
    Column("before", tr_later("Cost was"), "money", 70),
    Column("cost", tr_later("Unit cost"), "money", 70),
]
_BY_HAND = -1  # beside the values of Match
_FOUND_BY = {
    _BY_HAND: tr_later("Your choice"),
    Match.NONE: "",
    Match.OTHER_SIZE: tr_later("Another size"),
    Match.ALIKE: tr_later("Similar name"),
    Match.NAME: tr_later("Same name"),
    Match.CODE: tr_later("Code"),
    Match.BARCODE: tr_later("Barcode"),
    Match.REMEMBERED: tr_later("Remembered"),
}
_MOST_SHORT_LINES = 12
_SHOWN = {
    "ours": tr_later("Matched or likely"),
    "changed": tr_later("Costs that changed"),
    "all": tr_later("All lines"),
}


def review_after_import(parent: QWidget, session: Session) -> None:
    """To call as an import is handed in. Goes through any suppliers' files that it turns out to add."""
    known = {entry.id for entry in session.snapshot.imports} if session.snapshot else set()

    def start() -> None:
        added = (
            [entry for entry in session.snapshot.imports if entry.id not in known] if session.snapshot else []
        )
        review(parent, session, [entry for entry in reversed(added) if entry.kind in SUPPLIER_KINDS])

    session.after_edits(start)


def review(parent: QWidget, session: Session, files: Sequence[Import], is_asked_for: bool = False) -> None:
    """Unless the manager asked for it, a delivery note whose lines are all known needs no table."""

    def show(lines: pd.DataFrame) -> None:
        if session.snapshot is None or session.shop is not shop:
            return
        is_known = (lines["decided"] | (lines["counted"] != "")).all()
        if files[0].kind == "delivery" and is_known and not is_asked_for:
            go_on()
            return
        dialog = ReviewLines(parent, session, session.snapshot.records, files[0], lines)
        dialog.finished.connect(lambda: session.after_edits(go_on))
        dialog.open()

    def go_on() -> None:
        if files[0].kind == "delivery" and session.snapshot and not is_asked_for:
            tell(parent, files[0].file_name, describe_delivery(session.snapshot.records, files[0].id))
        review(parent, session, files[1:])

    shop, parent = session.shop, parent.window()
    if files:
        session.exporter.queue(lambda progress: review_lines(shop, files[0].id), show, session.failed.emit)


def describe_delivery(records: Records, import_id: int) -> str:
    lines = records.as_entered.deliveries
    lines = with_names(lines[lines["note_id"] == import_id], records.products)
    if lines.empty:
        return tr("None of its lines is matched to an item of yours, so nothing counts as received.")
    if lines["ordered"].isna().all():
        return tr("The goods count as received. They match no order that you placed.")
    short = [
        tr(
            "{name}: {came} of {ordered}",
            name=name,
            came=formats.quantity(came),
            ordered=formats.quantity(ordered),
        )
        for name, came, ordered in lines.loc[
            lines["units"] < lines["ordered"], ["name", "units", "ordered"]
        ].to_numpy()
    ]
    if not short:
        return tr("The goods count as received, and none of them came short.")
    said = tr_count(
        "The goods count as received. {count} line came short, which the next order allows for:",
        "The goods count as received. {count} lines came short, which the next order allows for:",
        len(short),
    )
    rest = [tr("The rest are under Deliveries.")] * (len(short) > _MOST_SHORT_LINES)
    return "\n".join([said, "", *short[:_MOST_SHORT_LINES], *rest])


class ReviewLines(Dialog):
    """`lines` are from `review_lines`. The sure matches count already."""

    def __init__(
        self, parent: QWidget, session: Session, records: Records, file: Import, lines: pd.DataFrame
    ) -> None:
        super().__init__(parent, tr("Which of these are your items?"), tr("Save"), tr("Later"))
        source = [*filter(None, lines["supplier"].unique()[:3]), file.file_name]
        offers = records.offers
        self._usual = offers[offers["preferred"] == 1].set_index("sku")["supplier"]
        self._session, self._is_delivery = session, file.kind == "delivery"
        self._names = with_names(records.products[["sku"]], records.products).set_index("sku")["name"]
        # Those that need a click come first, then the costs that changed.
        turn = np.select(
            [~lines["taken"] & (lines["sku"] != ""), lines["before"].notna(), lines["taken"]], [0, 1, 2], 3
        )
        self._lines = lines.assign(turn=turn).sort_values(
            ["turn", "match", "name"], ascending=[True, False, True]
        )
        self._lines = self._lines.reset_index(drop=True)
        model = TableModel(_COLUMNS, ["supplier", "key"], ["name", "supplier_code", "barcode", "item"])
        empty = tr("No such lines. Choose “All lines” to match them by hand.")
        self.table = TableView(tr_later("Supplier's lines"), model, empty, "name")
        self.table.clicked.connect(self._click)
        QShortcut(
            QKeySequence(Qt.Key.Key_Space),
            self.table,
            self._toggle,
            context=Qt.ShortcutContext.WidgetShortcut,
        )
        self.shown = choice_box(
            tr("Lines to show"), translated(_SHOWN), "all" if self._is_delivery else "ours"
        )
        self.shown.currentIndexChanged.connect(lambda: self._show(in_place=False))
        self.picker = ItemPicker(tr("Type your item's name or code"))
        self.picker.offer(records.products)
        self.picker.setMinimumWidth(260)
        self.picker.picked.connect(self._pick)
        self.about, card = label(wrap=True), table_card(self.table)
        self.picker.refused.connect(self.about.setText)
        self.move_them, origin = QCheckBox(), Line("  ·  ".join(source), "muted")
        tools = row(searching(self.table), self.shown, origin, grow=origin)
        foot = (label(tr("The selected line is")), self.picker, self.move_them)
        self.lay_out(self.about, tools, card, grow=card, foot=foot)
        self.fit(1240, 660)
        self._show(in_place=False)
        if self.table.source.rowCount():
            self.table.go_to(0)
        self.table.setFocus()

    def confirm(self) -> None:
        lines = self._lines.assign(chosen=self._lines["sku"].where(self._lines["taken"], ""))
        # On a delivery note, a line that is left without a tick is the manager's word that it is not ours.
        decided = lines[(lines["chosen"] != lines["counted"]) | (self._is_delivery & ~lines["taken"])]
        matches = decided.set_index(["supplier", "key"])["chosen"].to_dict()
        moving = self._bought_elsewhere() if self.move_them.isChecked() else lines[:0]
        moves = dict(zip(moving["sku"], moving["supplier"], strict=True))
        if matches or moves:
            self._session.apply(supplier_edits.set_matches(matches, moves))
        self.accept()

    def _other_suppliers(self) -> pd.Series:
        """For each line, the supplier from whom its item is usually bought, if that is another."""
        usual = self._lines["sku"].map(self._usual).astype("str").fillna("")
        return usual.where((usual != self._lines["supplier"]) & (self._lines["supplier"] != ""), "")

    def _bought_elsewhere(self) -> pd.DataFrame:
        return self._lines[self._lines["taken"] & (self._other_suppliers() != "")].drop_duplicates("sku")

    def _show(self, in_place: bool = True) -> None:
        lines = self._lines
        taken, changed = lines["taken"], lines["before"].notna()
        table = lines.assign(
            tick=np.select([taken, lines["sku"] != ""], ["☑", "☐"], ""),
            tick_tone=np.where(taken, "accent", ""),
            how=lines["match"].map({int(match): text and tr(text) for match, text in _FOUND_BY.items()}),
            how_tone=np.where((lines["match"] == Match.OTHER_SIZE) & ~taken, "warning", "muted"),
            item_tone=np.where(taken, "", "inherited"),
            cost_tone=np.where(changed, "accent", ""),
            usual=self._other_suppliers(),
            usual_tone="muted",
        )
        self.table.leave_out(
            *(key for key in ("delivered", "before", "pack") if table[key].isna().all()),
            *(key for key in ("supplier_code", "usual") if (table[key] == "").all()),
        )
        elsewhere = len(self._bought_elsewhere())
        self.move_them.setVisible(elsewhere > 0)
        self.move_them.setText(
            tr_count(
                "Move {count} item to this supplier from now on",
                "Move {count} items to this supplier from now on",
                elsewhere,
            )
        )
        wanted = {"ours": lines["sku"] != "", "changed": changed}.get(self.shown.currentData())
        self.table.source.set_table(table, None if wanted is None else wanted.to_numpy(), in_place=in_place)
        likely, dearer = int((~taken & (lines["sku"] != "")).sum()), int((changed & taken).sum())
        said = [
            tr_count(
                "{count} line of {total} is ticked.",
                "{count} lines of {total} are ticked.",
                int(taken.sum()),
                total=formats.quantity(len(lines)),
            ),
            tr_count(
                "{count} more may be yours: click it if it is.",
                "{count} more may be yours: click those that are.",
                likely,
            )
            * bool(likely),
            tr_count("{count} cost has changed.", "{count} costs have changed.", dearer) * bool(dearer),
        ]
        self.about.setText(formats.sentences(*said))

    def _click(self, index: QModelIndex) -> None:
        """A stray click on a ticked line must not clear it, so that takes a click on the tick itself."""
        if index.column() == 0 or not self.table.source.row_at(index.row())["taken"]:
            self._toggle()

    def _toggle(self) -> None:
        lines = self.table.selected_rows()
        lines = lines[lines["sku"] != ""]
        if len(lines):
            self._lines.loc[lines.index, "taken"] = not lines["taken"].all()
            self._show()

    def _pick(self, sku: str) -> None:
        if sku and (line := self.table.current_row()) is not None:
            lines = self._lines
            if not self._is_delivery:  # an item has one price with each supplier
                lines.loc[(lines["sku"] == sku) & (lines["supplier"] == line["supplier"]), "taken"] = False
            chosen = [sku, self._names[sku], True, _BY_HAND, np.nan]
            lines.loc[line.name, ["sku", "item", "taken", "match", "before"]] = chosen
            self.picker.clear()
            self._show()
            self.table.setFocus()
