"""An item's sales and forecast, with its price beneath."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from PySide6.QtGui import QResizeEvent

from forecasting.i18n import tr
from gui import formats
from gui.charts.canvas import Canvas
from gui.charts.item_series import ItemSeries
from gui.charts.published_lines import describe_published, plot_published
from gui.look.colours import Colours

_MOST_TICKS = 7
_LEAST_HEIGHT_WITH_PRICE = 330  # pixels; in a lower chart, the price would cover the dates
_RANGE_OPACITY, _PROMOTION_OPACITY = 0.2, 0.5


class ItemChart(Canvas):
    """The x axis counts periods; period n lies between n and n + 1."""

    def __init__(self, with_price: bool) -> None:
        super().__init__(tr("Chart of sales and forecast"))
        self.series: ItemSeries | None = None
        self._price: Axes | None = None
        if with_price:
            self.margins = (34, 12, 26)
            self._grid = self.figure.add_gridspec(2, height_ratios=(5, 1), hspace=0.2)
            self._units, self._price = map(self.figure.add_subplot, (self._grid[0], self._grid[1]))
            self._price.set_xticks([])
            self._price.yaxis.set_major_formatter(lambda value, place: formats.money(value))
        else:
            self.margins = (26, 8, 22)
            self._units = self.figure.subplots()
        self._units.yaxis.set_major_locator(MaxNLocator(5 if with_price else 3, integer=True))
        self._units.yaxis.set_major_formatter(lambda value, place: formats.quantity(value))

    def show_series(self, series: ItemSeries | None) -> None:
        self.series = series
        self.redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        was_low, is_low = (
            size.height() < _LEAST_HEIGHT_WITH_PRICE for size in (event.oldSize(), event.size())
        )
        if self._price and self.series and (was_low != is_low or not event.oldSize().isValid()):
            self.redraw()

    def describe(self, x: float) -> str:
        if not self.series or not 0 <= x < len(self.series.periods):
            return ""
        return "\n".join([self.series.describe(int(x)), *describe_published(self.series, int(x))])

    def dress(self, shades: Colours) -> None:
        handles = [
            Patch(color=shades.sales, label=tr("Sold")),
            Line2D([], [], color=shades.accent, linewidth=2, label=tr("Forecast")),
            Patch(color=shades.accent, alpha=_RANGE_OPACITY, linewidth=0, label=tr("Likely range")),
            Patch(color=shades.promotion, alpha=_PROMOTION_OPACITY, linewidth=0, label=tr("Promotion")),
            Line2D([], [], color=shades.bad, marker="v", markersize=5, linestyle="", label=tr("Sold out")),
        ]
        if self._price:
            handles.append(Patch(fill=False, edgecolor=shades.bad, label=tr("Could have sold")))
            handles.append(Patch(fill=False, edgecolor=shades.edge, hatch="/////", label=tr("Not imported")))
            self._price.set_xlabel(tr("Price"), color=shades.muted, loc="left")
        self.add_legend(handles, shades)

    def plot(self, shades: Colours) -> None:
        for part in (*self.figure.axes, *self.figure.legends):
            part.set_visible(self.series is not None)
        if self.series is None:
            return
        periods, axes = self.series.periods, self._units
        top = max(np.nanmax(periods[["sold", "demand", "high", "forecast"]].to_numpy(), initial=0), 1) * 1.12
        everywhere = np.ones(len(periods))
        promoted = np.where(periods["promo"], top, np.nan)
        _bars(axes, 0 * everywhere, promoted, 1, facecolor=shades.promotion, alpha=_PROMOTION_OPACITY)
        unknown = np.where(periods["missing"] & periods["sold"].isna(), top, np.nan)
        _bars(axes, 0 * everywhere, unknown, 1, facecolor="none", edgecolor=shades.edge, hatch="///")
        self._plot_past(self.series, shades, top)
        self._plot_future(self.series, shades)
        axes.set(xlim=(0, len(periods)), ylim=(0, top))
        plot_published(axes, self.series, shades)
        self._label_dates(self.series)
        labels = [formats.quantity(round(top))]
        if self._price:
            self._plot_price(self._price, periods["price"].to_numpy(), shades)
            labels.append(formats.money(periods["price"].max()))
        self.leave_room_for(labels)

    def _plot_past(self, series: ItemSeries, shades: Colours, top: float) -> None:
        periods, axes = series.periods, self._units
        sold, demand = periods["sold"].to_numpy().clip(0), periods["demand"].to_numpy()
        sold_out = periods["sold_out"].to_numpy(dtype=bool)
        # Shares of one total touch, as the one bar that they are.
        for width, chosen in ((0.74, ~periods["shared"]), (1, periods["shared"])):
            _bars(axes, np.zeros(len(sold)), np.where(chosen, sold, np.nan), width, facecolor=shades.sales)
        recovered = np.where(sold_out & (demand > sold), demand, np.nan)
        _bars(axes, sold, recovered, 0.74, facecolor="none", edgecolor=shades.bad, linewidth=0.8)
        marks = np.fmax(sold, demand)[sold_out] + 0.05 * top
        axes.plot(np.flatnonzero(sold_out) + 0.5, marks, "v", color=shades.bad, markersize=4.5)

    def _plot_future(self, series: ItemSeries, shades: Colours) -> None:
        ahead, axes = series.periods[series.past :], self._units
        low, high = series.periods["low"].to_numpy(), series.periods["high"].to_numpy()
        _bars(axes, low, high, 1, facecolor=shades.accent, alpha=_RANGE_OPACITY)
        middles = np.arange(series.past, len(series.periods)) + 0.5
        axes.plot(
            middles, ahead["forecast"].to_numpy(), ".-", color=shades.accent, linewidth=1.8, markersize=5
        )
        axes.axvline(series.past, color=shades.muted, linewidth=0.8, linestyle=":")

    def _label_dates(self, series: ItemSeries) -> None:
        count, week = len(series.periods), 7 // series.step_days
        every = week * -(-count // (week * _MOST_TICKS))
        places = [place for place in range(series.past % every, count, every) if place < 0.96 * count]
        is_long = count * series.step_days > 330
        dates = series.periods["date"].iloc[places]
        labels = [formats.month_and_year(day) if is_long else formats.day_and_month(day) for day in dates]
        self._units.set_xticks([place + 0.5 for place in places], labels)

    def _plot_price(self, axes: Axes, price: np.ndarray, shades: Colours) -> None:
        is_left_out = np.isnan(price).all() or self.height() < _LEAST_HEIGHT_WITH_PRICE
        self._units.set_subplotspec(self._grid[:] if is_left_out else self._grid[0])
        if is_left_out:
            axes.set_visible(False)
            return
        low, high = np.nanmin(price), np.nanmax(price)
        room = max(0.25 * (high - low), 0.02 * high, 0.01)
        axes.step(np.arange(len(price) + 1), np.append(price, price[-1]), where="post", color=shades.muted)
        axes.set_yticks(sorted({low, high}) if high - low > room else [high])
        axes.set(xlim=(0, len(price)), ylim=(low - room, high + room))


def _bars(axes: Axes, bottom: np.ndarray, top: np.ndarray, width: float, **style: object) -> None:
    """One collection is many times quicker than `Axes.bar`. A bar with no top is left out."""
    places = np.flatnonzero(~np.isnan(top))
    xs = places[:, None] + 0.5 + width / 2 * np.array([-1, -1, 1, 1])
    ys = np.stack([bottom[places], top[places], top[places], bottom[places]], axis=1)
    bars = PolyCollection(list(np.stack([xs, ys], axis=2)), linewidths=0, antialiaseds=width < 1)
    bars.set(**style)
    axes.add_collection(bars, autolim=False)
