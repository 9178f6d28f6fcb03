"""Everything that the pages show, as of one moment."""

from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from forecasting.ordering import OrderPlan
from forecasting.shop import Backup, Import, Records
from forecasting.workflow import ShopForecast


@dataclass(frozen=True)
class Snapshot:
    today: date
    revision: str
    forecast_revision: str
    records: Records
    imports: tuple[Import, ...]
    backups: tuple[Backup, ...]
    stores: tuple[str, ...]
    has_sales: bool
    forecast: ShopForecast | None = None
    plan: OrderPlan | None = None
    suppliers: pd.DataFrame = field(default_factory=pd.DataFrame)  # the plan's, summed off the GUI thread
    is_current: bool = False  # False while `forecast` and `plan` are missing, or from before a change
    notes: tuple[str, ...] = ()  # about the order, the weightiest first
    undo_label: str = ""
    redo_label: str = ""

    @property
    def needs_forecast(self) -> bool:
        return self.has_sales and not self.is_current
