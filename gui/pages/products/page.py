"""The Products page."""

from forecasting.i18n import tr
from forecasting.sheets import write_products_template
from gui.dialogs.files import choose_target, save_file
from gui.dialogs.products import NewItem
from gui.pages.base import TabbedPage
from gui.pages.products.items import ItemsPanel
from gui.pages.products.links import LinksPanel
from gui.pages.products.terms import TermsPanel
from gui.state.session import Session
from gui.widgets.basics import button, menu_button


class ProductsPage(TabbedPage):
    def __init__(self, session: Session) -> None:
        self.items, self.suppliers = ItemsPanel(session), TermsPanel(session, "supplier")
        tabs = {
            tr("Products"): self.items,
            tr("Suppliers"): self.suppliers,
            tr("Categories"): TermsPanel(session, "category"),
            tr("Linked items"): LinksPanel(session),
        }
        template = {
            tr("Save the products to fill in…"): self.save_template,
            tr("Import the filled-in file…"): lambda: self.asked.emit("import"),
        }
        super().__init__(
            session,
            tr("Products and suppliers"),
            tr("Costs, packs and delivery days. The more you fill in, the better the orders."),
            tabs,
            menu_button(tr("Fill in with Excel"), template),
            button(
                tr("Add a new item…"), lambda: NewItem(self, session, self.snapshot.records).open(), "primary"
            ),
        )

    def save_template(self) -> None:
        records = self.snapshot.records
        if target := choose_target(self, tr("Products"), ".xlsx"):
            save_file(
                self, self.session, target, lambda path, progress: write_products_template(records, path)
            )
