"""The Orders page."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter
from shiboken6 import isValid

from forecasting.ordering import OrderPlan
from forecasting.progress import Cancelled
from forecasting.workflow import ShopForecast
from gui import formats
from gui.dialogs.messages import explain, tell
from gui.dialogs.top_up import TopUp
from gui.pages.base import SessionView, page_head, table_card
from gui.pages.orders import lines as order_lines
from gui.pages.orders.detail import LineDetail
from gui.pages.orders.groups import DUE, list_groups
from gui.pages.orders.sending import Sender
from gui.pages.orders.supplier_list import SupplierList
from gui.pages.products.terms import edit_supplier
from gui.state import edits, order_edits
from gui.state.order_edits import Supplier
from gui.state.session import Session
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import Line, button, choice_box, column, framed, menu_button, row, search_box
from gui.widgets.notice import Notice

Output = Callable[[Sender], None]
_FOR_EVERY_ITEM = (Sender.print_count_sheet, Sender.save_count_sheet, Sender.print_reasons)
_FOR_THE_SHOP = (Sender.print_summary, Sender.save_workbook)
_OTHER_OUTPUTS: dict[str, Output] = {
    "Save these orders as PDF…": Sender.save_pdf,
    "Save these orders for Excel…": Sender.save_excel,
    "Save all orders with their reasons for Excel…": Sender.save_workbook,
    "Print a summary of all orders…": Sender.print_summary,
    "Print the reasons…": Sender.print_reasons,
    "Print a stock-count sheet…": Sender.print_count_sheet,
    "Save a stock-count sheet for Excel…": Sender.save_count_sheet,
}


class OrdersPage(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._shown: tuple[OrderPlan, ShopForecast, str | None] | None = None
        self._lines, self._usual_order = pd.DataFrame(), np.arange(0)
        self._empty_columns: list[str] = []
        self._sent: tuple[Supplier, ...] = ()
        self.freshness, self.notice, self._about = Line(look="muted"), Notice(wrap=True), Line(look="muted")
        self.suppliers = SupplierList()
        self.table = TableView(
            "Order lines",
            TableModel(order_lines.COLUMNS, ["store", "sku"], order_lines.SEARCHED),
            grow="name",
        )
        self.table.typing_column = "order"
        self.search = search_box("Search all items")
        self.filter = choice_box("Lines to show", order_lines.FILTERS)
        self.detail = LineDetail(lambda: self.open_item_of(self.table))
        self.terms_button = button("Terms…", self._edit_terms, "link")
        self.notes_button = button("", self._show_notes, "link")
        self.print_button = button("Print…", partial(self.send, Sender.print_orders), "primary")
        self.place_button = button("Mark as placed", lambda: self._place(self.suppliers.group.to_send))
        self.save_button = menu_button(
            "Save or print", {title: partial(self.send, output) for title, output in _OTHER_OUTPUTS.items()}
        )
        self._lay_out()
        self.suppliers.chosen.connect(self._choose_group)
        self.filter.currentIndexChanged.connect(lambda: self._show_lines())
        self.search.textChanged.connect(self._search)
        self.search.returnPressed.connect(self.table.setFocus)
        self.table.chosen.connect(self._show_detail)
        self.table.opened.connect(lambda: self.open_item_of(self.table))
        self.table.source.edited.connect(self._save_typed)
        self.setFocusProxy(self.table)

    def refresh(self) -> None:
        plan, forecast, store = self.snapshot.plan, self.snapshot.forecast, self.session.store
        if plan is None or forecast is None:
            return
        before, self._shown = self._shown, (plan, forecast, store)
        is_same = before is not None and before[1] is forecast and before[2] == store
        if before is None or before[0] is not plan:
            self._lines = order_lines.shown_lines(plan, forecast)
            self._usual_order = order_lines.most_pressing_first(self._lines)
            self._empty_columns = order_lines.empty_columns(self._lines)
        if not is_same:
            self._sent = ()
        self.freshness.setText(self._freshness())
        self.notes_button.setText(f"{formats.counted(len(self.snapshot.notes), 'note')} on this order")
        self.notes_button.setVisible(bool(self.snapshot.notes))
        chosen = self.suppliers.group if self.suppliers.groups else None
        stays_chosen = is_same or (chosen is not None and chosen.supplier is not None)
        self.suppliers.show_groups(list_groups(self._orders()), stays_chosen)
        is_same = is_same and chosen is not None and chosen.members == self.suppliers.group.members
        self._show_lines(in_place=is_same or self.table.state() == TableView.State.EditingState)

    def send(self, output: Output) -> None:
        """Waits for what was just typed, so that it is on the sheet."""
        self.table.commit_typing()
        self.session.after_edits(partial(self._send, output))

    def _lay_out(self) -> None:
        import_button = button("Import…", lambda: self.asked.emit("import"))
        actions = (self.notes_button, import_button, self.save_button, self.place_button, self.print_button)
        side = table_card(self.suppliers)
        side.setFixedWidth(232)
        self._about.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        tools = row(self.search, self.filter, self._about, self.terms_button, margin=5, grow=self._about)
        splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=10)
        splitter.addWidget(framed(column(tools, self.table, margin=5, spacing=0)))
        splitter.addWidget(self.detail)
        splitter.setCollapsible(0, False)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([600, 164])
        main = column(self.notice, splitter, spacing=10, grow=splitter)
        body = row(side, main, spacing=10, grow=main)
        head = page_head(Line("Orders", "title"), self.freshness, *actions)
        self.setLayout(column(head, body, spacing=10, grow=body))

    def _orders(self) -> pd.DataFrame:
        """The rows of `OrderPlan.suppliers` for the chosen store."""
        orders, store = self.snapshot.suppliers, self.session.store
        return orders if store is None else orders[orders["store"] == store]

    def _freshness(self) -> str:
        today, last = self.snapshot.today, self.snapshot.records.covered["last"].max().date()
        age = (today - last).days
        when = {0: "today", 1: "yesterday"}.get(age) or formats.short_date(last)
        ago = f", {formats.counted(age, 'day')} ago" if age > 1 else ""
        return f"For {formats.named_day(today)}, from sales up to {when}{ago}"

    def _choose_group(self) -> None:
        self.search.clear()
        self._show_lines()

    def _search(self, text: str) -> None:
        self.table.source.search_text = text
        self._show_lines()

    def _show_lines(self, in_place: bool = False) -> None:
        """A search looks through every supplier's items, ordered or not."""
        lines, group, is_searching = self._lines, self.suppliers.group, bool(self.search.text().strip())
        self.filter.setEnabled(not is_searching)
        one_supplier = self._orders()["supplier"].nunique() == 1 or (
            group.supplier is not None and not is_searching
        )
        self.table.leave_out(*self.store_column(), *self._empty_columns, *["supplier"] * one_supplier)
        if is_searching:
            wanted = None if self.session.store is None else (lines["store"] == self.session.store).to_numpy()
            self.table.empty_text = "No item fits your search."
        else:
            wanted = group.holds(lines) & order_lines.passing(lines, self.filter.currentData())
            nothing_due = group.key == DUE and not group.members
            self.table.empty_text = (
                "Nothing is left to order today."
                if nothing_due
                else "No such lines. Choose “All items” to see every item."
            )
        self.table.source.set_table(lines, wanted, self._usual_order, in_place)
        if not self.table.currentIndex().isValid() and self.table.source.rowCount():
            self.table.go_to(0, "order")
        elif in_place:
            self._show_detail()
        self._show_state()

    def _show_detail(self) -> None:
        line = self.table.current_row()
        if self._shown:
            self.detail.show_line(line, self._shown[1])
        if line is not None:
            self.session.item = (line["store"], line["sku"])

    def _show_state(self) -> None:
        group, is_current = self.suppliers.group, self.snapshot.is_current
        count = len(group.to_send)
        self.print_button.setText(f"Print {count} orders…" if count > 1 else "Print order…")
        self.print_button.setEnabled(is_current and count > 0)
        self.place_button.setEnabled(is_current and count > 0)
        self.save_button.setEnabled(is_current)
        self.terms_button.setVisible(group.supplier is not None)
        orders = self._orders()
        own = orders[orders["supplier"] == group.supplier]
        if len(own):
            arrival = formats.named_day(own["arrival"].min())
            until = formats.named_day(own["cover_until"].max())
            self._about.setText(f"Arrives {arrival}, to last until {until}")
        else:
            self._about.setText(formats.counted(self.table.source.rowCount(), "line"))
        self._show_notice(own[own["gap"] > 0])

    def _show_notice(self, short: pd.DataFrame) -> None:
        """Only the most pressing, to leave the room to the lines."""
        problem, notes = self.session.forecast_problem, self.snapshot.notes
        if problem:
            why = "The forecast was stopped." if isinstance(problem, Cancelled) else explain(problem)
            self.notice.say(
                f"These figures are out of date. {why}", "bad", "Forecast again", self.session.forecast
            )
        elif not self.snapshot.is_current:
            self.notice.say(
                "Working out the new order. The figures below are from before your change.", "warning"
            )
        elif self._sent:
            text = (
                "Once you have sent the order, mark it as placed, so that the same goods are not "
                "ordered again."
            )
            self.notice.say(text, "info", "Mark as placed", partial(self._place, self._sent))
        elif len(short):
            order = short.iloc[0]
            where = f" for {order['store']}" if not self.store_column() else ""
            gap, least = formats.money(order["gap"]), formats.money(order["min_order_value"])
            text = f"This order{where} is {gap} below the supplier's minimum of {least}."
            self.notice.say(text, "warning", "Top up…", partial(self._top_up, order))
        else:
            urgent = self._shown and (self._shown[0].record_notes or self.snapshot.records.notes)
            self.notice.say(notes[0] if notes else "", "warning" if urgent else "info")

    def _show_notes(self) -> None:
        tell(self, "About this order", "\n\n".join(self.snapshot.notes))

    def _save_typed(self, key: str, rows: pd.DataFrame, values: list[float | None]) -> None:
        figures = dict(zip(zip(rows["store"], rows["sku"], strict=True), values, strict=True))
        self.session.apply(edits.set_counts(figures) if key == "stock" else edits.set_quantities(figures))

    def _send(self, output: Output) -> None:
        plan, group = self.snapshot.plan, self.suppliers.group
        suppliers = tuple(group.members) if output in _FOR_EVERY_ITEM else group.to_send
        if plan is None or not self.snapshot.is_current:
            tell(self, "The order is not ready", "It is still being worked out from your latest change.")
        elif not suppliers and output not in _FOR_THE_SHOP:
            tell(self, "Nothing to order here", "Choose a supplier with an order, or “All suppliers”.")
        else:
            output(Sender(self, self.session, plan, suppliers, partial(self._note_sent, suppliers)))

    def _note_sent(self, suppliers: tuple[Supplier, ...]) -> None:
        if isValid(self) and self.session.snapshot:  # the shop may have closed meanwhile
            self._sent = tuple(dict.fromkeys((*self._sent, *suppliers)))
            self._show_state()

    def _place(self, suppliers: tuple[Supplier, ...]) -> None:
        self.table.commit_typing()
        self._sent = tuple(supplier for supplier in self._sent if supplier not in suppliers)
        self.place_button.setEnabled(False)
        self.session.apply(order_edits.place_orders(suppliers))

    def _top_up(self, order: pd.Series) -> None:
        if plan := self.snapshot.plan:
            TopUp(self, self.session, plan, order["store"], order["supplier"], order["gap"]).open()

    def _edit_terms(self) -> None:
        edit_supplier(self, self.session, self.snapshot.records, self.suppliers.group.supplier or "")
