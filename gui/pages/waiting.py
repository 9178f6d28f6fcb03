"""What stands in for a page while the shop opens or is forecast, or if either fails."""

from collections.abc import Mapping

from forecasting.i18n import tr
from forecasting.progress import Cancelled
from forecasting.shop import DamagedShop
from gui import formats
from gui.dialogs.messages import explain
from gui.look.icons import app_icon
from gui.state import file_edits
from gui.state.session import Session
from gui.widgets.basics import Action
from gui.widgets.empty_state import EmptyState


class WaitingPage(EmptyState):
    def __init__(self, session: Session, commands: Mapping[str, Action]) -> None:
        super().__init__(picture=app_icon())
        self._session, self._commands = session, commands

    def refresh(self) -> None:
        session, problem = self._session, self._session.forecast_problem
        if session.trouble:
            self._show_trouble(session.trouble)
        elif session.snapshot is None:
            self.say(
                "Shelfcast", tr("Setting up the demo shop…") if session.is_demo else tr("Opening your shop…")
            )
        elif isinstance(problem, Cancelled):
            self.say(
                tr("The forecast was stopped"),
                tr("Your sales are saved."),
                {tr("Forecast now"): session.forecast},
            )
        elif problem:
            actions = {tr("Try again"): session.forecast, tr("Import…"): self._commands["import"]}
            self.say(tr("No order could be worked out"), explain(problem), actions)
        else:
            self.say(
                tr("Working out your order"), tr("Shelfcast is learning what sells when. It takes a moment.")
            )

    def _show_trouble(self, trouble: Exception) -> None:
        session, commands = self._session, self._commands
        if not isinstance(trouble, DamagedShop):
            actions = {
                tr("Try again"): lambda: session.open(demo=session.is_demo),
                tr("Exit"): commands["quit"],
            }
            self.say(tr("The shop cannot be opened"), explain(trouble), actions)
            return
        actions = {
            tr("Bring in a copy…"): commands["bring_shop"],
            tr("Start afresh"): lambda: session.apply(file_edits.start_afresh()),
        }
        if backup := trouble.backup:
            text = tr(
                "The latest good backup is from {moment}. What you did after that must be done again.",
                moment=formats.moment(backup.made),
            )
            actions = {tr("Restore the backup"): lambda: session.apply(file_edits.restore(backup))} | actions
        else:
            text = tr(
                "There is no good backup of it on this PC. You can start afresh and import your "
                "exports again."
            )
        self.say(
            tr("The shop file is damaged"), formats.sentences(text, tr("The damaged file is kept.")), actions
        )
