"""The tick box that lays the published models' forecasts on the Item chart."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox

from forecasting.evaluation import PUBLISHED, published_forecasts
from forecasting.i18n import tr, tr_later
from forecasting.models import Forecast
from forecasting.workflow import ShopForecast
from gui import formats
from gui.charts.item_series import ItemSeries
from gui.charts.published_lines import with_published
from gui.dialogs.messages import explain
from gui.tasks import TaskRunner

_TITLE = tr_later("Compare with three published forecasts")


class PublishedToggle(QCheckBox):
    """Fits the models in the background, once for each forecast. Switching it off stops that."""

    changed = Signal()
    remarked = Signal(str)

    def __init__(self) -> None:
        super().__init__(tr(_TITLE))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._basis: ShopForecast | None = None  # of the forecasts that are kept or on their way
        self._forecasts: dict[str, Forecast] = {}
        self.runner = TaskRunner(self)
        self.runner.progressed.connect(self._show_progress)
        self.runner.busy_changed.connect(lambda is_busy: self.setText(tr(_TITLE)))
        self.toggled.connect(self._switch)

    def add_to(self, series: ItemSeries, basis: ShopForecast, row: int) -> ItemSeries:
        """As it is, until the forecasts are ready; `changed` then asks for another drawing."""
        if not self.isChecked():
            return series
        if basis is not self._basis:
            self._basis, self._forecasts = basis, {}
            self.runner.run(
                lambda progress: published_forecasts(basis.history, basis.outlook, progress),
                self._take,
                self._fail,
            )
        return with_published(series, self._forecasts, row)

    def _switch(self, is_on: bool) -> None:
        if not is_on and self.runner.is_busy:
            self.runner.abandon()
            self._basis = None
        self.changed.emit()

    def _show_progress(self, share: float, message: str) -> None:
        self.setText(tr("Working them out: {share}", share=formats.percent(round(share, 2))))

    def _take(self, forecasts: dict[str, Forecast]) -> None:
        self._forecasts = forecasts
        if len(forecasts) < len(PUBLISHED):
            self.remarked.emit(tr("There are too few sales yet for some of the published ways."))
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.setChecked(False)
        self.remarked.emit(explain(error))
