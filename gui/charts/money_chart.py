"""What each way of ordering would have earned, week by week."""

import numpy as np
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from forecasting.evaluation import POLICIES, MoneyReport
from forecasting.i18n import tr
from gui import formats
from gui.charts.canvas import Canvas
from gui.look.colours import Colours

_BAR_WIDTH = 0.24
_FEWEST_PLACES = 4


class MoneyChart(Canvas):
    margins = (34, 12, 26)

    def __init__(self) -> None:
        super().__init__(tr("Chart of weekly earnings"))
        self._report: MoneyReport | None = None
        self._axes = self.figure.subplots()
        self._axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
        self._axes.yaxis.set_major_formatter(lambda value, place: self._amount(value))

    def show_report(self, report: MoneyReport) -> None:
        self._report = report
        self.redraw()

    def describe(self, x: float) -> str:
        if self._report is None or not 0 <= round(x) < len(self._report.weekly):
            return ""
        week = self._report.weekly.iloc[round(x)]
        amounts = [
            tr("{model}: {units}", model=tr(name), units=self._amount(week[policy]))
            for policy, name in POLICIES.items()
        ]
        return "\n".join([tr("Week from {day}", day=formats.day_name(week["week"])), *amounts])

    def dress(self, shades: Colours) -> None:
        styles = zip(POLICIES.values(), _styles(shades), strict=True)
        self.add_legend([Patch(label=tr(name), **style) for name, style in styles], shades)

    def plot(self, shades: Colours) -> None:
        if self._report is None or self._report.weekly.empty:
            return
        weekly = self._report.weekly
        places, earned = np.arange(len(weekly)), weekly[list(POLICIES)].to_numpy(dtype=float)
        for at, style in enumerate(_styles(shades)):
            self._axes.bar(places + (at - 1) * _BAR_WIDTH, earned[:, at], 0.9 * _BAR_WIDTH, **style)
        self._axes.set_xticks(places, [formats.day_and_month(day) for day in weekly["week"]])
        self._axes.set_xlim(-0.5, max(len(weekly), _FEWEST_PLACES) - 0.5)
        self.leave_room_for([self._amount(earned.min()), self._amount(earned.max())])
        self._axes.set_ylim(1.05 * min(earned.min(), 0), 1.05 * max(earned.max(), 1))

    def _amount(self, value: float) -> str:
        return formats.money(value, 0) if self._report and self._report.in_money else formats.fixed(value, 0)


def _styles(shades: Colours) -> list[dict]:
    """Solid, hatched and hollow, so that they differ without their colours."""
    return [
        {"facecolor": shades.accent, "edgecolor": shades.accent},
        {"facecolor": "none", "edgecolor": shades.sales, "hatch": "////"},
        {"facecolor": "none", "edgecolor": shades.muted},
    ]
