"""The published models' forecasts on an item's chart: a column of its series for each of PUBLISHED."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from forecasting.evaluation import PUBLISHED
from forecasting.i18n import tr
from forecasting.models import Forecast
from gui import formats
from gui.charts.item_series import ItemSeries
from gui.look.colours import Colours

_DASHES = ((0, (1, 1.2)), (0, (4, 1.5)), (0, (5, 1.2, 1, 1.2)))  # they differ without their colours too
_ROOM_FOR_LEGEND = 1.15
_WIDTH_FOR_ONE_ROW = 430  # pixels


def with_published(series: ItemSeries, forecasts: dict[str, Forecast], row: int) -> ItemSeries:
    ahead = series.periods.index[series.past :]
    starts, rows = np.arange(len(ahead)) * series.step_days, np.full(len(ahead), row)
    means = {
        name: pd.Series(forecast.between(rows, starts, starts + series.step_days).mean, ahead)
        for name, forecast in forecasts.items()
    }
    return replace(series, periods=series.periods.assign(**means))


def describe_published(series: ItemSeries, place: int) -> list[str]:
    return [
        tr("{model}: {units}", model=tr(title), units=formats.estimate(series.periods[name].iloc[place]))
        for name, title in PUBLISHED.items()
        if name in series.periods and place >= series.past
    ]


def plot_published(axes: Axes, series: ItemSeries, shades: Colours) -> None:
    """Raises the top of the axes, for the lines and their legend."""
    if legend := axes.get_legend():
        legend.remove()
    middles, lines = np.arange(len(series.periods)) + 0.5, []
    styles = zip(PUBLISHED.items(), (shades.text, shades.sales, shades.bad), _DASHES, strict=True)
    for (name, title), colour, dashes in styles:
        if name in series.periods:
            lines += axes.plot(
                middles, series.periods[name], color=colour, linestyle=dashes, linewidth=1.2, label=tr(title)
            )
    if not lines:
        return
    highest = np.nanmax([line.get_ydata() for line in lines], initial=axes.get_ylim()[1])
    axes.set_ylim(0, highest * _ROOM_FOR_LEGEND)
    axes.legend(
        handles=lines,
        loc="upper left",
        ncols=len(lines) if axes.bbox.width >= _WIDTH_FOR_ONE_ROW else 1,
        labelcolor=shades.muted,
        facecolor=shades.card,
        edgecolor="none",
        borderaxespad=0.2,
        columnspacing=1.3,
    )
