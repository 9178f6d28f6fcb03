"""The Data page."""

from forecasting.i18n import tr
from gui.pages.base import TabbedPage
from gui.pages.corrections import CorrectionsPanel
from gui.pages.data.backups import BackupsPanel
from gui.pages.data.calendar import CalendarPanel
from gui.pages.data.imports import ImportsPanel
from gui.state.session import Session
from gui.widgets.basics import button


class DataPage(TabbedPage):
    def __init__(self, session: Session) -> None:
        self.imports, self.calendar = ImportsPanel(session), CalendarPanel(session)
        self.corrections, self.backups = CorrectionsPanel(session), BackupsPanel(session)
        super().__init__(
            session,
            tr("Data"),
            tr("What Shelfcast knows about your shop. It all stays on this PC."),
            {
                tr("Imports"): self.imports,
                tr("Calendar"): self.calendar,
                tr("Corrections"): self.corrections,
                tr("Backups"): self.backups,
            },
            button(tr("Import a folder…"), lambda: self.asked.emit("import_folder")),
            button(tr("Import files…"), lambda: self.asked.emit("import"), "primary"),
        )
