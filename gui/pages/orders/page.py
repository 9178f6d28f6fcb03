"""The Orders page."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from shiboken6 import isValid

from forecasting.i18n import tr, tr_count, tr_later
from forecasting.ordering import OrderPlan
from forecasting.workflow import ShopForecast
from gui import formats
from gui.dialogs.messages import ask_about, tell
from gui.dialogs.suppliers.offers import ItemSuppliers
from gui.dialogs.top_up import TopUp
from gui.pages.base import SessionView
from gui.pages.orders import advice
from gui.pages.orders import lines as order_lines
from gui.pages.orders.advice import Advice
from gui.pages.orders.arrangement import Arrangement
from gui.pages.orders.detail import LineDetail
from gui.pages.orders.groups import DUE, list_groups
from gui.pages.orders.sending import Sender
from gui.pages.orders.supplier_list import SupplierList
from gui.pages.products.terms import edit_supplier
from gui.pages.week.questions import Questioner
from gui.state import edits, order_edits
from gui.state.doubts import doubt_count, doubt_order, doubt_orders
from gui.state.order_edits import Supplier
from gui.state.session import Session
from gui.tables.model import TableModel
from gui.tables.view import TableView
from gui.widgets.basics import (
    Line,
    button,
    choice_box,
    menu_button,
    search_box,
    translated,
)
from gui.widgets.notice import Notice

Output = Callable[[Sender], None]

_WIDEST_NAME = 240  # pixels for which other columns give way
_FOR_EVERY_ITEM = (
    Sender.print_count_sheet,
    Sender.save_count_sheet,
    Sender.print_reasons,
    Sender.print_fill_up_sheet,
)
_FOR_THE_SHOP = (Sender.print_summary, Sender.save_workbook)
_OTHER_OUTPUTS: dict[str, Output] = {
    tr_later("Send another way, or with a note…"): Sender.choose_ways,
    tr_later("Keep to a budget…"): Sender.keep_to_budget,
    tr_later("Print these orders…"): Sender.print_orders,
    tr_later("Save these orders as PDF…"): Sender.save_pdf,
    tr_later("Save these orders for Excel…"): Sender.save_excel,
    tr_later("Save all orders with their reasons for Excel…"): Sender.save_workbook,
    tr_later("Print a summary of all orders…"): Sender.print_summary,
    tr_later("Print the reasons…"): Sender.print_reasons,
    tr_later("Print a worksheet to count and order on…"): Sender.print_fill_up_sheet,
    tr_later("Print a stock-count sheet…"): Sender.print_count_sheet,
    tr_later("Save a stock-count sheet for Excel…"): Sender.save_count_sheet,
}


class OrdersPage(SessionView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._shown: tuple[OrderPlan, ShopForecast, str | None] | None = None
        self._lines, self._usual_order = pd.DataFrame(), np.arange(0)
        self._empty_columns: list[str] = []
        self._terms, self._standing_advice = pd.DataFrame(), Advice()
        self._sent: tuple[Supplier, ...] = ()
        self.freshness, self.notice, self._about = Line(look="muted"), Notice(wrap=True), Line(look="muted")
        self.suppliers = SupplierList()
        self.table = TableView(
            tr_later("Order lines"),
            TableModel(order_lines.COLUMNS, ["store", "sku"], order_lines.SEARCHED),
            grow="name",
        )
        self.table.typing_column = "order"
        self.table.source.doubting |= {"order": doubt_order, "stock": doubt_count}
        self.table.source.tips |= {"stock": order_lines.stock_tip, "attention": lambda line: line["advice"]}
        self.search = search_box(tr("Search all items"))
        self.filter = choice_box(tr("Lines to show"), translated(order_lines.FILTERS))
        self.detail = LineDetail(lambda: self.open_item_of(self.table), self._dismiss)
        self.terms_button = button(tr("Terms…"), self._edit_terms, "link")
        self.notes_button = button("", self._show_notes, "link")
        self.print_button = button(tr("Print…"), partial(self.send, Sender.print_orders))
        self.send_button = button(tr("Send"), partial(self.send, Sender.send), "primary")
        self.others_button = button(tr("Other suppliers…"), self._choose_supplier, "link")
        self.place_button = button(tr("Mark as placed"), lambda: self._place(self.suppliers.group.to_send))
        self.save_button = menu_button(
            tr("More"),
            {tr(title): partial(self.send, output) for title, output in _OTHER_OUTPUTS.items()},
        )
        self._notice_timer = QTimer(self, singleShot=True, interval=1000)
        self._notice_timer.timeout.connect(self.mark_stale)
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
        terms, self._terms = self._terms, self.snapshot.records.group_terms
        is_same = (
            before is not None and before[1] is forecast and before[2] == store and terms.equals(self._terms)
        )
        if before is None or before[0] is not plan:
            self._lines = order_lines.shown_lines(plan, forecast)
            self._usual_order = order_lines.most_pressing_first(self._lines)
            self._empty_columns = order_lines.empty_columns(self._lines)
        if not is_same:
            self._sent = ()
        self._standing_advice = advice.about_the_shop(
            self, self.session, self.snapshot, partial(self.asked.emit, "week")
        )
        self.freshness.setText(advice.freshness(self.snapshot))
        self.notes_button.setText(tr_count("{count} note", "{count} notes", len(self.snapshot.notes)))
        self.notes_button.setVisible(bool(self.snapshot.notes))
        chosen = self.suppliers.group if self.suppliers.groups else None
        is_typing = self.table.editor.is_in_use and before is not None and before[2] == store
        stays_chosen = is_same or is_typing or (chosen is not None and chosen.supplier is not None)
        self.suppliers.show_groups(list_groups(self._orders()), stays_chosen)
        is_same = is_same and chosen is not None and chosen.members == self.suppliers.group.members
        self._show_lines(in_place=is_same or is_typing)

    def send(self, output: Output) -> None:
        """Waits for what was just typed, so that it is on the sheet."""
        if self.table.commit_typing():
            self.session.after_edits(partial(self._send, output))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrangement.fit(self)

    def _lay_out(self) -> None:
        self._about.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        tools = (
            self.search,
            self.filter,
            self._about,
            self.others_button,
            self.terms_button,
            self.notes_button,
        )
        import_button = button(tr("Import…"), lambda: self.asked.emit("import"))
        actions = (import_button, self.save_button, self.place_button, self.print_button, self.send_button)
        self._arrangement = Arrangement(self.suppliers, tools, self.table, self.detail)
        self._arrangement.fill(self, self.freshness, actions, (self.print_button, import_button), self.notice)

    def _orders(self) -> pd.DataFrame:
        """The rows of `OrderPlan.suppliers` for the chosen store."""
        orders, store = self.snapshot.suppliers, self.session.store
        return orders if store is None else orders[orders["store"] == store]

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
        if is_searching:
            wanted = None if self.session.store is None else (lines["store"] == self.session.store).to_numpy()
            self.table.empty_text = tr("No item fits your search.")
        else:
            wanted = group.holds(lines) & order_lines.passing(lines, self.filter.currentData())
            nothing_due = group.key == DUE and not group.members
            self.table.empty_text = (
                tr("Nothing is left to order today.")
                if nothing_due
                else tr("No such lines. Choose “All items” to see every item.")
            )
        none_coming = not is_searching and bool(lines["on_order"][wanted].isna().all())
        self.table.leave_out(
            *self.store_column(),
            *self._empty_columns,
            *["supplier"] * one_supplier,
            *["on_order"] * none_coming,
        )
        self.table.source.set_table(lines, wanted, self._usual_order, in_place)
        if not in_place:
            self.table.make_room_for(name=_WIDEST_NAME)
        if not self.table.currentIndex().isValid() and self.table.source.rowCount():
            self.table.go_to(0, "order")
        elif in_place:
            self._show_detail()
        self._show_state()

    def _show_detail(self) -> None:
        line = self.table.current_row()
        if self._shown:
            asked = (
                None
                if line is None
                else Questioner(self, self.session, self.snapshot).about_item(line["row"])
            )
            self.detail.show_line(line, self._shown[1], asked.answers if asked else {})
        offers = self.snapshot.records.offers
        self.others_button.setVisible(line is not None and int((offers["sku"] == line["sku"]).sum()) > 1)
        if line is not None:
            self.session.item = (line["store"], line["sku"])

    def _show_state(self) -> None:
        group, is_current = self.suppliers.group, self.snapshot.is_current
        count = len(group.to_send)
        self.print_button.setEnabled(is_current and count > 0)
        self.send_button.setEnabled(is_current and count > 0)
        self.place_button.setEnabled(is_current and count > 0)
        self.save_button.setEnabled(is_current)
        self.terms_button.setVisible(group.supplier is not None)
        orders = self._orders()
        own = orders[orders["supplier"] == group.supplier]
        if len(own):
            arrival = formats.day_name(own["arrival"].min())
            until = formats.day_name(own["cover_until"].max())
            self._about.setText(tr("Arrives {arrival}, to last until {until}", arrival=arrival, until=until))
        else:
            self._about.setText(tr_count("{count} line", "{count} lines", self.table.source.rowCount()))
        self._show_notice(own[own["gap"] > 0])

    def _show_notice(self, short: pd.DataFrame) -> None:
        """A strip that came or went during typing would move the rows."""
        said = (
            advice.about_outdated_order(self.session, self.snapshot)
            or self._about_sent()
            or advice.about_young_shop(self.snapshot)
            or advice.about_minimum(short, not self.store_column(), self._top_up)
            or self._standing_advice
        )
        if not self.table.editor.is_in_use or bool(said.text) == self.notice.isVisible():
            self.notice.say(said.text, said.look, said.offer, said.action, said.dismiss)
        else:
            self._notice_timer.start()

    def _about_sent(self) -> Advice | None:
        text = tr(
            "Once you have sent the order, mark it as placed, so that the same goods are not ordered again."
        )
        return (
            Advice(text, "info", tr("Mark as placed"), partial(self._place, self._sent))
            if self._sent
            else None
        )

    def _show_notes(self) -> None:
        tell(self, tr("About this order"), "\n\n".join(self.snapshot.notes))

    def _save_typed(self, key: str, rows: pd.DataFrame, values: list[float | None]) -> None:
        figures = dict(zip(zip(rows["store"], rows["sku"], strict=True), values, strict=True))
        self.session.apply(edits.set_counts(figures) if key == "stock" else edits.set_quantities(figures))

    def _dismiss(self) -> None:
        if (line := self.table.current_row()) is not None:
            self.session.apply(edits.dismiss_flags((line["store"], line["sku"]), line["flags"]))

    def _send(self, output: Output) -> None:
        plan, group = self.snapshot.plan, self.suppliers.group
        suppliers = tuple(group.members) if output in _FOR_EVERY_ITEM else group.to_send
        if plan is None or not self.snapshot.is_current:
            tell(
                self,
                tr("The order is not ready"),
                tr("It is still being worked out from your latest change."),
            )
        elif not suppliers and output not in _FOR_THE_SHOP:
            tell(
                self, tr("Nothing to order here"), tr("Choose a supplier with an order, or “All suppliers”.")
            )
        else:
            output(Sender(self, self.session, plan, suppliers, self._note_sent))

    def _note_sent(self, suppliers: tuple[Supplier, ...]) -> None:
        if isValid(self) and self.session.snapshot:  # the shop may have closed meanwhile
            self._sent = tuple(dict.fromkeys((*self._sent, *suppliers)))
            self._show_state()

    def _place(self, suppliers: tuple[Supplier, ...]) -> None:
        def check() -> None:
            plan = self.snapshot.plan
            doubts = (
                [doubt for each in suppliers for doubt in doubt_orders(plan.lines_of(*each))] if plan else []
            )
            self._show_state()
            ask_about(self, doubts, tr("Yes, mark as placed"), place)

        def place() -> None:
            self._sent = tuple(supplier for supplier in self._sent if supplier not in suppliers)
            self.place_button.setEnabled(False)
            self.session.apply(order_edits.place_orders(suppliers))

        if self.table.commit_typing():
            self.place_button.setEnabled(False)
            self.session.after_edits(check)

    def _top_up(self, order: pd.Series) -> None:
        if plan := self.snapshot.plan:
            TopUp(self, self.session, plan, order["store"], order["supplier"], order["gap"]).open()

    def _choose_supplier(self) -> None:
        if (line := self.table.current_row()) is not None:
            ItemSuppliers(self, self.session, line).open()

    def _edit_terms(self) -> None:
        edit_supplier(self, self.session, self.snapshot.records, self.suppliers.group.supplier or "")
