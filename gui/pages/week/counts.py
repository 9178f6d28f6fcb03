"""The few shelves that are worth counting before this order."""

import pandas as pd

from forecasting.i18n import tr, tr_count, tr_later
from forecasting.ordering import items_to_count
from forecasting.ordering.counting import USUAL_COUNTS
from forecasting.sheets import count_sheet
from gui.dialogs.print_preview import PrintPreview
from gui.pages.base import SessionView
from gui.state import edits
from gui.state.doubts import doubt_count
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.columns import Column
from gui.tables.tally import Tally
from gui.widgets.basics import Line, button, column, framed, row

_KEY = ["store", "sku"]
# The stock that we expect is not shown: a count that knows the answer tends to find it.
_COLUMNS = [
    Column("name", tr_later("Item"), width=200),
    Column("store", tr_later("Store")),
    Column("category", tr_later("Category"), width=110, optional=True),
    Column(
        "count",
        tr_later("On the shelf"),
        "stock",
        96,
        tr_later("In single units, with those in the store room. 2x12+5 also works."),
        editable=True,
        boxed=True,
    ),
    Column("order", tr_later("Order"), "quantity", 64),
]


class CountsPanel(SessionView):
    """The list stays as it is for the day, however the counts change what would be worth counting."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._listed_for: tuple[object, ...] = ()
        self._reasons: dict[edits.Item, str] = {}
        self.title, self._why = Line(look="heading"), Line(look="muted")
        self.tally = Tally(tr_later("Counts"), _COLUMNS, tr("No count would change today's order."))
        self.tally.table.source.doubting["count"] = doubt_count
        self.tally.typed.connect(lambda counts: session.apply(edits.set_counts(counts)))
        self.tally.table.chosen.connect(self._explain)
        self.print_button = button(tr("Print the list…"), self._print, "link")
        head = row(self.title, self.print_button, grow=self.title)
        self.setLayout(column(framed(column(head, self.tally, self._why, margin=10, spacing=6))))
        self.setFocusProxy(self.tally.table)

    def refresh(self) -> None:
        snapshot, store, table = self.snapshot, self.session.store, self.tally.table
        if snapshot.plan is None:
            return
        lines = self.in_store(snapshot.plan.lines)
        lines = lines.assign(count=_counted_today(snapshot, lines))
        wanted = (snapshot.today, store, snapshot.forecast)
        is_new = not self._listed_for or wanted[:2] != self._listed_for[:2]
        if is_new or (wanted[2] is not self._listed_for[2] and not table.editor.is_in_use):
            self._listed_for, asked = wanted, still_to_count(snapshot, store)
            self._reasons = dict(zip(_items(asked), asked["reason"], strict=True))
            by_shelf = pd.concat([lines[lines["count"].notna()].head(USUAL_COUNTS), asked]).sort_values(
                ["store", "category", "name"]
            )
            self.tally.show_lines(lines, _items(by_shelf))
        else:
            self.tally.show_lines(lines)
        table.leave_out(*self.store_column(), *["category"] * bool((lines["category"] == "").all()))
        self._show_progress(table.source.table["count"])
        self._explain()

    def _show_progress(self, counts: pd.Series) -> None:
        done = int(counts.notna().sum())
        if done:
            self.title.setText(tr("{done} of {total} counted", done=done, total=len(counts)))
        elif len(counts):
            self.title.setText(
                tr_count(
                    "Count this item before ordering", "Count these {count} before ordering", len(counts)
                )
            )
        else:
            self.title.setText(tr("Nothing needs counting"))
        self.print_button.setVisible(len(counts) > 0)

    def _explain(self) -> None:
        line = self.tally.table.current_row()
        self._why.setText("" if line is None else self._reasons.get((line["store"], line["sku"]), ""))

    def _print(self) -> None:
        if plan := self.snapshot.plan:
            rows = plan.lines.merge(pd.DataFrame(self.tally.items, columns=_KEY))["row"].tolist()
            PrintPreview(self, self.session, tr("Stock count"), lambda: [count_sheet(plan, rows=rows)]).open()


def still_to_count(snapshot: Snapshot, store: str | None) -> pd.DataFrame:
    """A dozen a day, less those that are done."""
    assert snapshot.plan is not None
    lines = snapshot.plan.lines
    done = int(
        (_counted_today(snapshot, lines).notna() & ((store is None) | (lines["store"] == store))).sum()
    )
    return items_to_count(snapshot.plan, max(USUAL_COUNTS - done, 0), store)


def _counted_today(snapshot: Snapshot, lines: pd.DataFrame) -> pd.Series:
    counts = snapshot.records.as_entered.stock
    counts = counts[(counts["date"] == pd.Timestamp(snapshot.today)) & (counts["closing"] != 1)]
    return lines[_KEY].merge(counts[[*_KEY, "stock"]], how="left")["stock"].set_axis(lines.index)


def _items(lines: pd.DataFrame) -> list[edits.Item]:
    return list(zip(lines["store"], lines["sku"], strict=True))
