"""One supplier: who they are and when they deliver; and making two suppliers one."""

from PySide6.QtWidgets import QWidget

from forecasting.errors import InputError
from forecasting.i18n import languages, tr
from forecasting.sheets import WAYS, read_addresses
from gui.dialogs.form import Form
from gui.dialogs.suppliers.fields import DeliveryDays, ShutField, read_time
from gui.state import supplier_edits
from gui.state.session import Session
from gui.state.snapshot import Snapshot
from gui.tables.term_columns import TERM_COLUMNS
from gui.widgets.basics import choice_box, translated
from gui.widgets.fields import TextField
from gui.widgets.toggles import WeekdayToggles


class SupplierForm(Form):
    """With no name, it adds one."""

    def __init__(self, parent: QWidget, session: Session, snapshot: Snapshot, name: str = "") -> None:
        about = tr("Fill in what you know. The account and the contact go on your orders.")
        super().__init__(parent, name or tr("Add a supplier"), about)
        records = snapshot.records
        self._session, self._earlier, self._others = session, name, set(records.supplier_names) - {name}
        groups, details = records.group_terms, records.supplier(name)
        own = groups[(groups["scope"] == "supplier") & (groups["name"] == name)].to_dict("records")
        terms = own[0] if own else {}
        self._delivery_before = terms.get("delivery_days", "")

        def add_text(key: str, title: str, example: str = "", is_rare: bool = False) -> None:
            self.texts[key] = self.add(title, TextField(details[key], example), is_rare and not details[key])

        self.texts: dict[str, TextField] = {}
        self.name = self.add(tr("Name"), TextField(name))
        order_days = self.add_column(TERM_COLUMNS["order_days"], terms.get("order_days"))
        assert isinstance(order_days, WeekdayToggles)
        self.delivery_days = self.add(tr("Delivery days"), DeliveryDays(order_days, self._delivery_before))
        for key in ("lead_days", "order_every_days", "min_order_value"):
            self.add_column(TERM_COLUMNS[key], terms.get(key))
        add_text("cutoff", tr("Cut-off time"), tr("A time, such as 14:00"))
        ways = {"": tr("Ask me")} | translated(WAYS)
        self.way = self.add(tr("Send orders as"), choice_box(tr("Send orders as"), ways, details["send_by"]))
        add_text("email", tr("E-mail"))
        add_text("account", tr("Your account number"))
        add_text("contact", tr("Contact"))
        add_text("phone", tr("Phone"), is_rare=True)
        add_text("note", tr("Note on every order"), is_rare=True)
        self.shut = self.add(tr("No deliveries on"), ShutField(details["shut"], snapshot.today))
        spoken = {"": tr("As the shop's")} | languages()
        self.language = choice_box(tr("Language of orders"), spoken, details["language"])
        self.add(tr("Language of orders"), self.language)
        self.finish()

    def submit(self) -> None:
        name = " ".join(self.name.text().split())
        if not name:
            raise InputError("", tr("A supplier needs a name."), tr("Type one."))
        if name.casefold() in {other.casefold() for other in self._others}:
            cause = tr("You already have a supplier called “{name}”.", name=name)
            raise InputError("", cause, tr("Choose another name, or use “Merge” to make them one."))
        terms, delivery_days = self.changed_values(), self.delivery_days.text()
        if delivery_days != self._delivery_before:
            terms["delivery_days"] = delivery_days
        details = {key: field.text() for key, field in self.texts.items()}
        details |= {
            "email": ", ".join(read_addresses(details["email"])),
            "cutoff": read_time(details["cutoff"]),
            "shut": self.shut.text(),
            "send_by": self.way.currentData(),
            "language": self.language.currentData(),
        }
        self._session.apply(supplier_edits.save_supplier(self._earlier, name, details, terms))


class MergeSupplier(Form):
    def __init__(self, parent: QWidget, session: Session, names: list[str], name: str) -> None:
        about = tr(
            "Its items, orders and price lists go to the supplier that you choose, whose details and days "
            "are kept where the two differ."
        )
        super().__init__(parent, tr("Merge {supplier}", supplier=name), about, tr("Merge"))
        self._session, self._name = session, name
        others = {other: other for other in names if other != name}
        self.into = self.add(tr("Into"), choice_box(tr("Into"), others))
        self.finish()

    def submit(self) -> None:
        self._session.apply(supplier_edits.merge_suppliers(self._name, self.into.currentData()))
