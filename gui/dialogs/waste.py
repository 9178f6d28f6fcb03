"""What was thrown away today: an item, a figure, and on to the next."""

import pandas as pd
from PySide6.QtWidgets import QWidget

from forecasting.i18n import tr, tr_later
from gui.dialogs.base import Dialog
from gui.state import edits
from gui.state.doubts import doubt_waste
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.columns import Column
from gui.tables.tally import Tally
from gui.widgets.basics import column, framed, label

_KEY = ["store", "sku"]
_COLUMNS = [
    Column("name", tr_later("Item"), width=240),
    Column("store", tr_later("Store")),
    Column("waste", tr_later("Thrown away today"), "quantity", 140, editable=True, boxed=True),
]


class WasteDialog(Dialog):
    """Each figure is saved as it is typed."""

    def __init__(self, parent: QWidget, session: Session, snapshot: Snapshot) -> None:
        super().__init__(parent, tr("Record waste"), tr("Done"), "")
        self.tally = Tally(tr_later("Waste"), _COLUMNS, tr("Nothing is recorded for today."))
        self.tally.typed.connect(lambda units: session.apply(edits.set_waste(units)))
        self.tally.table.source.doubting["waste"] = doubt_waste
        lines = _lines_with_waste(snapshot, session.store)
        wasted = lines[lines["waste"].notna()]
        self.tally.show_lines(lines, list(zip(wasted["store"], wasted["sku"], strict=True)))
        self.tally.table.leave_out(*["store"] * (lines["store"].nunique() == 1))
        about = tr(
            "Pick an item, type how many were thrown away, broken or used, and press Enter. "
            "They come off the stock."
        )
        card = framed(column(self.tally, margin=8))
        self.lay_out(label(about, "muted", wrap=True), card, grow=card)
        self.fit(560, 460)
        self.tally.picker.setFocus()

    def done(self, result: int) -> None:
        if self.tally.table.commit_typing() or not result:
            super().done(result)


def _lines_with_waste(snapshot: Snapshot, store: str | None) -> pd.DataFrame:
    assert snapshot.plan is not None
    lines, waste = snapshot.plan.lines, snapshot.records.as_entered.waste
    lines = lines if store is None else lines[lines["store"] == store]
    today = waste[waste["date"] == pd.Timestamp(snapshot.today)].rename(columns={"units": "waste"})
    return lines.merge(today[[*_KEY, "waste"]], how="left")
